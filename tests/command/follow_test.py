"""--follow neither loses nor repeats a line."""

import os
import signal
import unittest
from pathlib import Path

from harness import CRIBA, PATIENCE, CommandTest, Outcome, Running


class Follow(CommandTest):
    def append(self, data: bytes, name: str = "log") -> None:
        with open(self.dir / name, "ab") as file:
            file.write(data)

    def expect(self, running: Running, out: bytes) -> None:
        self.assertEqual(running.read(len(out)), out)

    def follow(self, *words: str) -> Running:
        """Follows a log that has one line, and waits until that line has been printed."""
        self.write("log", b"x first\n")
        running = self.start("--follow", *words, "x", "log")
        self.expect(running, b"x first\n")
        return running

    def test_a_line_is_searched_once_it_is_whole_and_numbering_and_context_carry_on(self) -> None:
        self.write("log", b"x1\nb\nc\nx")
        running = self.start("--follow", "-nb", "-B1", r"x\d$", "log")
        self.expect(running, b"1:0:x1\n")
        self.append(b"2\n")
        self.expect(running, b"--\n3-5-c\n4:7:x2\n")

    def test_rotation_with_a_writer_that_is_slow_to_reopen(self) -> None:
        running = self.follow()
        os.rename(self.dir / "log", self.dir / "log.1")
        self.append(b"")
        for line, name in ((b"x late\n", "log.1"), (b"x new\n", "log"), (b"x later\n", "log.1")):
            self.append(line, name)
            self.expect(running, line)

    def test_the_unfinished_last_line_of_a_rotated_file_comes_before_the_new_file(self) -> None:
        running = self.follow()
        self.append(b"x unfinished")
        os.rename(self.dir / "log", self.dir / "log.1")
        self.append(b"x new\n")
        self.expect(running, b"x unfinished\nx new\n")

    def test_many_rotations_under_a_busy_writer(self) -> None:
        running = self.follow("-m", "3001")
        lines = [b"x %d\n" % number for number in range(3000)]
        for start in range(0, len(lines), 100):
            self.append(lines[start])
            self.expect(running, b"".join(lines[max(0, start - 99):start + 1]))
            for line in lines[start + 1:start + 100]:
                self.append(line)
            os.rename(self.dir / "log", self.dir / "log.1")
        self.assertEqual(running.wait(), Outcome(b"".join(lines[-99:])))

    def test_truncation_even_when_the_file_has_grown_again_unseen(self) -> None:
        running = self.follow()
        for text in (b"x\n", b"x, and longer than before\n"):
            running.process.send_signal(signal.SIGSTOP)
            self.write("log", text)
            running.process.send_signal(signal.SIGCONT)
            self.expect(running, text)

    def test_truncation_under_a_writer_that_keeps_its_place(self) -> None:
        running = self.follow()
        with open(self.dir / "log", "r+b", buffering=0) as file:
            file.seek(0, os.SEEK_END)
            file.truncate(0)
            file.write(b"x after the hole\n")
        self.expect(running, b"x after the hole\n")

    def test_several_files_one_of_which_comes_later_in_utf16(self) -> None:
        self.write("log", b"x1\n")
        running = self.start("--follow", "-m2", "x", "later", "log")
        self.expect(running, b"log:x1\n")
        self.append("x2\n".encode("utf-16") + b"x", "later")
        self.expect(running, b"later:x2\n")
        self.append(b"x3\n")
        self.expect(running, b"log:x3\n")
        self.append(b"\0\n\0", "later")
        self.assertEqual(running.wait(), Outcome(
            b"later:x\n", 0, b"criba: later: No such file or directory; waiting for it\n"))

    def test_an_idle_file_keeps_no_buffer_in_memory(self) -> None:
        def resident_kibibytes(files: int) -> int:
            names = [self.write(f"log{number}", b"x\n") for number in range(files)]
            running = self.start("--follow", "-h", "x", *names)
            self.expect(running, b"x\n" * files)
            with open(f"/proc/{running.process.pid}/status") as status:
                return next(int(line.split()[1]) for line in status if line.startswith("VmRSS"))

        if b"__sanitizer" in Path(CRIBA).read_bytes():
            self.skipTest("a sanitizer keeps freed memory")
        self.assertLess(resident_kibibytes(201) - resident_kibibytes(1), 200 * 100)

    def test_quiet_waits_for_a_line(self) -> None:
        running = self.start("--follow", "-q", "ready", self.write("log", b"starting\n"))
        self.append(b"ready\n")
        self.assertEqual(running.wait(), Outcome(b""))

    def test_it_ends_when_its_reader_does(self) -> None:
        running = self.follow()
        running.stdout.close()
        self.assertEqual(running.process.wait(PATIENCE), -signal.SIGPIPE)


if __name__ == "__main__":
    unittest.main()
