"""Runs criba-fa as its users do. Usage: command_test.py PROGRAM"""

import json
import os
import pty
import resource
import select
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

PROGRAM = os.path.abspath(sys.argv.pop(1))
FIXTURES = Path(__file__).resolve().parent.parent / "automata" / "fixtures"
BLOWUP = "re:[ab]*a[ab]{60}"  # Its DFA has 2^61 states.
EVERYTHING = BLOWUP + "|[ab]*b[ab]{60}|[ab]{0,60}"  # All words, but only the whole DFA shows it.
BLOWUPS = [
    *([verb, BLOWUP] for verb in ["determinize", "minimize", "complement", "classes"]),
    *([verb, BLOWUP, BLOWUP]
      for verb in ["union", "intersect", "difference", "symmetric-difference"]),
    *([verb, "re:[ab]*", EVERYTHING] for verb in ["subset", "equivalent"]),
    ["pump", BLOWUP, "a"], ["distinguish", EVERYTHING + "|b[ab]*", "a", "b"]]


def run(*arguments: str, text: str = "", limit: tuple[int, int] | None = None,
        env: dict[str, str] | None = None) -> subprocess.CompletedProcess[str]:
    def set_limit() -> None:
        if limit:
            resource.setrlimit(limit[0], (limit[1], limit[1]))

    return subprocess.run([PROGRAM, *arguments], input=text, capture_output=True, cwd=FIXTURES,
                          encoding="utf-8", check=False, preexec_fn=set_limit, env=env)


def out(*arguments: str, text: str = "") -> str:
    done = run(*arguments, text=text)
    assert done.returncode == 0, done.stderr
    return done.stdout


def info(text: str) -> Any:
    return json.loads(out("info", "-", "--json", text=text))


class TextbookTest(unittest.TestCase):
    def test_the_subsets_of_ends_abb(self) -> None:
        done = run("determinize", "ends-abb.fa", "--trace")
        for line in ["A = {0,1,2,4,7}", "B = {1,2,3,4,6,7,8}", "C = {1,2,4,5,6,7}",
                     "D = {1,2,4,5,6,7,9}", "E = {1,2,4,5,6,7,10}", " *E  B  C"]:
            self.assertIn(line, done.stderr.splitlines())
        arcs = {"A": "BC", "B": "BD", "C": "BC", "D": "BE", "E": "BC"}
        self.assertEqual(done.stdout, "alphabet a b\nstart A\naccept E\n" + "".join(
            f"{state} a {to[0]}\n{state} b {to[1]}\n" for state, to in arcs.items()))

    def test_a_and_c_merge(self) -> None:
        done = run("minimize", "ends-abb.fa", "--trace")
        self.assertEqual(info(done.stdout)["states"], 4)
        self.assertIn("0 = {A,C}", done.stderr)
        self.assertIn("Round 1 marks:\n    (A,D) on b goes to (C,E)", done.stderr)

    def test_only_reachable_subsets_are_built(self) -> None:
        rows = out("determinize", "blocks-01-010.fa", "--to", "tsv").splitlines()[1:]
        self.assertEqual([row.split("\t")[0] for row in rows],
                         ["→*{q0}", "{q1}", "*{q0,q2}", "*{q0,q1}"])

    def test_the_classes_of_the_ring(self) -> None:
        self.assertIn("0 = {q0,q3}\n1 = {q1,q4}\n2 = {q2,q5}\n",
                      run("minimize", "ring-of-six.fa", "--trace").stderr)

    def test_running_words_on_tables(self) -> None:
        for file, word, code in [("three-states.tsv", "aabab", 0), ("three-states.tsv", "", 0),
                                 ("three-states.tsv", "ε", 0), ("three-states.tsv", "aababa", 1),
                                 ("four-states.csv", "abb", 0), ("four-states.csv", "aba", 1)]:
            self.assertEqual(run("run", file, word).returncode, code, word)
        self.assertTrue(info(out("intersect", "four-states.csv", "re:b.*"))["empty"])

    def test_even_as_and_even_bs(self) -> None:
        both = out("intersect", "re:(b*ab*a)*b*", "re:(a*ba*b)*a*")
        minimal = out("minimize", "-", text=both)
        self.assertEqual(info(minimal)["states"], 4)
        self.assertEqual(out("words", "-", "-n", "5", text=minimal), "ε\naa\nbb\naaaa\naabb\n")

    def test_two_elimination_orders(self) -> None:
        self.assertEqual(out("equivalent", "re:((b|ab)(a|ab)*b)*",
                             "re:(ba*b|(a|ba+)(ba+)*ba*b)*"), "yes\n")

    def test_no_two_bs_in_a_row(self) -> None:
        other = out("complement", "re:.*bb.*", "--alphabet", "ab")
        self.assertEqual(info(out("minimize", "-", text=other))["states"], 2)
        self.assertEqual(info(out("minimize", "-", "--complete", text=other))["states"], 3)


