"""Timing a command, and printing a table."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    """What one process did. Times are in seconds."""

    cpu: float
    wall: float
    megabytes: float
    stdout: str
    stderr: str


def once(command: Command, expected: str | None = None) -> Run:
    """Runs a command, which must succeed and print what is expected."""
    with tempfile.TemporaryFile("w+") as stdout, tempfile.TemporaryFile("w+") as stderr:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        stderr.seek(0)
        cpu = usage.ru_utime + usage.ru_stime
        run = Run(cpu, wall, usage.ru_maxrss / 1024, stdout.read(), stderr.read())
    if process.returncode != 0 or expected not in (None, run.stdout):
        words = " ".join(map(str, command))
        sys.exit(f"{words}: status {process.returncode}, output {run.stdout[:80]!r}\n{run.stderr}")
    return run


def best_of(times: int, *commands: Command, expected: str | None = None) -> list[Run]:
    """The fastest run of each command. They take turns, so that noise falls on all alike."""
    rounds = [[once(command, expected) for command in commands] for _ in range(times)]
    return [min(runs, key=lambda run: run.cpu) for runs in zip(*rounds, strict=True)]


def megabytes(command: Command) -> float:
    """The peak memory of a small process. `Run.megabytes` is never less than Python's own."""
    return int(once(["time", "--format=%M", *command]).stderr.splitlines()[-1]) / 1024


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints a Markdown table, a row at a time as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|---|{'--:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
