#!/usr/bin/python3
"""Runs criba over files on shared storage through a Dask cluster, with a plain run's output.

Usage: criba_dask.py --scheduler ADDRESS [--criba PATH] [--range-size BYTES]
                     [OPTION...] PATTERN PATH...

Plain files are split into byte ranges, and compressed ones go whole. The other options are
criba's. docs/cluster.md has the details.
"""

import getopt
import importlib
import itertools
import logging
import os
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

# criba's options, by what they mean for dividing the work. One that ends in = takes a value.
BY_LINE = """-e,--regexp= -f,--file= -F,--fixed-strings -E,--extended-regexp -G,--basic-regexp
    -P,--perl-regexp -i,--ignore-case -w,--word-regexp -x,--line-regexp -v,--invert-match
    -o,--only-matching -n,--line-number -b,--byte-offset -H,--with-filename -h,--no-filename
    -Z,--null -a,--text -z,--null-data -U,--no-crlf -s,--no-messages -c,--count -j,--threads=
    --count-rules --boolean --automaton= --and= --not= --no-unicode --which --replace= --encoding=
    --no-decompress --max-line= --engine="""
BY_FILE = """-l,--files-with-matches -L,--files-without-match -q,--quiet -m,--max-count= -I
    -A,--after-context= -B,--before-context= -C,--context="""
WALKING = "-r,--recursive -R,--dereference-recursive --include= --exclude= --exclude-dir="
OWN = "--scheduler= --criba= --range-size= --help"

