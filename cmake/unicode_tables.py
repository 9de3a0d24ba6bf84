#!/usr/bin/env python3
"""Writes the tables that engine/syntax/unicode_tables.h declares.

Usage: unicode_tables.py UNICODE_DATA_FOLDER OUTPUT.cc
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_
from pathlib import Path

# A set of characters is an integer with one bit for each code point.
Chars = int
Sets = dict[str, Chars]

BINARY_PROPERTY_FILES = [
    "PropList.txt",
    "DerivedCoreProperties.txt",
    "emoji/emoji-data.txt",
    "extracted/DerivedBinaryProperties.txt",
]
BREAK_PROPERTY_FILES = {
    "gcb": "auxiliary/GraphemeBreakProperty.txt",
    "wb": "auxiliary/WordBreakProperty.txt",
    "sb": "auxiliary/SentenceBreakProperty.txt",
}


def span(first: int, last: int) -> Chars:
    return ((1 << (last - first + 1)) - 1) << first


def union(sets: Iterable[Chars]) -> Chars:
    return reduce(or_, sets, 0)


def chars_of(text: str) -> Chars:
    return union(1 << ord(c) for c in text)


SCALARS = span(0, 0x10FFFF) & ~span(0xD800, 0xDFFF)
ASCII = span(0, 0x7F)


def ranges(chars: Chars) -> Iterator[tuple[int, int]]:
    bits = f"0{chars:b}"[::-1]
    end = 0
    while (first := bits.find("1", end)) >= 0:
        end = bits.find("0", first)
        yield first, end - 1


def loose(name: str) -> str:
    """A name as UAX #44 compares it."""
    return re.sub(r"[ _-]", "", name).lower()


def records(file: Path) -> Iterator[list[str]]:
    for line in file.read_text(encoding="utf-8").splitlines():
        if data := line.partition("#")[0].strip():
            yield [field.strip() for field in data.split(";")]


def sets_by_value(file: Path) -> Sets:
    sets: Sets = defaultdict(int)
    for points, values, *_ in records(file):
        first, _, last = points.partition("..")
        for value in values.split():
            sets[loose(value)] |= span(int(first, 16), int(last or first, 16))
    return dict(sets)


def with_aliases(sets: Sets, synonyms: Iterable[list[str]]) -> Sets:
    named = dict(sets)
    for row in synonyms:
        names = [loose(name) for name in row]
        if known := [sets[name] for name in names if name in sets]:
            named.update(dict.fromkeys(names, known[0]))
    return named


def general_categories(folder: Path) -> Sets:
    sets = sets_by_value(folder / "extracted/DerivedGeneralCategory.txt")
    for major in "clmnpsz":
        sets[major] = union(chars for name, chars in sets.items() if name[0] == major)
    sets["lc"] = sets["l&"] = sets["lu"] | sets["ll"] | sets["lt"]
    return sets | {"any": SCALARS, "ascii": ASCII, "assigned": SCALARS & ~sets["cn"]}


def ages(folder: Path) -> Sets:
    """As in UTS #18, an age takes in the earlier ones."""
    sets = sets_by_value(folder / "DerivedAge.txt")
    so_far = 0
    for version in sorted(sets, key=float):
        sets[version] = so_far = so_far | sets[version]
    return sets


def properties(folder: Path) -> dict[str, Sets]:
    """The sets by property, then by value."""
    value_aliases = list(records(folder / "PropertyValueAliases.txt"))

    def named(key: str, sets: Sets) -> Sets:
        return with_aliases(sets, (row[1:] for row in value_aliases if loose(row[0]) == key))

    scripts = named("sc", sets_by_value(folder / "Scripts.txt"))
    extensions = named("sc", sets_by_value(folder / "ScriptExtensions.txt"))
    extended = union(extensions.values())
    binary: Sets = {}
    for file in BINARY_PROPERTY_FILES:
        binary |= sets_by_value(folder / file)
    return {
        "binary": with_aliases(binary, records(folder / "PropertyAliases.txt")),
        "gc": named("gc", general_categories(folder)),
        "sc": scripts,
        "scx": {name: own & ~extended | extensions.get(name, 0) for name, own in scripts.items()},
        "age": named("age", ages(folder)),
    } | {key: named(key, sets_by_value(folder / f)) for key, f in BREAK_PROPERTY_FILES.items()}


