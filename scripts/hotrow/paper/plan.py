"""From the experiment files to rows: pilots, Aria's tuning, the repeats, and the explanations."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from .. import results, rundb
from ..points import Point, expand
from ..task import Row
from . import causes, tables, windows
from .catalog import CORES, MEASURED, SIMULATED, TIMELINE, experiment_of, folder_of
from .claims import CLAIMS
from .store import Store
from .windows import Profile, without

# The paper's profile has costs of its own for these.
DELAYS = ["statement-delay", "commit-delay", "network-delay"]
ARIA_BATCH = "aria-batch-size"

Plan = dict[str, list[Point]]  # by figure


def simulated_twin(point: Point) -> Point:
    options = {**without(point.options, DELAYS), "simulate-cores": CORES, "profile": "paper"}
    return replace(point, options=options)


def place_of(point: Point) -> tuple[bool, str, str, str, str]:
    return point.simulated, point.panel, point.case, point.series, point.x


def distinct_batches(points: list[Point]) -> list[Point]:
    """A batch holds at most the clients, so one size of that many or more stands for all."""
    kept: dict[object, Point] = {}
    for point in points:
        size = min(int(point.options.get(ARIA_BATCH, 0)), int(point.options.get("clients", 0)))
        others = tuple(without(point.options, [ARIA_BATCH]).items())
        kept.setdefault((place_of(point), others, size), point)
    return list(kept.values())


def points_of(name: str, program: Path) -> list[Point]:
    """The first repeat, checked by rundb. The file describes the measured points."""
    experiment = experiment_of(name)
    measured = [p for p in expand(experiment, rundb.flags_of(program)) if p.repeat == 1]
    twins = [simulated_twin(point) for point in measured if "statement-delay" in point.options]
    points = distinct_batches(measured + twins)
    rundb.check(program, experiment, points)
    return points


def explaining_points(name: str, points: list[Point]) -> list[Point]:
    """The points that each claim reads, with its causes removed."""
    found: dict[tuple[str, str], Point] = {}
    for claim in CLAIMS:
        for point in points:
            mode = SIMULATED if point.simulated else MEASURED
            own = claim.causes(mode)
            if own and claim.figure == name and claim.reads(point.series, point.x, point.panel):
                options, case = causes.changed(point.options, own, mode), causes.name_of(own)
                found[case, point.id] = replace(point, options=options, case=case)
    return list(found.values())


def repeated(points: list[Point], repeats: int) -> list[Point]:
    return [replace(point, repeat=repeat, options={**point.options, "seed": str(repeat)})
            for repeat in range(1, repeats + 1) for point in points]


def flat(plan: Plan) -> list[tuple[str, Point]]:
    return [(name, point) for name, points in plan.items() for point in points]


def tuned(points: list[Point], tps: Callable[[Point], float]) -> list[Point]:
    """At each place in a plot, the choice with the highest throughput."""
    places: dict[object, list[Point]] = {}
    for point in points:
        places.setdefault(place_of(point), []).append(point)
    return [max(choices, key=tps) for choices in places.values()]


class Campaign:
    """Making one runs the pilots."""

    def __init__(self, figures: Plan, profile: Profile, store: Store) -> None:
        self.profile, self.store = profile, store
        explaining = {name: explaining_points(name, points) for name, points in figures.items()}
        store.run("Pilots", [(name, pilot) for name, point in flat(figures) + flat(explaining)
                             if (pilot := windows.pilot_of(point))])
        self.figures = {name: self.timed(points) for name, points in figures.items()}
        self.explaining = {name: self.timed(points) for name, points in explaining.items()}

    def timed(self, points: list[Point]) -> list[Point]:
        """Leaves out a point whose pilot failed."""
        kept = []
        for point in points:
            pilot = windows.pilot_of(point)
            row = self.store.row_of(pilot) if pilot else None
            if row or not pilot:
                kept.append(windows.timed(point, row, self.profile))
        return kept

    def tps_of(self, point: Point) -> float:
        row = self.store.row_of(point)
        return float(row["tps"]) if row else 0

    def kept(self, points: list[Point]) -> list[Point]:
        return repeated(tuned(points, self.tps_of), self.profile.repeats)

    def every_point(self, name: str) -> list[Point]:
        """Until the first repeat has run, the first choice stands for the best."""
        first = [self.figures[name], self.explaining[name]]
        return [point for points in first for point in points + self.kept(points)]

    def run(self) -> None:
        self.store.run("First repeat, with every batch size of Aria",
                       flat(self.figures) + flat(self.explaining))
        rest = [(name, point) for name in self.figures for point in self.every_point(name)]
        self.store.run("Further repeats", sorted(rest, key=lambda item: item[1].repeat))

    def rows_of(self, name: str, points: Iterable[Point]) -> list[Row]:
        return results.gather(self.store.out, experiment_of(name).x, list(points))

    def write(self, name: str) -> None:
        folder, first = folder_of(self.store.out, name), self.figures[name]
        kept = self.kept(first)
        tables.write(folder, tables.RESULTS, self.rows_of(name, kept))
        tables.write(folder, tables.TUNING, self.rows_of(name, (p for p in first if p.choice)))
        explaining = self.rows_of(name, self.kept(self.explaining[name]))
        tables.write(folder, tables.EXPLAINING, explaining)
        if name == TIMELINE:
            tables.write(folder, tables.TIMELINES, [
                {**line, "mode": row["mode"], "repeat": row["repeat"]}
                for point in kept if (row := next(iter(self.rows_of(name, [point])), None))
                for line in tables.read(self.store.task_of(point).folder / "output", "timeline")
            ])