# Files that start so are decoded from their first byte, whatever range is asked for. Dividing one
# that is not listed here costs only time.
SIGNATURES = (b"\x1f\x8b", b"\x28\xb5\x2f\xfd", b"P*M\x18", b"\xfd7zXZ", b"BZh",
              b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")


class Refusal(Exception):
    """A fault in what was asked for."""


@dataclass(frozen=True)
class Option:
    names: tuple[str, ...]  # The short one first.
    takes_value: bool


def options_in(*tables: str) -> list[Option]:
    return [Option(tuple(entry.rstrip("=").split(",")), entry.endswith("="))
            for table in tables for entry in table.split()]


class Request:
    """The command line. Options go by their short names where they have one."""

    def __init__(self, words: list[str]) -> None:
        known = {name: option for option in options_in(BY_LINE, BY_FILE, WALKING, OWN)
                 for name in option.names}
        short = "".join(n[1] + ":" * o.takes_value for n, o in known.items() if len(n) == 2)
        long = [n[2:] + "=" * o.takes_value for n, o in known.items() if len(n) > 2]
        try:
            given, self.paths = getopt.gnu_getopt(words, short, long)
        except getopt.GetoptError as error:
            raise Refusal(f"{error}; docs/cluster.md lists the options") from None
        self.given = [(known[name], value) for name, value in given]
        if self.paths and not self.has("-e", "-f", "--automaton"):
            self.given.append((known["-e"], self.paths.pop(0)))

    def values(self, *names: str) -> list[str]:
        return [value for option, value in self.given if option.names[0] in names]

    def has(self, *names: str) -> bool:
        return bool(self.values(*names))

    def value(self, name: str, default: str = "") -> str:
        return [default, *self.values(name)][-1]

    def words(self, *tables: str) -> list[str]:
        """The options that are in the tables, for criba's command line."""
        wanted = options_in(*tables)
        return [word for option, value in self.given if option in wanted
                for word in [option.names[0], value][:1 + option.takes_value]]


@dataclass(frozen=True)
class Outcome:
    status: int
    out: bytes
    err: bytes


def execute(command: Sequence[str | bytes], directory: bytes = b".") -> Outcome:
    """There is no shell, so no word of the command is ever interpreted."""
    done = subprocess.run(command, cwd=directory, stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode not in (0, 1, 2):
        program, path = os.fsdecode(command[0]), os.fsdecode(command[-1])
        raise RuntimeError(f"{program} ended with status {done.returncode} on {path}")
    return Outcome(done.returncode, done.stdout, done.stderr)


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            distributed = importlib.import_module("distributed")
        except ImportError:
            raise Refusal("Dask is missing; install python3-distributed") from None
        # Dask and asyncio log the connections that closing cuts short. What matters is raised.
        logging.disable(logging.ERROR)
        self.client = distributed.Client(address)

    def run(self, commands: Iterable[tuple[int, list[str]]]) -> Iterator[tuple[int, Outcome]]:
        """Gives each command's key and outcome, in order. Dask reruns what a lost worker held.

        Only a few commands for each of the cluster's threads run ahead, which bounds the memory
        that waiting results take.
        """
        submitted = ((key, self.submit(command)) for key, command in commands)
        running: deque[tuple[int, Any]] = deque()
        while True:
            # Workers may join or leave at any time.
            window = 2 * max(1, sum(self.client.nthreads().values()))
            running.extend(itertools.islice(submitted, max(0, window - len(running))))
            if not running:
                return
            key, future = running.popleft()
            yield key, future.result()

    def submit(self, command: list[str]) -> Any:
        """The words go as bytes, which a worker's locale cannot change."""
        words = [os.fsencode(word) for word in command]
        return self.client.submit(execute, words, os.getcwdb(), pure=False, retries=2)


class Search:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.criba = request.value("--criba", "criba")
        size = request.value("--range-size", str(256 << 20))
        if not size.isdecimal() or int(size) == 0:
            raise Refusal(f"--range-size takes a number of bytes, not '{size}'")
        self.range_size = int(size)
        if not request.has("--scheduler") or not request.paths:
            raise Refusal("it needs --scheduler, a pattern and a path; see --help")
        for path in request.paths + request.values("-f", "--automaton"):
            special = os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))
            if path == "-" or special:
                raise Refusal(f"{path}: workers can read only regular files on shared storage")
        self.options = request.words(BY_LINE, BY_FILE)
        self.prints_lines = not request.has("-c", "-l", "-L", "-q", "--count-rules")
        self.said: set[bytes] = set()
        self.selected = False
        self.failed = False

    def run(self) -> int:
        # A bad pattern is refused here, once, and this prints the rules with counts of zero.
        trial = self.note(execute([self.criba, *self.options, "--", os.devnull]))
        if self.failed:
            return 2
        files = self.list_files()
        self.cluster = Cluster(self.request.value("--scheduler"))
        with self.cluster.client:
            results = self.cluster.run((number, command) for number, path in enumerate(files)
                                       for command in self.commands(path))
            by_file = itertools.groupby(results, lambda result: result[0])
            parts = (self.until_failure(outcome for _, outcome in group) for _, group in by_file)
            if self.request.has("-q"):
                if any(outcome.status == 0 for part in parts for outcome in part):
                    return 0
            elif self.request.has("--count-rules"):
                print_rule_counts(trial, itertools.chain.from_iterable(parts))
            elif self.request.has("-c") and not self.request.has("-l", "-L"):
                for part in parts:
                    print_count(part)
            else:
                self.print_lines(itertools.chain.from_iterable(parts))
        return 2 if self.failed else 0 if self.selected else 1

    def list_files(self) -> list[str]:
        """criba does the walk: with -m 0 it reads nothing, so -L names every file."""
        quiet = ["-s"] if self.request.has("-s") else []
        listing = self.note(execute([self.criba, "-L", "-Z", "-m", "0", "-e", "", *quiet,
                                     *self.request.words(WALKING), "--", *self.request.paths]))
        names = listing.out.split(b"\0")[:-1]
        for name in [name for name in names if self.prints_lines and is_output(name)]:
            names.remove(name)
            message = b"criba: %s: input file is also the output\n" % name
            self.note(Outcome(2, b"", b"" if quiet else message))
        return [os.fsdecode(name) for name in names]

    def commands(self, path: str) -> Iterator[list[str]]:
        paths = self.request.paths
        names = ["-H"] if len(paths) > 1 or os.path.isdir(paths[0]) else []
        ranges = self.ranges(path)
        if len(ranges) > 1 and self.prints_lines and self.request.has("-n"):
            ranges = self.with_line_numbers(path, ranges)
        for byte_range in ranges:
            yield [self.criba, *names, *self.options, "--byte-range", byte_range, "--", path]

    def ranges(self, path: str) -> list[str]:
        """The last range is open, so the ranges hold every line even of a file that has grown."""
        try:
            with open(path, "rb") as file:
                whole = file.read(8).startswith(SIGNATURES)
                size = os.fstat(file.fileno()).st_size
        except OSError:
            return [":"]  # criba will say what is wrong.
        if whole or self.request.words(BY_FILE) or self.request.has("--encoding"):
            return [":"]
        edges = ["", *map(str, range(self.range_size, size, self.range_size)), ""]
        return [f"{begin}:{end}" for begin, end in zip(edges, edges[1:])]

    def with_line_numbers(self, path: str, ranges: list[str]) -> list[str]:
        """Counts each range's lines first, so that no worker has to read all before its range."""
        reading = self.request.words("-z,--null-data --max-line= --no-decompress")
        count = [self.criba, *reading, "-c", "-e", "", "--byte-range"]
        counts = self.cluster.run(enumerate([*count, part, "--", path] for part in ranges[:-1]))
        outcomes = [outcome for _, outcome in counts]
        if any(outcome.status == 2 for outcome in outcomes):
            return ranges  # criba will count for itself, or say what is wrong.
        firsts = itertools.accumulate((int(outcome.out) for outcome in outcomes), initial=1)
        return [f"{byte_range}:{first}" for byte_range, first in zip(ranges, firsts)]

    def note(self, outcome: Outcome) -> Outcome:
        """Takes in a status, and passes on the messages unless they have been seen."""
        self.selected |= outcome.status == 0
        self.failed |= outcome.status == 2
        for line in outcome.err.splitlines(keepends=True):
            if line not in self.said:
                self.said.add(line)
                sys.stderr.buffer.write(line)
                sys.stderr.buffer.flush()
        return outcome

    def until_failure(self, outcomes: Iterable[Outcome]) -> Iterator[Outcome]:
        """An error ends a file's search, as it does in a plain run."""
        for outcome in outcomes:
            yield self.note(outcome)
            if outcome.status == 2:
                return

    def print_lines(self, outcomes: Iterable[Outcome]) -> None:
        separator = b"--\n" if self.prints_lines and self.request.has("-A", "-B", "-C") else b""
        printed = False
        for outcome in outcomes:
            # With -o, a group of lines may print nothing and still be set apart.
            if outcome.out or (outcome.status == 0 and self.request.has("-o")):
                sys.stdout.buffer.writelines([separator if printed else b"", outcome.out])
                sys.stdout.buffer.flush()
                printed = True


