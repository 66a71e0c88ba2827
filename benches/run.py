#!/usr/bin/env python3
"""Builds splc, runs the benchmarks, and prints the tables of docs/performance.md."""

import argparse
import csv
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import geometric_mean

from measure import Command, Run, best_of, megabytes, once, table

HERE = Path(__file__).resolve().parent
SPLC = HERE.parent / "target/release/splc"
Rows = Iterator[list[str]]


def output_of(program: Path) -> str:
    return program.with_suffix(".out").read_text()


def steps_of(run: Run) -> int:
    return int(run.stderr.splitlines()[0].removeprefix("steps="))


def steps_in_5000_words(program: Path) -> int | None:
    """The steps of the code that `splc FILE` writes, unless its data does not fit."""
    command = [str(SPLC), "run", "--stats", "--memory=5000", str(program)]
    if "out of memory" in subprocess.run(command, capture_output=True, text=True).stderr:
        return None
    return steps_of(once(command, output_of(program)))


def read_table(path: str) -> list[dict[str, str]]:
    with open(HERE / path) as file:
        return list(csv.DictReader(file, delimiter="\t"))


def steps(_scratch: Path) -> None:
    def against_peers() -> Rows:
        ratios = []
        for row in read_table("spl/baseline.tsv"):
            name, best = row.pop("program"), int(row.pop("best"))
            ours = steps_in_5000_words(HERE / f"spl/{name}.spl")
            if ours is None:
                yield [name, "does not fit", f"{best:,}", ""]
                continue
            if sum(count.isdigit() for count in row.values()) > 1:
                ratios.append(ours / best)
            yield [name, f"{ours:,}", f"{best:,}", f"{ours / best:.3f}"]
        yield ["geometric mean", "", "", f"{geometric_mean(ratios):.3f}"]

    def against_release_1() -> Rows:
        ratios = []
        for row in read_table("realistic/release-1.tsv"):
            program, earlier = HERE / f"realistic/{row['program']}.spl", int(row["steps_5000"])
            ours = steps_in_5000_words(program) or sys.exit(f"{program} no longer fits")
            ratios.append(ours / earlier)
            yield [program.stem, f"{ours:,}", f"{earlier:,}", f"{ratios[-1]:.3f}"]
        yield ["geometric mean", "", "", f"{geometric_mean(ratios):.3f}"]

    table("Steps in 5,000 words", ["Program", "splc", "Best peer", "Ratio"], against_peers())
    table("Larger programs", ["Program", "splc", "Release 1", "Ratio"], against_release_1())


def vm(scratch: Path) -> None:
    def rows() -> Rows:
        jar = os.environ.get("SSM_JAR")
        for program in sorted(HERE.glob("ssm/*.ssm")):
            [ours] = best_of(7, [SPLC, "run", "--stats", program], expected=output_of(program))
            millions = steps_of(ours) / 1e6
            beside = ["-", "-"]
            if jar:
                java = [
                    os.environ.get("JAVA", "java"),
                    "-jar",
                    jar,
                    "--cli",
                    "--file",
                    str(program),
                ]
                theirs = once(java, output_of(program) + "\nmachine halted\n")
                beside = [f"{millions / theirs.cpu:.2f}", f"{theirs.cpu / ours.cpu:.0f}"]
            yield [program.stem, f"{millions / ours.cpu:.0f}", *beside]

    table(
        "The VM, in millions of steps per CPU second", ["Program", "splc", "Java", "Ratio"], rows()
    )
    empty = scratch / "empty.ssm"
    empty.write_text("halt\n")
    [start] = best_of(20, [SPLC, "run", empty])
    print(f"\nAn empty program takes {start.wall * 1e3:.1f} ms from start to finish.")


def linked(compiler: Path, program: Path, executable: Path) -> Command:
    once([compiler, "--target=native", program, "-o", executable])
    return [executable]


def twin_of(program: Path, scratch: Path) -> Command:
    """The same program under gcc, OCaml or Chez Scheme, whichever it has been written for."""
    executable = scratch / "twin"
    if program.with_suffix(".c").exists():
        once(["gcc", "-O2", program.with_suffix(".c"), "-o", executable])
    elif program.with_suffix(".ml").exists():
        once(
            [
                "ocamlopt",
                shutil.copy(program.with_suffix(".ml"), scratch / "twin.ml"),
                "-o",
                executable,
            ]
        )
    else:
        chez = shutil.which("chezscheme") or "scheme"
        return [chez, "--optimize-level", "2", "--program", program.with_suffix(".ss")]
    return [executable]


