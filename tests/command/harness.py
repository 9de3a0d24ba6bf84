"""Running the command, which the variable CRIBA names, in a scratch directory."""

import os
import select
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import NamedTuple, Optional, Union

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = ROOT / "docs/sample.log"
CRIBA = os.path.abspath(os.environ.get("CRIBA", ROOT / "build/bin/criba"))
# Only a hang takes this long.
PATIENCE = 120

Word = Union[str, bytes, Path]


class Outcome(NamedTuple):
    out: bytes
    status: int = 0
    err: bytes = b""


def environment(chunk: int, **more: str) -> dict[str, str]:
    kept = {k: v for k, v in os.environ.items() if k not in ("NO_COLOR", "GREP_COLORS")}
    return kept | {"LC_ALL": "C", "CRIBA_CHUNK_SIZE": str(chunk)} | more


class CommandTest(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def write(self, name: str, data: bytes) -> str:
        (self.dir / name).parent.mkdir(parents=True, exist_ok=True)
        (self.dir / name).write_bytes(data)
        return name

    def execute(self, *command: Word, stdin: bytes = b"", chunk: int = 0,
                env: Optional[dict[str, str]] = None) -> Outcome:
        done = subprocess.run(command, input=stdin, capture_output=True, cwd=self.dir,
                              env=environment(chunk, **env or {}), timeout=PATIENCE)
        return Outcome(done.stdout, done.returncode, done.stderr)

    def criba(self, *words: Word, stdin: bytes = b"", chunk: int = 0) -> Outcome:
        return self.execute(CRIBA, *words, stdin=stdin, chunk=chunk)

    def shell(self, script: str) -> Outcome:
        """Runs a script in which `criba` is the command."""
        path = os.path.dirname(CRIBA) + os.pathsep + os.environ["PATH"]
        return self.execute("bash", "-c", script, env={"PATH": path})

    def start(self, *words: Word, chunk: int = 0) -> "Running":
        running = Running(subprocess.Popen(
            [CRIBA, *words], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            bufsize=0, cwd=self.dir, env=environment(chunk)))
        self.addCleanup(running.stop)
        return running

    def assert_refused(self, outcome: Outcome, *words: str) -> None:
        self.assertEqual(outcome.status, 2, outcome)
        for word in words:
            self.assertIn(word, outcome.err.decode(errors="replace"))


class Running:
    """A command that has not been waited for."""

    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin and process.stdout and process.stderr
        self.process = process
        self.stdin, self.stdout, self.stderr = process.stdin, process.stdout, process.stderr

    def read(self, size: int) -> bytes:
        """Its next `size` bytes of output; fewer if it ends or hangs."""
        data = b""
        while len(data) < size and select.select([self.stdout], [], [], PATIENCE)[0]:
            piece = self.stdout.read(size - len(data))
            if not piece:
                break
            data += piece
        return data

    def wait(self) -> Outcome:
        """Waits for it to end by itself, with its standard input still open."""
        out = self.read(1 << 24)
        return Outcome(out, self.process.wait(PATIENCE), self.stderr.read())

    def stop(self) -> None:
        with self.process:
            self.process.kill()
