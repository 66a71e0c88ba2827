//! `splc passes` and `splc irs`.

use super::Session;
use super::failure::Failure;
use crate::{Compiler, Language, Target};
use nanopass::{Pass, Pipeline};
use splc_passes::Options;

pub fn passes(session: &Session) -> Result<(), Failure> {
    print_table(listed_passes(session)?.iter().map(|pass| {
        let irs = format!("{} > {}", pass.input().name(), pass.output().name());
        vec![pass.name().to_owned(), irs, summary(pass.description())]
    }))
}

pub fn irs(session: &Session) -> Result<(), Failure> {
    let irs = Pipeline::new(listed_passes(session)?).irs();
    print_table(irs.iter().map(|ir| vec![ir.name().to_owned(), summary(ir.info().description)]))
}

/// `splc irs NAME`.
pub fn grammar(session: &Session, name: &str) -> Result<(), Failure> {
    let ir = session.find_ir(name).map_err(Failure::usage)?.info();
    let indented =
        |lines: Vec<String>| -> String { lines.iter().map(|line| format!("  {line}\n")).collect() };
    let mut text = format!("{name}: {}\n", ir.description);
    if let Some(parent) = ir.parent {
        text += &match indented(ir.grammar.changes_from(&parent.grammar)).as_str() {
            "" => format!("\nIt has the same forms as {}.\n", parent.name),
            changes => format!("\nChange from {}:\n{changes}", parent.name),
        };
    }
    text += &format!("\nGrammar:\n{}", indented(ir.grammar.productions()));
    super::to_stdout(text.as_bytes())
}

/// The pipeline of the language and target asked for, or else those of all, one after another.
fn listed_passes(session: &Session) -> Result<Vec<Pass>, Failure> {
    let flags = &session.arguments.compiling;
    let mut passes = Vec::new();
    for &language in flags.lang.as_ref().map_or(Language::ALL, std::slice::from_ref) {
        let only = flags.target.or(flags.lang.map(Target::for_running));
        for &target in only.as_ref().map_or(Target::ALL, std::slice::from_ref) {
            let mut compiler =
                Compiler::targeting(target, language, flags.options(Options::PLENTY_OF_MEMORY));
            // A pass that has no place for one language may have one for another, so nothing warns.
            session.customise(&mut compiler)?;
            passes.extend_from_slice(compiler.pipeline.passes());
        }
    }
    Ok(passes)
}

/// The first paragraph, on one line.
fn summary(description: &str) -> String {
    description.lines().take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Prints each distinct row once, in columns.
fn print_table(rows: impl Iterator<Item = Vec<String>>) -> Result<(), Failure> {
    let mut distinct: Vec<Vec<String>> = Vec::new();
    for row in rows {
        if !distinct.contains(&row) {
            distinct.push(row);
        }
    }
    let width = |column: usize| distinct.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let lines = distinct.iter().map(|row| {
        let cells =
            row.iter().enumerate().map(|(column, cell)| format!("{cell:0$}  ", width(column)));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    });
    super::to_stdout(lines.collect::<String>().as_bytes())
}
