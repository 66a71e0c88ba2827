//! `splc spiral`.

use crate::support::Folder;

fn folder() -> Folder {
    Folder::with(&[
        ("a.spiral", "(program (import std seven)   (println (+ seven 1)))"),
        ("modules/seven.spiral", "(module seven (var seven 7) (export seven))"),
    ])
}

#[test]
fn it_makes_an_executable_at_every_level() {
    let folder = folder();
    for flags in
        ["-I modules", "-O0 --include modules", "--opt-level 3 -Imodules -e exec --link-cmd cc"]
    {
        let run = folder.shell(&format!("rm -f a; splc spiral {flags} a.spiral && ./a"));
        assert_eq!((&*run.stdout, &*run.stderr), ("8\n", ""), "{flags}");
    }
}

#[test]
fn each_ir_is_a_dump_that_opens() {
    let folder = folder();
    for (emit, file, ir) in [
        ("spiral", "a.tree", "spiral-source"),
        ("spine", "a.spine", "spine"),
        ("grit", "a.grit", "grit"),
        ("asm", "a.asm", "machine-code"),
    ] {
        assert_eq!(folder.splc(&format!("spiral -I modules --emit {emit} a.spiral")).status, 0);
        let opened = folder.splc(&format!("opt {file}"));
        assert!(
            opened.stdout.lines().next().unwrap().contains(&format!(" ir={ir} ")),
            "{opened:?}"
        );
    }
    assert_eq!(
        folder.splc("spiral -e sexpr a.spiral --output -").stdout,
        folder.splc("fmt a.spiral").stdout
    );
    for emit in ["spiral", "spine", "exec"] {
        assert_eq!(folder.splc(&format!("spiral -e {emit} a.spiral -o lost")).status, 1);
    }
    assert!(!folder.path("lost").exists());
}

#[test]
fn a_flag_without_meaning_says_so() {
    for (flags, status, message) in [
        ("--runtime rt.a", 0, "`--runtime` has no effect"),
        ("--gas-cmd as", 0, "`--gas-cmd` has no effect"),
        ("--emit gas", 2, "there is no `--emit gas`"),
        ("--link-cmd no-such-linker", 2, "cannot run `no-such-linker`"),
        ("-e spine -o a.spiral", 2, "a.spiral"),
    ] {
        let run = folder().splc(&format!("spiral -I modules a.spiral {flags}"));
        assert!(run.status == status && run.stderr.contains(message), "{flags}: {run:?}");
    }
    assert!(
        folder().splc("-I modules a.spiral").stderr.contains("`splc spiral` makes an executable")
    );
}

#[test]
fn the_library_of_the_original_gets_one_message() {
    let folder = folder();
    folder.write("modules/std.spiral", "(module std (import std.core) (export +))");
    folder.write(
        "modules/std.core.spiral",
        "(module std.core (fun - (a b) (extern spiral_std_sub a b)))",
    );
    let run = folder.shell("splc spiral -I modules a.spiral && ./a");
    assert_eq!((&*run.stdout, run.stderr.matches("warning").count()), ("8\n", 1), "{}", run.stderr);
    assert!(run.stderr.contains("the original compiler's library"));
}