def is_output(path: bytes) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(sys.stdout.fileno()))
    except OSError:
        return False


def print_count(outcomes: Iterable[Outcome]) -> None:
    """Adds up the counts of one file's ranges, each of which ends a line after the file's name."""
    lines = [outcome.out[:-1] for outcome in outcomes if outcome.out]
    if lines:
        name = lines[0].rstrip(b"0123456789")
        sys.stdout.buffer.write(b"%s%d\n" % (name, sum(int(line[len(name):]) for line in lines)))


def print_rule_counts(zeros: Outcome, outcomes: Iterable[Outcome]) -> None:
    def rows(outcome: Outcome) -> list[list[bytes]]:
        return [line.split(b"\t", 1) for line in outcome.out.split(b"\n")[:-1]]

    rules = [rule for _, rule in rows(zeros)]
    totals = [0] * len(rules)
    for outcome in outcomes:
        for number, (count, _) in enumerate(rows(outcome)):
            totals[number] += int(count)
    sys.stdout.buffer.writelines(b"%d\t%s\n" % row for row in zip(totals, rules))


def main() -> int:
    try:
        request = Request(sys.argv[1:])
        if request.has("--help"):
            print(__doc__, end="")
            return 0
        status = Search(request).run()
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os._exit(128 + signal.SIGPIPE)
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except Exception as error:  # Dask passes on whatever a worker raised.
        print(f"criba_dask: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
