//! A program's text, cut into functions.
//!
//! This goes by the look of the text, so it also works for the IRs of plug-ins. One that it cannot
//! cut is a single section.

use super::graph::{self, Block};
use nanopass::{AnyIr, Syntax, Term, TermKind};
use rustc_hash::FxHashMap;
use splc_irs::Author;

/// The name of the section that holds what no function does.
const REST: &str = "(program)";

/// A whole program.
#[derive(Default)]
pub struct Outline {
    pub ir: &'static str,
    pub sections: Vec<Section>,
}

/// A function, or the rest.
pub struct Section {
    /// No two sections of an outline share one.
    pub name: String,
    pub author: Option<Author>,
    pub text: String,
    /// Its control-flow graph, entry first, if the IR has basic blocks.
    pub blocks: Vec<Block>,
}

impl Outline {
    pub fn of(program: &AnyIr) -> Outline {
        let ir = program.kind().info();
        let mut sections = match program.as_tree() {
            Some(tree) => cut_tree(tree),
            None => program.to_string().split("\n\n").map(paragraph).collect(),
        };
        let mut seen = FxHashMap::default();
        for section in &mut sections {
            let count = seen.entry(section.name.clone()).and_modify(|it| *it += 1).or_insert(1);
            if *count > 1 {
                section.name += &format!(" ({count})");
            }
        }
        Outline { ir: ir.name, sections }
    }
}

impl Section {
    /// A section that is no function.
    pub fn plain(name: &str, text: String) -> Section {
        Section { name: name.to_owned(), author: None, text, blocks: Vec::new() }
    }
}

/// A function of a hand-written IR starts `AUTHOR function NAME {`, or with a label.
fn paragraph(text: &str) -> Section {
    let heading = text.lines().next().unwrap_or("");
    let function = heading.strip_suffix(" {").and_then(|heading| heading.split_once(" function "));
    let (name, author, blocks) = match (function, heading.strip_suffix(':')) {
        (Some((author, name)), _) => (name, Author::from_keyword(author), graph::of_ssa(text)),
        (None, Some(label)) => (label, None, graph::of_assembly(text)),
        (None, None) => (REST, None, Vec::new()),
    };
    Section { name: name.to_owned(), author, text: text.to_owned(), blocks }
}

fn cut_tree(mut program: Term) -> Vec<Section> {
    let mut sections = Vec::new();
    take_functions(&mut program, &mut sections);
    sections.insert(0, Section::plain(REST, program.to_string()));
    sections
}

/// Moves the outermost functions out of `term`.
fn take_functions(term: &mut Term, sections: &mut Vec<Section>) {
    let (TermKind::Form(_, children) | TermKind::List(children)) = &mut term.kind else { return };
    children.retain_mut(|child| match function(child) {
        Some(section) => {
            sections.push(section);
            false
        }
        None => {
            take_functions(child, sections);
            true
        }
    });
}

/// A function is a form whose first two fields are a name and an author.
fn function(term: &Term) -> Option<Section> {
    let TermKind::Form(_, fields) = &term.kind else { return None };
    let [name, author, _, ..] = &fields[..] else { return None };
    let (TermKind::Symbol(_), TermKind::Symbol(_)) = (&name.kind, &author.kind) else {
        return None;
    };
    Some(Section {
        author: Some(Author::from_term(author).ok()?),
        name: name.to_string(),
        text: term.to_string(),
        blocks: graph::of_tree(term),
    })
}
