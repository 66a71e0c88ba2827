//! The `scheme` command, all of which comes from the workbench.

use std::io::Write;
use std::process::{Command, Stdio};

const FACTORIAL: &str = include_str!("../programs/factorial.scm");

/// A plug-in that adds where it should subtract.
const MISTAKE: &str = r#"after:shrink=sh -c '
    read -r request
    case $request in
        *describe) printf "scheme-plugin 1\npass mistake\ntakes shrunk\ngives shrunk\n" ;;
        *) sed -E "s/\(-( |$)/(+\1/g" ;;
    esac'"#;

#[derive(Debug)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

/// Runs `scheme` with the words of `arguments` and then `more`. The file `-` holds `program`.
fn scheme_with(arguments: &str, more: &[&str], program: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scheme"));
    command.args(arguments.split(' ')).args(more);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A command may end without reading its input.
    _ = child.stdin.take().unwrap().write_all(program.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Run { status: output.status.code().unwrap(), stdout, stderr }
}

/// The output of a command that must succeed.
#[track_caller]
fn scheme(arguments: &str, program: &str) -> String {
    let run = scheme_with(arguments, &[], program);
    assert_eq!((run.status, &*run.stderr), (0, ""));
    run.stdout
}

#[test]
fn run_prints_the_output_and_tells_how_it_ended() {
    assert_eq!(scheme("run -", FACTORIAL), include_str!("../programs/factorial.out"));
    for (arguments, program, status, stdout, complaint) in [
        ("run -", "(print 1) (car 2)", 3, "1\n", "bad operands for car"),
        ("run - --max-steps 999", "(define (f) (f)) (f)", 3, "", "used up its steps"),
        ("run -", "(print\n  lost)", 1, "", "<stdin>:2:3"),
        ("run absent.scm", "", 2, "", "cannot read absent.scm"),
    ] {
        let run = scheme_with(arguments, &[], program);
        assert_eq!((run.status, &*run.stdout), (status, stdout));
        assert!(run.stderr.contains(complaint), "{run:?}");
    }
}

#[test]
fn passes_and_irs_are_listed() {
    let passes = scheme("passes", "");
    assert_eq!(passes.lines().count(), scheme::passes::pipeline().passes().len());
    assert!(passes.contains("unique > shrunk") && passes.contains("Writes `and`"), "{passes}");
    assert!(scheme("irs", "").starts_with("source "));
    assert!(scheme("irs shrunk", "").contains("- Expr = (not operand:Expr)"));
}

#[test]
fn a_dump_can_be_replayed_and_run() {
    let dump = scheme("- --dump-before=shrink", "(not (and 1 2))");
    assert!(dump.starts_with("; scheme-ir 1 ir=unique before=shrink\n"), "{dump}");
    let replayed = scheme("opt - --passes shrink", &dump);
    assert_eq!(replayed, scheme("- --dump-after=shrink", "(not (and 1 2))"));
    assert!(replayed.contains("(if ") && !replayed.contains("(not "), "{replayed}");
    assert_eq!(scheme("run -", &replayed), "#f\n");
}

#[test]
fn a_dump_can_be_narrowed_to_a_function() {
    let whole = scheme("- --dump-after=select-instructions", FACTORIAL);
    let name = whole.split_once("(function ").unwrap().1.split(' ').next().unwrap();
    let one = scheme(&format!("- --dump-after=select-instructions --function {name}"), FACTORIAL);
    assert!(one.contains(&format!("\n(function {name} ")) && !one.contains("(program"), "{one}");
}

#[test]
fn the_explorer_has_every_pass_and_graphs() {
    let page = scheme("explore - -o -", FACTORIAL);
    for pass in scheme::passes::pipeline().passes() {
        assert!(page.contains(&format!(r#""name":"{}""#, pass.name())));
    }
    assert!(page.contains(r#""blocks":[[[1,2],"#) && !page.contains("splc"));
}

#[test]
fn verify_names_a_mistake_and_reduce_shrinks_its_program() {
    let program =
        "(define (twice f x) (f (f x))) (print (twice (lambda (n) (- n 3)) 40)) (print 7)";
    assert!(scheme("verify -", program).starts_with("all 10 passes agree"));
    let small = scheme_with("reduce -", &["--plugin", MISTAKE], program).stdout;
    assert!(small.len() < program.len() / 2, "{small}");
    for program in [program, &small] {
        let run = scheme_with("verify -", &["--plugin", MISTAKE], program);
        assert!(run.status == 4 && run.stderr.contains("the pass `mistake` changes"), "{run:?}");
    }
}

#[test]
fn fuzz_derives_programs_that_reach_every_pass() {
    let report = scheme("fuzz --count 20", "");
    for pass in scheme::passes::pipeline().passes() {
        let row = report.lines().find_map(|line| line.strip_prefix(pass.name())).unwrap();
        let programs: u64 = row.split_whitespace().next().unwrap().parse().unwrap();
        assert!(programs >= 2, "{report}");
    }
    assert!(report.contains("no pass is wrong on 20 programs"), "{report}");
}

#[test]
fn fuzz_finds_mistakes_with_other_forms_too() {
    for (right, wrong) in [("<", ">"), ("quotient", "remainder"), ("car", "cdr")] {
        let mistake = MISTAKE.replace(r"s/\(-( |$)/(+", &format!(r"s/\({right}( |$)/({wrong}"));
        let run = scheme_with("fuzz --count 200", &["--plugin", &mistake], "");
        assert!(run.status == 4 && run.stdout.contains(&format!("({right} ")), "{run:?}");
    }
}

#[test]
fn fuzz_names_a_mistake_and_shrinks_its_program_to_a_dump() {
    let run = scheme_with("fuzz --count 200", &["--plugin", MISTAKE], "");
    assert!(run.status == 4 && run.stderr.contains("the pass `mistake` changes"), "{run:?}");
    let (header, program) = run.stdout.split_once('\n').unwrap();
    assert_eq!(header, "; scheme-ir 1 ir=source");
    assert!(program.len() < 50 && program.contains("(- "), "{program}");

    assert_eq!(scheme("opt -", &run.stdout), run.stdout);
    assert!(scheme("verify -", &run.stdout).starts_with("all 10 passes agree"));
    assert_eq!(scheme_with("verify -", &["--plugin", MISTAKE], &run.stdout).status, 4);
}

#[test]
fn reduce_shrinks_a_dump_as_a_tree() {
    let dump = scheme("- --dump-after=uniquify", "(define (f n) (print (- n 3))) (f 40) (print 7)");
    let small = scheme_with("reduce -", &["--plugin", MISTAKE], &dump).stdout;
    let (header, program) = small.split_once('\n').unwrap();
    assert_eq!(header, "; scheme-ir 1 ir=unique after=uniquify");
    assert!(program.contains("(- ") && !program.contains("print"), "{program}");
}
