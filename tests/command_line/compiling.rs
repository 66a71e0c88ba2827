use super::HELLO;
use crate::support::Folder;

#[test]
fn compiling_writes_a_file_for_the_java_machine() {
    let folder = Folder::with(&[HELLO]);
    assert_eq!(folder.splc("hello.spl").status, 0);
    let assembly = folder.read("hello.ssm");
    assert!(
        assembly.starts_with("; memory 5000\n") && assembly.contains("; 2: print(6 * 7);"),
        "{assembly}"
    );
    assert_eq!(
        folder.splc("ssm --cli --haltonerror --file hello.ssm").stdout,
        "42\nmachine halted\n"
    );
}

#[test]
fn a_rejected_program_leaves_the_old_output_alone() {
    let folder =
        Folder::with(&[("bad.spl", "main() {\n    print(1 + True);\n}\n"), ("bad.ssm", "old")]);
    let run = folder.splc("bad.spl");
    assert_eq!((run.status, &*folder.read("bad.ssm")), (1, "old"));
    for part in ["bad.spl:2:15", "print(1 + True);", "^^^^", "Int", "Bool"] {
        assert!(run.stderr.contains(part), "{}", run.stderr);
    }
    assert!(!run.stderr.contains('\u{1b}'), "colour is only for terminals");
}

#[test]
fn the_output_never_overwrites_the_source() {
    let folder = Folder::with(&[HELLO, ("named.ssm", HELLO.1)]);
    std::fs::hard_link(folder.path("hello.spl"), folder.path("link")).unwrap();
    for arguments in ["hello.spl -o ./hello.spl", "hello.spl -o link", "--lang spl named.ssm"] {
        let run = folder.splc(arguments);
        assert!(run.status == 2 && run.stderr.contains("overwrite the source"), "{run:?}");
    }
    assert_eq!([folder.read("hello.spl"), folder.read("named.ssm")], [HELLO.1; 2]);
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.splc_with(&["run", "-"], HELLO.1).stdout, "42");
    assert!(folder.splc_with(&["-"], HELLO.1).stdout.contains("ldc 42"));
}

#[test]
fn a_path_may_have_spaces_and_accents() {
    let folder = Folder::with(&[("mes travaux/é 1.spl", HELLO.1)]);
    assert_eq!(folder.splc_with(&["mes travaux/é 1.spl"], "").status, 0);
    assert_eq!(folder.splc_with(&["run", "mes travaux/é 1.ssm"], "").stdout, "42");
}

#[test]
fn an_extension_may_be_in_capitals() {
    assert_eq!(Folder::with(&[("A.L0", "print(1)")]).splc("run A.L0").stdout, "1\n");
}

#[test]
fn code_that_does_not_fit_names_the_flag() {
    let folder = Folder::with(&[HELLO]);
    let run = folder.splc("hello.spl --memory 3");
    assert!(run.status == 1 && run.stderr.contains("--memory"), "{run:?}");
    assert!(!folder.path("hello.ssm").exists());
}

#[test]
fn dumps_replace_the_output_or_go_beside_the_program_s() {
    let folder = Folder::with(&[HELLO]);
    let compiled =
        folder.splc("hello.spl --dump-before=guard-divisions --dump-after=construct-ssa");
    assert!(
        compiled.stdout.contains("(primitive mul 6 7)")
            && compiled.stdout.contains("%0 = mul 6, 7")
    );
    assert!(!folder.path("hello.ssm").exists());

    let run = folder.splc("run hello.spl --dump-after=all --verify-each --time-passes");
    assert_eq!((run.status, &*run.stdout), (0, "42"));
    for line in folder.splc("passes --lang spl").stdout.lines() {
        let pass = line.split(' ').next().unwrap();
        assert!(
            run.stderr.contains(&format!("after={pass} "))
                && run.stderr.contains(&format!("ms  {pass}\n")),
            "{pass}"
        );
    }
}

#[test]
fn a_misspelt_pass_gets_the_nearest_name() {
    let run = Folder::with(&[HELLO]).splc("hello.spl --dump-after=inline-cals");
    assert!(run.status == 2 && run.stderr.contains("did you mean `inline-calls`?"), "{run:?}");
}

#[test]
fn check_goes_on_after_a_bad_file_and_needs_no_main() {
    let folder = Folder::with(&[
        ("a.spl", "f() { g(); }"),
        ("b.spl", "id(x) { return x; }"),
        ("c.spl", "f( {"),
    ]);
    assert_eq!(folder.splc("check b.spl").status, 0);
    let run = folder.splc("check a.spl b.spl c.spl");
    assert!(
        run.status == 1 && run.stderr.contains("a.spl:1:7") && run.stderr.contains("c.spl:1:"),
        "{run:?}"
    );
    assert_eq!(folder.splc("check a.spl missing.spl").status, 2);
}

#[test]
fn no_other_source_is_overwritten_either() {
    let folder = Folder::with(&[HELLO]);
    assert_eq!(folder.splc_with(&["-", "-o", "hello.spl"], HELLO.1).status, 2);
    assert_eq!(folder.read("hello.spl"), HELLO.1);
}

#[test]
fn the_output_may_be_a_named_pipe() {
    let folder = Folder::with(&[HELLO]);
    let pipe = folder.path("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let reader = std::thread::spawn(move || std::fs::read_to_string(pipe).unwrap());
    assert_eq!(folder.splc("hello.spl -o pipe").status, 0);
    assert!(reader.join().unwrap().contains("halt"));
}

#[test]
fn a_flag_that_would_do_nothing_is_refused() {
    let folder = Folder::with(&[HELLO]);
    let run = folder.splc("hello.spl -O0 --dump-after=inline-calls");
    assert!(run.status == 2 && run.stderr.contains("does not run with"), "{run:?}");
    assert_eq!(folder.splc("verify hello.spl --time-passes").status, 2);
}
