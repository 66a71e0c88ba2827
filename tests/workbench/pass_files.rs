//! Runs the passes' own tests, which are the files `tests/passes/**/*.ir`.
//!
//! Such a file is a dump, with a line `; passes: A,B` above its header. A line `; input: 1 2` gives
//! the lines that the program reads. The result must equal the `.out` file beside it, be well
//! formed, and behave as the input does. `UPDATE_EXPECT=1 cargo test pass_files` writes the results.

use super::in_repository;
use crate::support::Folder;
use nanopass::{Ending, FileId, Input, Outcome};
use splc::{Compiler, Language};
use std::fs;
use std::path::{Path, PathBuf};

#[test]
fn each_gives_the_expected_result_and_behaves_as_before() {
    let files = ir_files(&in_repository("tests/passes"));
    assert!(!files.is_empty());
    let failure = |path: &PathBuf| Some(format!("{}: {}", path.display(), check(path).err()?));
    let failures: Vec<_> = files.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

fn check(path: &Path) -> Result<(), String> {
    let before = fs::read_to_string(path).unwrap();
    let passes = setting(&before, "passes").ok_or("there is no line `; passes: A,B`")?;
    let arguments =
        ["opt", path.to_str().unwrap(), "--verify-each", "--passes", &passes.replace(' ', "")];
    let run = Folder::with(&[]).splc_with(&arguments, "");
    if run.status != 0 {
        return Err(run.stderr);
    }
    let after = run.stdout.trim_end().to_owned() + "\n";

    let input = setting(&before, "input").unwrap_or("");
    if let (Some(old), Some(new)) =
        (outcome(&before), outcome(&format!("; input: {input}\n{after}")))
    {
        // A run that is cut short agrees with too much.
        if old != new || matches!(old.ending, Ending::Stuck(_) | Ending::Exhausted(_)) {
            return Err(format!("the program {old}; after the passes it {new}"));
        }
    }

    let expected_path = path.with_extension("out");
    if std::env::var_os("UPDATE_EXPECT").is_some() {
        fs::write(&expected_path, &after).unwrap();
    }
    let expected = fs::read_to_string(expected_path).unwrap_or_default();
    if expected != after {
        let diff = similar::TextDiff::from_lines(&expected, &after).unified_diff().to_string();
        return Err(format!("the result differs; `UPDATE_EXPECT=1` accepts it\n{diff}"));
    }
    Ok(())
}

/// What the program in `dump` does, if its IR can be run.
pub(super) fn outcome(dump: &str) -> Option<Outcome> {
    let (header, text) = dump.split_once("; splc-ir ").unwrap().1.split_once('\n').unwrap();
    let name = header.split(' ').find_map(|field| field.strip_prefix("ir="));
    let compilers = Language::ALL.iter().map(|&each| Compiler::new(each, Default::default()));
    let mut irs = compilers.flat_map(|compiler| compiler.pipeline.irs());
    let ir = irs.find(|ir| Some(ir.name()) == name).unwrap();
    let mut input = Input::with_budget(10_000_000);
    let lines = setting(dump, "input").unwrap_or("").split_whitespace();
    input.stdin = lines.flat_map(|line| line.bytes().chain(*b"\n")).collect();
    splc::execute(&ir.parse(text, FileId(0)).unwrap(), &input)
}

fn setting<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    text.lines().find_map(|line| line.strip_prefix("; ")?.strip_prefix(name)?.strip_prefix(':'))
}

fn ir_files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| ir_files(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|it| it == "ir") => vec![path.to_owned()],
        Err(_) => Vec::new(),
    }
}
