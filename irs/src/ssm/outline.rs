//! The routines of a listing with their control-flow graphs, for tools to show.

use super::{Instruction, Line, Opcode, Operand, Register};
use nanopass::{BlockText, GraphBlock, Section, Span, Symbol, TextLine};
use rustc_hash::FxHashMap;

pub(super) fn outline(memory: u32, statics: u32, lines: &[Line]) -> Vec<Section> {
    let heading = std::fmt::from_fn(|f| super::assembly::print(f, memory, statics, &[]));
    let routines = lines.split(|line| matches!(line, Line::Blank)).filter(|it| !it.is_empty());
    [Section::plain(&heading.to_string())].into_iter().chain(routines.map(routine)).collect()
}

fn routine(lines: &[Line]) -> Section {
    let text = |line: &Line| {
        TextLine::new(line.to_string(), line.instruction().map_or(Span::NONE, |it| it.span))
    };
    let mut section = Section::default();
    section.name = lines[0].label().map(|name| name.to_string());
    section.lines = lines.iter().map(text).collect();
    section.graph = graph(lines);
    section
}

/// A block starts at a label or after a jump, and may run on into the next.
fn graph(lines: &[Line]) -> Vec<GraphBlock> {
    let runs: Vec<_> =
        lines.chunk_by(|last, next| !jumps(last) && next.label().is_none()).collect();
    let labels: FxHashMap<Symbol, usize> =
        runs.iter().zip(0..).filter_map(|(run, at)| Some((run[0].label()?, at))).collect();
    let mut end = 0;
    let block = |(at, run): (usize, &&[Line])| {
        let (last, next) = (&run[run.len() - 1], Some(at + 1).filter(|&it| it < runs.len()));
        let target = |label| labels.get(&label).copied();
        let successors = match last.instruction().map(|it| (it.opcode, it.operands[0])) {
            Some((Opcode::Bra, Operand::Label(label))) => [target(label), None],
            Some((Opcode::Brt, Operand::Label(label))) => [target(label), next],
            Some((Opcode::Brf, Operand::Label(label))) => [next, target(label)],
            _ => [next.filter(|_| !jumps(last)), None],
        };
        end += run.len();
        let text = BlockText::Range(end - run.len()..end);
        GraphBlock::new(text, successors.into_iter().flatten().collect())
    };
    runs.iter().enumerate().map(block).collect()
}

fn jumps(line: &Line) -> bool {
    line.instruction().is_some_and(|Instruction { opcode, operands, .. }| match opcode {
        Opcode::Bra | Opcode::Brt | Opcode::Brf | Opcode::Ret | Opcode::Halt => true,
        Opcode::Str => operands[0] == Register::Pc.into(),
        _ => false,
    })
}