def perl_classes(gc: Sets, binary: Sets) -> Sets:
    word = binary["alpha"] | gc["m"] | gc["nd"] | gc["pc"] | binary["joincontrol"]
    return {"word": word, "digit": gc["nd"], "space": binary["whitespace"]}


def locale_classes(gc: Sets, binary: Sets) -> Sets:
    """[[:alpha:]] and the like, as in glibc's UTF-8 locales."""
    digit = gc["nd"] & ASCII
    alnum = binary["alpha"] | gc["nd"]
    no_break = chars_of("\u00a0\u2007\u202f")
    space = (gc["z"] & ~no_break) | chars_of("\t\n\v\f\r")
    control = gc["cc"] | gc["zl"] | gc["zp"]
    printable = gc["assigned"] & ~control
    return {
        "alnum": alnum,
        "alpha": alnum & ~digit,
        "blank": (gc["zs"] & ~no_break) | chars_of("\t"),
        "cntrl": control,
        "digit": digit,
        "graph": printable & ~space,
        "lower": binary["lower"] | chars_of("\u01c5\u01c8\u01cb\u01f2"),
        "print": printable,
        "punct": printable & ~space & ~alnum,
        "space": space,
        "upper": binary["upper"] | gc["lt"],
        "xdigit": binary["asciihexdigit"],
    }


def column_classes(folder: Path, gc: Sets) -> Sets:
    """The characters that take no column, and two columns, on a terminal."""
    widths = sets_by_value(folder / "EastAsianWidth.txt")
    zero = gc["mn"] | gc["me"] | gc["cf"]
    return {"0": zero, "2": (widths["w"] | widths["f"]) & ~zero}


def case_links(folder: Path) -> list[str]:
    orbits: dict[int, list[int]] = {}
    for point, status, target, *_ in records(folder / "CaseFolding.txt"):
        if status in ("C", "S"):
            orbits.setdefault(int(target, 16), [int(target, 16)]).append(int(point, 16))
    following = {c: orbit[i - 1] for orbit in orbits.values() for i, c in enumerate(orbit)}
    index = {c: i for i, c in enumerate(sorted(following))}
    return [f"{{{c},{index[following[c]]}}}" for c in index]


def table(element: str, function: str, rows: Iterable[str]) -> str:
    body = ",\n".join(rows)
    return (
        f"std::span<const {element}> {function}() {{\n"
        f"static constexpr {element} kTable[] = {{\n{body}}};\nreturn kTable;\n}}\n"
    )


def set_tables(sets: dict[str, Sets]) -> str:
    all_ranges: list[str] = []
    places: dict[Chars, str] = {}
    rows = []
    by_key = {f"{key}={name}": chars for key in sets for name, chars in sets[key].items()}
    for key, chars in sorted(by_key.items()):
        if chars not in places:
            own = [f"{{{first},{last}}}" for first, last in ranges(chars & SCALARS)]
            places[chars] = f"{len(all_ranges)},{len(own)}"
            all_ranges += own
        rows.append(f'{{{{"{key}"}},{places[chars]}}}')
    return table("CharRange", "AllRanges", all_ranges) + table("NamedSet", "NamedSets", rows)


def main(folder: Path, output: Path) -> None:
    sets = properties(folder)
    sets["perl"] = perl_classes(sets["gc"], sets["binary"])
    sets["locale"] = locale_classes(sets["gc"], sets["binary"])
    sets["columns"] = column_classes(folder, sets["gc"])
    word_bits = (f"{sets['perl']['word'] >> at & span(0, 63)}U" for at in range(0, 0x10000, 64))
    output.write_text(
        "// Made by cmake/unicode_tables.py from the Unicode Character Database.\n"
        '#include "engine/syntax/unicode_tables.h"\n'
        "namespace criba::detail {\n"
        + set_tables(sets)
        + table("CaseLink", "CaseLinks", case_links(folder))
        + table("uint64_t", "BasicPlaneWordBits", word_bits)
        + "}\n"
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
