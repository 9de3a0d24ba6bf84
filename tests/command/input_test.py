"""A log gives the same result however it was saved, and damage is reported by name."""

import bz2
import codecs
import gzip
import lzma
import random
import subprocess
import unittest
import zlib
from collections.abc import Callable

from harness import SAMPLE, CommandTest, Outcome


def zstd(data: bytes) -> bytes:
    return subprocess.run(["zstd", "-c"], input=data, capture_output=True, check=True).stdout


PACKERS: dict[str, Callable[[bytes], bytes]] = {
    "gzip": gzip.compress, "zstd": zstd, "xz": lzma.compress,
    "bzip2": lambda data: bz2.compress(data, 1),
}
TEXT = "Jan 1 café opened\n" + SAMPLE.read_text("ascii") + "Jan 2 café closed\n"
QUERIES = [["-n", "-o", r"^Jan \d+ caf.|\S+$"], ["-c", "-x", ".*[a-z0-9]"], ["-c", "-v", "sshd"]]


class SavedLogs(CommandTest):
    def assert_same_as_plain(self, data: bytes, *options: str) -> None:
        name = self.write("saved", data)
        for words in QUERIES:
            expected = self.criba(*words, stdin=TEXT.encode())
            self.assertEqual(expected.status, 0)
            self.assertEqual(self.criba(*options, *words, name), expected)
            self.assertEqual(self.criba(*options, *words, stdin=data, chunk=61), expected)

    def test_line_ends_and_marks(self) -> None:
        crlf = TEXT.replace("\n", "\r\n")
        for data in (crlf.encode(), TEXT.encode("utf-8-sig"), crlf.encode("utf-8-sig"),
                     TEXT.encode()[:-1]):
            self.assert_same_as_plain(data)

    def test_wide_encodings_with_and_without_a_mark(self) -> None:
        for encoding in ("utf-16le", "utf-16be", "utf-32le", "utf-32be"):
            self.assert_same_as_plain(("\ufeff" + TEXT).encode(encoding))
            self.assert_same_as_plain(TEXT.encode(encoding), "--encoding", encoding)
        for encoding in ("utf-16-le", "utf-16-be"):
            self.assert_same_as_plain(TEXT.encode(encoding))
            for line in ("ошибка при чтении диска\n", "上次磁盘读取失败\n", "ok\n"):
                self.assertEqual(self.criba("-c", line[:2], stdin=(line * 9).encode(encoding)),
                                 Outcome(b"9\n"), (encoding, line))

    def test_a_mark_outranks_the_named_encoding(self) -> None:
        self.assert_same_as_plain(TEXT.encode("utf-16"), "--encoding", "latin1")
        self.assert_same_as_plain(TEXT.encode("utf-8-sig"), "--encoding", "latin1")

    def test_a_file_that_is_only_a_mark_has_no_lines(self) -> None:
        for mark in (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
            for count in ("-c", "-cv"):
                self.assertEqual(self.criba(count, "x*", self.write("mark", mark)),
                                 Outcome(b"0\n", 1))

    def test_latin1(self) -> None:
        data = TEXT.encode("latin1")
        self.assert_same_as_plain(data, "--encoding", "latin1")
        self.assertEqual(self.criba("caf.*closed", stdin=data), Outcome(b"Jan 2 caf\xe9 closed\n"))
        missed = self.criba("café", self.write("old.log", data), chunk=64)
        self.assertEqual((missed.status, missed.err.count(b"\n")), (1, 1))
        self.assertRegex(missed.err, b"old.log.*--encoding")

    def test_an_escape_for_a_character_draws_the_warning_and_one_for_a_byte_does_not(self) -> None:
        for words, warns in (
                (r"caf\x{e9}", True), (r"caf\xE9", True), (r"\u044f", True), (r"\U{1F600}", True),
                (r"c --not \xe9", True), (r"\x41bc", False), (r"\u0041f", False), (r"\\xe9", False),
                (r"(?-u:\xe9)", False), (r"--no-unicode \xe9", False), (r"-F \xe9", False)):
            got = self.criba(*words.split(), stdin=b"caf\xe9\n")
            self.assertEqual((got.status < 2, b"--encoding" in got.err), (True, warns), words)

    def test_invalid_sequences_become_replacement_characters(self) -> None:
        data = "\ufeffa".encode("utf-16-le") + b"\x00\xd8" + "b\nc".encode("utf-16-le") + b"d"
        self.assertEqual(self.criba("", stdin=data), Outcome("a\ufffdb\nc\ufffd\n".encode()))

    def test_printed_lines_keep_their_cr_and_no_crlf_shows_it_to_patterns(self) -> None:
        self.assertEqual(self.criba("a$", stdin=b"a\r\n"), Outcome(b"a\r\n"))
        self.assertEqual(self.criba("-c", r"a\r$", stdin=b"a\r\na\n"), Outcome(b"1\n"))
        self.assertEqual(self.criba("--no-crlf", "a$", stdin=b"a\r\n"), Outcome(b"", 1))

    def test_offsets_count_a_byte_order_mark(self) -> None:
        self.assertEqual(self.criba("-b", "^a", stdin=b"\xef\xbb\xbfa\na\n"),
                         Outcome(b"3:a\n5:a\n"))

    def test_a_run_of_nuls_does_not_end_the_search(self) -> None:
        data = b"a 1\n" + b"\0" * 5000 + b"a 2\nb\na 3\0\na 4\n"
        got = self.criba("-n", "a", self.write("holed", data), chunk=16)
        self.assertEqual(got[:2], (b"1:a 1\n5:a 4\n", 0))
        self.assertRegex(got.err, rb"\Acriba: holed: binary file matches[^\n]*-a\n\Z")
        self.assertEqual(self.criba("-c", "a", "holed"), Outcome(b"4\n"))
        self.assertEqual(self.criba("-a", "", "holed"), Outcome(data))
        self.assertEqual(self.criba("-h", "-C1", "b", "holed"), Outcome(b"b\n"))

    def test_a_withheld_line_is_a_gap_between_groups(self) -> None:
        data = b"a\0\nz\nz\na\0\nz\nz\na1\na\0\na2\na3\n"
        for chunk in (0, 1, 4, 7):
            self.assertEqual(self.criba("-A0", "a", stdin=data, chunk=chunk).out,
                             b"a1\n--\na2\na3\n")

    def test_skipping_binary_files_and_lines(self) -> None:
        self.assertEqual(self.criba("-Ic", "a|é", stdin=b"a\n\xff\0\n"), Outcome(b"0\n", 1))
        for early in (b"a\n" * 16383 + b"\xff\0\n", b"a\n" + b"\0" * 99999):
            self.assertEqual(self.criba("-Ic", "a|é", self.write("early", early)),
                             Outcome(b"0\n", 1))
        late = self.write("late", b"b\n" * 16384 + b"\0a\na\n")
        for start in ("0", "32K"):
            self.assertEqual(self.criba("-I", f"--byte-range={start}:", "a", late), Outcome(b"a\n"))

    def test_each_compression_in_one_member_or_many(self) -> None:
        data = TEXT.encode()
        for pack in PACKERS.values():
            self.assert_same_as_plain(pack(data))
            self.assert_same_as_plain(pack(data[:1001]) + pack(b"") + pack(data[1001:]))
            self.assert_same_as_plain(pack(TEXT.encode("utf-16")))
        self.assert_same_as_plain(gzip.compress(data) + b"\0" * 512)
        self.assert_same_as_plain(b"P*M\x18\x01\0\0\0?" + zstd(data))

    def test_an_archive_that_arrives_a_byte_at_a_time(self) -> None:
        self.write("named", b"a\nb\n")
        with_name = self.execute("gzip", "-c", "named").out
        for data in [with_name] + [pack("a\nb\n".encode("utf-16")) for pack in PACKERS.values()]:
            self.write("packed", data)
            script = f"for i in $(seq {len(data)}); do head -c1; done <packed | criba -n b"
            self.assertEqual(self.shell(script), Outcome(b"2:b\n"))

    def test_no_decompress_searches_the_bytes(self) -> None:
        data = gzip.compress(b"a" * 99)
        self.assertEqual(self.criba("--no-decompress", "-a", "aaaaaaaaa", stdin=data).status, 1)

    def test_text_that_starts_like_an_archive_is_text(self) -> None:
        self.assertEqual(self.criba("text", stdin=b"BZh9 is text\n"), Outcome(b"BZh9 is text\n"))


class Damage(CommandTest):
    rng = random.Random(1)
    lines = b"".join(b"%d %x\n" % row for row in enumerate(rng.sample(range(1 << 40), 40000)))

    def test_a_cut_archive_gives_the_whole_lines_before_the_cut(self) -> None:
        for name, pack in PACKERS.items():
            data = pack(self.lines)
            got = self.criba("-h", "", self.write("cut", data[:len(data) * 3 // 4]),
                             self.write("sound", b"next\n"))
            self.assert_refused(got, "cut: ", name, "cut short")
            self.assertTrue(got.out.endswith(b"\nnext\n") and self.lines.startswith(got.out[:-5]))
            self.assertGreater(len(got.out), len(self.lines) // 2, name)

    def test_a_cut_gzip_file_loses_no_line_that_can_be_unpacked(self) -> None:
        for size in (300, 30_000, 300_000):
            data = gzip.compress(self.lines)[:size]
            recovered = zlib.decompressobj(31).decompress(data)
            self.assertEqual(self.criba("-c", "", stdin=data)[:2],
                             (b"%d\n" % recovered.count(10), 2))

    def test_a_corrupt_archive_gives_the_lines_before_the_damage(self) -> None:
        for name, pack in PACKERS.items():
            data = bytearray(pack(self.lines))
            at = len(data) * 3 // 4
            data[at:at + 64] = b"\xff" * 64
            got = self.criba("-a", "", self.write("bad", bytes(data)))
            self.assert_refused(got, "bad: ", name)
            self.assertTrue(got.out.startswith(self.lines[:len(self.lines) // 2]), name)

    def test_what_follows_an_archive_is_reported_and_costs_no_line(self) -> None:
        for name, pack in PACKERS.items():
            got = self.criba("-c", "", stdin=pack(self.lines) + b"and then some plain text\n")
            self.assert_refused(got, name)
            self.assertEqual(got.out, b"40000\n", name)


class LongLines(CommandTest):
    def test_a_line_of_many_chunks_is_searched_and_printed(self) -> None:
        long = b"x" * 5_000_000 + b" id=7 " + b"y" * 100
        data = b"before\n" + long + b"\nafter\n"
        self.write("long", data)
        for words in (["-C1", "id="], ["-B2", "after"]):
            self.assertTrue(self.criba(*words, "long") == Outcome(data))
        self.assertEqual(self.criba("-nbo", "--replace", "$1", r"id=(\d)", stdin=data),
                         Outcome(b"2:5000008:7\n"))

    def test_a_line_past_the_limit_is_refused_by_name(self) -> None:
        self.write("long", b"x1\n" + b"x" * 3000 + b"\nx2\n")
        got = self.criba("-h", "--max-line=2K", r"x\d", "long", self.write("short", b"x3\n"))
        self.assert_refused(got, "long: ", "byte 3", "2048", "--max-line")
        self.assertEqual(got.out, b"x1\nx3\n")

    def test_an_endless_line_is_refused(self) -> None:
        self.assert_refused(self.criba("--max-line=1M", "x", "/dev/zero"), "--max-line")


class PatternFiles(CommandTest):
    def test_however_they_were_saved(self) -> None:
        rules = "^café\r\nend$\r\n"
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be"):
            self.write("rules", rules.encode(encoding))
            self.assertEqual(self.criba("--which", "-f", "rules", stdin="café\nthe end\n".encode()),
                             Outcome("1:café\n2:the end\n".encode()))

    def test_one_whose_lines_end_with_cr_alone(self) -> None:
        self.assertEqual(self.criba("--which", "-f", self.write("rules", b"a\rb\r"), stdin=b"b\n"),
                         Outcome(b"2:b\n"))

    def test_one_that_is_not_utf8_needs_its_encoding_named(self) -> None:
        self.write("rules", "ok\ncafé\n".encode("latin1"))
        self.assertRegex(self.criba("-f", "rules").err, b"rules:2: warning.*--encoding")
        self.assertEqual(self.criba("--encoding=latin1", "-cf", "rules", "rules"), Outcome(b"2\n"))

    def test_an_empty_line_matches_everything_with_a_warning(self) -> None:
        got = self.criba("-f", self.write("rules", b"a\n\nb\n"), stdin=b"z\n")
        self.assertEqual(got[:2], (b"z\n", 0))
        self.assertIn(b"rules:2: warning", got.err)

    def test_an_empty_file_matches_nothing(self) -> None:
        self.assertEqual(self.criba("-f", self.write("rules", b""), stdin=b"z\n"), Outcome(b"", 1))
        self.assertEqual(self.criba("-vf", "rules", stdin=b"z\n"), Outcome(b"z\n"))

    def test_a_bad_rule_is_shown_with_its_file_and_line(self) -> None:
        self.write("rules", b"a\nb(\n")
        self.assert_refused(self.criba("-e", "x", "-f", "rules"), "rules:2: ", "b(", "^")
        self.assert_refused(self.criba("-f", "absent"), "absent: No such file")


if __name__ == "__main__":
    unittest.main()
