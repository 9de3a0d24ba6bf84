"""The options that grep does not have."""

import base64
import gzip
import json
import os
import pty
import random
import re
import subprocess
import unittest
from typing import Any

from harness import CRIBA, PATIENCE, SAMPLE, CommandTest, Outcome, environment

LINES = b"disk error 1\nnet error 22\ndisk ok\n\ndisk ERROR smartd\n"


class Selecting(CommandTest):
    def test_and_and_not_agree_with_testing_each_line(self) -> None:
        rng = random.Random(1)
        patterns = ["a", "b", "c", "^a", "b$", "^$", "ab|ca"]
        for _ in range(60):
            lines = ["".join(rng.choices("abc", k=rng.randrange(4))) for _ in range(80)]
            main, invert = rng.choice(patterns), rng.random() < 0.3
            filters = [(rng.random() < 0.5, rng.choice(patterns))
                       for _ in range(rng.randrange(1, 4))]
            words = ["-v"] * invert + [f"--{'and' if w else 'not'}={p}"
                                       for w, p in filters] + [main]
            wanted = [f"{number}:{line}\n" for number, line in enumerate(lines, 1) if all(
                bool(re.search(p, line)) == want for want, p in [(not invert, main), *filters])]
            text = "".join(line + "\n" for line in lines).encode()
            chunk = rng.choice([5, 40, 0])
            self.assertEqual(self.criba("-n", *words, stdin=text, chunk=chunk).out.decode(),
                             "".join(wanted), words)
            self.assertEqual(self.criba("-c", "-m7", *words, stdin=text, chunk=chunk).out,
                             b"%d\n" % min(7, len(wanted)), words)

    def test_filters_share_the_options_and_are_not_printed_as_matches(self) -> None:
        self.assertEqual(self.criba("-io", "error", "--and", "DISK", "--not", "Smart", stdin=LINES),
                         Outcome(b"error\n"))

    def test_boolean_patterns(self) -> None:
        self.assertEqual(self.criba("--boolean", "-x", ".*disk.*&~(.*ok.*|.*smartd)", stdin=LINES),
                         Outcome(b"disk error 1\n"))

    def test_an_automaton_in_place_of_the_pattern(self) -> None:
        self.write("twos.fa", b"start s\naccept t\ns 2 t\nt 2 t\n")
        self.assertEqual(self.criba("-no", "--automaton", "twos.fa", self.write("log", LINES)),
                         Outcome(b"2:22\n"))
        self.assert_refused(self.criba("--automaton", self.write("bad.fa", b"start s\ns\n")),
                            "bad.fa:2: ")

    def test_no_unicode_matches_bytes(self) -> None:
        self.assertEqual(self.criba("-o", r"\w+", stdin="né\n".encode()), Outcome("né\n".encode()))
        self.assertEqual(self.criba("-o", "--no-unicode", r"\w+", stdin="né\n".encode()).out,
                         b"n\n")

    def test_adjacent_byte_ranges_give_each_line_once(self) -> None:
        rng = random.Random(2)
        data = b"\xef\xbb\xbf" + SAMPLE.read_bytes()[:900]
        for name in (self.write("plain", data), self.write("packed", gzip.compress(data))):
            for flags in ("-b", "-nb"):
                edges = ["", "2", *map(str, sorted(rng.sample(range(3, 950), 12))), ""]
                parts = [self.criba(flags, "", name, f"--byte-range={a}:{b}", chunk=32).out
                         for a, b in zip(edges, edges[1:])]
                self.assertEqual(b"".join(parts), self.criba(flags, "", name).out)
        self.assertEqual(self.criba("-n", "--byte-range=2:4", "", stdin=b"a\nb\nc\n").out, b"2:b\n")
        self.assertEqual(self.criba("-n", "--byte-range=1::8", "c", stdin=b"a\nb\nc\n").out,
                         b"9:c\n")


