"""The kinds of claim, and the rule by which each gets its verdict."""

from __future__ import annotations

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from .tables import Means

AGREES, PARTLY, DIFFERS, MISSING = "agrees", "partly", "differs", "not run"
FACTOR = 1.5
LEVEL = 1.1
RULE = f"""\
| claim | agrees | partly | differs |
| --- | --- | --- | --- |
| a ratio | within a factor of {FACTOR} of the published one, on the same side of 1 \
| further off, but past {LEVEL} on the same side | otherwise |
| a bound | the bound holds | | it does not |
| a ranking | every pair compares as published; values within a factor of {LEVEL} are level (≈) \
| no pair is reversed, but one is level on one side only | a pair is reversed |"""

Place = tuple[str, str]  # series and x
Values = Sequence[float]


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def side_of(a: float, b: float) -> int:
    return (a > b * LEVEL) - (b > a * LEVEL)


class Measure(ABC):
    """What a claim computes from the means at some places of a figure."""

    places: Sequence[Place]

    def values_in(self, means: Means) -> Values | None:
        known = all(place in means for place in self.places)
        return [means[place] for place in self.places] if known else None

    def lies_between(self, middle: Values, one: Values, other: Values) -> bool:
        return False

    @abstractmethod
    def show(self, values: Values) -> str: ...

    @abstractmethod
    def show_with_parts(self, values: Values) -> str: ...

    @abstractmethod
    def verdict(self, ours: Values, published: Values) -> str: ...

    @abstractmethod
    def distance(self, ours: Values, published: Values) -> float: ...


def quotient(values: Values) -> float:
    """A single value is a ratio already."""
    if len(values) == 1:
        return values[0]
    return values[0] / values[1] if values[1] else math.inf


def log_distance(a: float, b: float) -> float:
    return abs(math.log(a / b)) if 0 < a < math.inf and 0 < b < math.inf else math.inf


class Ratio(Measure):
    def __init__(self, *places: Place) -> None:
        self.places = places

    def show(self, values: Values) -> str:
        return f"{number(quotient(values))}x"

    def show_with_parts(self, values: Values) -> str:
        parts = f" ({' / '.join(map(number, values))})" if len(values) > 1 else ""
        return self.show(values) + parts

    def verdict(self, ours: Values, published: Values) -> str:
        a, b = quotient(ours), quotient(published)
        if log_distance(a, b) <= math.log(FACTOR) and (a > 1) == (b > 1):
            return AGREES
        return PARTLY if side_of(a, 1) == side_of(b, 1) else DIFFERS

    def distance(self, ours: Values, published: Values) -> float:
        return log_distance(quotient(ours), quotient(published))

    def lies_between(self, middle: Values, one: Values, other: Values) -> bool:
        return (quotient(one) < quotient(middle)) != (quotient(other) < quotient(middle))


@dataclass
class Bound(Ratio):
    """The ratio, in units of `unit`, is above `least`."""

    places: Sequence[Place]
    least: float
    unit: float = 1
    percent: bool = False

    def show(self, values: Values) -> str:
        value = quotient(values) / self.unit
        return f"{value:.1%}" if self.percent else f"{number(value)}x"

    def verdict(self, ours: Values, published: Values) -> str:
        return AGREES if quotient(ours) / self.unit > self.least else DIFFERS


def pairs(one: Values, other: Values) -> list[tuple[Values, Values]]:
    return list(zip(itertools.combinations(one, 2), itertools.combinations(other, 2)))


def in_order(values: Values, names: list[str]) -> str:
    order = sorted(zip(values, names), key=lambda pair: -pair[0])
    text = order[0][1]
    for (before, _), (value, name) in zip(order, order[1:]):
        text += f" {'>' if side_of(before, value) else '≈'} {name}"
    return text


class Ranking(Measure):
    """Greatest first. The places differ in their series."""

    def __init__(self, *places: Place) -> None:
        self.places = places
        self.names = [series for series, _ in places]

    def show(self, values: Values) -> str:
        return in_order(values, self.names)

    def show_with_parts(self, values: Values) -> str:
        return in_order(values, [f"{name} {number(v)}" for name, v in zip(self.names, values)])

    def verdict(self, ours: Values, published: Values) -> str:
        apart = (abs(side_of(*own) - side_of(*theirs)) for own, theirs in pairs(ours, published))
        return (AGREES, PARTLY, DIFFERS)[max(apart)]

    def distance(self, ours: Values, published: Values) -> float:
        """How far the pairs that compare otherwise are from their published ratios."""
        return sum(log_distance(quotient(own), quotient(theirs))
                   for own, theirs in pairs(ours, published) if side_of(*own) != side_of(*theirs))
