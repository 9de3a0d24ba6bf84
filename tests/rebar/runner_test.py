"""Runs criba-rebar as the harness does. Usage: runner_test.py PROGRAM"""

import subprocess
import sys
import unittest

PROGRAM = sys.argv.pop(1)
FOREVER = str(10**12)


def run(job: bytes) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run([PROGRAM], input=job, capture_output=True, check=False)


def encode(*items: tuple[str, str]) -> bytes:
    return "".join(f"{key}:{len(value.encode())}:{value}\n" for key, value in items).encode()


def counts(*items: tuple[str, str]) -> list[int]:
    done = run(encode(("name", "test"), ("max-iters", "1"), ("max-time", FOREVER), *items))
    done.check_returncode()
    return [int(line.split(b",")[1]) for line in done.stdout.splitlines()]


class RunnerTest(unittest.TestCase):
    def test_each_model_counts_its_own_thing(self) -> None:
        job = [("pattern", "(a)(b)?"), ("pattern", "c$"), ("haystack", "ab a c\nc\r\n\nab:c")]
        expected = {
            "count": 4,
            "compile": 4,
            "count-spans": 6,
            "count-captures": 9,
            "grep": 3,
            "grep-captures": 11,
            "lines": 2,
            "which": 4,
        }
        for model, count in expected.items():
            with self.subTest(model):
                self.assertEqual(counts(("model", model), *job), [count])

    def test_case_and_unicode_are_off_unless_asked_for(self) -> None:
        job = [("model", "count"), ("pattern", "aé"), ("haystack", "aé Aé AÉ")]
        self.assertEqual(counts(*job), [1])
        self.assertEqual(counts(*job, ("case-insensitive", "true")), [2])
        self.assertEqual(counts(*job, ("case-insensitive", "true"), ("unicode", "true")), [3])

    def test_either_limit_ends_the_run_and_the_warm_up_is_silent(self) -> None:
        job = [("model", "count"), ("pattern", "a"), ("haystack", "aa"), ("max-iters", "3")]
        warm_up = [("max-warmup-iters", "5"), ("max-warmup-time", FOREVER)]
        self.assertEqual(counts(*job, *warm_up), [2, 2, 2])
        self.assertEqual(counts(*job, ("max-time", "0")), [2])

    def test_a_bad_job_is_refused_with_its_cause(self) -> None:
        for job, words in [
            (b"name:1:x\nmodel:99:count\n", b"at byte 9"),
            (b"model", b"at byte 0"),
            (encode(("unicode", "yes")), b"bad value: unicode"),
            (encode(("model", "sum")), b"unknown model 'sum'"),
            (encode(("model", "count"), ("pattern", "a(")), b"never closed"),
        ]:
            with self.subTest(job):
                done = run(job)
                self.assertEqual(done.returncode, 2)
                self.assertIn(words, done.stderr)


if __name__ == "__main__":
    unittest.main()
