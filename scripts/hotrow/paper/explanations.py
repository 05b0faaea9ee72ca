"""The report's section on why results differ: each cause, and the experiments that test it."""

from __future__ import annotations

import shlex
from collections import Counter
from collections.abc import Mapping

from . import findings
from .catalog import MODES
from .causes import CAUSES, Cause, Change
from .findings import Finding
from .markdown import figure_link, heading_link, table
from .verdicts import MISSING

Gap = tuple[Finding, str]  # a claim, and a mode in which it does not agree

INTRODUCTION = (
    "Each result that does not agree has an experiment: the claim's points again, with the "
    "suspected causes removed. These runs are in each figure's `explaining.csv`, and never in its "
    "plot. The causes were chosen with the paper's numbers in view, so one that closes a gap is "
    "enough to produce it, and no proof of what the paper's server did. " + findings.OUTCOMES)


def flags(options: Mapping[str, str]) -> str:
    words = " ".join(f"--{key} {shlex.quote(value)}" for key, value in options.items())
    return f"`{words}`"


def change_text(change: Change) -> str:
    where = f" in the runs with {flags(change.where)}" if change.where else ""
    return flags(change.options) + where


def changes_of(cause: Cause) -> str:
    texts = {mode: "; ".join(map(change_text, cause.changes(mode))) for mode in MODES}
    if len(set(texts.values())) == 1:
        return f"- Both panels: {texts[MODES[0]]}"
    return "\n".join(f"- {mode.capitalize()}: {text}" for mode, text in texts.items() if text)


def line_of(finding: Finding, mode: str) -> list[str]:
    claim = finding.claim
    results = (claim.measure.show_with_parts(values) if values else ""
               for values in (finding.published, finding.ours[mode], finding.tested[mode]))
    others = ", ".join(heading_link(cause.name) for cause in claim.causes(mode)[1:])
    return [figure_link(claim.figure), claim.text, mode, *results, others,
            f"**{finding.outcome(mode)}**"]


def cause_blocks(cause: Cause, gaps: list[Gap]) -> list[str]:
    if not any(cause in finding.claim.causes(mode) for finding, mode in gaps):
        return []
    blocks = [f"### {cause.name[0].upper()}{cause.name[1:]}", cause.reason, changes_of(cause)]
    if own := [gap for gap in gaps if cause in gap[0].claim.causes(gap[1])[:1]]:
        head = ["figure", "claim", "panel", "published", "as plotted", "experiment",
                "also removed", "gap"]
        blocks.append(table(head, (line_of(*gap) for gap in own)))
    return blocks


def summary_blocks(gaps: list[Gap]) -> list[str]:
    words = [findings.CLOSES, findings.CROSSES, findings.NARROWS, findings.FAILS, MISSING]
    counts = Counter((mode, finding.outcome(mode)) for finding, mode in gaps)
    blocks = [table(["", *words], ([mode, *(str(counts[mode, word]) for word in words)]
                                   for mode in MODES))]
    left = [f"- {figure_link(finding.claim.figure)}, {mode}: {finding.claim.text}"
            for finding, mode in gaps if finding.outcome(mode) in (findings.FAILS, MISSING)]
    return blocks + (["These gaps stay unexplained:", "\n".join(left)] if left else [])


def section(every: list[Finding]) -> list[str]:
    gaps = [(finding, mode) for finding in every for mode in MODES if finding.differs(mode)]
    return ["## Why they differ", INTRODUCTION, *summary_blocks(gaps),
            *(block for cause in CAUSES for block in cause_blocks(cause, gaps))]
