"""Many files, odd files, pipes, and failures to read and write."""

import gzip
import os
import random
import signal
import unittest

from harness import CommandTest, Outcome


class Directories(CommandTest):
    def test_many_files_come_out_in_the_same_order_on_any_number_of_threads(self) -> None:
        rng = random.Random(1)
        texts = {f"top/{rng.choice('abc')}/{number}": b"skip\nhit %d\n" % number * rng.randrange(3)
                 for number in range(400)}
        # Each of these is too much to hold until its turn.
        texts["top/b/large"] = b"skip\n" * 900_000 + b"hit\n"
        texts["top/b/loud"] = b"hit and more\n" * 60_000
        texts["top/c/wide"] = b"hit" + b"." * 1_100_000 + b"\n"
        for name, text in texts.items():
            self.write(name, gzip.compress(text) if name.endswith("7") else text)
        expected = b"".join(b"%s:%s\n" % (name.encode(), line) for name in sorted(texts)
                            for line in texts[name].splitlines() if b"hit" in line)
        self.assertTrue(self.criba("hit", "top", chunk=1 << 16) == Outcome(expected))
        for words in ("-c", "-l", "-L", "-q", "-n -B1", "--json -m2", "--count-rules"):
            one, many = (self.criba(j, *words.split(), "hit", "top", "gone", chunk=1 << 16)
                         for j in ("-j1", "-j8"))
            self.assertTrue(one == many, words)

    def test_large_archives_are_printed_in_order(self) -> None:
        lines = random.Random(2).randbytes(1_200_000).hex("\n", 20).encode() + b"\n"
        self.write("a.gz", gzip.compress(lines + b"last of a\n", 1))
        self.write("b.gz", gzip.compress(b"last of b\n"))
        self.assertEqual(self.criba("-n", "last", "a.gz", "b.gz"),
                         Outcome(b"a.gz:60001:last of a\nb.gz:1:last of b\n"))
        everything = self.criba("-h", "", "a.gz", "b.gz")
        self.assertTrue(everything == Outcome(lines + b"last of a\nlast of b\n"))

    def test_a_fifo_and_a_symlink_loop_do_not_hang_it(self) -> None:
        self.write("top/sub/log", b"x\n")
        os.mkfifo(self.dir / "top/fifo")
        (self.dir / "top/sub/up").symlink_to("..")
        self.assertEqual(self.criba("x", "top"), Outcome(b"top/sub/log:x\n"))
        self.assertEqual(self.criba("-R", "x", "top"), Outcome(
            b"top/sub/log:x\n", 0, b"criba: top/sub/up: warning: recursive directory loop\n"))
        self.assertEqual(self.criba("-D", "skip", "x", "top/fifo"), Outcome(b"", 1))

    def test_a_fifo_that_is_named_is_read(self) -> None:
        self.assertEqual(self.shell("criba -h x <(echo x1) <(echo x2 | gzip)"),
                         Outcome(b"x1\nx2\n"))

    def test_a_file_called_dash_is_not_standard_input(self) -> None:
        self.write("-", b"x in the file\n")
        self.assertEqual(self.criba("-rh", "x", stdin=b"x piped\n"), Outcome(b"x in the file\n"))

    def test_a_file_that_claims_to_be_empty_is_read(self) -> None:
        self.assertEqual(self.criba("-c", "^Pid:", "/proc/self/status"), Outcome(b"1\n"))


class Failures(CommandTest):
    def test_a_file_that_cannot_be_read_is_named_and_the_rest_are_searched(self) -> None:
        self.write("log", b"x\n")
        (self.dir / "loop").symlink_to("loop")
        # The start of a process's memory is never mapped, so reading it fails even for root.
        words = ["x", "gone", "loop", "/proc/self/mem", "log"]
        got = self.criba(*words)
        self.assert_refused(got, "gone: No such file", "loop: Too many", "mem: Input/output error")
        self.assertEqual(got.out, b"log:x\n")
        self.assertEqual(self.criba("-s", *words), Outcome(b"log:x\n", 2))
        self.assertEqual(self.criba("-qs", *words), Outcome(b""))

    def test_a_failed_write_is_an_error(self) -> None:
        for script in ("seq 9 | criba 1", "seq 999999 | criba .", "criba --help"):
            self.assert_refused(self.shell(script + " >/dev/full"), "write error: No space left")
        self.assert_refused(self.shell("seq 9 | criba 1 >&-"), "write error")

    def test_a_closed_pipe_ends_it_quietly(self) -> None:
        self.write("log", b"x\n" * 2_000_000)
        for before in ("", "trap '' PIPE; "):
            self.assertEqual(self.shell(before + "criba x log | head -1; exit ${PIPESTATUS[0]}"),
                             Outcome(b"x\n", 128 + signal.SIGPIPE))

    def test_it_does_not_search_its_own_output(self) -> None:
        self.write("log", b"x\n")
        self.assert_refused(self.shell("criba x log >>log"), "log: input file is also the output")
        self.assertEqual((self.dir / "log").read_bytes(), b"x\n")

    def test_a_file_that_changes_during_the_search_gives_lines_that_it_held(self) -> None:
        text = b"".join(b"%07d\n" % number for number in range(400_000))
        path = self.dir / "log"
        for change, left in (("truncate -s 1600000 log", text[:1_600_000]), ("mv log old", text),
                             ("echo more >>log", text)):
            path.write_bytes(text)
            running = self.start("", "log", chunk=4096)
            first = running.read(8)  # It now blocks on the full pipe, early in the file.
            self.shell(change)
            self.assertTrue(running.wait() == Outcome(left[len(first):]), change)


class Pipes(CommandTest):
    def test_lines_are_printed_as_they_arrive(self) -> None:
        running = self.start("-n", "x", chunk=8)
        for number in (101, 202, 303):
            running.stdin.write(b"other\n" * 100 + b"x\nhalf ")
            self.assertEqual(running.read(6), b"%d:x\n" % number)

    def test_a_writer_that_is_busy_and_then_slow_loses_and_delays_nothing(self) -> None:
        running = self.start("-n", "x")
        for number in (500_001, 1_000_002):
            text = memoryview(b"other\n" * 500_000 + b"x\n")
            while text:
                text = text[running.stdin.write(text):]
            self.assertEqual(running.read(len(b"%d:x\n" % number)), b"%d:x\n" % number)
        running.stdin.close()
        self.assertEqual(running.wait(), Outcome(b""))

    def test_it_stops_without_waiting_for_the_pipe_to_end(self) -> None:
        text = b"other\n" * 500 + b"x\ny\n"
        for data in (text, gzip.compress(text)):
            for words, out in (("-q", b""), ("-l", b"(standard input)\n"), ("-L", b""),
                               ("-m1", b"x\n"), ("-m1 -A1", b"x\ny\n"), ("-cm1", b"1\n"),
                               ("--byte-range=:3002", b"x\n")):
                running = self.start(*words.split(), "x", chunk=16)
                running.stdin.write(data)
                self.assertEqual(running.wait(), Outcome(out), words)


if __name__ == "__main__":
    unittest.main()
