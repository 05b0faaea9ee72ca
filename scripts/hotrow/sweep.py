"""Runs what remains of an experiment, and gathers its results."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from pathlib import Path

from . import local, results, rundb, slurm
from .experiment import Experiment
from .files import locked
from .points import Point, expand
from .progress import Progress
from .task import Row, Task, read_row


@dataclass(frozen=True)
class Outcome:
    rows: list[Row]
    failures: list[str]


class Sweep:
    def __init__(self, experiment: Experiment, program: Path, out: Path) -> None:
        """Checks every point, and raises BadInput for any mistake. Writes nothing."""
        self.experiment = experiment
        self.out = out
        self.points = expand(experiment, rundb.flags_of(program))
        rundb.check(program, experiment, self.points)
        # Series that share a point share its run.
        self.work: dict[str, tuple[Point, Task]] = {}
        for point in self.points:
            self.work.setdefault(point.id, (point, rundb.task_of(program, point, out)))

    def pending(self) -> list[tuple[Point, Task]]:
        return [(point, task) for point, task in self.work.values() if not read_row(task.folder)]

    def run(self, jobs: int = 1, fresh: bool = False, sbatch: list[str] | None = None) -> Outcome:
        """With `sbatch`, a list of further options for it, Slurm runs the points."""
        x_name = self.experiment.x
        with locked(self.out) as lock:
            slurm.await_earlier_jobs(self.out)
            results.preserve(self.out)
            if fresh:
                for _, task in self.work.values():
                    task.clear()
            pending = self.pending()
            self.announce_reuse()
            progress = Progress(x_name, len(self.work), [point for point, _ in pending])
            try:
                if sbatch is None:
                    local.run(pending, progress, jobs, lock)
                else:
                    slurm.run(pending, progress, self.out, sbatch)
            finally:
                rows = results.gather(self.out, x_name, self.points)
                results.write(self.out, rows)
        failures = [f"{point.describe(x_name)}: {task.failure()}" for point, task in self.pending()]
        return Outcome(rows, failures)

    def announce_reuse(self) -> None:
        done = [task for _, task in self.work.values() if read_row(task.folder)]
        stale = 0
        for task in done:
            task.clear_logs()
            stale += task.ran_on_another_build()
        if done:
            print(f"{len(done)} of {len(self.work)} points are done already", file=sys.stderr)
        if stale:
            print(f"Warning: {stale} of them come from another build of rundb; "
                  "--fresh runs all again", file=sys.stderr)
