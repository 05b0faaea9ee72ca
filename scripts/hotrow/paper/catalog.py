"""Which figures there are, and where their files lie."""

from functools import cache
from pathlib import Path

from ..experiment import Experiment, load

ROOT = Path(__file__).resolve().parents[3]
FOLDER = ROOT / "experiments" / "figures"

PAPER = "2a 2b 6a 6b 6c 6d 6e 6f 6g 6h 7a 7b 8a 8b 9a 9b 10a 10b 11 12a 12b 13a 13b".split()
TIMELINE = "11"
RECOVERY = "recovery"
COMPARISONS = ["ycsb", "tpcc"]
NAMES = [*PAPER, RECOVERY, *COMPARISONS]

MEASURED, SIMULATED, PUBLISHED = "measured", "simulated", "published"
MODES = (MEASURED, SIMULATED)
CORES = "80"


@cache
def experiment_of(name: str) -> Experiment:
    return load(FOLDER / f"{name}.ini")


def folder_of(out: Path, name: str) -> Path:
    return out / f"figure-{name}"


def title_of(name: str) -> str:
    return f"Figure {name}: " * (name in PAPER) + experiment_of(name).title
