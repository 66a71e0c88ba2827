//! Where `#include` looks, and where its errors point.

use crate::support::Folder;

#[test]
fn a_file_is_found_beside_its_includer_or_by_flag_and_is_read_once() {
    let folder = Folder::with(&[
        ("main.spl", "#include \"sub/a.spl\"\n#include \"sub/../sub/b.spl\"\nmain() { print(c); }"),
        ("sub/a.spl", "#include \"b.spl\"\n#include \"c.spl\"\nvar a = print('a');"),
        ("sub/b.spl", "var b = print('b');"),
        ("far/c.spl", "var c = 3;"),
    ]);
    assert_eq!(folder.splc("run main.spl -I far").stdout, "ba3");
    let run = folder.splc("check main.spl");
    assert!(run.status == 1 && run.stderr.contains("sub/a.spl:2:10"), "{run:?}");
}

#[test]
fn an_error_is_located_in_the_file_that_has_it() {
    let folder = Folder::with(&[("main.spl", "#include \"a.spl\""), ("a.spl", "\nvar a = !1;")]);
    let run = folder.splc("check main.spl");
    assert!(run.status == 1 && run.stderr.contains("a.spl:2:10"), "{run:?}");
}