class VerbTest(unittest.TestCase):
    def test_each_construction(self) -> None:
        for arguments, pattern in [
                (["convert", "re:ab?"], "ab?"), (["remove-epsilon", "re:ab?"], "ab?"),
                (["single-accept", "three-states.tsv"], "a*(b(a|b[ab])*b)?"),
                (["trim", "four-states.csv"], "a+b*"), (["reverse", "re:ab+"], "b+a"),
                (["star", "re:ab"], "(ab)*"), (["plus", "re:ab"], "(ab)+"),
                (["union", "re:a", "re:b", "re:c"], "[abc]"),
                (["difference", "re:[abc]", "re:a", "re:b"], "c"),
                (["symmetric-difference", "re:[ab]", "re:[bc]"], "[ac]"),
                (["concat", "re:a", "re:b", "re:c"], "abc"),
                (["convert", "-E", r"re:[\]"], r"\\")]:
            self.assertEqual(out("equivalent", "-", "re:" + pattern, text=out(*arguments)), "yes\n")

    def test_each_answer(self) -> None:
        for arguments, code, answer in [
                (["equivalent", "re:a+", "re:a*"], 1, "ε is accepted by re:a* but not by re:a+"),
                (["subset", "re:a+", "re:a*"], 0, "yes"),
                (["subset", "re:a+", "re:aa?"], 1, '"aaa" is accepted by re:a+'),
                (["isomorphic", "ends-abb.fa", "re:(a|b)*abb"], 0, "yes"),
                (["isomorphic", "ends-abb.fa", "re:[ab]*abb"], 1, "the same words"),
                (["closure", "ends-abb.fa", "3", "8"], 0, "{1,2,3,4,6,7,8}"),
                (["to-regex", "ends-abb.fa"], 0, "[ab]*abb"),
                (["info", "four-states.csv"], 0, "dead: {q1,q2}"),
                (["classes", "ends-abb.fa"], 0, '"a" and "ab": "b"'),
                (["distinguish", "ends-abb.fa", "", "a"], 0, '"bb" is accepted after "a" but'),
                (["info", "re:a", "--complete"], 0, "states: 3"),
                (["equivalent", "-iF", "re:A*", "re:a*"], 0, "yes"),
                (["run", "-G", "re:a+", "a+"], 0, "yes"),
                (["distinguish", "ends-abb.fa", "", "b"], 1, "same class"),
                (["pump", "ends-abb.fa", "aabb"], 0, 'x = "a", y = "a", z = "bb"'),
                (["pump", "ends-abb.fa", "aab"], 1, "not accepted"),
                (["lower-bound", "-"], 0, "at least 3 states")]:
            done = run(*arguments, text="+\n- a\n- aa\n+ aaa\n")
            self.assertEqual(done.returncode, code, arguments)
            self.assertIn(answer, done.stdout)

    def test_traces_leave_standard_output_to_the_result(self) -> None:
        for arguments, shown in [(["run", "four-states.csv", "ab"], "on b   {q2,q3}"),
                                 (["run", "four-states.csv", "ax"], "x is not in the alphabet"),
                                 (["determinize", "four-states.csv"], "A = {q0}\n    on a"),
                                 (["determinize", "four-states.csv"], "on b: ∅"),
                                 (["minimize", "re:a|b"], " →0  ∅    ∅    {1,3}"),
                                 (["to-regex", "ring-of-six.fa"], "Eliminate q3:"),
                                 (["remove-epsilon", "ends-abb.fa"], "ε-closure(0) = {0,1,2,4,7}"),
                                 (["union", "ring-of-six.fa", "three-states.tsv"], "(q1,q0)")]:
            done = run(*arguments, "--trace")
            self.assertIn(shown, done.stderr)
            self.assertEqual(done.stdout, run(*arguments).stdout)

    def test_dead_states_can_be_kept(self) -> None:
        self.assertIn("--keep-dead", run("convert", "four-states.csv").stderr)
        kept = info(out("convert", "four-states.csv", "--keep-dead"))
        self.assertEqual((kept["states"], kept["transitions"]), (4, 8))

    def test_textbook_habits_draw_a_warning(self) -> None:
        self.assertIn("write () for the empty word", run("words", "re:(a|ε)b").stderr)
        self.assertIn("the comma too", run("complement", "re:a", "--alphabet", "{a, b}").stderr)
        self.assertEqual(run("complement", "re:a|()", "--alphabet", "ab,").stderr, "")

    def test_lint(self) -> None:
        rules = "error\n(\nfatal error\ner{2}or\na^\n.*\n"
        done = run("lint", "-", "-E", "--json", text=rules)
        self.assertEqual(done.returncode, 1)
        self.assertIn("(standard input):2: ", done.stderr)
        found = [json.loads(line) for line in done.stdout.splitlines()]
        self.assertEqual([(f["kind"], f["rule"], f["by"]) for f in found], [
            ("undecided", 2, None), ("covered", 3, 1), ("duplicate", 4, 1),
            ("never-matches", 5, None), ("matches-everything", 6, None)])
        self.assertIn(":3: covered by line 1\n", run("lint", "-", text=rules).stdout)
        self.assertEqual(out("lint", "-", text="a\nb\n"), "")
        self.assertIn("the line is empty", run("lint", "-", text="a\n\n").stdout)
        self.assertEqual(out("lint", "-", "--skip-comments", text="a\n\n# a\n"), "")

    @unittest.skipUnless(shutil.which("dot"), "needs Graphviz")
    def test_names_are_text_in_a_picture(self) -> None:
        name = '<b>&amp;\\N"'
        svg = out("convert", "-", "--to", "svg", text=f"start {name}\naccept q\n{name} < q\n")
        texts = [e.text for e in ElementTree.fromstring(svg).iter() if e.tag.endswith("}text")]
        self.assertCountEqual(texts, [name, "q", "<"])


