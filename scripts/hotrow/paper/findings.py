"""A claim's values in the results, and sentences that those values choose."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ..formula import Formula
from ..summary import grouped
from ..task import Row
from . import tables
from .catalog import MEASURED, SIMULATED, experiment_of, folder_of
from .claims import Claim
from .verdicts import AGREES, MISSING, Values


def either(names: list[str]) -> str:
    return " or ".join(f"*{name}*" for name in names)


@dataclass(frozen=True)
class Finding:
    claim: Claim
    published: Values
    ours: dict[str, Values | None]  # by mode
    variants: dict[str, Values]

    def show(self, values: Values | None) -> str:
        return self.claim.measure.show(values) if values else ""

    def verdict(self, values: Values | None) -> str:
        return self.claim.measure.verdict(values, self.published) if values else MISSING

    def differs(self, mode: str) -> bool:
        return self.verdict(self.ours[mode]) not in (AGREES, MISSING)

    def nearest_to(self, target: Values, start: Values) -> str | None:
        """The variant that comes nearest, if it covers a tenth of the way from `start` or more."""
        def distance(values: Values) -> float:
            return self.claim.measure.distance(values, target)

        best = min(self.variants, key=lambda name: distance(self.variants[name]), default=None)
        return best if best and distance(self.variants[best]) < 0.9 * distance(start) else None

    def on_simulated(self, simulated: Values) -> str:
        enough = [name for name, values in self.variants.items() if self.verdict(values) == AGREES]
        if enough:
            return f"One change makes the simulation agree with the paper: {either(enough)}."
        beyond = [name for name, values in self.variants.items()
                  if self.claim.measure.lies_between(self.published, simulated, values)]
        if beyond:
            return f"One change takes the simulation past the published value: {either(beyond)}."
        if name := self.nearest_to(self.published, simulated):
            return (f"No single change makes the simulation agree with the paper; *{name}* "
                    "comes nearest, and the rest of the gap is unexplained.")
        return "None of these changes brings the simulation nearer, so the gap is unexplained."

    def on_measured(self, measured: Values, simulated: Values) -> str:
        if self.differs(SIMULATED) and self.claim.measure.alike(measured, simulated):
            return "The measurement is like the simulation."
        if name := self.nearest_to(measured, simulated):
            return f"The change that takes the simulation nearest to the measurement is *{name}*."
        return "The measurement's further gap is unexplained."

    def explanation(self) -> str:
        measured, simulated = self.ours[MEASURED], self.ours[SIMULATED]
        if not simulated or not self.variants:
            return ""
        sentences = [self.on_simulated(simulated) if self.differs(SIMULATED)
                     else "The simulation agrees with the paper."]
        if measured and self.differs(MEASURED):
            sentences.append(self.on_measured(measured, simulated))
        return " ".join(sentences)


def published_values(claim: Claim) -> Values:
    if claim.stated:
        return claim.stated
    means = tables.means_of(tables.PUBLISHED_VALUE, tables.published(claim.figure)[0])
    return [means[place] for place in claim.measure.places]


def finding_of(claim: Claim, out: Path) -> Finding:
    formula = Formula(claim.y) if claim.y else experiment_of(claim.figure).ys[0].formula

    def values_of(rows: list[Row]) -> Values | None:
        own = tables.where(rows, panel=claim.panel)
        return claim.measure.values_in(tables.means_of(formula, own))

    folder = folder_of(out, claim.figure)
    rows = tables.read(folder, tables.RESULTS)
    cases = grouped(tables.read(folder, tables.EXPLAINING), lambda row: row["case"])
    return Finding(
        claim, published_values(claim),
        {mode: values_of(tables.where(rows, mode=mode)) for mode in (MEASURED, SIMULATED)},
        {name: values for name in claim.variants if (values := values_of(cases.get(name, [])))},
    )
