"""Levenberg and Marquardt's method, for a few unknowns and residuals that are costly to get."""

from __future__ import annotations

from collections.abc import Callable, Iterator

Vector = list[float]

NUDGE = 0.05
LONGEST_STEP = 0.7
DAMPINGS = [1e-3, 1e-2, 1e-1, 1.0, 10.0]
LEAST_GAIN = 0.01


def dot(one: Vector, other: Vector) -> float:
    return sum(a * b for a, b in zip(one, other))


def solve(matrix: list[Vector], right: Vector) -> Vector:
    """By elimination; the matrix is positive definite, so no pivot is zero."""
    rows = [[*row, value] for row, value in zip(matrix, right)]
    for at in range(len(rows)):
        pivot = rows[at] = [value / rows[at][at] for value in rows[at]]
        rows = [row if row is pivot else [a - row[at] * b for a, b in zip(row, pivot)]
                for row in rows]
    return [row[-1] for row in rows]


def damped_step(slopes: list[Vector], residuals: Vector, damping: float) -> Vector:
    scale = max(dot(column, column) for column in slopes) or 1
    matrix = [[dot(one, other) + damping * scale * 0.1 * (one is other) for other in slopes]
              for one in slopes]
    step = solve(matrix, [-dot(column, residuals) for column in slopes])
    return [max(-LONGEST_STEP, min(LONGEST_STEP, value)) for value in step]


def improvements(residuals_of: Callable[[Vector], Vector], start: Vector,
                 most_rounds: int) -> Iterator[Vector]:
    """Yields each better guess, until a round gains next to nothing."""
    guess, residuals = start, residuals_of(start)
    for _ in range(most_rounds):
        nudged = ([value + NUDGE * (i == at) for i, value in enumerate(guess)]
                  for at in range(len(guess)))
        slopes = [[(after - before) / NUDGE for after, before in zip(residuals_of(each), residuals)]
                  for each in nudged]
        loss = dot(residuals, residuals)
        for damping in DAMPINGS:
            trial = [a + b for a, b in zip(guess, damped_step(slopes, residuals, damping))]
            found = residuals_of(trial)
            if dot(found, found) < loss * (1 - LEAST_GAIN):
                guess, residuals = trial, found
                yield guess
                break
        else:
            return
