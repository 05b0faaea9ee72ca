"""What an experiment file means: what to plot, and the sections that hold rundb's options."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .errors import BadInput, mistake, suggestion
from .formula import Formula
from .sections import Entry, Section, key_of, read_sections

KEYS = "title x y series repeats best x-label y-label x-scale y-scale guide guide-label".split()
RESERVED_OPTIONS = ["csv", "dry-run", "help", "version"]
MAX_REPEATS = 1000
CASE = "case"


@dataclass(frozen=True)
class Quantity:
    """A y. An empty label, or None for `log`, leaves the choice to the plot."""

    formula: Formula
    label: str
    log: bool | None


@dataclass(frozen=True)
class Experiment:
    path: Path
    header: Section
    options: Section
    series_sections: list[Section]
    case_sections: list[Section]
    title: str
    x: str
    x_label: str
    x_log: bool | None
    ys: list[Quantity]
    series: str
    best: list[str]
    repeats: int
    guide: Formula | None
    guide_label: str


def sections_of(path: Path) -> dict[str, list[Section]]:
    kinds: dict[str, list[Section]] = {"experiment": [], "options": [], "series": [], CASE: []}
    for section in read_sections(path):
        kind, line = section.kind, section.line
        if kind not in kinds:
            raise mistake(path, line, f"unknown section [{kind}]{suggestion(kind, kinds)}")
        if bool(section.name) != (kind in ("series", CASE)):
            raise mistake(path, line, f"[{kind}] {'takes no' if section.name else 'needs a'} name")
        for earlier in kinds[kind]:
            # Two series that say what they run may differ by letter case alone.
            both_say = "cc" in earlier.entries and "cc" in section.entries
            apart = both_say and earlier.name != section.name
            if earlier.name.lower() == section.name.lower() and not apart:
                raise mistake(path, line, f"this section is on line {earlier.line} already")
        kinds[kind].append(section)
        check_keys(section)
    if not kinds["experiment"]:
        raise BadInput(f"{path}: there is no [experiment] section, which names x and y")
    return kinds


def check_keys(section: Section) -> None:
    for key, entry in section.entries.items():
        if section.kind == "experiment":
            if key not in KEYS:
                hint = suggestion(key, KEYS) or "; rundb's options go under [options]"
                raise entry.mistake(f"[experiment] has no key {key}{hint}")
        elif key in KEYS:
            raise entry.mistake(f"{key} belongs under [experiment]")
        elif key in RESERVED_OPTIONS:
            raise entry.mistake(f"an experiment cannot set {key}; the rows go to results.csv")
        elif not entry.values() and section.kind == "options":
            raise entry.mistake(f"{key} has no value")


def formula_of(entry: Entry, text: str) -> Formula:
    try:
        return Formula(text)
    except ValueError as error:
        raise entry.mistake(str(error)) from error


def is_log(entry: Entry, word: str) -> bool | None:
    scales = {"log": True, "linear": False, "auto": None}
    if word.lower() not in scales:
        raise entry.mistake(f"{entry.key} takes log, linear or auto, not '{word}'")
    return scales[word.lower()]


def one_for_each(entry: Entry, values: list[str], count: int) -> list[str]:
    if len(values) != count:
        raise entry.mistake(f"{entry.key} needs one item for each of the {count} y's")
    return values


def quantities_of(entries: dict[str, Entry]) -> list[Quantity]:
    formulas = [formula_of(entries["y"], text) for text in entries["y"].values()]
    count = len(formulas)
    labels = [""] * count
    logs: list[bool | None] = [None] * count
    if entry := entries.get("y-label"):
        labels = [entry.prose()] if count == 1 else one_for_each(entry, entry.values(), count)
    if entry := entries.get("y-scale"):
        words = entry.values(unique=False)
        words = words * count if len(words) == 1 else one_for_each(entry, words, count)
        logs = [is_log(entry, word) for word in words]
    return [Quantity(*parts) for parts in zip(formulas, labels, logs)]


def repeats_of(entry: Entry) -> int:
    text = entry.value()
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= MAX_REPEATS):
        raise entry.mistake(f"repeats takes a whole number from 1 to {MAX_REPEATS}, not '{text}'")
    return int(text)


def option_named(entry: Entry, text: str, known: Iterable[str]) -> str:
    key = key_of(text)
    if key not in known:
        raise entry.mistake(f"{entry.key} is {key}, which no section sets{suggestion(key, known)}")
    return key


def load(path: Path) -> Experiment:
    kinds = sections_of(path)
    header = kinds["experiment"][0]
    entries = header.entries
    for key in ("x", "y"):
        if key not in entries or not entries[key].values():
            raise mistake(path, header.line, f"[experiment] needs {key} = ...")
    sections = kinds["options"] + kinds["series"] + kinds[CASE]
    known = {key for section in sections for key in section.entries}
    known |= {CASE} if kinds[CASE] else set()
    series, best, guide, scale = map(entries.get, ("series", "best", "guide", "x-scale"))
    texts = {key: entry.prose() for key, entry in entries.items()}
    experiment = Experiment(
        path=path,
        header=header,
        options=(kinds["options"] or [Section("options", "", header.line)])[0],
        series_sections=kinds["series"],
        case_sections=kinds[CASE],
        title=texts.get("title", ""),
        x=option_named(entries["x"], entries["x"].value(), known),
        x_label=texts.get("x-label", ""),
        x_log=is_log(scale, scale.value()) if scale else None,
        ys=quantities_of(entries),
        series=option_named(series, series.value(), known | {"cc"}) if series else "cc",
        best=[option_named(best, text, known) for text in best.values()] if best else [],
        repeats=repeats_of(entries["repeats"]) if "repeats" in entries else 1,
        guide=formula_of(guide, guide.value()) if guide else None,
        guide_label=texts.get("guide-label", guide.value() if guide else ""),
    )
    if best and {experiment.x, experiment.series, CASE} & set(experiment.best):
        raise best.mistake("best takes options that are neither x nor the series")
    return experiment
