"""More threads than this machine may have cores: MANY_CORES names a library that feigns 64."""

import gzip
import os
import unittest

from harness import CRIBA, SAMPLE, CommandTest, Outcome

MANY_CORES = os.environ.get("MANY_CORES", "")


@unittest.skipUnless(MANY_CORES, "needs MANY_CORES")
class ManyCores(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.log = SAMPLE.read_bytes() * 100
        self.write("log", self.log)

    def on_many(self, *words: str, kibibytes: str = "hard") -> Outcome:
        script = 'ulimit -v "$0" && LD_PRELOAD=$MANY_CORES exec "$@"'
        return self.execute("bash", "-c", script, kibibytes, CRIBA, *words, stdin=self.log,
                            chunk=200)

    def test_the_output_is_that_of_one_thread(self) -> None:
        for number in range(600):
            self.write(f"small/{number}", self.log[number:2 * number])
        self.write("log.gz", gzip.compress(self.log))
        for options in ("-nb -C2", "-m300 -A1", "-cv", "-l", "--json", "--count-rules"):
            words = [*options.split(), "ERROR|Mar 14 06", "log", "small", "-", "log.gz"]
            one = self.criba("-j1", *words, stdin=self.log)
            self.assertEqual(one.status, 0)
            self.assertTrue(self.on_many(*words) == one, options)

    def test_threads_take_little_address_space(self) -> None:
        self.assertEqual(self.on_many("-c", "ERROR", *["log"] * 20, kibibytes="500000"),
                         Outcome(b"log:300\n" * 20))

    def test_a_scan_takes_only_the_threads_that_there_is_room_for(self) -> None:
        self.assertEqual(self.on_many("-c", "--engine=reference", "E.*R", "log", kibibytes="60000"),
                         self.criba("-c", "E.*R", "log"))

    def test_a_thread_that_cannot_start_is_an_error(self) -> None:
        # With so many files, more and more threads start until there is no room for a stack.
        got = self.on_many("-c", "--engine=reference", "E.*X", *["log"] * 5000, kibibytes="60000")
        self.assert_refused(got)
        self.assertRegex(got.err, rb"\Acriba: .*(thread|memory)")


if __name__ == "__main__":
    unittest.main()
