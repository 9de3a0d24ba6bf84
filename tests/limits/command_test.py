"""The command under `ulimit -v`. Usage: command_test.py CRIBA"""

import subprocess
import sys
import tempfile
import unittest

CRIBA = sys.argv.pop(1)
DEPTH = 100_000


def search(patterns: str, text: str, kibibytes: int = 2_000_000) -> tuple[int, str, str]:
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
        print(patterns, file=file, flush=True)
        script = f'ulimit -v {kibibytes} && exec "$@"'
        done = subprocess.run(["sh", "-c", script, "sh", CRIBA, "-o", "-f", file.name],
                              input=text, capture_output=True, encoding="utf-8", check=False)
    return done.returncode, done.stdout, done.stderr


class LimitsTest(unittest.TestCase):
    def test_patterns_past_a_limit_are_refused_by_its_name(self) -> None:
        for pattern, limit in [
            ("(" * DEPTH + "a" + ")" * DEPTH, "nesting limit of 250"),
            ("[" * DEPTH + "a" + "]" * DEPTH, "nesting limit of 250"),
            ("((a{1000}){1000}){1000}", "compiled size limit of 1048576"),
        ]:
            status, out, err = search(pattern, "a\n")
            self.assertEqual((status, out), (2, ""))
            self.assertIn(limit, err)

    def test_large_repeats_work(self) -> None:
        self.assertEqual(search(r"\w{300}", "x" * 299 + " " + "é" * 301),
                         (0, "é" * 300 + "\n", ""))
        self.assertEqual(search(".{0,700}word.{0,900}", "-" * 2000 + "word" + "-" * 2000),
                         (0, "-" * 700 + "word" + "-" * 900 + "\n", ""))

    def test_running_out_of_memory_is_an_error(self) -> None:
        strings = "\n".join(f"<{i}>" for i in range(1_000_000))
        status, out, err = search(strings, "<7>\n", kibibytes=60_000)
        self.assertEqual((status, out), (2, ""))
        self.assertIn("out of memory", err)


if __name__ == "__main__":
    unittest.main()
