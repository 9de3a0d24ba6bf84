#!/usr/bin/env python3
"""Draws the ratios in the tables of docs/performance.md as docs/performance.svg.

With --check, it changes nothing, and fails if the picture is out of date.
"""

import math
import re
import statistics
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
# Greater ratios are drawn, and count in the mean, as this one.
CAP = 10
LEAST = 0.5
LEFT, RIGHT, TOP, ROW = 110, 700, 56, 46
INK, FAINT, FASTER, SLOWER = "#24292f", "#d0d7de", "#0969da", "#cf222e"


def read_ratios(page: str) -> dict[str, list[float]]:
    """The last column of the table under each third-level heading."""
    groups = {}
    for title, body in re.findall(r"^### (.*)\n((?:(?!#).*\n)*)", page, re.MULTILINE):
        groups[title] = [float(r) for r in re.findall(r"\| ([0-9.]+) \|$", body, re.MULTILINE)]
    return groups


def x_of(ratio: float) -> float:
    share = math.log(max(LEAST, min(CAP, ratio)) / LEAST) / math.log(CAP / LEAST)
    return round(LEFT + share * (RIGHT - LEFT), 1)


def label(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{INK}">{words}</text>'


def upright(x: float, top: float, bottom: float, color: str, width: int = 1) -> str:
    return f'<path d="M{x} {top}V{bottom}" stroke="{color}" stroke-width="{width}"/>'


def draw(groups: dict[str, list[float]]) -> str:
    bottom = TOP + ROW * len(groups)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="790" height="{bottom + 34}" '
        'font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        label(14, 24, "Speed as a multiple of each workload's best peer. A dot is a workload, "
              "and a bar the geometric mean.", "start"),
        label(770, TOP - 6, "mean", "end"),
    ]
    for tick in (LEAST, 1, 2, 5, CAP):
        parts.append(upright(x_of(tick), TOP - 6, bottom, INK if tick == 1 else FAINT))
        parts.append(label(x_of(tick), bottom + 20, f"{tick}×" + (" or more" * (tick == CAP))))
    for row, (title, ratios) in enumerate(groups.items()):
        y = TOP + ROW * row + ROW // 2
        parts.append(label(LEFT - 14, y + 4, title, "end"))
        # Neighbours stand at different heights, so that they do not hide each other.
        for i, ratio in enumerate(sorted(ratios)):
            parts.append(f'<circle cx="{x_of(ratio)}" cy="{y + (2 * i + 2) % 5 * 6 - 12}" r="4" '
                         f'fill="{FASTER if ratio >= 1 else SLOWER}" fill-opacity="0.6"/>')
        mean = statistics.geometric_mean(min(CAP, ratio) for ratio in ratios)
        parts.append(upright(x_of(mean), y - 18, y + 18, INK, 3))
        parts.append(label(770, y + 4, f"{mean:.1f}×", "end"))
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    picture = draw(read_ratios((DOCS / "performance.md").read_text(encoding="utf-8")))
    path = DOCS / "performance.svg"
    if sys.argv[1:] != ["--check"]:
        path.write_text(picture, encoding="utf-8")
    elif path.read_text(encoding="utf-8") != picture:
        sys.exit(f"{path} is out of date: run bench/chart.py")


if __name__ == "__main__":
    main()
