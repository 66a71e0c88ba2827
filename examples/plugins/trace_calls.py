#!/usr/bin/env python3
"""A plug-in for splc that makes each of the user's functions print its name when it is called.

Try it with `splc run examples/hanoi.spl --plugin examples/plugins/trace_calls.py`.
"""

import re
import sys
from collections.abc import Iterator

HANDSHAKE = """\
splc-plugin 1
pass trace-calls
description Makes each of the user's functions print its name when it is called.
place before:guard-divisions
takes core
gives core
reads Function = (function name:Symbol author:Author parameters:[Name] body:Expr)
writes Expr = (block items:Expr...)
writes Expr = (primitive operation:Operation operands:Expr...)
writes Expr = value:i32
"""

TOKEN = re.compile(
    r"""
      [()\[\]]
    | "(?:\\.|[^"\\])*"             # a string
    | \|(?:\\.|[^|\\])*\|(?:\#\d+)? # a symbol or variable with odd characters
    | [^\s()\[\]]+                  # any other atom of `core`
    """,
    re.VERBOSE,
)


def trace_calls(tokens: list[str]) -> Iterator[str]:
    """Turn `(function f user [..] BODY)` into `(function f user [..] (block PRINT.. BODY))`."""
    depth = 0
    traced: str | None = None
    has_started_body = False
    for index, token in enumerate(tokens):
        yield token
        if token == "(":
            depth += 1
            match tokens[index + 1 : index + 4]:
                case ["function", name, "user"] if not name.startswith("$"):
                    traced, has_started_body = name, False
        elif token == "]" and traced and not has_started_body:
            has_started_body = True
            yield "(block"
            for character in f"-> {traced}\n":
                yield f"(primitive print-char {ord(character)})"
        elif token == ")":
            depth -= 1
            # Only `program` is still open, so the function has ended.
            if traced and depth == 1:
                traced = None
                yield ")"


def main() -> None:
    """Answer one request."""
    request, _, dump = sys.stdin.buffer.read().decode().partition("\n")
    if request.endswith(" describe"):
        answer = HANDSHAKE
    else:
        _header, _, program = dump.partition("\n")
        answer = " ".join(trace_calls(TOKEN.findall(program)))
    sys.stdout.buffer.write(answer.encode())


if __name__ == "__main__":
    main()