class FailureTest(unittest.TestCase):
    def fails(self, done: subprocess.CompletedProcess[str], message: str) -> None:
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn(message, done.stderr)

    def test_errors_name_their_cause(self) -> None:
        for arguments, message in [
                (["minimise", "x"], "did you mean 'minimize'"),
                (["union", "re:a"], "union A B..."), (["info", "--jsno"], "--jsno"),
                (["convert", "re:a", "--to", "png"], "png"), (["convert", "re:a", "-j", "x"], "-j"),
                (["convert", "re:a", "--json"], "--json"), (["info", "none.fa"], "none.fa: cannot"),
                (["info", "."], "directory"), (["lint", "none"], "none: cannot"),
                (["info", "re:a("], "^"), (["closure", "ends-abb.fa", "11"], 'no state "11"'),
                (["info", "three-states.tsv", "--from", "att"], "three-states.tsv:1: "),
                (["convert", "re:a", "-o", "a.png"], "write .svg"),
                (["info", __file__], "It was read as fa; --from"),
                (["subset", "-", "-"], "only one"),
                (["convert", "re:a", "--to", "a.csv"], "no format 'a.csv'"),
                (["convert", "re:a", "-o", "/dev/full"], "space")]:
            self.fails(run(*arguments, text="start p"), message)
        self.fails(run(), "usage")

    def within(self, kilobytes: int) -> tuple[int, int]:
        if run("--version", limit=(resource.RLIMIT_AS, 2_000_000 << 10)).returncode != 0:
            self.skipTest("a sanitizer needs more address space")
        return (resource.RLIMIT_AS, kilobytes << 10)

    def test_the_default_limit_stops_huge_automata_within_memory(self) -> None:
        limit = self.within(2_000_000)
        # One verb for each loop that builds states.
        for arguments in [["determinize", BLOWUP], ["union", BLOWUP, "re:a"],
                          ["subset", "re:[ab]*", EVERYTHING], ["words", BLOWUP, "-n", str(2**61)]]:
            self.fails(run(*arguments, limit=limit), "--max-states raises it")
        self.fails(run("info", "-", "--from", "att", text=f"0 {2**61} 1\n", limit=limit),
                   ":1: the state number 2305843009213693952 is past the limit")

    def test_every_verb_that_can_blow_up_names_the_limit(self) -> None:
        for arguments in BLOWUPS:
            self.fails(run(*arguments, "--max-states", "5000"), "5000 states; --max-states")

    def test_running_out_of_memory_is_an_error(self) -> None:
        limit = self.within(40_000)
        for arguments in BLOWUPS:
            self.fails(run(*arguments, limit=limit), "out of memory; a lower --max-states")

    @unittest.skipUnless("MANY_CORES" in os.environ, "needs MANY_CORES")
    def test_64_cores_give_the_result_of_one_however_short_of_memory(self) -> None:
        arguments = ["minimize", "re:[ab]*a[ab]{17}", "--to", "att"]
        env = {"LD_PRELOAD": os.environ["MANY_CORES"]}
        done = run(*arguments, limit=self.within(600_000), env=env)
        self.assertTrue(done.stdout == out(*arguments, "-j1"), done.stderr)
        rules = "".join(f"^{n}[ab]*a[ab]{{9}}$\n" for n in range(300))
        done = run("lint", "-", text=rules, limit=self.within(50_000), env=env)
        self.assertEqual((done.returncode, done.stdout), (0, out("lint", "-", text=rules)))

    def test_a_failure_leaves_the_old_file(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            file, link = Path(folder, "saved.csv"), Path(folder, "link.csv")
            link.symlink_to(file.name)
            out("minimize", "re:a", "-o", str(link))
            file.chmod(0o640)
            self.fails(run("minimize", BLOWUP, "--max-states", "999", "-o", str(file)), "limit")
            self.fails(run("convert", "re:a{999}", "-o", str(file),
                           limit=(resource.RLIMIT_FSIZE, 1000)), "cannot write")
            self.assertEqual(file.read_text("utf-8"), "δ,a\n→0,1\n*1,∅\n")
            out("star", str(file), "-o", str(link))
            self.assertEqual(out("to-regex", str(file)), "a*\n")
            self.assertEqual(file.stat().st_mode & 0o777, 0o640)
            self.assertCountEqual(os.listdir(folder), [file.name, link.name])

    def test_a_log_behind_a_descriptor_is_added_to(self) -> None:
        for name in ["/dev/stderr", "/dev/fd/2"]:
            with tempfile.NamedTemporaryFile("a") as log:
                print("earlier", file=log, flush=True)
                subprocess.run([PROGRAM, "words", "re:a", "-o", name], stderr=log, check=True)
                self.assertEqual(Path(log.name).read_text("utf-8"), "earlier\na\n")

    def test_long_work_shows_progress_on_a_terminal_and_can_be_stopped(self) -> None:
        terminal, device = pty.openpty()
        with tempfile.TemporaryDirectory() as folder:
            with subprocess.Popen([PROGRAM, "determinize", BLOWUP, "--max-states", "50000000",
                                   "-o", f"{folder}/dfa.fa"], stderr=device) as process:
                ready = select.select([terminal], [], [], 60)[0]
                process.terminate()
            self.assertTrue(ready)
            self.assertIn(b" subsets", os.read(terminal, 1000))
            self.assertEqual(os.listdir(folder), [])
        os.close(terminal)
        os.close(device)


if __name__ == "__main__":
    unittest.main()
