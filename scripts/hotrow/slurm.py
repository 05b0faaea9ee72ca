"""Runs points as Slurm job arrays on exclusive nodes. The nodes must share the output folder."""

from __future__ import annotations

import dataclasses
import json
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .errors import BadInput, Failure
from .points import Point
from .progress import Progress
from .task import Task, read_row

DEFAULT_ARRAY_SIZE = 1001
FIRST_POLL_SECONDS = 0.5
LAST_POLL_SECONDS = 30.0
# These would change which tasks run, or what sbatch answers.
OWN_OPTIONS = re.compile(r"-a.*|--array(=.*)?|--wrap(=.*)?|-J.*|--job-name(=.*)?|--test-only")


def call(command: list[str], folder: Path | None = None) -> str:
    try:
        done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, check=False)
    except FileNotFoundError as error:
        raise BadInput(f"cannot find {command[0]}, which is part of Slurm") from error
    if done.returncode != 0:
        raise Failure(f"{command[0]} failed: {done.stderr.strip()}")
    return done.stdout


def array_size() -> int:
    config = call(["scontrol", "show", "config"])
    limits = re.findall(r"(?:^MaxArraySize\s*= |max_array_tasks=)(\d+)", config, re.M)
    size = min(map(int, limits), default=DEFAULT_ARRAY_SIZE)
    if size == 0:
        raise BadInput("this cluster allows no job arrays: its MaxArraySize is 0")
    return size


def marker(out: Path) -> Path:
    """Holds the jobs' name, from before they are submitted until none is left."""
    return out / "points" / "slurm-job"


def queued(name: str) -> set[int]:
    """The indexes of the tasks that have not ended."""
    text = call(["squeue", "--noheader", "--all", "--array", f"--name={name}", "--format=%K"])
    return set(map(int, text.split()))


def await_earlier_jobs(out: Path) -> None:
    """A killed runner's jobs go on, and must not be run a second time."""
    if not marker(out).exists():
        return
    name = marker(out).read_text()
    pause = FIRST_POLL_SECONDS
    if name and queued(name):
        print(f"Waiting for the Slurm job {name}; `scancel --name {name}` ends it", file=sys.stderr)
        while queued(name):
            pause = sleep(pause)
    marker(out).unlink()


def sleep(pause: float) -> float:
    """Returns the next pause: a long wait must not burden the controller."""
    time.sleep(pause)
    return min(pause * 1.1, LAST_POLL_SECONDS)


def submit(folder: Path, tasks: list[Task], options: list[str]) -> None:
    (folder / "tasks.json").write_text(json.dumps([dataclasses.asdict(task) for task in tasks]))
    package = shlex.quote(str(Path(__file__).resolve().parents[1]))
    (folder / "job.sh").write_text(
        f"#!/bin/sh\ncd {shlex.quote(str(folder))} || exit\n"
        f'PYTHONPATH={package} exec {shlex.quote(sys.executable)} -m hotrow.slurm '
        '"$SLURM_ARRAY_TASK_ID" >"$SLURM_ARRAY_TASK_ID.out" 2>&1\n'
    )
    # The script opens its own log: Slurm would read a % or a backslash in the path as a pattern.
    own = ["--parsable", "--exclusive", "--nodes=1", "--output=/dev/null",
           f"--job-name={folder.name}", f"--array=0-{len(tasks) - 1}"]
    job = call(["sbatch", *own, *options, "job.sh"], folder).strip()
    print(f"Submitted {len(tasks)} points as Slurm job {job}", file=sys.stderr)


def follow(folder: Path, work: list[tuple[Point, Task]], progress: Progress) -> None:
    left = set(range(len(work)))
    pause = FIRST_POLL_SECONDS
    while left:
        pause = sleep(pause)
        for index in sorted(left - queued(folder.name)):
            left.remove(index)
            point, task = work[index]
            if not read_row(task.folder) and not task.failure():
                log = folder / f"{index}.out"
                said = log.read_text(errors="replace").strip()[-1000:] if log.exists() else ""
                said = said or "it was cancelled, or its node cannot see the output folder"
                task.fail(f"the Slurm task left no result: {said}")
            progress.ended(point, task)


def run(work: list[tuple[Point, Task]], progress: Progress, out: Path, options: list[str]) -> None:
    """One array at a time, so that a sweep of any size stays within the cluster's limits."""
    for option in filter(OWN_OPTIONS.fullmatch, options):
        raise BadInput(f"--sbatch cannot take {option}")
    size = array_size()
    for first in range(0, len(work), size):
        part = work[first:first + size]
        for _, task in part:
            task.clear()
        folder = Path(tempfile.mkdtemp(prefix="hotrow-", dir=out.resolve() / "points"))
        marker(out).write_text(folder.name)
        try:
            submit(folder, [task for _, task in part], options)
            follow(folder, part, progress)
        except KeyboardInterrupt:
            call(["scancel", f"--name={folder.name}"])
            raise
        marker(out).unlink()


def run_on_node(index: int) -> int:
    task = Task(**json.loads(Path("tasks.json").read_text())[index])
    # Slurm may start a task again after its node failed.
    if not read_row(task.folder):
        process = task.start()
        try:
            process.wait()
        finally:
            task.abandon(process)
    return 0 if read_row(task.folder) else 1


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(run_on_node(int(sys.argv[1])))
    except KeyboardInterrupt:
        sys.exit("the task was cancelled, or ran out of time")
