//! Living with the host: its limits on memory, its kinds of file, and its C compiler.

use super::HELLO;
use crate::support::Folder;
use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};

const SPIRAL: (&str, &str) = (
    "a.spiral",
    "(program (import std std.cons)
       (println (do ((n 0 (+ n 1)) (sum 0 (+ sum (list-len (list-repeated 0 1000))))) ((== n 3000) sum))))",
);

const HOARD: (&str, &str) =
    ("hoard.spl", "main() { var xs = []; while (xs == [] || xs.hd > 0) { xs = 1 : xs; } }");

#[test]
fn every_command_works_under_a_cap_on_memory() {
    let folder = Folder::with(&[HELLO, SPIRAL, ("a.l0", "print(6 * 7)")]);
    for cap in ["-v 500000", "-v 1150000", "-v 2000000", "-d 300000"] {
        for (command, printed) in [
            ("splc run hello.spl", "42"),
            ("splc run hello.spl --target native", "42"),
            ("splc hello.spl && splc run hello.ssm", "42"),
            ("splc run a.spiral", "3000000"),
            ("splc run a.spiral --target ssm", "3000000"),
            ("splc verify hello.spl && splc verify a.l0", "agree"),
            ("splc fmt hello.spl && splc check hello.spl && splc explore hello.spl", "6 * 7"),
        ] {
            let run = folder.shell(&format!("ulimit {cap} && {command}"));
            assert!(run.status == 0 && run.stdout.contains(printed), "{cap}: {command}: {run:?}");
        }
    }
    let run = folder.shell("ulimit -v 500000 && splc a.spiral --target native && ./a");
    assert_eq!((run.status, &*run.stdout), (0, "3000000\n"), "{run:?}");
}

#[test]
fn a_refusal_of_the_host_has_status_2() {
    let deep = format!("main() {{ print({}1{}); }}", "(1 + ".repeat(49_000), ")".repeat(49_000));
    let folder = Folder::with(&[HOARD, ("deep.spl", &deep)]);
    assert_eq!(folder.splc("hoard.spl --target native").status, 0);
    for command in ["splc run hoard.spl --target native", "./hoard", "splc run deep.spl"] {
        let run = folder.shell(&format!("ulimit -v 150000 && {command}"));
        assert!(run.status == 2 && run.stderr.contains("refused"), "{command}: {run:?}");
    }
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    let folder = Folder::with(&[HELLO]);
    for redirection in ["/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/5 5>>"] {
        folder.write("log", "earlier\n");
        assert_eq!(folder.shell(&format!("splc hello.spl -o {redirection} log")).status, 0);
        assert!(folder.read("log").starts_with("earlier\n; memory"), "{redirection}");
    }
}

#[test]
fn links_and_owners_are_kept() {
    let folder = Folder::with(&[HELLO, ("one", &"old\n".repeat(999)), ("owned", "old")]);
    symlink("missing", folder.path("dangling")).unwrap();
    fs::hard_link(folder.path("one"), folder.path("other")).unwrap();
    // Only root may give a file away.
    _ = std::os::unix::fs::chown(folder.path("owned"), Some(12), Some(34));
    let owner = || fs::metadata(folder.path("owned")).map(|it| (it.uid(), it.gid())).unwrap();
    let (before, wanted) = (owner(), folder.splc("hello.spl -o -").stdout);
    for (output, reached) in [("dangling", "missing"), ("one", "other"), ("owned", "owned")] {
        assert_eq!(folder.splc(&format!("hello.spl -o {output}")).status, 0);
        assert_eq!(folder.read(reached), wanted, "{output}");
    }
    assert!(folder.path("dangling").is_symlink() && owner() == before);
}

#[test]
fn the_permissions_of_the_file_decide_and_not_those_of_its_folder() {
    let folder = Folder::with(&[HELLO, ("open/locked", "old"), ("locked/open", "old")]);
    let setup =
        "chmod 755 . && chmod 777 open locked/open && chmod 444 open/locked && chmod 555 locked";
    assert_eq!(folder.shell(setup).status, 0);
    // Root may write anything, unless it gives that right up.
    let is_root = rustix::process::geteuid().is_root();
    let splc = if is_root { "setpriv --bounding-set -dac_override splc" } else { "splc" };
    let write =
        |file| (folder.shell(&format!("{splc} hello.spl -o {file}")).status, folder.read(file));
    assert_eq!(write("open/locked"), (2, "old".to_owned()));
    assert_eq!(write("locked/open"), (0, folder.splc("hello.spl -o -").stdout));
    folder.shell("chmod 755 locked");
}

#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let folder = Folder::with(&[HELLO, ("alone", "old"), ("linked", "old")]);
    fs::hard_link(folder.path("linked"), folder.path("other")).unwrap();
    for file in ["alone", "linked"] {
        let run = folder.shell(&format!("ulimit -f 1 && splc explore hello.spl -o {file}"));
        assert_eq!((run.status, &*folder.read(file)), (2, "old"), "{run:?}");
    }
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 4);
}

#[test]
fn the_variable_cc_names_the_linker() {
    let folder = Folder::with(&[HELLO, ("wrapper", "echo \"$1\" > used; exec \"$@\"")]);
    let run = folder.shell("CC='sh ./wrapper cc' splc hello.spl --target native && ./hello");
    assert_eq!((&*run.stdout, &*folder.read("used")), ("42", "cc\n"), "{run:?}");
    let run = folder.shell("CC=no-such-cc splc hello.spl --target native");
    assert!(run.status == 2 && run.stderr.contains("`no-such-cc`"), "{run:?}");
}

#[test]
fn native_output_is_seen_while_the_program_loops_and_a_fault_starts_a_line() {
    let failing = ("b.spl", "main() { print(1); print(1 / 0); }");
    let folder = Folder::with(&[("a.spl", "main() { print(7); while (True) { } }"), failing]);
    let script = "mkfifo pipe; splc run a.spl --target native > pipe & head -c 1 pipe; kill $!";
    assert_eq!(folder.shell(script).stdout, "7");
    let joined = folder.shell("splc run b.spl --target native 2>&1").stdout;
    assert!(joined.contains("1\nerror: division by zero"), "{joined}");
}
