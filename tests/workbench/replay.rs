//! Dumps, `splc opt`, and switching passes off.

use super::{PROGRAM, fails, in_repository, succeeds};
use crate::support::{Folder, files_in};

const SSA: &str = "\
; splc-ir 1 ir=ssa
(statics globals: [] areas: [] records: [] exports: [])

user function $start {
b0:
    %0 = read-int
    %1 = neg %0
    %2 = add %0, 1
    print-int %2
    return 0
}
";

fn folder() -> Folder {
    Folder::with(&[("a.spl", PROGRAM), ("a.ir", SSA)])
}

fn headers(dumps: &str) -> Vec<&str> {
    dumps.lines().filter(|line| line.starts_with("; splc-ir ")).collect()
}

fn body(dump: &str) -> &str {
    dump.split_once('\n').unwrap().1.trim_end()
}

#[test]
fn every_dump_is_reprinted_as_it_is() {
    let folder = folder();
    let dumps = succeeds(folder.splc("a.spl --dump-after=all"));
    folder.write("all.ir", &dumps);
    assert!(headers(&dumps).len() > 50);
    assert!(succeeds(folder.splc("opt all.ir")) == dumps);
    assert!(!folder.path("a.ssm").exists());
}

#[test]
fn replaying_the_whole_pipeline_gives_a_program_that_runs_alike() {
    let folder = folder();
    let dumps = succeeds(folder.splc("a.spl --dump-before=all"));
    let passes = headers(&dumps).into_iter().map(|line| line.split("before=").nth(1).unwrap());
    let passes: Vec<_> = passes.map(|rest| rest.split([' ', '@']).next().unwrap()).collect();
    let (early, late) = passes.split_at(passes.len() / 2);
    folder.write("all.ir", &dumps);
    succeeds(folder.splc(&format!(
        "opt all.ir --from {} --passes {} -o half.ir",
        early[0],
        early.join(",")
    )));
    succeeds(folder.splc(&format!("opt half.ir --passes {} -o a.ssm", late.join(","))));
    assert_eq!(succeeds(folder.splc("run a.ssm")), succeeds(folder.splc("run a.spl")));
}

#[test]
fn a_replay_uses_the_options_of_the_compilation() {
    let folder = folder();
    let before = succeeds(folder.splc("a.spl -O1 --memory 4321 --dump-before=remove-dead-code@1"));
    assert_eq!(
        headers(&before),
        ["; splc-ir 2 ir=ssa before=remove-dead-code level=1 memory=4321"]
    );
    assert_eq!(
        succeeds(folder.splc_with(&["opt", "-", "--passes=remove-dead-code"], &before)),
        succeeds(folder.splc("a.spl -O1 --memory 4321 --dump-after=remove-dead-code@1"))
    );
}

/// Never change these files: they stand for the dumps that users have kept.
#[test]
fn dumps_of_version_1_still_open() {
    let files: Vec<_> = in_repository("tests/workbench/dumps").read_dir().unwrap().collect();
    assert!(files.len() >= 3);
    for file in files {
        let path = file.unwrap().path();
        succeeds(folder().splc_with(&["opt", path.to_str().unwrap()], ""));
        assert_eq!(
            super::pass_files::outcome(&std::fs::read_to_string(&path).unwrap()).unwrap().output,
            b"42"
        );
    }
}

/// Never change these files either. They have a dump of each IR of release 0.1.
#[test]
fn every_ir_of_version_1_still_opens() {
    let mut opened = 0;
    for path in files_in("tests/workbench/every_ir", &["ir"]) {
        opened +=
            headers(&succeeds(folder().splc_with(&["opt", path.to_str().unwrap()], ""))).len();
    }
    assert_eq!(opened, 65);
}

