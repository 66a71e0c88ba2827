//! The outline of a tree IR, which follows from the names in its grammar.
//! [`Ir::outline`](super::Ir::outline) lists them.

use super::{BlockText, GraphBlock, Section, TextLine};
use crate::grammar::{Form, Nonterminal};
use crate::{FileId, Span, Term, TermKind};
use rustc_hash::FxHashMap;
use std::fmt;

/// What lies outside the functions, and then each outermost function.
pub(super) fn outline(mut program: Term, grammar: &[Nonterminal]) -> Vec<Section> {
    let mut forms = Forms::default();
    for nonterminal in grammar {
        for form in nonterminal.forms {
            forms.functions.extend(declares_function(nonterminal, form).then_some(form));
            forms.labelled.extend(form.fields.iter().any(|it| it.is_labelled).then_some(form));
        }
    }
    let mut sections = Vec::new();
    take_functions(&mut program, &forms, &mut sections);
    sections.insert(0, section(&program, &forms));
    sections
}

/// The forms of a grammar that matter here.
#[derive(Default)]
struct Forms<'a> {
    functions: Vec<&'a Form>,
    labelled: Vec<&'a Form>,
}

fn declares_function(nonterminal: &Nonterminal, form: &Form) -> bool {
    (nonterminal.forms.len() == 1 || form.name == "function")
        && form.fields.first().is_some_and(|first| matches!(first.name, "name" | "label"))
        && form.fields.iter().any(|field| matches!(field.name, "parameters" | "arity"))
}

/// Moves the outermost functions out of `term`.
fn take_functions(term: &mut Term, forms: &Forms, sections: &mut Vec<Section>) {
    let (TermKind::Form(_, children) | TermKind::List(children)) = &mut term.kind else { return };
    children.retain_mut(|child| {
        match forms.functions.iter().find_map(|form| function(child, form, forms)) {
            Some(section) => {
                sections.push(section);
                false
            }
            None => {
                take_functions(child, forms, sections);
                true
            }
        }
    });
}

/// The section of `term`, if it is written in `form`. Another nonterminal may have a form of the same
/// name, such as the type of a function, so the fields must fit too.
fn function(term: &Term, form: &Form, forms: &Forms) -> Option<Section> {
    let fields = term.children();
    let fits = head(term) == form.name && fields.len() >= form.fields.len();
    let name = fields.first().filter(|name| fits && name.children().is_empty())?;
    let author = form.fields.iter().position(|field| field.name == "author");
    Some(Section {
        name: Some(name.to_string()),
        is_library: author.map(|position| fields[position].to_string() == "library"),
        ..section(term, forms)
    })
}

fn section(term: &Term, forms: &Forms) -> Section {
    let mut shown = term.clone();
    add_labels(&mut shown, &forms.labelled);
    let text = fmt::from_fn(|f| shown.print(true, f)).to_string();
    Section { lines: lines_of(&text, term, Span::NONE), graph: graph(term), ..Section::default() }
}

/// Marks the labelled fields, which a term does not know of, so that it prints as its node does.
fn add_labels(term: &mut Term, forms: &[&Form]) {
    let fits =
        |form: &&&Form| form.name == head(term) && form.fields.len() <= term.children().len() + 1;
    let fields = forms.iter().find(fits).map_or(&[][..], |form| form.fields);
    let (TermKind::Form(_, children) | TermKind::List(children)) = &mut term.kind else { return };
    children.iter_mut().for_each(|child| add_labels(child, forms));
    for (child, field) in children.iter_mut().zip(fields) {
        if field.is_labelled && !field.is_spliced() {
            *child = std::mem::replace(child, TermKind::Absent.into()).labelled(field.name);
        }
    }
}

fn lines(term: &Term, outer: Span) -> Vec<TextLine> {
    lines_of(&term.to_string(), term, outer)
}

/// Cuts up the `text` of `term`. Of the nodes that start on a line, the one with the least source
/// gives its span.
fn lines_of(text: &str, term: &Term, outer: Span) -> Vec<TextLine> {
    /// `placed` is `term` again, with spans that say where each node stands in the text.
    fn gather(term: &Term, placed: &Term, outer: Span, starts: &mut Vec<(usize, Span)>) {
        let span = term.span.or(outer);
        if !matches!(term.kind, TermKind::List(_)) {
            starts.push((placed.span.bytes().start, span));
        }
        for (child, placed) in without_labels(term).zip(without_labels(placed)) {
            gather(child, placed, span, starts);
        }
    }

    let mut starts = Vec::new();
    if let Ok(placed) = Term::parse(text, FileId(0)) {
        gather(term, &placed, outer, &mut starts);
    }
    let mut offset = 0;
    let line = |line: &str| {
        let rest = &starts[starts.partition_point(|&(start, _)| start < offset)..];
        offset += line.len() + 1;
        let spans = rest.iter().take_while(|&&(start, _)| start < offset).map(|&(_, span)| span);
        let least = spans.filter(|span| !span.is_none()).min_by_key(|span| span.bytes().len());
        TextLine::new(line, least.unwrap_or(Span::NONE))
    };
    text.lines().map(line).collect()
}

