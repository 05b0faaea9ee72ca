"""What the rows of a figure say about how they were made."""

from ..summary import grouped
from ..task import Row
from . import tables
from .catalog import MEASURED, MODES, TIMELINE

WORKLOAD = "workload mix rows clients txn_length write_ratio theta warehouses isolation".split()
DELAYS = ("statement_delay_us commit_delay_us log_layout replicas replication "
          "network_delay_us").split()
PROTOCOL = "hot_threshold batch_size batch_mode handover hot_rows_per_txn".split()
NO_BREAK = "\u00a0"
WINDOWS = ["warmup_us", "duration_us"]


def cells_of(rows: list[Row], column: str) -> list[str]:
    return list(dict.fromkeys(row[column] for row in rows if row.get(column)))


def listed(rows: list[Row], columns: list[str]) -> str:
    """As options, each with all its values. Those that are 0 throughout are left out."""
    parts = []
    for column in columns:
        cells = cells_of(rows, column)
        if set(cells) - {"0"}:
            name = column.removesuffix("_us").replace("_", "-")
            unit = ["µs"] if column.endswith("_us") else []
            parts.append(NO_BREAK.join([name, "/".join(cells), *unit]))
    return ", ".join(parts)


def span_of(rows: list[Row], column: str) -> str:
    seconds = [float(row[column]) / 1e6 for row in rows]
    return " to ".join(dict.fromkeys(f"{end(seconds):g}" for end in (min, max))) + " s"


def mode_sentence(rows: list[Row]) -> str:
    machine = ["threads"] if rows[0]["mode"] == MEASURED else ["simulate_cores", "profile"]
    return f"{rows[0]['mode'].capitalize()}: {listed(rows, machine + DELAYS)}."


def caption_of(name: str, rows: list[Row]) -> str:
    repeats = len(cells_of(rows, "repeat"))
    bars = "" if name == TIMELINE else "; bars span them"
    sentences = [
        *map(mode_sentence, grouped(rows, lambda row: row["mode"]).values()),
        f"Hot rows: {protocol}." if (protocol := listed(rows, PROTOCOL)) else "",
        f"Means of {repeats} runs{bars}." if repeats > 1 else "One run for each point.",
    ]
    return " ".join(filter(None, sentences))


def description_of(name: str, rows: list[Row]) -> str:
    sentences = [f"Settings: {listed(rows, WORKLOAD)}.", caption_of(name, rows)]
    for mode in MODES:
        if own := tables.where(rows, mode=mode):
            warmup, window = (span_of(own, column) for column in WINDOWS)
            sizes = listed(own, ["aria_batch_size", "aria_fallback"])
            sentences.append(f"The {mode} windows last {window}, after {warmup}"
                             + (f"; tuning chose {sizes}." if sizes else "."))
    return " ".join(sentences)
