//! The transcripts of docs/debugging.md are what the commands print.

use crate::support::Folder;
use std::path::Path;

const PROMPT: &str = "(splc) ";

/// A block of code that follows a comment with a file's name is that file. A `console` block is a
/// command with its output. `UPDATE_EXPECT=1` rewrites the outputs.
#[test]
fn the_transcripts_are_true() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/debugging.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let folder = Folder::with(&[]);
    let mut parts: Vec<String> = page.split("```").map(String::from).collect();
    for index in (1..parts.len()).step_by(2) {
        let (language, text) = parts[index].split_once('\n').unwrap();
        let comment = parts[index - 1]
            .lines()
            .last()
            .and_then(|line| line.strip_prefix("<!-- ")?.strip_suffix(" -->"));
        if let Some(name) = comment {
            folder.write(name, text);
        } else if language == "console" {
            let command = text.lines().next().unwrap();
            let arguments: Vec<_> = command.strip_prefix("$ splc ").unwrap().split(' ').collect();
            let typed: Vec<_> = text.lines().filter_map(|line| line.strip_prefix(PROMPT)).collect();
            let run = folder.splc_with(&arguments, &typed.join("\n"));
            let printed = [run.stdout.trim_end(), run.stderr.trim_end()].join("\n");
            parts[index] = format!("console\n{command}\n{}\n", printed.trim_matches('\n'));
        }
    }
    assert!(page.contains("```console"));
    expect_test::expect_file![path].assert_eq(&parts.join("```"));
}
