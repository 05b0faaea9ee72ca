"""InnoDB's recorded answers: a file for each level, and in it a line of JSON for each schedule."""

import json
from pathlib import Path

FOLDER = Path(__file__).resolve().parent / "answers"


def save(level, cases):
    FOLDER.mkdir(exist_ok=True)
    lines = (json.dumps(case, separators=(",", ":")) + "\n" for case in cases)
    (FOLDER / f"{level}.jsonl").write_text("".join(lines))


def load(level):
    return [json.loads(line) for line in (FOLDER / f"{level}.jsonl").read_text().splitlines()]
