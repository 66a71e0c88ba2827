//! `--function`, and the outlines that it and the explorer rest on.

use super::{PROGRAM, fails, succeeds};
use crate::support::Folder;
use nanopass::{AnyIr, BlockText, Diagnostics, Observer, Pass};
use splc::plugin::{Level, Options};
use splc::{Compiler, Language, Sources};
use std::time::Duration;

fn folder() -> Folder {
    Folder::with(&[("a.spl", PROGRAM)])
}

#[test]
fn a_dump_of_any_kind_of_ir_is_narrowed_to_one_function() {
    for (pass, start, operation) in [
        ("guard-divisions", "(function half user", "div"),
        ("construct-ssa", "user function half {", " = div "),
        ("place-data", "half:", "\n    div\n"),
    ] {
        let dump =
            succeeds(folder().splc(&format!("a.spl -O0 --dump-after={pass} --function half")));
        let (header, body) = dump.split_once('\n').unwrap();
        assert!(header.ends_with(" function=half"), "{dump}");
        assert!(body.starts_with(start) && body.contains(operation), "{dump}");
        assert!(!body.contains("main") && !body.contains("print"), "{dump}");
    }
}

#[test]
fn dumps_and_changes_leave_out_the_passes_that_lack_the_function() {
    let dumps = succeeds(folder().splc("a.spl --dump-after=all --function half"));
    assert!(dumps.contains(" after=construct-ssa ") && !dumps.contains(" after=place-data "));
    let changes = succeeds(folder().splc("a.spl --dump-changes --function half"));
    let hunks: Vec<_> = changes.lines().filter(|line| line.starts_with("@@ ")).collect();
    assert!(hunks.len() > 5 && hunks.iter().all(|hunk| hunk.ends_with(" half")), "{changes}");
}

#[test]
fn a_name_is_found_under_the_spellings_that_passes_give_it() {
    let source = "(program (import std.core) (fun is-big? (n) (> n 9)) (println (is-big? 3)))";
    let folder = Folder::with(&[("a.spiral", source)]);
    let dumps = succeeds(folder.splc("a.spiral -O0 --dump-after=all --function is-big?"));
    assert!(dumps.contains("(function is-big?#") && dumps.contains("\nis_big:"), "{dumps}");
}

#[test]
fn mistakes_are_explained() {
    let folder = folder();
    fails(folder.splc("a.spl --dump-after=all --function halv"), 2, "did you mean `half`?");
    fails(folder.splc("a.spl --dump-after=place-data --function half"), 2, "may have been inlined");
    fails(folder.splc("a.spl --function half"), 2, "`--function` needs `--dump-after`");
    let narrowed = succeeds(folder.splc("a.spl --dump-after=construct-ssa --function half"));
    fails(folder.splc_with(&["opt", "-"], &narrowed), 1, "has only the function `half`");
}

/// Looks at `main` in every IR.
struct Outlines<'a> {
    sources: &'a Sources,
    with_graphs: Vec<&'static str>,
}

impl Observer for Outlines<'_> {
    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        let outline = program.outline();
        let main = outline.iter().find(|section| section.name.as_deref() == Some("main")).unwrap();
        let places = main.lines.iter().filter_map(|line| self.sources.locate(line.span));
        let lines: Vec<_> = places.map(|place| place.line).collect();
        assert!(lines.contains(&4) && lines.iter().all(|&line| line > 1), "{pass:?}: {lines:?}");
        if main.graph.is_empty() {
            return Ok(());
        }
        assert!(lines.contains(&6) || program.as_tree().is_some(), "{pass:?}: {lines:?}");
        self.with_graphs.push(program.kind().name());
        let blocks = || main.graph.iter().enumerate();
        assert!(blocks().any(|(_, block)| block.successors.len() == 2), "{pass:?}");
        assert!(
            blocks().any(|(at, block)| block.successors.iter().any(|&to| to <= at)),
            "{pass:?}"
        );
        for (_, block) in blocks().filter(|_| matches!(program.kind().name(), "ssa" | "words")) {
            let BlockText::Range(range) = &block.text else { panic!("{pass:?}") };
            let (heading, rest) = main.lines[range.clone()].split_first().unwrap();
            assert!(
                !heading.text.starts_with(' ') && rest.iter().all(|it| it.text.starts_with(' '))
            );
        }
        Ok(())
    }
}

#[test]
fn every_ir_gives_its_source_lines_and_its_loop() {
    let (mut sources, mut options) = (Sources::default(), Options::default());
    options.level = Level::O0;
    let program = splc::read(Language::Spl, sources.add("a.spl", PROGRAM), &mut sources).unwrap();
    let mut outlines = Outlines { sources: &sources, with_graphs: Vec::new() };
    Compiler::new(Language::Spl, options).compile(program, &mut outlines).unwrap();
    outlines.with_graphs.dedup();
    assert_eq!(
        outlines.with_graphs.join(" "),
        "jumps blocks ssa words variables trees slots ssm assembly"
    );
}