class Rules(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.rules = ["-f", self.write("one", b"disk\nnever\n"), "-e", "error",
                      "-f", self.write("two", rb"\d+")]

    def test_which_numbers_patterns_across_files_and_arguments(self) -> None:
        self.assertEqual(self.criba("--which", "-n", *self.rules, "--not=ok", stdin=LINES, chunk=9),
                         Outcome(b"1:1,3,4:disk error 1\n2:3,4:net error 22\n"
                                 b"5:1:disk ERROR smartd\n"))

    def test_which_with_only_matches_context_and_inversion(self) -> None:
        self.assertEqual(self.criba("--which", "-om1", *self.rules, stdin=LINES).out,
                         b"1:disk\n3:error\n4:1\n")
        self.assertEqual(self.criba("--which", "-A1", "net", stdin=LINES).out,
                         b"1:net error 22\n-disk ok\n")
        self.assertEqual(self.criba("--which", "-v", "disk|^$", stdin=LINES).out,
                         b":net error 22\n")

    def test_count_rules_adds_up_all_files(self) -> None:
        log = self.write("log", LINES)
        self.assertEqual(self.criba("--count-rules", *self.rules, log, log, chunk=9),
                         Outcome(b"6\t1\tdisk\n0\t2\tnever\n4\t3\terror\n4\t4\t\\d+\n"))
        self.assertEqual(self.criba("--count-rules", "-m2", "--not=net", "disk\nerror", log),
                         Outcome(b"2\t1\tdisk\n1\t2\terror\n"))
        self.assertEqual(self.criba("--count-rules", "never", log), Outcome(b"0\t1\tnever\n", 1))

    def test_replace(self) -> None:
        pattern = r"(?<part>\w+) error (\d+)"
        self.assertEqual(self.criba("--replace", "$2$$@${part}s", pattern, stdin=LINES),
                         Outcome(b"1$@disks\n22$@nets\n"))
        self.assertEqual(self.criba("--replace", "", "-m1", "[a-e]", stdin=LINES).out,
                         b"isk rror 1\n")
        self.assertEqual(self.criba("--replace", "<$0>", r"\w+$", stdin=b"a b\r\n").out,
                         b"a <b>\r\n")
        for unknown in (b"$parts", b"$3", b"${1x}"):
            self.assertIn(unknown, self.criba("--replace", unknown, pattern, stdin=LINES).err)


def data_of(field: dict[str, str]) -> bytes:
    return field["text"].encode() if "text" in field else base64.b64decode(field["bytes"])


class Json(CommandTest):
    def records(self, *words: str, stdin: bytes = b"") -> list[Any]:
        out = self.criba("--json", *words, stdin=stdin, chunk=20).out
        return [json.loads(line.decode()) for line in out.splitlines()]

    def test_the_schema(self) -> None:
        log, other = self.write("log", LINES), self.write("other", b"nothing\n")
        begin, context, match, end, summary = self.records(
            "-B1", "--which", "--replace=$n", "-e", "never", "-e", r"(x)?(?<n>\d\d)", log, other)
        path: dict[str, object] = {"path": {"text": "log"}}
        self.assertEqual(begin, {"type": "begin", "data": path})
        self.assertEqual(context, {"type": "context", "data": path | {
            "lines": {"text": "disk error 1\n"}, "line_number": 1, "absolute_offset": 0,
            "submatches": []}})
        span: dict[str, object] = {"match": {"text": "22"}, "start": 10, "end": 12}
        self.assertEqual(match, {"type": "match", "data": path | {
            "lines": {"text": "net error 22\n"}, "line_number": 2, "absolute_offset": 13,
            "patterns": [2], "submatches": [span | {
                "replacement": {"text": "22"}, "pattern": 2,
                "groups": [None, span | {"name": "n"}]}]}})
        self.assertEqual((end["type"], end["data"]["binary_offset"]), ("end", None))
        self.assertEqual(end["data"]["stats"]["bytes_searched"], len(LINES))
        totals = summary["data"]["stats"]
        self.assertEqual([totals[key] for key in ("searches", "searches_with_match", "matches")],
                         [2, 1, 1])

    def test_it_is_valid_and_exact_whatever_the_bytes(self) -> None:
        rng = random.Random(3)
        pieces = [bytes([b]) for b in range(256)] + [b"\n"] * 60 + [
            "é€😀".encode(), b"\xed\xa0\x80", b"\xc0\x80", b"\xf4\x90\x80\x80", b"\xe0\x80\x80"] * 9
        data = b"start\n" + b"".join(rng.choices(pieces, k=4000))
        name = self.write(os.fsdecode(b'odd\xff"\n'), data)
        matches = [r["data"] for r in self.records("-a", "(.)|", name) if r["type"] == "match"]
        self.assertEqual(b"".join(data_of(match["lines"]) for match in matches), data)
        for match in matches:
            self.assertEqual(data_of(match["path"]), os.fsencode(name))
            for sub in match["submatches"]:
                self.assertEqual(data_of(sub["match"]),
                                 data_of(match["lines"])[sub["start"]:sub["end"]])

    def test_a_withheld_line_shows_as_the_binary_offset(self) -> None:
        _, end, _ = self.records("a", stdin=b"b\na\0\n")
        self.assertEqual(end["data"]["binary_offset"], 3)


class Diagnostics(CommandTest):
    def test_they_go_to_stderr_and_leave_the_results_alone(self) -> None:
        for option, said in (("--explain", rb"\w"), ("--progress", rb"\[#+\] 100%"),
                             ("--stats", rb"(?s)lines selected +3\nbytes searched +53\n.*DFA")):
            got = self.criba(option, "-c", "disk", stdin=LINES)
            self.assertEqual(got[:2], (b"3\n", 0))
            self.assertRegex(got.err, said)

    def test_colour_on_a_terminal_unless_no_color_is_set(self) -> None:
        self.write("log", b"a\n")
        for variables, colored in (({"TERM": "xterm"}, True), ({"TERM": "dumb"}, False),
                                   ({"NO_COLOR": ""}, True), ({"NO_COLOR": "1"}, False)):
            ours, theirs = pty.openpty()
            subprocess.run([CRIBA, "a", "log"], stdout=theirs, cwd=self.dir, timeout=PATIENCE,
                           env=environment(0, TERM="xterm") | variables, check=True)
            self.assertEqual(b"\33[01;31m" in os.read(ours, 99), colored, variables)
            os.close(ours)
            os.close(theirs)


if __name__ == "__main__":
    unittest.main()
