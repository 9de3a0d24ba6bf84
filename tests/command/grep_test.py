"""The command prints what GNU grep prints, and exits as it does."""

import os
import random
import re
import subprocess
import unittest

from harness import CRIBA, ROOT, CommandTest

LOGHUB = ROOT.parent / "shared/data/loghub"
SEED = int(os.environ.get("CRIBA_TEST_SEED", "1"))
ROUNDS = int(os.environ.get("CRIBA_TEST_ROUNDS", "600"))

WORDS = ["a", "b", "ab", "Ab", "abc", "ba", "c", "x_y", "12", "a.b", "(a)", "a+"]
PATTERNS = {
    "-F": WORDS + ["", " ", "a b"],
    "-E": ["a", "ab|a", "a|ab", "b+", "^a", "c$", "^$", "a*", "(ab?)+c", "[0-9]{2}", "[^ ]+", "a.b",
           r"\<a", r"b\>", r"\(a\)", "[[:upper:]]b", "", "x_y|12", "^.{0,3}$"],
    "-G": ["a", r"a\|ab", r"b\+", "^a", "c$", "a*", r"\(ab*\)\{2\}", "a+", "(a)", "[a-c]*c", ""],
}
OPTIONS = [
    "-i", "-v", "-w", "-x", "-c", "-l", "-L", "-o", "-q", "-s", "-b", "-H", "-h", "-n", "-n", "-Z",
    "-T", "-a", "-m0", "-m1", "-m 3", "--max-count=9", "-A0", "-A1", "-A 4", "-B1", "-B 5", "-C2",
    "-1", "-9", "-n2", "-vn", "-ob", "--context=1", "--color=always", "--label=piped", "--line-b",
    "--group-separator=~~", "--no-group-separator", "--no-ignore-case", "--include=*1",
    "--exclude=f2",
]


def has_gnu_grep() -> bool:
    return b"GNU grep" in subprocess.run(["grep", "--version"], capture_output=True).stdout


def random_text(rng: random.Random) -> bytes:
    rare = rng.random() < 0.5
    lines = [" ".join(rng.choices(WORDS, k=rng.choice([0, 1, 1, 2, 3, 30])))
             if not rare or rng.random() < 0.1 else "zz" for _ in range(rng.choice([0, 2, 15, 90]))]
    return ("\n".join(lines) + rng.choice(["", "\n", "\n"])).encode()


