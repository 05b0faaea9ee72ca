"""Reads a CSV file of runs, also after a spreadsheet or R has saved it."""

import csv
import io
from collections.abc import Collection
from pathlib import Path

from .errors import BadInput, mistake
from .sections import decode
from .task import Row

R_EMPTY = "NA"  # How R writes back a cell that it read as empty.


def read_records(path: Path) -> list[tuple[int, list[str]]]:
    """Each line's number and cells, from the file as the runner, a spreadsheet or R saved it."""
    try:
        text = decode(path, path.read_bytes())
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from error
    head = text.lstrip("\r\n").partition("\n")[0]
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=max(",;\t", key=head.count),
                        skipinitialspace=True)
    try:
        records = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise mistake(path, reader.line_num, str(error)) from error
    return [(line, cells) for line, cells in records if any(cells)]


def is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def read(path: Path, required: Collection[str], numeric: Collection[str]) -> list[Row]:
    """The cells of the `numeric` columns must be numbers or empty: a plot would skip any other."""
    (line, header), *records = read_records(path) or [(1, [])]
    names = [name.lower() for name in header]
    if missing := [name for name in required if name not in names]:
        raise mistake(path, line, f"the header lacks these columns: {', '.join(missing)}")
    last_required = max(map(names.index, required), default=0)
    checked = [name for name in numeric if name in names]
    rows = []
    for line, cells in records:
        if len(cells) <= last_required or any(cells[len(names):]):
            raise mistake(path, line, f"expected {len(names)} cells, not {len(cells)}")
        row = dict.fromkeys(names, "")
        row.update((name, cell) for name, cell in zip(names, cells) if cell != R_EMPTY)
        if "mode" in required and row["mode"] not in ("measured", "simulated"):
            raise mistake(path, line, "this row is no run: its mode is not measured or simulated")
        for name in checked:
            if row[name] and not is_number(row[name]):
                raise mistake(path, line, f"{name} is '{row[name]}', not a number such as 1234.5")
        rows.append(row)
    return rows
