//! The functions of a program with their control-flow graphs, for tools to show.

use super::{BlockId, Function, Program, Terminator};
use crate::Author;
use nanopass::{BlockText, GraphBlock, Section, Span, Syntax};
use slotmap::SecondaryMap;

/// The text has a paragraph for the statics, and then one for each function.
pub(super) fn outline(program: &Program) -> Vec<Section> {
    let mut sections: Vec<_> = program.to_string().split("\n\n").map(Section::plain).collect();
    for (section, (name, function)) in sections[1..].iter_mut().zip(&program.functions) {
        section.name = Some(name.to_term().to_string());
        section.is_library = Some(function.author == Author::Library);
        describe(function, section);
    }
    sections
}

/// Below its heading, a function has a line for each label, instruction and terminator.
fn describe(function: &Function, section: &mut Section) {
    let labels = function.labels();
    let order = labels.order();
    let positions: SecondaryMap<BlockId, usize> = order.iter().copied().zip(0..).collect();
    let span_of = |operand| function.defining(operand).map_or(Span::NONE, |it| it.span);

    let mut spans = vec![Span::NONE];
    for block in order.iter().map(|&block| &function.blocks[block]) {
        let start = spans.len();
        spans.push(Span::NONE);
        spans.extend(block.instructions.iter().map(|&value| span_of(value.into())));
        spans.push(match block.terminator {
            Terminator::TailCall(_, span) => span,
            Terminator::Branch(operand, _) | Terminator::Return(operand) => span_of(operand),
            Terminator::Jump(_) | Terminator::Unreachable => Span::NONE,
        });
        let edges = block.terminator.edges().iter();
        let successors = edges.filter_map(|edge| positions.get(edge.target).copied()).collect();
        section.graph.push(GraphBlock::new(BlockText::Range(start..spans.len()), successors));
    }
    section.lines.iter_mut().zip(spans).for_each(|(line, span)| line.span = span);
}