#[test]
fn bad_dumps_get_located_errors() {
    let second = |from, to| SSA.to_owned() + &SSA.replace(from, to);
    for (text, complaint) in [
        (SSA.replace("ir 1", "ir 3"), "version 3 of the format, and needs a newer splc"),
        (SSA.replace("=ssa", "=ssaa"), "did you mean `ssa`?"),
        (SSA.replace("=ssa", "=ssa level=9"), "`level=9` is not a valid field"),
        (SSA.replace(" ir=ssa", ""), "lacks `ir=NAME`"),
        (PROGRAM.to_owned(), "expected a dump's header"),
        (String::new(), "expected a dump's header"),
        (second("neg", "negate"), "bad.ir:18:10"),
        (second("neg %0", "neg %2"), "bad.ir:"),
    ] {
        fails(Folder::with(&[("bad.ir", &text)]).splc("opt bad.ir"), 1, complaint);
    }
}

#[test]
fn the_passes_must_exist_and_fit() {
    let folder = folder();
    fails(folder.splc("opt a.ir --passes remove-dead-cod"), 2, "did you mean `remove-dead-code`?");
    fails(folder.splc("opt a.ir --passes lift-lambdas"), 2, "but the dump is in `ssa`");
    fails(folder.splc("opt a.ir --from lift-lambdas"), 2, "no dump in a.ir names the pass");
    fails(folder.splc("a.spl --dump-after=lift-lambdas@2"), 2, "the last run is `lift-lambdas@1`");
}

#[test]
fn of_several_dumps_those_that_fit_are_replayed() {
    let folder = folder();
    folder.write("two.ir", succeeds(folder.splc("a.spl --dump-after=lift-lambdas,construct-ssa")));
    let run = folder.splc("opt two.ir --passes remove-dead-code");
    assert!(run.stderr.contains("only 1 of the 2 dumps"), "{run:?}");
    assert_eq!(headers(&succeeds(run)).len(), 1);
}

