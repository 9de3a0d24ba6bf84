"""The Dask driver prints what a plain run prints, on a cluster of two workers on loopback."""

import gzip
import json
import os
import shlex
import subprocess
import sys
import time
import unittest
from collections.abc import Callable
from pathlib import Path

from harness import CRIBA, PATIENCE, ROOT, SAMPLE, CommandTest, environment

# Debian's Dask belongs to the system's Python, which need not be the one that runs the tests.
FINDS_DASK = "import importlib.util as u; exit(u.find_spec('distributed') is None)"
PYTHON = next((python for python in (sys.executable, "/usr/bin/python3") if Path(python).exists()
               and subprocess.run([python, "-c", FINDS_DASK]).returncode == 0), "")
LOOPBACK = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]

# Stands in for criba. The first worker that is given the range at byte 9000 stalls there, after
# writing down its process number.
STALLING = f"""#!/bin/bash
if [[ " $* " == *" -n "*" 9000:"* ]] && mkdir stalled 2>/dev/null; then
  echo $PPID >stalled/part && mv stalled/part stalled/worker
  while kill -0 $PPID 2>/dev/null; do sleep 0.1; done
  exit 9
fi
exec {shlex.quote(CRIBA)} "$@"
"""


@unittest.skipUnless(PYTHON, "needs Dask's distributed")
class Cluster(CommandTest):
    def spawn(self, *words: str) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen(
            [PYTHON, *words], cwd=self.dir, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
            env=environment(0, DASK_TEMPORARY_DIRECTORY=str(self.dir)))
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def wait_for(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)

    def test_the_output_is_a_plain_runs_even_when_a_worker_is_killed(self) -> None:
        address_file = self.dir / "scheduler.json"
        self.spawn("-m", "distributed.cli.dask_scheduler", *LOOPBACK, "--port=0",
                   f"--scheduler-file={address_file}")
        self.wait_for(lambda: address_file.exists() and address_file.read_text().endswith("}"))
        address = json.loads(address_file.read_text())["address"]
        workers = [self.spawn("-m", "distributed.cli.dask_worker", address, *LOOPBACK,
                              "--no-nanny", "--nthreads=1") for _ in range(2)]

        log = SAMPLE.read_bytes() * 3
        odd = self.write("logs/$(touch hacked); 'a b' 9", log)
        self.write("logs/old.gz", gzip.compress(log))
        self.write("logs/empty", b"")
        latin1 = self.write(os.fsdecode(b"logs/caf\xe9"), b"caf\xe9\n")
        self.write("stalling", STALLING.encode())
        (self.dir / "stalling").chmod(0o755)
        driver = [str(ROOT / "tools/criba_dask.py"), "--scheduler", address, "--range-size=3000"]

        words = ["-n", "-b", "-e", "Failed|`touch hacked`", "logs"]
        search = self.spawn(*driver, "--criba=./stalling", *words)
        stalled = self.dir / "stalled/worker"
        self.wait_for(stalled.exists)
        victim = next(w for w in workers if w.pid == int(stalled.read_text()))
        victim.kill()
        victim.wait()
        out, _ = search.communicate(timeout=PATIENCE)
        self.assertEqual((out, search.returncode), self.criba(*words)[:2])
        self.assertGreater(out.count(b"\n"), 20)

        for words in (["-c", "sshd", "logs", "gone"], ["--count-rules", "sshd\nERROR", "logs"],
                      ["-m2", "-A1", "ERROR", "--exclude=empty", "logs"], ["never", odd],
                      ["(", odd], ["-n", "--max-line=105", "sshd", odd], [b"caf\xe9", latin1]):
            self.assertEqual(self.execute(PYTHON, *driver, "--criba", CRIBA, *words),
                             self.criba(*words), words)
        into_logs = ["bash", "-c", '"$@" sshd logs >logs/out', "bash", PYTHON, *driver]
        self.assert_refused(self.execute(*into_logs, "--criba", CRIBA), "out: input file is also")
        self.assertEqual((self.dir / "logs/out").read_bytes(),
                         self.criba("sshd", "--exclude=out", "logs").out)
        self.assertFalse((self.dir / "hacked").exists())
        self.assert_refused(self.execute(PYTHON, *driver, "--follow", "x", odd), "--follow")


if __name__ == "__main__":
    unittest.main()
