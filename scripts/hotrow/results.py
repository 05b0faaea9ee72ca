"""results.csv: rundb's columns, then those that name the point."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from .errors import BadInput, mistake
from .files import write_whole
from .points import Point
from .sections import decode
from .task import Row, read_row

NAME = "results.csv"
OWN_COLUMNS = ["series", "case", "x_name", "x", "panel", "choice", "repeat", "point"]
R_EMPTY = "NA"  # How R writes back a cell that it read as empty.


def folder_of(out: Path, point: Point) -> Path:
    return out.resolve() / "points" / point.id


def gather(out: Path, x_name: str, points: list[Point]) -> list[Row]:
    """The rows of those points that have finished."""
    rows = []
    for point in points:
        if row := read_row(folder_of(out, point)):
            names = [point.series or row["cc"], point.case, x_name, point.x, point.panel,
                     point.choice, str(point.repeat), point.id]
            rows.append({**row, **dict(zip(OWN_COLUMNS, names))})
    return rows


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


def read(out: Path, numeric: Iterable[str] = ()) -> list[Row]:
    """The cells of the `numeric` columns must be numbers or empty: a plot would skip any other."""
    path = out / NAME
    (line, header), *records = read_records(path) or [(1, [])]
    names = [name.lower() for name in header]
    if missing := [name for name in ["cc", "mode", "tps", *OWN_COLUMNS] if name not in names]:
        raise mistake(path, line, f"the header lacks an experiment's columns: {', '.join(missing)}")
    checked = [name for name in ["tps", *numeric] if name in names]
    rows = []
    for line, cells in records:
        if len(cells) <= names.index("point") or any(cells[len(names):]):
            raise mistake(path, line, f"expected {len(names)} cells, not {len(cells)}")
        row = dict.fromkeys(names, "")
        row.update((name, cell) for name, cell in zip(names, cells) if cell != R_EMPTY)
        if row["mode"] not in ("measured", "simulated"):
            raise mistake(path, line, "this row is no run: its mode is not measured or simulated")
        for name in checked:
            if row[name] and not is_number(row[name]):
                raise mistake(path, line, f"{name} is '{row[name]}', not a number such as 1234.5")
        rows.append(row)
    return rows


def can_be_gathered_again(out: Path) -> bool:
    try:
        return all((out / "points" / row["point"]).is_dir() for row in read(out))
    except BadInput:
        return False


def preserve(out: Path) -> None:
    """Sets results.csv aside if it has rows that points/ lacks, as a copied folder's does."""
    path = out / NAME
    if path.exists() and not can_be_gathered_again(out):
        number = 1
        while (backup := out / f"results-{number}.csv").exists():
            number += 1
        path.rename(backup)
        print(f"The earlier results are now {backup}")


def write(out: Path, rows: list[Row]) -> None:
    if not rows:
        (out / NAME).unlink(missing_ok=True)
        return
    # Rows of different builds may differ in their columns.
    columns = {name: None for row in rows for name in row if name not in OWN_COLUMNS}
    text = io.StringIO()
    writer = csv.DictWriter(text, [*columns, *OWN_COLUMNS], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write_whole(out / NAME, text.getvalue())
