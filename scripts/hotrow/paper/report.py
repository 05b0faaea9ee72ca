"""results/README.md. Every number in it comes from the CSV files beside it, or from the paper's."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from ..files import write_whole
from ..formula import Formula
from ..summary import grouped
from ..task import Row
from . import explanations, settings, tables, verdicts, windows
from .catalog import MEASURED, MODES, NAMES, RECOVERY, folder_of, title_of
from .claims import BAMBOO, CLAIMS, GROUP
from .drawing import PICTURE
from .findings import Finding, finding_of
from .markdown import figure_link, heading_link, table
from .verdicts import number

INTRODUCTION = """\
# Results

The figures of Wang et al., "TXSQL: Lock Optimizations Towards High Contented Workloads (Extended
Version)", three ways: as published, measured on HotRow, and simulated on the paper's 80 cores. The
published numbers are theirs. Their MySQL, O1, O2 and TXSQL appear as `2pl`, `light-lock`,
`queue-lock` and `group-lock`. `make figures` writes this page from the CSV files beside it, and
`docs/figures.md` gives the method.

A measured panel waits where the paper's server computed, so it shows the protocols without that
server's CPU costs. A simulated panel is a prediction, from costs fitted only to the paper's MySQL
at 32 clients or fewer."""
# Where the paper sets Bamboo against group locking under the most contention.
DUELS = [("8a", "1024", "hotspot update, 1,024 clients"),
         ("9a", "1024", "FiT, synchronous replica, 1,024 clients"),
         ("9b", "1024", "FiT, asynchronous replica, 1,024 clients"),
         ("10b", "0.99", "updates at skew 0.99"), ("12a", "1", "TPC-C, 1 warehouse")]
RECOVERY_COLUMNS = {"committed": "committed", "undone": "undone", "log (MB)": "log_bytes / 1e6",
                    "loading (ms)": "load_seconds * 1000", "replay (ms)": "replay_seconds * 1000",
                    "recovery (ms)": "seconds * 1000"}


def origin(results: dict[str, list[Row]]) -> list[str]:
    rows = [row for own in results.values() for row in own]
    measured = tables.where(rows, mode=MEASURED)
    facts = {"commit": (rows, "commit"), "compiler": (rows, "compiler"),
             "processor": (measured, "cpu_model"), "worker threads": (measured, "threads")}
    cells = [", ".join(settings.cells_of(*source)) for source in facts.values()]
    repeats = str(len(settings.cells_of(rows, "repeat")))
    return [table([*facts, "repeats"], [[*cells, repeats]])]


def claims_section(findings: list[Finding]) -> list[str]:
    def cell(finding: Finding, mode: str) -> str:
        values, causes = finding.ours[mode], finding.claim.causes(mode)
        why = f": {heading_link(causes[0].name)}" if causes and finding.differs(mode) else ""
        return f"{finding.show(values)} **{finding.verdict(values)}**{why}".strip()

    def cells(finding: Finding) -> list[str]:
        return [figure_link(finding.claim.figure), finding.claim.text,
                finding.show(finding.published), *(cell(finding, mode) for mode in MODES)]

    words = [verdicts.AGREES, verdicts.PARTLY, verdicts.DIFFERS, verdicts.MISSING]
    counts = {mode: Counter(f.verdict(f.ours[mode]) for f in findings) for mode in MODES}
    return [
        "## The paper's claims",
        table(["", *words], ([mode, *(str(counts[mode][word]) for word in words)]
                             for mode in MODES)),
        "A gain is `group-lock`'s unless another protocol is named. Each claim is tested on the "
        "means of the repeats, at the point where the paper's own data reach it. Rankings put the "
        "greatest value first. Recovery cannot be simulated.",
        table(["figure", "claim", "published", *MODES], map(cells, findings)),
        "The verdicts follow this rule.", verdicts.RULE,
    ]


def bamboo_section(results: dict[str, list[Row]]) -> list[str]:
    lines: list[list[str]] = []
    sides: dict[str, list[int]] = {mode: [] for mode in MODES}
    for name, x, workload in DUELS:
        ratio = verdicts.Ratio((GROUP, x), (BAMBOO, x))
        theirs = tables.published_means(name)
        ours = {mode: ratio.values_in(tables.means_of(
            Formula("tps"), tables.where(results[name], mode=mode))) for mode in MODES}
        shown = (ratio.show(values) if values else verdicts.MISSING
                 for values in (ratio.values_in(theirs), *ours.values()))
        lines.append([figure_link(name), workload, *shown])
        for mode, values in ours.items():
            sides[mode] += [verdicts.side_of(*values)] if values else []
    sentences = [
        f"{mode.capitalize()}, Bamboo " + (
            f"matches or beats group locking in {sum(side <= 0 for side in own)} of {len(own)}."
            if min(own) <= 0 else f"is behind in all {len(own)}.")
        for mode, own in sides.items() if own]
    return ["## Bamboo against group locking",
            "Bamboo runs at full strength here, with the same group commit. The table has "
            "`group-lock`'s throughput over Bamboo's, with the paper's batches of ten; Figure 9 "
            "also shows it without that cap. " + " ".join(sentences),
            table(["figure", "workload", "published", *MODES], lines)]


def recovery_blocks(rows: list[Row]) -> list[str]:
    means = [tables.means_of(Formula(text), rows) for text in RECOVERY_COLUMNS.values()]
    lines = [[x, series, *(number(column[series, x]) for column in means)]
             for series, x in sorted(means[0], key=lambda place: place[1])]
    return [
        f"Each run has {rows[0]['clients']} clients, and writes real logs for a second. "
        "The paper reports about 10 s for TXSQL, 7 s for MySQL, and 5 s for TXSQL with no active "
        "transaction; it timed a whole server's restart. The columns split our time into loading "
        "the initial tables and replaying the log, which has no checkpoints. The runs that were "
        "not killed show what is left when nothing has to be undone.",
        table(["workload", "run", *RECOVERY_COLUMNS], lines),
    ]


def short_runs(rows: list[Row]) -> list[str]:
    short = grouped((row for row in rows if not windows.went_round(row)),
                    lambda row: f"{row['series']} at {row['x']} ({row['mode']})")
    text = "These runs ended before as many commits as clients, so may not be in a steady state: "
    return [text + "; ".join(short) + "."] if short else []


def figure_section(name: str, rows: list[Row]) -> list[str]:
    blocks = [f'<a id="figure-{name}"></a>', f"### {title_of(name)}"]
    if not rows:
        return [*blocks, "Not run."]
    data = f"[Data](figure-{name}/{tables.RESULTS}.csv)."
    if name == RECOVERY:
        return [*blocks, *recovery_blocks(rows), data]
    return [*blocks, f"![{title_of(name)}](figure-{name}/{PICTURE}.svg)",
            f"{settings.description_of(name, rows)} {data}", *short_runs(rows)]


def write(out: Path) -> Path:
    results = {name: tables.read(folder_of(out, name), tables.RESULTS) for name in NAMES}
    findings = [finding_of(claim, out) for claim in CLAIMS]
    blocks = [
        INTRODUCTION, *origin(results), *claims_section(findings), *bamboo_section(results),
        *explanations.section(findings), "## Figures",
    ]
    for name, rows in results.items():
        blocks += figure_section(name, rows)
    write_whole(out / "README.md", "\n\n".join(blocks) + "\n")
    return out / "README.md"
