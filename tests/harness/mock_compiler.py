"""A student's compiler: splc's textbook code, with the faults and habits that its arguments name.

Usage: mock_compiler.py SPLC FAULT,FAULT... INPUT [OUTPUT]
"""

import os
import re
import subprocess
import sys
import time

# Each replaces an instruction of the code.
MISCOMPILATIONS = {
    "div-for-mod": (r"\bmod\b", "div"),
    "add-for-mul": (r"\bmul\b", "add"),
    "no-unlink": (r"(?s)(\bdiv\b.*?)unlink", r"\1nop"),
    "misspelt": (r"\bmul\b", "times"),
    "spin": (r"\bmul\b", "bra -2"),
    "babble": (r"\bmul\b", "ldc 1\ntrap 0\nbra -6"),
    "newlines": (r"\btrap +0\b", "trap 0\nldc 10\ntrap 1"),
    "bloat": (r"(?s)(\bdiv\b.*)", r"\1" + "nop\n" * 1700),
    "unguarded": (r"\bbsr +check_stack\b", ""),
    "farewell": (r"\bhalt\b", "ldc 33\ntrap 1\nhalt"),
    "absolute-division": (r"\bdiv\b", "div\nlds 0\nldc 0\nlt\nbrf 1\nneg"),
}


def misread(faults: list[str], source: str) -> None:
    """Go wrong in the front end, if one of the faults concerns this source."""
    if "no-remainder" in faults and "%" in source:
        line = source[: source.index("%")].count("\n") + 1
        sys.exit(f"\x1b[1;31m\asyntax error on line {line}: unexpected '%'")
    if "new-edition" in faults and "::" in source:
        sys.exit("syntax error: unexpected '::'")
    if "crash" in faults and "while" in source:
        os.abort()
    if "hang" in faults and "while" in source:
        time.sleep(60)
    if "silent" in faults:
        sys.exit(0)


def compile_file(splc: str, faults: list[str], path: str) -> str:
    """Give the code for the program at `path`, or exit."""
    with open(path, encoding="utf-8") as file:
        misread(faults, file.read())
    command = [splc, "--style", "textbook", "-o", "-", path]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        return "halt\n" if "unchecked" in faults else sys.exit(run.stderr)
    code = re.sub(r";.*|\bannote .*", "", run.stdout)
    for fault in faults:
        if fault in MISCOMPILATIONS:
            code = re.sub(*MISCOMPILATIONS[fault], code)
    return code


if __name__ == "__main__":
    assembly = compile_file(sys.argv[1], sys.argv[2].split(","), sys.argv[3])
    if len(sys.argv) > 4:
        with open(sys.argv[4], "w", encoding="utf-8") as output:
            output.write(assembly)
    else:
        print(assembly)
