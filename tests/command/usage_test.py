"""Faults on the command line, and the texts that describe the options."""

import re
import shutil
import unittest

from harness import ROOT, CommandTest, Outcome

SOURCE = ROOT / "tools/criba"
TABLE = (SOURCE / "options/option_table.h").read_text()
LETTERS = {option: "-" + letter for option, letter in re.findall(r"(k\w+) = '(.)'", TABLE)}
ROWS = re.findall(r'\{Option::(k\w+), "([a-z-]*)"', TABLE)
LONG = {"--" + name for _, name in ROWS if name}
ALL = LONG | set(LETTERS.values())


def options_in(text: str) -> set[str]:
    return set(re.findall(r"(?<![\w-])(?:--[a-z][a-z-]*[a-z]|-[A-Za-z])(?![\w-])", text))


class Faults(CommandTest):
    def test_a_mistyped_option_suggests_the_nearest(self) -> None:
        for typed, meant in (("--ingore-case", "--ignore-case"), ("--folow", "--follow"),
                             ("--colr=always", "--color"), ("--unicode", "--no-unicode"),
                             ("--count-rule-s", "--count-rules"), ("--jsno", "--json")):
            self.assert_refused(self.criba(typed, "x"), f"did you mean '{meant}'")
        self.assertNotIn(b"did you mean", self.criba("--zzzzzzzzz", "x").err)

    def test_each_fault_is_named(self) -> None:
        for words, said in (
                ("", "Usage:"), ("-k x", "'-k'"), ("x -m", "'-m' needs"),
                ("x --and", "'--and' needs"), ("--json=1 x", "'--json' takes no"),
                ("--ex x", "--exclude-dir"), ("-m ten x", "-m takes a whole number, not 'ten'"),
                ("-A -1 x", "-A takes"), ("-j 2x x", "-j takes"), ("--engine=dfa x", "lazy-dfa"),
                ("--color=red x", "always"), ("--byte-range=5 x", "A:B"),
                ("--byte-range=9:3 x", "no more than"), ("--max-line=0 x", "at least"),
                ("--max-line=1X x", "64K"), ("--encoding=martian x", "iconv -l"),
                ("-E -F x", "-E cannot be used with -F"), ("--json -c x", "--json cannot"),
                ("--follow -c x", "--follow cannot"), ("--count-rules -v x", "with -v"),
                ("a(b", "a(b\n"), ("x --not [", "^")):
            got = self.criba(*words.split())
            self.assert_refused(got, said)
            self.assertEqual(got.out, b"")

    def test_a_pattern_may_follow_two_dashes(self) -> None:
        self.assertEqual(self.criba("-c", "--", "-v", stdin=b"a -v\n"), Outcome(b"1\n"))

    def test_huge_numbers_mean_no_limit(self) -> None:
        huge = "9" * 30
        words = [f"--{name}={huge}" for name in ("max-count", "context", "threads", "max-line")]
        self.assertEqual(self.criba(*words, "b", stdin=b"a\nb\nc\n", chunk=1),
                         Outcome(b"a\nb\nc\n"))


class Descriptions(CommandTest):
    def test_version(self) -> None:
        self.assertRegex(self.criba("--version").out, rb"\Acriba \d+\.\d+\.\d+ \(SIMD: \w+\)\n\Z")

    def test_the_help_fits_two_screens_and_starts_with_examples(self) -> None:
        lines = self.criba("--help").out.decode().splitlines()
        self.assertEqual(lines[0], "Examples:")
        self.assertLessEqual(len(lines), 48)
        self.assertLessEqual(max(map(len, lines)), 80)

    def test_the_help_and_the_docs_have_each_option_by_some_name(self) -> None:
        for text in (self.criba("--help").out.decode(), (ROOT / "docs/command.md").read_text()):
            named = options_in(text)
            self.assertEqual(named - ALL, set())
            covered = {option
                       for option, name in ROWS if {"--" + name, LETTERS.get(option)} & named}
            self.assertEqual(covered, {option for option, _ in ROWS})

    def test_the_manual_and_the_zsh_completion_have_every_name(self) -> None:
        manual = (SOURCE / "criba.1").read_text().replace("\\-", "-")
        self.assertEqual(options_in("\n".join(re.findall(r"\.T[PQ]\n(.*)", manual))), ALL)
        specifications = (SOURCE / "completion.zsh").read_text().partition("-s -S")[2]
        self.assertEqual(options_in(specifications), ALL)

    def test_the_bash_completion_offers_every_long_name_and_the_values(self) -> None:
        def offered(*words: str) -> set[str]:
            script = ('source "$0"; COMP_WORDS=(criba "$@"); COMP_CWORD=$#; _criba; '
                      'echo "${COMPREPLY[@]}"')
            out = self.execute("bash", "-c", script, SOURCE / "completion.bash", *words).out
            return set(out.decode().split())

        self.assertEqual(offered("--"), LONG)
        self.assertEqual(offered("--engine", "l"), {"lazy-dfa"})
        self.assertEqual(offered("--color", "=", "a"), {"auto", "always"})

    def test_the_cluster_driver_knows_only_real_options(self) -> None:
        driver = (ROOT / "tools/criba_dask.py").read_text()
        tables = driver[driver.index("\nBY_LINE"):driver.index("\nOWN")]
        self.assertEqual(options_in(tables) - ALL, set())

    def test_the_examples_in_the_docs_print_what_they_show(self) -> None:
        shutil.copytree(ROOT / "docs", self.dir / "docs")
        pages = "".join((ROOT / "docs" / name).read_text()
                        for name in ("command.md", "cookbook.md"))
        examples = [example for block in re.findall(r"(?s)```console\n(.*?)```", pages)
                    for example in re.findall(r"(?m)^\$ (.*)\n((?:[^$\n].*\n)*)", block)]
        self.assertGreater(len(examples), 10)
        for command, shown in examples:
            got = self.shell(command)
            self.assertEqual((got.out.decode(), got.err), (shown, b""), command)


if __name__ == "__main__":
    unittest.main()
