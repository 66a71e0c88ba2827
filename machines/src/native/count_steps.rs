use super::Cranelift;
use super::host::State;
use super::traps::STEP_LIMIT;
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, Function, InstBuilder, MemFlagsData};
use rustc_hash::FxHashSet;

/// Makes every call and every turn of a loop take one of the steps that the host has granted.
pub(super) fn count_steps(mut program: Cranelift) -> Cranelift {
    for (position, function) in program.functions.iter_mut().enumerate() {
        // The entry runs once, and cannot reach the state until it has set the base.
        if position != program.entry {
            for block in repeated_blocks(&function.body) {
                take_step(FuncCursor::new(&mut function.body).at_first_inst(block));
            }
        }
    }
    program
}

/// The first block, and those that are jumped back to. Every cycle goes through one of them.
fn repeated_blocks(function: &Function) -> Vec<Block> {
    let mut repeated = Vec::from_iter(function.layout.entry_block());
    let mut passed = FxHashSet::default();
    for block in &function.layout {
        passed.insert(block);
        repeated.extend(function.block_successors(block).filter(|target| passed.contains(target)));
    }
    repeated.sort();
    repeated.dedup();
    repeated
}

fn take_step(mut cursor: FuncCursor) {
    if let Some(first) = cursor.current_inst() {
        cursor.use_srcloc(first);
    }
    let base = cursor.ins().get_pinned_reg(I64);
    let steps = cursor.ins().load(I64, MemFlagsData::trusted(), base, State::STEPS);
    cursor.ins().trapz(steps, STEP_LIMIT);
    let fewer = cursor.ins().iadd_imm_s(steps, -1);
    cursor.ins().store(MemFlagsData::trusted(), fewer, base, State::STEPS);
}
