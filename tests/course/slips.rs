//! Pins the messages for beginners' mistakes.
//!
//! A file in `slips/` has programs with a line `----` after each. The lines that start with `>` are
//! what splc says, and `UPDATE_EXPECT=1 cargo test slips` rewrites them.

use crate::support::Folder;
use serde_json::Value;
use std::fmt::Write;
use std::path::Path;

#[test]
fn the_commonest() {
    pin("common.txt", "spl", str::to_owned);
}

#[test]
fn in_statements() {
    pin("statements.txt", "spl", |statement| {
        let statement = statement.trim_end().replace('\n', "\n    ");
        format!("main() {{ var x = 1; var xs = [1, 2]; {statement}\n    print((x, xs));\n}}")
    });
}

#[test]
fn in_declarations() {
    pin("declarations.txt", "spl", str::to_owned);
}

#[test]
fn in_andspl() {
    pin("andspl.txt", "andspl", str::to_owned);
}

#[test]
fn in_splb() {
    pin("splb.txt", "splb", str::to_owned);
}

/// `complete` makes a program of each case in the file.
fn pin(name: &str, language: &str, complete: fn(&str) -> String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/course/slips").join(name);
    let (folder, mut report) = (Folder::with(&[]), String::new());
    for case in std::fs::read_to_string(&path).unwrap().split_terminator("----\n") {
        let case: String = case.split_inclusive('\n').filter(|it| !it.starts_with('>')).collect();
        folder.write("a.spl", complete(&case));
        let run = folder.splc(&format!("check --message-format json --lang {language} a.spl"));
        assert_eq!(run.status, 1, "{case}");
        report += &case;
        run.stderr
            .lines()
            .for_each(|line| describe(&serde_json::from_str(line).unwrap(), &mut report));
        report += "----\n";
    }
    expect_test::expect_file![path].assert_eq(&report);
}

fn describe(error: &Value, report: &mut String) {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    writeln!(report, "> {}: {}", error["line"], text(&error["message"])).unwrap();
    for label in error["labels"].as_array().unwrap().iter().filter(|it| it["message"] != "") {
        writeln!(report, ">    {}: {}", label["line"], text(&label["message"])).unwrap();
    }
    for note in error["notes"].as_array().unwrap() {
        writeln!(report, ">    note: {}", text(note)).unwrap();
    }
}