def beside_twins(peer: str, folder: str, twin_suffix: str, scratch: Path) -> None:
    """Linked executables beside their twins, and beside those of any `SPLC_RELEASE_1`."""
    compilers = [SPLC, *map(Path, filter(None, [os.environ.get("SPLC_RELEASE_1")]))]
    suffix = ".spiral" if twin_suffix == ".ss" else ".spl"

    def rows() -> Rows:
        ratios = []
        for source in sorted(HERE.glob(f"{folder}/*{twin_suffix}")):
            program = source.with_suffix(suffix)
            twin = twin_of(program, scratch)
            own = [linked(each, program, scratch / f"own{n}") for n, each in enumerate(compilers)]
            theirs, *ours = best_of(5, twin, *own, expected=output_of(program))
            ratios.append([run.cpu / theirs.cpu for run in ours])
            yield [
                program.stem.removesuffix("-big"),
                f"{theirs.cpu:.2f}",
                *(f"{ratio:.2f}" for ratio in ratios[-1]),
                *(f"{megabytes(command):.0f}" for command in (own[0], twin)),
            ]
        means = (f"{geometric_mean(column):.2f}" for column in zip(*ratios, strict=True))
        yield ["geometric mean", "", *means, "", ""]

    columns = ["splc", "Release 1"][: len(compilers)]
    header = ["Program", f"{peer}, seconds", *columns, "splc, MB", f"{peer}, MB"]
    table(f"benches/{folder}: time over that of {peer}", header, rows())


def native(scratch: Path) -> None:
    beside_twins("OCaml", "realistic", ".ml", scratch)
    beside_twins("OCaml", "spl", ".ml", scratch)
    beside_twins("gcc", "spl", ".c", scratch)
    [start] = best_of(20, [SPLC, "run", "--target=native", HERE.parent / "examples/sort.spl"])
    print(f"\nexamples/sort.spl takes {start.wall * 1e3:.1f} ms from start to finish.")


def spiral(scratch: Path) -> None:
    beside_twins("Chez", "realistic", ".ss", scratch)
    beside_twins("Chez", "spiral", ".ss", scratch)
    one_line = scratch / "one_line.spiral"
    one_line.write_text("(program (import std) (println (+ 1 2)))")
    [start] = best_of(20, [SPLC, "run", one_line], expected="3\n")
    print(f"\nA one-line program takes {start.wall * 1e3:.1f} ms from start to finish.")


def one_function(lines: int) -> str:
    """A `main` of about this many lines, with branches, loops, lists and long-lived variables."""
    body = ["var v0 = 1;", "var xs = [1];"]
    for n in range(1, lines // 6):
        body += [
            f"var v{n} = (v{n - 1} * {n % 89 + 2} + v{n // 2} + xs.hd) % 10007;",
            f"if (v{n} % 3 == 1 && v{n - 1} > {n % 50}) {{ v{n} = v{n} + 7; }}",
            f"else {{ xs = v{n} : xs; }}",
            f"while (v{n} > 5000) {{",
            f"    v{n} = v{n} / 2 + xs.hd % 5;",
            "}",
        ]
    return "main() {\n" + "\n".join(body) + f"\nprint(v{lines // 6 - 1});\n}}\n"


def many_functions(lines: int) -> str:
    return once([sys.executable, HERE / "gen_spl.py", str(lines)]).stdout


def compiler(scratch: Path) -> None:
    peer_seconds = {1_000: 0.20, 10_000: 16.5}

    def rows() -> Rows:
        for generate in (many_functions, one_function):
            sizes = (1_000, 10_000, 100_000)
            for lines in sizes:
                (scratch / f"{lines}.spl").write_text(generate(lines))
            commands = [[str(SPLC), "--memory=100000000", f"{scratch}/{n}.spl"] for n in sizes]
            runs = best_of(5, *commands)
            for lines, run, smaller in zip(sizes, runs, [None, *runs], strict=False):
                peer = peer_seconds.get(lines) if generate is many_functions else None
                yield [
                    f"{lines:,} lines, {generate.__name__.replace('_', ' ')}",
                    f"{run.cpu * 1e3:.0f}",
                    f"{run.megabytes:.0f}",
                    f"{run.cpu / smaller.cpu:.1f}" if smaller else "",
                    f"{run.megabytes / smaller.megabytes:.1f}" if smaller else "",
                    f"{peer / run.cpu:.1f}" if peer else "",
                ]

    header = [
        "Program",
        "CPU ms",
        "MB",
        "Growth in time",
        "Growth in memory",
        "Times the peer's speed",
    ]
    table("The compiler, at -O2", header, rows())
    if earlier := os.environ.get("SPLC_RELEASE_1"):
        program = scratch / "1000.spl"
        program.write_text(many_functions(1_000))
        commands = [[each, "--memory=100000000", str(program)] for each in (str(SPLC), earlier)]
        ours, theirs = best_of(40, *commands)
        print(f"\n1,000 lines take {ours.cpu / theirs.cpu:.2f} times as long as under release 1.")


SECTIONS: dict[str, Callable[[Path], None]] = {
    "steps": steps,
    "vm": vm,
    "native": native,
    "spiral": spiral,
    "compiler": compiler,
}


def main() -> None:
    note = "Set SSM_JAR, and JAVA if need be, to run the Java machine beside the VM. "
    note += "Set SPLC_RELEASE_1 to the command of release 1 to have it beside this one."
    parser = argparse.ArgumentParser(description=__doc__, epilog=note)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; all by default")
    sections = parser.parse_args().sections or list(SECTIONS)
    if unknown := set(sections) - set(SECTIONS):
        parser.error(f"there is no section {unknown.pop()!r}")
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=HERE.parent, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        for section in sections:
            SECTIONS[section](Path(scratch))


if __name__ == "__main__":
    main()
