"""The syntax of an experiment file: its encoding, sections, keys and lists."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path

from .errors import BadInput, mistake

MAX_BYTES = 1 << 20
HEADING = re.compile(r"\[\s*([^\s\]]+)\s*(.*?)\s*\]\s*(?:[#;].*)?")
ASSIGNMENT = re.compile(r"(?:--)?(\w[\w \t-]*?)\s*(?:[=:]\s*(.*)|\s#.*)?")
ITEM = re.compile(r'\s*(?:"((?:[^"]|"")*)"|([^",][^,]*?|))\s*(,|(?<!\S)#.*|$)')
SWITCH_WORDS = {
    **dict.fromkeys(["on", "yes", "true", "1"], True),
    **dict.fromkeys(["off", "no", "false", "0"], False),
}


@dataclass(frozen=True)
class Entry:
    path: Path
    line: int
    key: str
    text: str

    def mistake(self, message: str) -> BadInput:
        return mistake(self.path, self.line, message)

    def values(self, unique: bool = True) -> list[str]:
        """The list's items. Double quotes protect commas, and "" inside them is a quote."""
        values: list[str] = []
        at = 0
        while match := ITEM.match(self.text, at):
            quoted, plain, end = match.groups()
            if plain and plain.startswith("#"):
                return values
            value = plain if quoted is None else quoted.replace('""', '"')
            if value:
                self.check_item(value, values if unique else [])
                values.append(value)
            elif end == ",":
                raise self.mistake(f"{self.key} has an empty item")
            if end != ",":
                return values
            at = match.end()
        raise self.mistake(f"{self.key} has a quote that is not closed, or text after one")

    def check_item(self, value: str, earlier: list[str]) -> None:
        if earlier and re.fullmatch(r"0\d\d", value):
            raise self.mistake(f"a comma separates values; write {earlier[-1]}{value} without one")
        if value in earlier:
            raise self.mistake(f"{self.key} lists {value} twice")

    def value(self) -> str:
        values = self.values()
        if len(values) != 1:
            raise self.mistake(f"{self.key} takes one value")
        return values[0]

    def prose(self) -> str:
        """A title or a label: commas and quotes within it are text, and so is the # of "run #3"."""
        if match := re.fullmatch(r'"((?:[^"]|"")*)"(?:\s+#.*)?', self.text):
            return match[1].replace('""', '"')
        return re.sub(r"\s+#\s.*", "", self.text)

    def switch(self, word: str) -> bool:
        if word.lower() not in SWITCH_WORDS:
            raise self.mistake(f"{self.key} takes on or off, not '{word}'")
        return SWITCH_WORDS[word.lower()]


@dataclass
class Section:
    kind: str
    name: str
    line: int
    entries: dict[str, Entry] = field(default_factory=dict)


def key_of(text: str) -> str:
    return re.sub(r"[\s_]+", "-", text.strip().lower().removeprefix("--"))


def encoding_of(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data.find(0), "utf-8")


def decode(path: Path, data: bytes) -> str:
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[:error.start].decode(encoding, "replace").count("\n") + 1
        raise mistake(path, line, "this is not UTF-8 or UTF-16; save the file as UTF-8") from error
    return text.replace("\ufeff", "").removesuffix("\x1a")


def read_lines(path: Path) -> list[str]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from error
    if len(data) > MAX_BYTES:
        raise BadInput(f"{path}: an experiment file has at most 1 MiB")
    return re.split(r"\r*\n|\r", decode(path, data))


def read_sections(path: Path) -> list[Section]:
    sections: list[Section] = []
    for line, text in enumerate(map(str.strip, read_lines(path)), 1):
        if not text or text[0] in "#;":
            continue
        if re.search(r"[\x00-\x08\x0b-\x1f]", text):
            raise mistake(path, line, "this line holds a control character")
        if match := HEADING.fullmatch(text):
            sections.append(Section(match[1].lower(), match[2], line))
        elif not (match := ASSIGNMENT.fullmatch(text)):
            raise mistake(path, line, f"expected [section] or key = value, not '{text[:60]}'")
        elif not sections:
            raise mistake(path, line, "a key belongs under [experiment] or [options]")
        else:
            # A key alone is a flag that is on.
            entry = Entry(path, line, key_of(match[1]), "on" if match[2] is None else match[2])
            if earlier := sections[-1].entries.get(entry.key):
                raise entry.mistake(f"{entry.key} is set on line {earlier.line} already")
            sections[-1].entries[entry.key] = entry
    return sections
