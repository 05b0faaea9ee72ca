"""Expands an experiment into its points, each one run of rundb, in the order in which they run."""

from __future__ import annotations

import hashlib
import itertools
import json
import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from .errors import mistake, suggestion
from .experiment import CASE, Experiment
from .sections import SWITCH_WORDS, Entry, Section

MAX_POINTS = 100_000
# Each point gets files of its own for these; the values are the names that `on` stands for.
OUTPUTS = {"timeline": "timeline.csv", "history": "history.json", "dump": "dump", "ack-log": "acks"}
BUILT_IN_PROFILES = ["engine", "paper"]
CASELESS = ["cc", "workload", "mix", "isolation"]


@dataclass(frozen=True)
class Point:
    options: dict[str, str]  # A flag's value is empty.
    lines: dict[str, int]
    inputs: str  # A digest of the files that the run reads.
    series: str
    case: str
    x: str
    panel: str  # The swept settings that are neither x nor the series.
    choice: str  # The settings that `best` chooses among.
    repeat: int = 1

    @cached_property
    def id(self) -> str:
        """Equal for two points exactly if one's result can stand for the other's."""
        options = {key: value for key, value in self.options.items() if not is_input(key, value)}
        text = json.dumps([options, self.inputs, self.repeat], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    @property
    def simulated(self) -> bool:
        return "simulate-cores" in self.options

    def describe(self, x_name: str) -> str:
        x = "" if self.x == self.series else f"{x_name}={self.x}"
        parts = [self.series, x, self.panel, self.choice, f"repeat {self.repeat}"]
        return ", ".join(filter(None, parts))


def is_input(key: str, value: str) -> bool:
    return key == "properties" or (key == "profile" and value.lower() not in BUILT_IN_PROFILES)


def argument_of(entry: Entry, value: str, flags: Collection[str]) -> str | None:
    """The value as rundb gets it, or None to leave the option out."""
    if entry.key in flags:
        return "" if entry.switch(value) else None
    if entry.key in OUTPUTS:
        if value.lower() in SWITCH_WORDS:
            return OUTPUTS[entry.key] if entry.switch(value) else None
        if "/" in value:
            raise entry.mistake(f"{entry.key} takes on, or a name for each point's own file")
    if entry.key == "log-dir" or is_input(entry.key, value):
        folder = Path.home() if value.startswith("~/") else entry.path.parent
        return str((folder / value.removeprefix("~/")).resolve())
    return value


def digest_of_inputs(options: dict[str, str], entries: dict[str, Entry]) -> str:
    digest = hashlib.sha256()
    for key, value in sorted(options.items()):
        if is_input(key, value):
            try:
                digest.update(key.encode() + Path(value).read_bytes())
            except OSError as error:
                raise entries[key].mistake(f"cannot read {value}: {error.strerror}") from error
    return digest.hexdigest()


def values_of(entry: Entry) -> list[str]:
    return [value.lower() if entry.key in CASELESS else value for value in entry.values()]


def series_of(experiment: Experiment) -> list[tuple[Section, str | None]]:
    """Each series' overrides, and its value of the series key if [options] lists it."""
    entry = experiment.options.entries.get(experiment.series)
    unlisted = list(experiment.series_sections)
    listed: list[tuple[Section, str | None]] = []
    for value in values_of(entry) if entry else []:
        alike = [section for section in unlisted if section.name.lower() == value.lower()]
        alike.sort(key=lambda section: section.name != value)
        section = alike[0] if alike else Section("series", value, 0)
        unlisted = [other for other in unlisted if other is not section]
        listed.append((section, value))
    for section in unlisted:
        hint = suggestion(section.name.lower(), (str(value) for _, value in listed))
        if hint and experiment.series not in section.entries:
            message = f"this series is not listed, and sets no {experiment.series}{hint}"
            raise mistake(experiment.path, section.line, message)
    added = [(section, None) for section in unlisted]
    return [*listed, *added] or [(Section("series", "", 0), None)]


def cases_share_plot(experiment: Experiment) -> bool:
    """They do if they are the x or the series, or if each has values of its own for one."""
    for key in (experiment.x, experiment.series):
        entries = [section.entries.get(key) for section in experiment.case_sections]
        values = [value for entry in entries if entry for value in values_of(entry)]
        if key == CASE or (all(entries) and len(set(values)) == len(values)):
            return True
    return False


def labelled(
    experiment: Experiment, series: Section, case: Section, chosen: dict[str, str], swept: list[str]
) -> tuple[str, str, str]:
    """The series, panel and choice. Every swept key shows in one of them, unless it is x."""
    key = experiment.series
    value = case.name if key == CASE else chosen.get(key, "")
    shown = value if key in ("cc", CASE) or not value else f"{key}={value}"
    names = [series.name if series.line else shown]
    if series.line and (key in swept or key == CASE or key in case.entries):
        names.append(shown)
    panel = [] if cases_share_plot(experiment) else [case.name]
    choice: list[str] = []
    for other in swept:
        if other not in (experiment.x, key):
            in_series = other in series.entries or other == "cc"
            parts = choice if other in experiment.best else names if in_series else panel
            parts.append(chosen[other] if other == "cc" else f"{other}={chosen[other]}")
    return ", ".join(filter(None, names)), ", ".join(panel), ", ".join(choice)


def points_of(
    experiment: Experiment, series: Section, value: str | None, case: Section,
    flags: Collection[str],
) -> Iterator[Point]:
    entries = {**experiment.options.entries, **case.entries, **series.entries}
    lists = {key: values for key, entry in entries.items() if (values := values_of(entry))}
    if value and entries[experiment.series] is experiment.options.entries[experiment.series]:
        lists[experiment.series] = [value]
    if experiment.x != CASE and experiment.x not in lists:
        line = series.line or case.line or experiment.options.line
        raise mistake(experiment.path, line, f"{experiment.x}, the x, has no value here")
    check_count(experiment, math.prod(map(len, lists.values())))
    swept = [key for key, values in lists.items() if len(values) > 1]
    lines = {key: entries[key].line for key in lists}
    for combination in itertools.product(*lists.values()):
        chosen = dict(zip(lists, combination))
        arguments = {key: argument_of(entries[key], text, flags) for key, text in chosen.items()}
        options = {key: text for key, text in arguments.items() if text is not None}
        name, panel, choice = labelled(experiment, series, case, chosen, swept)
        x = case.name if experiment.x == CASE else chosen[experiment.x]
        inputs = digest_of_inputs(options, entries)
        yield Point(options, lines, inputs, name, case.name, x, panel, choice)


def check_count(experiment: Experiment, settings: int) -> None:
    if settings * experiment.repeats > MAX_POINTS:
        message = f"the sweep has more than {MAX_POINTS:,} points"
        raise mistake(experiment.path, experiment.options.line, message)


def distinct(experiment: Experiment, points: list[Point]) -> list[Point]:
    """One point for each place in a plot: nothing but repeats may be averaged."""
    places: dict[tuple[str, ...], Point] = {}
    for point in points:
        other = places.setdefault((point.series, point.x, point.panel, point.choice), point)
        if other.id != point.id:
            message = f"two different runs would be plotted as {point.describe(experiment.x)}"
            raise mistake(experiment.path, max(point.lines.values(), default=1), message)
    return list(places.values())


def expand(experiment: Experiment, flags: Collection[str]) -> list[Point]:
    """The series take turns at each x, and a repeat ends before the next begins, so that a
    machine's drift falls on all series alike. `flags` are rundb's options without a value."""
    turns: list[Point] = []
    for case in experiment.case_sections or [Section(CASE, "", 0)]:
        curves: list[list[Point]] = []
        for series, value in series_of(experiment):
            curves.append(list(points_of(experiment, series, value, case, flags)))
            check_count(experiment, len(turns) + sum(map(len, curves)))
        turns += [point for turn in itertools.zip_longest(*curves) for point in turn if point]
    turns = distinct(experiment, turns)
    return [
        replace(point, repeat=repeat, options={"seed": str(repeat), **point.options})
        for repeat in range(1, experiment.repeats + 1)
        for point in turns
    ]
