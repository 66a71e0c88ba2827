//! A language of sums that uses every option of [`Workbench`]. The test starts itself again to be that
//! language's command line, or a plug-in for it, so it has no harness.

use nanopass::{Context, Diagnostic, Ending, FileId, Input, Ir, Outcome, Pipeline, pass};
use nanopass_workbench::Workbench;
use nanopass_workbench::plugin::{Place, Plugin};
use proptest::prelude::*;
use std::cell::Cell;
use std::process::{Command, ExitCode};

mod sums {
    nanopass::language! {
        /// Numbers to be added.
        sums;
        run with crate::add_up;
        struct Program { terms: Vec<i32> }
    }
}

fn add_up(program: &sums::Program, _: &Input) -> Outcome {
    assert!(!program.terms.contains(&13), "unlucky");
    let total = program.terms.iter().fold(0, |total: i32, &term| total.wrapping_add(term));
    Outcome { output: total.to_string().into(), ending: Ending::Finished }
}

/// A careless reader, which panics at anything but a number.
fn read(text: &str, file: FileId) -> Result<sums::Program, Diagnostic> {
    let terms = text.split('+').map(|term| term.trim().parse::<i32>().unwrap().to_string());
    sums::Program::parse(&format!("(program {})", terms.collect::<Vec<_>>().join(" ")), file)
}

#[derive(Default)]
struct DroppedZeros(Cell<u64>);

/// Drops the zeros.
#[pass]
fn drop_zeros(program: &mut sums::Program, dropped: &DroppedZeros) {
    let count = program.terms.extract_if(.., |term| *term == 0).count();
    dropped.0.set(dropped.0.get() + count as u64);
}

/// Drops the sevens, which is wrong.
#[pass]
fn drop_sevens(program: &mut sums::Program) {
    program.terms.retain(|&term| term != 7);
}

fn workbench() -> Workbench {
    // Each program has two zeros.
    let text =
        |terms: Vec<i32>| terms.iter().fold("0 + 0".to_owned(), |it, n| format!("{it} + {n}"));
    Workbench::new("sums", read, Pipeline::new([DROP_ZEROS]))
        .with_context(|| Context::default().with(DroppedZeros::default()))
        .with_programs(move || prop::collection::vec(1..10, 0..9).prop_map(text))
        .with_counts(|context| {
            vec![("x-plus-zero".to_owned(), context.get::<DroppedZeros>().unwrap().0.get())]
        })
}

fn main() -> ExitCode {
    let place = Place::after("drop-zeros");
    if std::env::args().any(|argument| argument == "--serve") {
        return workbench().serve(place, DROP_SEVENS);
    }
    match std::env::var("SUMS").as_deref() {
        Ok("sound") => return workbench().main(),
        Ok("wrong") => return workbench().main_with(Plugin::new().with(place, [DROP_SEVENS])),
        _ => {}
    }
    fuzz_reports_the_language_s_own_counts();
    a_wrong_pass_is_named_whether_built_in_or_served();
    a_panic_in_the_reader_or_the_interpreter_is_a_message();
    ExitCode::SUCCESS
}

/// The status, and all that is printed with single blanks. The file `a.sums` holds `program`.
fn sums(compiler: &str, arguments: &[&str], program: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.sums"), program).unwrap();
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output =
        command.env("SUMS", compiler).current_dir(&folder).args(arguments).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn fuzz_reports_the_language_s_own_counts() {
    let (status, report) = sums("sound", &["fuzz", "--count", "30"], "");
    let rows = "drop-zeros 30 100% 30 rule programs share times x-plus-zero 30 100% 60";
    assert!(status == 0 && report.contains(rows), "{report}");
}

fn a_wrong_pass_is_named_whether_built_in_or_served() {
    let served = format!("'{}' --serve", std::env::current_exe().unwrap().display());
    for (status, report) in
        [sums("wrong", &["fuzz"], ""), sums("sound", &["fuzz", "--plugin", &served], "")]
    {
        assert!(status == 4 && report.starts_with("7 error: the pass `drop-sevens`"), "{report}");
    }
}

fn a_panic_in_the_reader_or_the_interpreter_is_a_message() {
    let (status, report) = sums("sound", &["run", "a.sums"], "one");
    assert!(status == 4 && report.contains("the reader panicked"), "{report}");
    for command in ["run", "verify"] {
        let (status, report) = sums("sound", &[command, "a.sums"], "13");
        assert!(status == 4 && report.contains("panicked: unlucky"), "{report}");
    }
}
