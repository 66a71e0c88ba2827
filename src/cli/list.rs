//! `splc passes` and `splc irs`.

use super::arguments::Compiling;
use super::failure::Failure;
use crate::{Compiler, Language};
use nanopass::Pipeline;
use splc_passes::Options;

pub fn passes(flags: &Compiling) -> Result<(), Failure> {
    print_table(pipelines(flags).flat_map(|pipeline| {
        let rows = pipeline.passes().iter().map(|pass| {
            let irs = format!("{} > {}", pass.input().name(), pass.output().name());
            vec![pass.name().to_owned(), irs, summary(pass.description())]
        });
        rows.collect::<Vec<_>>()
    }))
}

pub fn irs(flags: &Compiling) -> Result<(), Failure> {
    let irs = pipelines(flags).flat_map(|pipeline| pipeline.irs());
    print_table(irs.map(|ir| vec![ir.name().to_owned(), summary(ir.info().description)]))
}

/// The pipeline of the language asked for, or else those of all.
fn pipelines(flags: &Compiling) -> impl Iterator<Item = Pipeline> {
    let wanted = Language::ALL.iter().filter(|&&each| flags.lang.is_none_or(|only| only == each));
    wanted
        .map(|&language| Compiler::new(language, flags.options(Options::PLENTY_OF_MEMORY)).pipeline)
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
