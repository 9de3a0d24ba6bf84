"""Includes point only down the table in docs/architecture.md."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PUBLIC = "engine/include/criba/"
# From the top down. A file is in the layer of the longest of these that its path starts with.
LAYERS = [
    ["tools/", "bench/"],
    ["engine/api/", PUBLIC],
    ["engine/scan/", PUBLIC + "chunks.h"],
    ["engine/plan/"],
    ["engine/automata/", PUBLIC + "automaton_values.h"],
    ["engine/match/"],
    ["engine/sieve/"],
    ["engine/nfa/"],
    ["engine/syntax/"],
    ["engine/system/"],
    ["kernels/"],
    [PUBLIC + name for name in ("options.h", "result.h", "match.h", "export.h")],
]


def depth_of(path):
    return max((len(prefix), depth) for depth, prefixes in enumerate(LAYERS)
               for prefix in prefixes if path.startswith(prefix))[1]


def includes():
    """Pairs of a file and one that it includes."""
    for folder in ("tools", "bench", "engine", "kernels"):
        for file in sorted((ROOT / folder).rglob("*")):
            if file.suffix in (".h", ".cc"):
                for name in re.findall(r'^#include [<"](.*)[>"]', file.read_text("utf-8"), re.M):
                    yield str(file.relative_to(ROOT)), re.sub("^criba/", PUBLIC, name)


def offenders(is_wrong):
    return [(file, name) for file, name in includes() if is_wrong(file, name)]


class Includes(unittest.TestCase):
    def test_point_down(self):
        own = [pair for pair in includes() if pair[1].startswith(("engine/", "kernels/"))]
        self.assertGreater(len(own), 100)
        self.assertEqual([pair for pair in own if depth_of(pair[1]) < depth_of(pair[0])], [])

    def test_only_kernels_have_highway(self):
        self.assertEqual(offenders(
            lambda file, name: name.startswith("hwy/") and not file.startswith("kernels/")), [])

    def test_programs_and_public_headers_see_no_internals(self):
        self.assertEqual(offenders(
            lambda file, name: file.startswith(("tools/", PUBLIC))
            and name.startswith(("engine/", "kernels/")) and not name.startswith(PUBLIC)), [])

    def test_public_headers_have_no_tbb(self):
        self.assertEqual(offenders(
            lambda file, name: file.startswith(PUBLIC) and "tbb" in name), [])


if __name__ == "__main__":
    unittest.main()