@unittest.skipUnless(has_gnu_grep(), "needs GNU grep")
class AgainstGrep(CommandTest):
    def random_words(self, rng: random.Random) -> list[str]:
        syntax = rng.choice(list(PATTERNS))
        patterns = rng.choices(PATTERNS[syntax], k=rng.choice([1, 1, 1, 2, 3]))
        groups = [option.split() for option in rng.sample(OPTIONS, rng.randrange(6))] + [[syntax]]
        # With -v and only empty patterns, grep exits at once, without counts or messages.
        if not any(patterns):
            patterns.append("12")
        # Given all of -w, -x and -o, grep 3.8 prints a stray empty line after each match.
        if ["-x"] in groups and ["-w"] in groups and (["-o"] in groups or ["-ob"] in groups):
            groups.remove(["-w"])
        if rng.random() < 0.2:
            groups.append(["-f", self.write("rules", "".join(p + "\n" for p in patterns).encode())])
        else:
            groups += [["-e", pattern] for pattern in patterns]
        files = rng.sample(["f1", "f2", "f3", "f1", "-", "missing"], rng.choice([0, 1, 1, 2, 4]))
        groups += [[name] for name in files]
        rng.shuffle(groups)
        return [word for group in groups for word in group]

    def test_random_mixes_of_options_with_tiny_chunks(self) -> None:
        rng = random.Random(SEED)
        statuses = set()
        for _ in range(ROUNDS):
            for name in ("f1", "f2", "f3"):
                self.write(name, random_text(rng))
            words, stdin = self.random_words(rng), random_text(rng)
            chunk, threads = rng.choice([1, 2, 7, 16, 50, 0]), rng.choice(["-j1", "-j4"])
            expected = self.execute("grep", *words, stdin=stdin)
            got = self.criba(threads, *words, stdin=stdin, chunk=chunk)
            self.assertEqual(got[:2], expected[:2], (chunk, threads, words))
            self.assertEqual(b"missing" in got.err, b"missing" in expected.err, words)
            statuses.add(got.status)
        self.assertEqual(statuses, {0, 1, 2})

    def test_whole_words_and_lines_try_every_alternative(self) -> None:
        text = b"a\nab\nabc\nabc ab\nab a\nab c\nab cd\n-a-\n\n"
        for patterns in (["-E", "a|ab"], ["-E", "ab|a"], ["-P", "a|ab"], ["-G", r"a\|ab"],
                         ["-F", "a\nab"], ["-E", "a|ab c?"], ["-E", "a?b?"]):
            for options in ("-wn", "-wob", "-wvc", "-xn"):
                self.assertEqual(self.criba(options, *patterns, stdin=text),
                                 self.execute("grep", options, *patterns, stdin=text),
                                 (options, patterns))

    def test_numbers_may_have_a_sign(self) -> None:
        text = b"a\nb\na\na\n"
        for words in ("-m -1 a", "-m -5 a", "-m +2 a", "-m1 -A +1 a"):
            self.assertEqual(self.criba(*words.split(), stdin=text),
                             self.execute("grep", *words.split(), stdin=text), words)

    def test_digits_make_one_number_only_within_a_word(self) -> None:
        text = b"".join(b"%d\n" % number for number in range(50))
        for words in ("-12 25", "-1 -2 25", "-1n2 25", "-n10 25"):
            self.assertEqual(self.criba(*words.split(), stdin=text),
                             self.execute("grep", *words.split(), stdin=text), words)
        self.assertEqual(self.criba("25", "-12", stdin=text), self.criba("-C12", "25", stdin=text))

    def test_lines_that_end_with_nul(self) -> None:
        text = b"one\ntwo\0three\0two\0\0four two"
        for words in ("-n two", "-c -v two", "-A1 -b three", "-o -E t[a-z]+", "-x two", "-l o"):
            self.assertEqual(self.criba("-z", *words.split(), stdin=text, chunk=3),
                             self.execute("grep", "-z", *words.split(), stdin=text), words)

    def test_standard_input_is_left_just_after_the_last_line_of_max_count(self) -> None:
        self.write("log", b"a1\nb\na2\nc\na3\nd\n")
        for options in ("-m2", "-m2 -c", "-m1 -A1", "-m9", ""):
            script = "{ %s " + options + " a; echo rest; cat; } <log"
            self.assertEqual(self.shell(script % "criba"), self.shell(script % "grep"), options)

    def test_grep_colors(self) -> None:
        words = ["--color=always", "-Hnb", "-C1", "b"]
        for colors in ("ms=04:fn=:ln=33:se=1;30", "mt=7:ne:bn=34"):
            ours, theirs = (self.execute(program, *words, stdin=b"a\nabc\n",
                                         env={"GREP_COLORS": colors})
                            for program in (CRIBA, "grep"))
            self.assertEqual(ours, theirs, colors)

    def test_choosing_files_in_directories(self) -> None:
        for name in ("a.log", "a.txt", "d/b.log", "d/b.txt", "d/e/c.log", "skip/d.log", "d/.hid"):
            self.write(name, b"x\n")
        (self.dir / "link").symlink_to("d")
        self.write("globs", b"*.txt\nc.*\n")
        for words in ("-r", "-R", "-r .", "-r d/", "-r link", "-r a.log", "-rh d", "-rc d a.log",
                      "-r --include=*.log", "-r --exclude=*.log --include=b.*", "-d skip d a.log",
                      "-r --include=*.log --exclude=b.*", "-r --exclude-dir=skip --exclude-dir=e/",
                      "-r --exclude-dir=e d/e d", "-r --exclude-from=globs", "-d recurse d",
                      "--exclude=b.log d/b.log a.log", "-r --exclude-dir=.*"):
            ours, theirs = (self.execute(p, "x", *words.split()) for p in (CRIBA, "grep"))
            self.assertEqual((sorted(ours.out.split()), ours.status),
                             (sorted(theirs.out.split()), theirs.status), words)

    @unittest.skipUnless(LOGHUB.is_dir(), "needs the Loghub samples")
    def test_real_logs_on_every_engine_thread_count_and_simd_target(self) -> None:
        logs = [self.write(path.name, path.read_bytes().replace(b"\r\n", b"\n"))
                for path in sorted(LOGHUB.glob("*.log"))]
        self.assertEqual(len(logs), 16)
        named = ["AVX3_DL", "AVX3", "AVX2", "SSE4", "SSSE3", "SVE2", "SVE", "NEON", "EMU128",
                 "SCALAR"]
        targets = [target for target in named if re.search(
            rf"\b{target}\b", self.execute(CRIBA, "-V", env={"CRIBA_SIMD": target}).out.decode())]
        self.assertTrue(targets)
        runs = [("auto", threads, target) for threads in "12" for target in targets]
        runs += [(engine, "2", target) for engine in ("bit-nfa", "lazy-dfa") for target in targets]
        runs += [(engine, "1", targets[0]) for engine in ("bit-nfa", "lazy-dfa", "reference")]
        runs += [("reference", "2", targets[0])]
        for words in (["Failed password.*port [0-9]+"], ["-i", "-w", "error|fatal|denied"],
                      [r"([0-9]{1,3}\.){3}[0-9]{1,3}$"], ["[A-Z][a-z]+([A-Z][a-z]+){3,}"]):
            expected = self.execute("grep", "-nE", *words, *logs)
            self.assertEqual(expected.status, 0)
            for engine, threads, target in runs:
                got = self.execute(CRIBA, "-nE", "--engine", engine, "-j", threads, *words, *logs,
                                   chunk=8192, env={"CRIBA_SIMD": target})
                self.assertTrue(got == expected, (words, engine, threads, target, got.err))


if __name__ == "__main__":
    unittest.main()
