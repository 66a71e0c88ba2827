//! `extern` and `--link`.

use crate::support::Folder;

const WORDS: &str = "5\n2.5\ntrue\nHELLO, WORLD\n";

fn folder(program: &str) -> Folder {
    Folder::with(&[
        ("words.c", include_str!("../../examples/extern/words.c")),
        ("words.spiral", include_str!("../../examples/extern/words.spiral")),
        ("a.spiral", &format!("(program (import std std.string)\n{program})")),
    ])
}

#[test]
fn the_example_links_as_c_as_an_object_and_as_an_archive() {
    let folder = folder("");
    let built = folder.shell(
        "splc header > splc.h && cc -Wall -Wextra -Werror -I. -c words.c && ar rc words.a words.o",
    );
    assert_eq!(built.status, 0, "{}", built.stderr);
    for file in ["words.c", "words.o", "words.a"] {
        let run =
            folder.shell(&format!("splc spiral words.spiral --link {file} -o w && ./w && rm w"));
        assert_eq!((&*run.stdout, &*run.stderr), (WORDS, ""), "{file}");
    }
}

#[test]
fn values_outlast_a_collection_at_every_allocation() {
    let folder = folder(
        r#"(var first (extern shout "a\0b")) (var side (extern hypotenuse 0.3 0.4))
           (var long (do ((i 0 (+ i 1)) (s "" (extern shout (str-cat-2 s "x")))) ((== i 300) s)))
           (println (tuple-4 (str-len first) (str-get first 2) (+ side side) (str-len long)))"#,
    );
    let expected =
        Folder::with(&[("a.spiral", "(program (import std) (println (tuple-4 3 66 1 300)))")])
            .splc("run a.spiral");
    for flags in ["-O0", "-O2", "--route cps"] {
        let run = folder.splc(&format!("run a.spiral --link words.c --collect-always {flags}"));
        assert_eq!((&run.stdout, &*run.stderr), (&expected.stdout, ""), "{flags}");
    }
}

#[test]
fn mistakes_are_located() {
    for (program, status, message) in [
        ("(extern shoot 1)", 1, "did you mean `shout`?"),
        ("(extern puts 1)", 1, "there is no external function `puts`"),
        ("(extern shout 1)", 3, "`shout` expected a string as argument 1"),
        ("(extern is_letter 0.5)", 3, "`is_letter` expected an integer as argument 1"),
        ("(extern hypotenuse 1)", 3, "`hypotenuse` expected a number as argument 2"),
    ] {
        let run = folder(program).splc("run a.spiral --link words.c");
        let is_told = run.stderr.contains(message) && run.stderr.contains("a.spiral:2:");
        assert!(run.status == status && is_told, "{program}: {run:?}");
    }
}

#[test]
fn a_file_that_cannot_be_linked_leaves_nothing() {
    let folder = folder("");
    folder.write("bad.c", "int int;");
    for (flags, message) in [
        ("--link bad.c", "bad.c:1"),
        ("--link absent.o", "cannot read absent.o"),
        ("--link words.c --target ssm", "native code"),
        ("--link words.c -o words.c", "words.c"),
    ] {
        let run = folder.splc(&format!("words.spiral {flags}"));
        assert!(run.status == 2 && run.stderr.contains(message), "{flags}: {run:?}");
    }
    assert!(!folder.path("words").exists() && folder.read("words.c").contains("SPLC_EXTERN"));
}