fn without_labels(term: &Term) -> impl Iterator<Item = &Term> {
    let is_label =
        |it: &Term| matches!(it.kind, TermKind::Symbol(word) if word.as_str().ends_with(':'));
    term.children().iter().filter(move |child| !is_label(child))
}

/// A basic block whose successors are still labels.
struct Block<'a> {
    label: Option<&'a Term>,
    statements: Vec<&'a Term>,
}

fn graph(function: &Term) -> Vec<GraphBlock> {
    let holders = || function.children().iter().chain([function]).map(Term::children);
    let mut blocks: Vec<Block> = holders().flatten().filter_map(declared_block).collect();
    if let Some(statements) = holders().find(|items| items.iter().any(|it| head(it) == "label")) {
        blocks = cut_at_labels(statements);
    }
    let labelled = blocks.iter().zip(0..).filter_map(|(block, at)| Some((block.label?, at)));
    let positions: FxHashMap<String, usize> =
        labelled.map(|(label, at)| (label.to_string(), at)).collect();

    let finish = |(at, block): (usize, &Block)| {
        let heading = block.label.map(|label| TextLine::new(format!("{label}:"), Span::NONE));
        let body = block.statements.iter().flat_map(|each| lines(each, function.span));
        let body = body.map(|line| TextLine::new(format!("  {}", line.text), line.span));
        let next = Some(at + 1).filter(|&next| next < blocks.len());
        let successors = match block.statements.last() {
            Some(exit) => successors(exit, &positions, next),
            None => Vec::from_iter(next),
        };
        GraphBlock::new(BlockText::Own(heading.into_iter().chain(body).collect()), successors)
    };
    blocks.iter().enumerate().map(finish).collect()
}

/// A form such as `(basic-block label [statements] exit)`.
fn declared_block(term: &Term) -> Option<Block<'_>> {
    let [label, .., Term { kind: TermKind::List(statements), .. }, exit] = term.children() else {
        return None;
    };
    let statements = statements.iter().chain([exit]).collect();
    head(term).ends_with("block").then_some(Block { label: Some(label), statements })
}

/// A block starts at a label, or after a statement that may go elsewhere.
fn cut_at_labels(statements: &[Term]) -> Vec<Block<'_>> {
    let runs = statements.chunk_by(|last, next| !is_exit(last) && head(next) != "label");
    runs.map(|run| match head(&run[0]) {
        "label" => {
            Block { label: run[0].children().first(), statements: run[1..].iter().collect() }
        }
        _ => Block { label: None, statements: run.iter().collect() },
    })
    .collect()
}

fn is_exit(statement: &Term) -> bool {
    let words = ["jump", "goto", "branch", "return", "tail", "unreachable"];
    head(statement).split('-').any(|word| words.contains(&word))
}

fn successors(
    exit: &Term,
    positions: &FxHashMap<String, usize>,
    next: Option<usize>,
) -> Vec<usize> {
    let atoms = exit.children().iter().filter(|field| field.children().is_empty());
    let mut targets: Vec<usize> =
        atoms.filter_map(|atom| positions.get(&atom.to_string()).copied()).collect();
    // With a test and only one label, it runs on into the next block when it does not jump.
    let is_conditional = targets.len() == 1 && exit.children().len() > 1;
    if is_conditional || targets.is_empty() && !is_exit(exit) {
        targets.extend(next);
        if head(exit).ends_with("unless") {
            targets.reverse();
        }
    }
    targets
}

/// The name of a form. Other terms have the empty one.
fn head(term: &Term) -> &str {
    match &term.kind {
        TermKind::Form(head, _) => head.as_str(),
        _ => "",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Term {
        Term::parse(text, FileId(0)).unwrap()
    }

    #[test]
    fn one_loop_has_the_same_graph_as_blocks_and_as_statements() {
        for function in [
            "(function f [] (graph (basic-block a [] (jump b)) (basic-block b [] (branch x b c))
                (basic-block c [] (return 0))))",
            "(function f [] [(assign x 1) (label b) (branch x b c) (label c) (return 0)])",
            "(function f [] [(jump b) (label b) (jump-if x b) (return 0)])",
        ] {
            let successors: Vec<_> =
                graph(&parse(function)).into_iter().map(|block| block.successors).collect();
            assert_eq!(successors, [vec![1], vec![1, 2], vec![]], "{function}");
        }
    }

    #[test]
    fn a_line_has_the_span_of_its_smallest_node() {
        let [one, other] = ["a", "b"].map(|name| format!("(print {})", name.repeat(60)));
        let source = format!("(block {one} {other})");
        let lines = lines(&parse(&source), Span::NONE);
        let origins: Vec<_> = lines.iter().map(|line| &source[line.span.bytes()]).collect();
        assert_eq!(origins, [source.clone(), "a".repeat(60), "b".repeat(60)]);
    }
}
