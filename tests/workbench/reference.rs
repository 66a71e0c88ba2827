//! Generates `docs/reference.md`. `UPDATE_EXPECT=1 cargo test reference` refreshes it.

use nanopass::{AnyIr, Diagnostics, Grammar, Input, IrInfo, Observer, Pass, Pipeline};
use splc::plugin::{Level, Options};
use splc::{Compiler, Language, Sources, Target};
use std::collections::{HashMap, HashSet};
use std::time::Duration;

const INTRODUCTION: &str = "\
# Passes and IRs

This page is generated from the code, by `UPDATE_EXPECT=1 cargo test reference`. It covers every
language, level and target. `splc passes` and `splc irs NAME` give the same on the command line.
";

#[test]
fn the_page_is_current() {
    let pipeline = Pipeline::new(distinct_passes());
    let passes: String = pipeline.passes().iter().map(pass_row).collect();
    let Runnable(runs) = Runnable::find();
    let irs: String =
        pipeline.irs().iter().map(|ir| ir_section(ir.info(), runs[ir.name()])).collect();
    let page = format!(
        "{INTRODUCTION}\n## Passes\n\n| Pass | Takes | Gives | What it does |\n|---|---|---|---|\n\
         {passes}\n## IRs\n\nIn a grammar, `[T]` is a list, `T...` a list without its brackets, \
         and `T?` is `T` or `#none`.\n{irs}"
    );
    expect_test::expect_file![super::in_repository("docs/reference.md")].assert_eq(&page);
}

/// Each pass of any language, level and target, in the order of its first run.
fn distinct_passes() -> Vec<Pass> {
    let mut passes: Vec<Pass> = Language::ALL.iter().flat_map(|each| each.front_end()).collect();
    for level in [Level::O2, Level::O1, Level::O0] {
        let mut options = Options::default();
        options.level = level;
        for &target in Target::ALL {
            let compiler = Compiler::targeting(target, Language::Spl, options.clone());
            passes.extend_from_slice(compiler.pipeline.passes());
        }
    }
    passes.extend(splc_passes::middle::adaptations(splc_irs::SsmVersion::Utrecht));
    passes.extend(splc_passes::textbook::pipeline());
    let mut seen = HashSet::new();
    passes.retain(|pass| seen.insert((pass.name().to_owned(), pass.input().name())));
    passes
}

/// Whether each IR can be run, by an interpreter or on its machine.
#[derive(Default)]
struct Runnable(HashMap<&'static str, bool>);

impl Runnable {
    fn find() -> Runnable {
        let mut found = Runnable::default();
        let (usual, mut textbook) = (Options::default(), Options::default());
        textbook.style = splc_passes::Style::Textbook;
        for (language, source, options) in [
            (Language::Spl, "main() { print(1); }", &usual),
            (Language::Spl, "main() { print(1); }", &textbook),
            (Language::Spiral, "(program 1)", &usual),
            (Language::Lang0, "1", &usual),
        ] {
            for &target in Target::ALL {
                let mut sources = Sources::default();
                let program =
                    splc::read(language, sources.add("one", source), &mut sources).unwrap();
                found.try_running(&program);
                let compiler = Compiler::targeting(target, language, options.clone());
                compiler.compile(program, &mut found).unwrap();
            }
        }
        found
    }

    fn try_running(&mut self, program: &AnyIr) {
        let runs = || splc::execute(program, &Input::with_budget(1_000)).is_some();
        self.0.entry(program.kind().name()).or_insert_with(runs);
    }
}

impl Observer for Runnable {
    fn after(&mut self, _: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        self.try_running(program);
        Ok(())
    }
}

fn pass_row(pass: &Pass) -> String {
    let (takes, gives) = (pass.input().name(), pass.output().name());
    let description = one_line(pass.description()).replace('|', "\\|");
    format!("| `{}` | [{takes}](#{takes}) | [{gives}](#{gives}) | {description} |\n", pass.name())
}

fn ir_section(ir: &IrInfo, runs: bool) -> String {
    let fenced = |language, lines: Vec<String>| format!("```{language}\n{}\n```", lines.join("\n"));
    let change = |parent: &IrInfo, grammar: &Grammar| {
        let (name, changes) = (parent.name, grammar.changes_from(&parent.grammar));
        if changes.is_empty() {
            return format!("It has the same forms as [{name}](#{name}).");
        }
        format!("Its change from [{name}](#{name}):\n\n{}", fenced("diff", changes))
    };
    let whole = || fenced("text", ir.grammar.productions());
    let grammar = ir.parent.map_or_else(whole, |parent| change(parent, &ir.grammar));
    let remark = if runs { "" } else { " It cannot be run." };
    format!("\n### {}\n\n{}{remark}\n\n{grammar}\n", ir.name, one_line(ir.description))
}

/// A doc comment as a paragraph, without its links to Rust items.
fn one_line(description: &str) -> String {
    let mut text = description.split_whitespace().collect::<Vec<_>>().join(" ");
    while let Some(start) = text.find("`](") {
        let length = text[start..].find(')').unwrap_or(2);
        text.replace_range(start + 2..=start + length, "");
    }
    let is_link =
        |piece: &str| piece.split_once('`').is_some_and(|(_, rest)| rest.starts_with(']'));
    let mut pieces = text.split("[`");
    let first = pieces.next().unwrap_or("").to_owned();
    pieces.fold(first, |done, piece| match is_link(piece) {
        true => done + "`" + &piece.replacen("`]", "`", 1),
        false => done + "[`" + piece,
    })
}
