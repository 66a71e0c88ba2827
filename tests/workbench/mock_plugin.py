"""A plug-in on `ssa` that misbehaves in the way that its argument names."""

import os
import signal
import subprocess
import sys
import time

HANDSHAKE = "splc-plugin 1\npass mock\nplace after:construct-ssa\ntakes ssa\ngives ssa\n"

HANDSHAKES = {
    "newer": HANDSHAKE.replace("1", "2"),
    "chatty": "Hello!\n",
    "nameless": HANDSHAKE.replace("pass mock\n", ""),
    "placeless": HANDSHAKE.replace("place after:construct-ssa\n", ""),
    "other-ir": HANDSHAKE.replace("takes ssa", "takes cps"),
    "other-grammar": HANDSHAKE + "reads Terminator = switch Operand\n",
}


def leave_child() -> None:
    """Start a process that speaks up later, unless it has been ended."""
    script = "import sys, time; time.sleep(20); print('survivor', file=sys.stderr)"
    subprocess.Popen([sys.executable, "-c", script])


def run(mode: str, dump: str) -> str:
    """Give the answer to a request to run the pass."""
    match mode:
        case "exit":
            sys.exit(7)
        case "killed":
            os.kill(os.getpid(), 9)
        case "hang":
            leave_child()
            time.sleep(30)
        case "SIGHUP" | "SIGINT" | "SIGQUIT" | "SIGTERM":
            leave_child()
            os.kill(os.getppid(), signal.Signals[mode])
            time.sleep(float(sys.argv[2]))
        case "crlf":
            return dump.replace("\n", "\r\n")
        case "parent":
            leave_child()
        case "flood":
            while True:
                sys.stdout.write("x" * 65536)
        case "binary":
            sys.stdout.buffer.write(b"\xff")
        case "garbage":
            return "lorem ipsum"
        case "silent":
            return ""
        case "ill-formed":
            return dump.replace("function $start", "function $stop")
        case "wrong":
            return dump.replace(" = div ", " = rem ")
        case "wrong-in-small-memory" if " memory=5000\n" in dump:
            return dump.replace(" = div ", " = rem ")
        case "spy":
            print(dump, file=sys.stderr)
        case "reformat":
            return dump.replace("    ", "  ")
        case "reject":
            return "reject loops are forbidden\n"
    return dump


if __name__ == "__main__":
    request, _, rest = sys.stdin.read().partition("\n")
    is_handshake = request.endswith(" describe")
    print(HANDSHAKES.get(sys.argv[1], HANDSHAKE) if is_handshake else run(sys.argv[1], rest))
