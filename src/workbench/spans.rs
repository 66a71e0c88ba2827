//! IR text has no spans. This guesses them for a plug-in's answer in SSA.

use nanopass::{AnyIr, Span};
use nanopass_workbench::plugin::Unclaimed;
use rustc_hash::FxBuildHasher;
use splc_irs::ssa;
use std::hash::BuildHasher;

/// Gives the instructions of `new` the spans of those of `old` that look the same.
pub(super) fn in_ssa(old: &AnyIr, new: &AnyIr) -> Option<AnyIr> {
    let old = old.downcast_ref::<ssa::Program>()?;
    let mut new = new.downcast_ref::<ssa::Program>()?.clone();
    for (name, function) in &mut new.functions {
        let mut unclaimed = Unclaimed::default();
        if let Some(old) = old.functions.get(name) {
            each_instruction(&mut old.clone(), |span, look| unclaimed.offer(look, *span));
        }
        let mut latest = Span::NONE;
        each_instruction(function, |span, look| {
            latest = unclaimed.claim(look).unwrap_or(latest);
            *span = latest;
        });
    }
    Some(AnyIr::new(new))
}

/// Calls `action` on each span, with a hash of the operation and its constant operands.
fn each_instruction(function: &mut ssa::Function, mut action: impl FnMut(&mut Span, u64)) {
    let look = |operation, operands: &ssa::Operands| {
        let constants: Vec<_> = operands.iter().filter(|each| each.value().is_none()).collect();
        FxBuildHasher.hash_one((operation, constants))
    };
    for &block in ssa::Flow::of(function).order() {
        for value in function.blocks[block].instructions.clone() {
            let instruction = function.instruction_mut(value);
            action(&mut instruction.span, look(instruction.operation, &instruction.operands));
        }
        if let ssa::Terminator::TailCall(operands, span) = &mut function.blocks[block].terminator {
            action(span, look(splc_irs::Operation::Call, operands));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use nanopass::{FileId, Ir};

    #[test]
    fn an_instruction_keeps_its_span_when_others_come_before_it() {
        let program =
            |body| format!("(statics [] [] [] []) user function f {{ b0:\n{body}\nreturn 0 }}");
        let old = program("print-int 1\nprint-int 2");
        let parse = |text: &str, file| AnyIr::new(ssa::Program::parse(text, file).unwrap());
        let new = parse(&program("print-int 3\nprint-int 2"), Span::NONE.file);
        let new: ssa::Program = in_ssa(&parse(&old, FileId(0)), &new).unwrap().downcast().unwrap();
        let spans: Vec<_> = new.functions[0].instructions().map(|(_, each)| each.span).collect();
        assert!(spans[0].is_none());
        assert_eq!(spans[1].bytes().start, old.find("print-int 2").unwrap());
    }
}
