"""Runs points on this machine: a measured one alone, simulated ones several at a time."""

import subprocess
import time
from collections import deque

from .points import Point
from .progress import Progress
from .task import Task

POLL_SECONDS = 0.01


def run(work: list[tuple[Point, Task]], progress: Progress, jobs: int, lock: int) -> None:
    waiting = deque(sorted(work, key=lambda item: item[0].simulated))
    running: dict[subprocess.Popen[bytes], tuple[Point, Task]] = {}

    def has_room() -> bool:
        points = [waiting[0][0], *(point for point, _ in running.values())]
        return not running or (len(running) < jobs and all(point.simulated for point in points))

    try:
        while waiting or running:
            while waiting and has_room():
                point, task = waiting.popleft()
                running[task.start([lock])] = point, task
            process = first_to_end(list(running))
            point, task = running.pop(process)
            task.finish(process.returncode)
            progress.ended(point, task)
    finally:
        for process, (_, task) in running.items():
            task.abandon(process)


def first_to_end(processes: list[subprocess.Popen[bytes]]) -> subprocess.Popen[bytes]:
    if len(processes) == 1:
        # Polling would take CPU time from a measured run.
        processes[0].wait()
    while True:
        for process in processes:
            if process.poll() is not None:
                return process
        time.sleep(POLL_SECONDS)
