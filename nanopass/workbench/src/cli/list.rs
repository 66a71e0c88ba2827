//! `passes` and `irs`.

use super::Session;
use super::failure::Failure;
use nanopass::{Pass, Pipeline};

pub(super) fn passes(session: &Session) -> Result<(), Failure> {
    print_table(listed_passes(session)?.iter().map(|pass| {
        let irs = format!("{} > {}", pass.input().name(), pass.output().name());
        vec![pass.name().to_owned(), irs, summary(pass.description())]
    }))
}

pub(super) fn irs(session: &Session) -> Result<(), Failure> {
    let irs = Pipeline::new(listed_passes(session)?).irs();
    print_table(irs.iter().map(|ir| vec![ir.name().to_owned(), summary(ir.info().description)]))
}

/// `irs NAME`.
pub(super) fn grammar(session: &Session, name: &str) -> Result<(), Failure> {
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

/// The pipelines that the flags ask for, one after another.
fn listed_passes(session: &Session) -> Result<Vec<Pass>, Failure> {
    let mut passes = Vec::new();
    for mut pipeline in session.driver.pipelines() {
        // A pass that has no place in one pipeline may have one in another, so nothing warns.
        session.customise(&mut pipeline)?;
        passes.extend_from_slice(pipeline.passes());
    }
    Ok(passes)
}

/// The first paragraph, on one line.
fn summary(description: &str) -> String {
    description.lines().take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

fn print_table(rows: impl Iterator<Item = Vec<String>>) -> Result<(), Failure> {
    super::to_stdout(table(rows).as_bytes())
}

/// Each distinct row once, in columns.
pub(super) fn table(rows: impl Iterator<Item = Vec<String>>) -> String {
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
    lines.collect()
}
