"""A claim's values in the results, and in the experiments that test its causes."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ..formula import Formula
from ..task import Row
from . import tables
from .catalog import MODES, experiment_of, folder_of
from .causes import name_of
from .claims import Claim
from .verdicts import AGREES, MISSING, Values

CLOSES, CROSSES, NARROWS, FAILS = "closes it", "crosses it", "narrows it", "does not"
NARROWER = 2 / 3
OUTCOMES = (
    f"An experiment **{CLOSES}** if its result agrees by the rule above, **{CROSSES}** if the "
    f"published value lies between the two results, and **{NARROWS}** if it removes a third of the "
    "gap or more, on a log scale.")


@dataclass(frozen=True)
class Finding:
    claim: Claim
    published: Values
    ours: dict[str, Values | None]  # by mode
    tested: dict[str, Values | None]  # the same, with the causes removed

    def show(self, values: Values | None) -> str:
        return self.claim.measure.show(values) if values else ""

    def verdict(self, values: Values | None) -> str:
        return self.claim.measure.verdict(values, self.published) if values else MISSING

    def differs(self, mode: str) -> bool:
        return self.verdict(self.ours[mode]) not in (AGREES, MISSING)

    def outcome(self, mode: str) -> str:
        """What the experiment does to the gap."""
        measure, before, after = self.claim.measure, self.ours[mode], self.tested[mode]
        if not before or not after:
            return MISSING
        if self.verdict(after) == AGREES:
            return CLOSES
        if measure.lies_between(self.published, before, after):
            return CROSSES
        gap, left = (measure.distance(values, self.published) for values in (before, after))
        return NARROWS if left < gap * NARROWER else FAILS


def published_values(claim: Claim) -> Values:
    if claim.stated:
        return claim.stated
    means = tables.published_means(claim.figure)
    return [means[place] for place in claim.measure.places]


def finding_of(claim: Claim, out: Path) -> Finding:
    formula = Formula(claim.y) if claim.y else experiment_of(claim.figure).ys[0].formula

    def values_of(rows: list[Row], **cells: str) -> Values | None:
        own = tables.where(rows, panel=claim.panel, **cells)
        return claim.measure.values_in(tables.means_of(formula, own))

    folder = folder_of(out, claim.figure)
    plotted = tables.read(folder, tables.RESULTS)
    explaining = tables.read(folder, tables.EXPLAINING)
    return Finding(
        claim, published_values(claim), {mode: values_of(plotted, mode=mode) for mode in MODES},
        {mode: values_of(explaining, mode=mode, case=name_of(claim.causes(mode)))
         for mode in MODES})
