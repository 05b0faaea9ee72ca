"""Draws a figure, and leaves NAME.gp, NAME.dat, NAME.svg and NAME.pdf side by side."""

import hashlib
import re
import shutil
import subprocess
import sys
from pathlib import Path

from . import gnuplot
from .errors import BadInput, Failure
from .figure import Figure
from .files import write_whole


def require_gnuplot() -> None:
    if not shutil.which("gnuplot"):
        raise BadInput("gnuplot is missing; on Debian, install gnuplot-nox and fonts-dejavu-core")


def file_name(text: str) -> str:
    return re.sub(r"[^a-z0-9_]+", "-", text.lower().replace("/", " per ")).strip("-")


def signed(script: str) -> str:
    digest = hashlib.sha256(script.encode()).hexdigest()[:16]
    return f"{script}# Once edited, this script is kept. Checksum as generated: {digest}\n"


def is_restyled(path: Path) -> bool:
    if not path.exists():
        return False
    text = path.read_text(encoding="utf-8", errors="replace")
    return text != signed("".join(text.splitlines(keepends=True)[:-1]))


def draw(figure: Figure, folder: Path, name: str) -> list[Path]:
    """Returns the pictures. A script that was edited is kept, and run on the new data."""
    name = file_name(name)
    script = target = folder / f"{name}.gp"
    if is_restyled(script):
        target = folder / f"{name}.gp.new"
        print(f"{script} was edited, so it is kept and used; delete it to use {target.name}",
              file=sys.stderr)
    write_whole(target, signed(gnuplot.Script(figure, name).text()))
    write_whole(folder / f"{name}.dat", gnuplot.data(figure))
    done = subprocess.run(["gnuplot", f"./{script.name}"], cwd=folder, stdin=subprocess.DEVNULL,
                          capture_output=True, errors="replace", check=False)
    if done.returncode != 0:
        raise Failure(f"gnuplot could not run {script}:\n{done.stderr.strip()}")
    sys.stderr.write(done.stderr)
    return [folder / f"{name}.{suffix}" for suffix in ("svg", "pdf")]
