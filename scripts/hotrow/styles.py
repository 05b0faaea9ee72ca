"""One colour, marker and dash for each protocol. Marker and dash suffice without colour."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Style:
    colour: str
    marker: int  # gnuplot's point type
    dash: str  # gnuplot's dash type


DASHES = ["solid", "(8,4)", "(2,3)", "(10,3,2,3)", "(4,3)", "(14,4)", "(8,3,2,3,2,3)"]
PROTOCOLS = {
    "2pl": Style("#000000", 4, DASHES[1]),
    "light-lock": Style("#56a0d3", 8, DASHES[2]),
    "queue-lock": Style("#0060a8", 11, DASHES[3]),
    "group-lock": Style("#d55e00", 7, DASHES[0]),
    "bamboo": Style("#009e73", 13, DASHES[5]),
    "aria": Style("#b8609a", 2, DASHES[4]),
    "no-wait": Style("#777777", 1, DASHES[6]),
    "wait-die": Style("#8a6d00", 10, "(2,6)"),
    "wound-wait": Style("#e69f00", 9, "(6,7)"),
    "silo": Style("#5b3a9e", 6, "(14,3,4,3)"),
    "tictoc": Style("#8b1a1a", 5, "(2,3,2,8)"),
}
SPARE_COLOURS = ["#117733", "#332288", "#aa4499", "#44aa99", "#999933", "#cc6677", "#661100"]
# Those that no protocol has come first.
MARKERS = [12, 3, 14, 15, 6, 5, 10, 9, 1, 2, 13, 11, 8, 4, 7]
SPARE_MARKERS = 4
# A diamond is small for its size, and would vanish behind a circle at the same place.
MARKER_SCALES = {12: 1.1, 13: 1.25}


def style_of(name: str) -> Style:
    """Depends on the name alone, so it is the same in every plot."""
    number = zlib.crc32(name.encode())
    return PROTOCOLS.get(name) or Style(
        SPARE_COLOURS[number % len(SPARE_COLOURS)],
        MARKERS[number // 100 % SPARE_MARKERS],
        DASHES[number // 10_000 % len(DASHES)],
    )


def assign(series: Iterable[tuple[str, str]]) -> dict[str, Style]:
    """Styles by name, from (name, protocol). Further series of one protocol keep its colour,
    and take another marker and dash."""
    styles: dict[str, Style] = {}
    for name, protocol in sorted(series, key=lambda pair: pair[0] not in PROTOCOLS):
        if name in styles:
            continue
        style = style_of(protocol or name)
        taken = [other.marker for other in styles.values()]
        if style.marker in taken:
            dashes = [other.dash for other in styles.values() if other.colour == style.colour]
            marker, dash = min(MARKERS, key=taken.count), min(DASHES, key=dashes.count)
            style = replace(style, marker=marker, dash=dash)
        styles[name] = style
    return styles
