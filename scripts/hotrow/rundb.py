"""Finds rundb, and asks it whether an experiment's points can run."""

from __future__ import annotations

import hashlib
import os
import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from .errors import BadInput, mistake, suggestion
from .experiment import Experiment
from .points import Point
from .results import folder_of
from .task import Task


def find(given: Path | None, entry_folder: Path) -> Path:
    """`entry_folder` holds the running script: an installed bin, or a checkout's scripts."""
    root = entry_folder.parent
    usual = [entry_folder / "rundb", root / "rundb", root / "build/release/bin/rundb-group-lock"]
    for path in [given] if given else usual:
        if path.is_file() and os.access(path, os.X_OK):
            return path.resolve()
    raise BadInput(f"--rundb: {given} is no program" if given else
                   "cannot find rundb; run `make`, or give --rundb PATH")


def ask(command: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, errors="replace", check=False
    )


def flags_of(rundb: Path) -> list[str]:
    """The options that take no value."""
    # Version 0.1 has no topics, and lists every option.
    text = ask([str(rundb), "--help", "all"]).stdout or ask([str(rundb), "--help"]).stdout
    flags = re.findall(r"^  --([a-z0-9_-]+)(?:  | ?$)", text, re.M)
    if "dry-run" not in flags:
        raise BadInput(f"{rundb} has no --dry-run; build it again")
    return flags


@cache
def build_named(rundb: Path, cc: str, workload: str, simulated: bool) -> str:
    options = {"cc": cc, "workload": workload, "simulate-cores": "1" if simulated else ""}
    words = [f"--{key}={value}" for key, value in options.items() if value]
    if match := re.search(r", build (\w+)$", ask([str(rundb), *words, "--version"]).stdout):
        return match[1]
    # Version 0.1 names no build, and its points hold a digest of their binary.
    sibling = rundb.parent / ((f"rundb-{cc}" if cc else rundb.name) + "-simulated" * simulated)
    return hashlib.sha256((sibling if sibling.is_file() else rundb).read_bytes()).hexdigest()


def build_of(rundb: Path, point: Point) -> str:
    """Changes with any edit that could change the point's result, and with no other protocol."""
    cc, workload = (point.options.get(key, "") for key in ("cc", "workload"))
    return build_named(rundb, cc, workload, point.simulated)


def task_of(rundb: Path, point: Point, out: Path) -> Task:
    return Task(str(rundb), point.options, str(folder_of(out, point)), build_of(rundb, point))


def lines_to_blame(point: Point, message: str) -> list[int]:
    named = re.findall(r"--([a-z-]+)", message)
    named += [] if named else [key for key, value in point.options.items() if value in message]
    return list(dict.fromkeys(point.lines[key] for key in named if key in point.lines))


def refusal(experiment: Experiment, point: Point, message: str) -> str:
    first, *others = lines_to_blame(point, message) or [experiment.options.line]
    also = "".join(f" (see line {line} too)" for line in others)
    return str(mistake(experiment.path, first, message + also))


def check(rundb: Path, experiment: Experiment, points: list[Point]) -> None:
    """Raises BadInput with every distinct complaint."""
    complaints: dict[str, None] = {}
    columns: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        for point in (point for point in points if point.repeat == 1):
            command = Task(str(rundb), point.options, scratch, "").command(csv="-")
            answer = ask([*command, "--dry-run"])
            if answer.returncode == 0:
                columns = answer.stdout.strip().split(",")
            else:
                message = answer.stderr.strip().removeprefix("rundb: ")
                message = message or f"rundb --dry-run ended with status {answer.returncode}"
                complaints[refusal(experiment, point, message)] = None
    if columns:
        complaints.update(dict.fromkeys(unknown_columns(experiment, columns)))
    if complaints:
        raise BadInput("\n".join(complaints))


def unknown_columns(experiment: Experiment, columns: list[str]) -> list[str]:
    formulas = [("y", y.formula) for y in experiment.ys]
    formulas += [("guide", experiment.guide)] if experiment.guide else []
    return [
        str(experiment.header.entries[key].mistake(
            f"the results have no column {name}{suggestion(name, columns)}"
        ))
        for key, formula in formulas
        for name in formula.columns
        if name not in columns
    ]