#[test]
fn changes_show_as_a_diff_that_ignores_renumbering() {
    let arguments = "opt a.ir --passes remove-dead-code,remove-dead-code --dump-changes";
    expect_test::expect![[r#"
        --- before remove-dead-code (ssa)
        +++ after remove-dead-code (ssa)
        @@ -1,7 +1,6 @@ $start
         user function $start {
         b0:
             %0 = read-int
        -    %1 = neg %0
             %1 = add %0, 1
             print-int %1
             return 0

    "#]]
    .assert_eq(&succeeds(folder().splc(arguments)));
}

#[test]
fn a_pass_can_be_switched_off_wholly_or_once() {
    let folder = folder();
    let runs = |flags: &str| {
        let run = folder.splc(&format!("run a.spl --time-passes {flags}"));
        assert_eq!(run.stdout, folder.splc("run a.spl").stdout);
        run.stderr.matches(" remove-dead-code\n").count()
    };
    assert_eq!(runs("--skip-pass remove-dead-code"), 0);
    assert_eq!(runs("--skip-pass remove-dead-code@2"), runs("") - 1);
    let skipped =
        succeeds(folder.splc("opt a.ir --passes remove-dead-code --skip-pass remove-dead-code"));
    assert_eq!(body(&skipped), body(SSA));
    succeeds(folder.splc("run a.spl -O0 --skip-pass inline-calls"));
    fails(folder.splc("run a.spl --skip-pass lift-lambdas"), 2, "`lift-lambdas` cannot be skipped");
    fails(folder.splc("run a.spl --skip-pass inline-call"), 2, "did you mean `inline-calls`?");
}

#[test]
fn a_needed_pass_that_is_switched_off_is_a_message() {
    let source =
        "main() { var xs = []; var n = 0; while (n < 9) { xs = n : xs; n = n + 1; } print(xs); }";
    let folder = Folder::with(&[("a.spl", source)]);
    for target in ["ssm", "native"] {
        let run = folder.splc(&format!("run a.spl --target {target} --skip-pass link-collector"));
        assert!(run.status != 0 && !run.stderr.contains("panicked"), "{run:?}");
        assert!(run.stderr.contains("`link-collector`"), "{run:?}");
    }
}

#[test]
fn the_pipeline_that_compiles_macros_can_be_dumped() {
    let file = in_repository("examples/comprehensions.l0");
    let arguments = [file.to_str().unwrap(), "--dump-inside=expand-macros", "--verify-each"];
    let dumps = succeeds(folder().splc_with(&arguments, ""));
    assert!(headers(&dumps).len() > 5);
    assert!(headers(&dumps).iter().all(|header| header.contains(" after=expand-macros/")));
    assert!(succeeds(folder().splc_with(&["opt", "-"], &dumps)) == dumps);
}

#[test]
fn a_dump_does_not_need_the_code_to_fit() {
    let folder = folder();
    assert_ne!(folder.splc("a.spl --memory 10").status, 0);
    assert_eq!(
        headers(&succeeds(folder.splc("a.spl --memory 10 --dump-after=construct-ssa"))).len(),
        1
    );
}

#[test]
fn an_ir_shows_its_grammar_and_its_change() {
    let text = succeeds(folder().splc("irs only-if"));
    assert!(
        text.contains("Change from scoped:\n  - Expr = (and left:Expr right:Expr)\n"),
        "{text}"
    );
    assert!(text.contains("\n  Expr = (if test:Expr then:Expr otherwise:Expr)\n"), "{text}");
    fails(folder().splc("irs onlyif"), 2, "did you mean `only-if`?");
}

#[test]
fn dumps_that_a_pass_could_not_take_are_refused() {
    let stack = |block: &str| {
        format!("(program (statics [] [] [] []) (function $start user 0 false {block}))")
    };
    let spl = |areas: &str, body: &str| {
        format!("(program spl [{areas}] [] [(routine main user [] (block {body}))])")
    };
    let graph = "(program (statics [] [] [] [])
        (function $start user [] (graph (basic-block e#1 [] (jump e#1)))))";
    let capture = "(program [] [(function f user [c#1] (captured c#1 nowhere 7))] (invoke f 1))";
    for (ir, text, complaint) in [
        (
            "trees",
            stack("(block b0 64 [(perform (apply allocate 1 2 3))] (return #none))"),
            "two fields",
        ),
        ("trees", stack("(block b0 64 [(assign [v4000000000] [1])] (return #none))"), "too many"),
        ("slots", stack("(block b0 64 1 [(resize 4000000000)] (return #none))"), "too many"),
        ("blocks", graph.to_owned(), "jump to the entry"),
        ("saturated", spl("(area a 1) (area a 2)", "(return 0)"), "defined twice"),
        ("saturated", spl("", "(return (primitive (read nope)))"), "no global"),
        ("saturated", spl("", "(if 0 (declare x#1 1) (return x#1))"), "declared outside a scope"),
        ("closed", capture.to_owned(), "`nowhere`"),
    ] {
        let run = folder().splc_with(&["opt", "-"], &format!("; splc-ir 1 ir={ir}\n{text}"));
        assert!(run.status == 1 && run.stderr.contains(complaint), "{text}\n{run:?}");
    }
}

#[test]
fn an_ill_formed_instruction_is_located() {
    for wrong in ["neg %2", "print-int %0"] {
        let run = folder().splc_with(&["opt", "-"], &SSA.replace("neg %0", wrong));
        assert!(run.status == 1 && run.stderr.contains("<stdin>:7:"), "{run:?}");
    }
}

#[test]
fn blank_lines_after_a_listing_are_not_part_of_it() {
    use nanopass::Ir;
    let text = "; memory 5000\n; statics 0\n    halt";
    let parsed = splc_irs::ssm::Program::parse(&format!("{text}\n\n\n"), Default::default());
    assert_eq!(parsed.unwrap().to_string(), text);
}

#[test]
fn blocks_that_cannot_be_reached_keep_their_order() {
    let blocks = "    return 0\nb1:\n    jump b3\nb2:\n    return 2\nb3:\n    jump b2\n";
    let dump = SSA.replace("    return 0\n", blocks);
    assert_eq!(body(&succeeds(folder().splc_with(&["opt", "-"], &dump))), body(&dump));
}
