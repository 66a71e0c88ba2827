//! *Tail recursion modulo cons.* In
//!
//! ```text
//! append(xs, ys) { if (isEmpty(xs)) return ys; return xs.hd : append(xs.tl, ys); }
//! ```
//!
//! all that follows the recursive call is the making of a cell. So the cell can be made first, with a
//! hole for its tail, and the call becomes a jump. Each result then fills the last cell's hole, and
//! the function returns the first cell. While there is no cell yet, both are zero.

use super::Budget;
use super::clean_control_flow::clean_control_flow_in;
use nanopass::{Context, Span, Symbol, pass};
use splc_irs::ssa::{Assignments, BlockId, Edge, Function, Operand, Program, Terminator, Value};
use splc_irs::{Effects, Heap, Operation};

/// The field of a cell that holds the rest of a list.
const TAIL: usize = 1;

/// Turns `return x : f(..)` in `f` into a loop that builds the list from its front.
#[pass]
pub(super) fn build_lists_in_order(program: &mut Program, context: &Context) {
    // Objects have fields that never change, and the collector may move them.
    if program.statics.heap() != Heap::Cells || !Budget::reaches(context, 1) {
        return;
    }
    for (&name, function) in &mut program.functions {
        let sites: Vec<Site> =
            function.blocks.keys().filter_map(|block| site(name, function, block)).collect();
        let exits: Vec<BlockId> = (function.blocks.iter())
            .filter(|(_, it)| {
                matches!(it.terminator, Terminator::Return(_) | Terminator::TailCall(..))
            })
            .map(|(block, _)| block)
            .filter(|&block| sites.iter().all(|site| site.block != block))
            .collect();
        // With no base case, the report of a full stack says more than that of a full heap.
        if !sites.is_empty() && !exits.is_empty() {
            rewrite(function, sites, exits);
        }
    }
}

/// A block that returns a chain of new cells, which ends in the result of a recursive `call`.
struct Site {
    block: BlockId,
    call: Value,
    first: Value,
    last: Value,
}

fn site(name: Symbol, function: &Function, block: BlockId) -> Option<Site> {
    let Terminator::Return(Operand::Value(first)) = function.blocks[block].terminator else {
        return None;
    };
    // What follows the call will come before it, so it must not depend on the call in any way.
    let stays_put = |effects: Effects| !effects.is_repeatable() && effects != Effects::ALLOCATES;
    let (call, instruction) =
        function.instructions_in(block).rev().find(|(_, each)| stays_put(each.effects()))?;
    if instruction.operation != Operation::Call || instruction.operands[0] != Operand::Address(name)
    {
        return None;
    }
    let mut uses = rustc_hash::FxHashMap::<Operand, usize>::default();
    function.operands_in(block).for_each(|operand| *uses.entry(operand).or_default() += 1);
    let mut last = first;
    loop {
        // A closure starts with its code, and other passes take its fields to be constant.
        let is_cell = |operands: &[Operand]| operands.len() == 2 && operands[0].address().is_none();
        let cell = function.defining(last.into())?;
        let is_cell = cell.operation == Operation::Allocate && is_cell(&cell.operands);
        let tail = is_cell.then(|| cell.operands[TAIL].value())??;
        if uses.get(&last.into()) != Some(&1) || uses.get(&tail.into()) != Some(&1) {
            return None;
        }
        if tail == call {
            return Some(Site { block, call, first, last });
        }
        last = tail;
    }
}

fn rewrite(function: &mut Function, sites: Vec<Site>, exits: Vec<BlockId>) {
    let start = function.add_entry();
    let mut assignments = Assignments::default();
    let [front, back] =
        ["front", "back"].map(|it| assignments.add_named_variable(function, it.into()));
    for variable in [front, back] {
        assignments.assign(function.entry, 0, variable, Operand::Word(0));
    }
    let fill_hole = |function: &mut Function, block, tail: Operand| {
        function.append(block, Operation::Store(TAIL as u32), &[tail, back.into()], Span::NONE);
    };

    for Site { block, call, first, last } in sites {
        let (arguments, span) = {
            let call = function.instruction(call);
            (call.operands[1..].to_vec(), call.span)
        };
        function.add_loop_span(span);
        function.blocks[block].instructions.retain(|&value| value != call);
        function.instruction_mut(last).operands[TAIL] = Operand::Word(0);
        let ([later, at_first], next) = (fork(function, block, back), function.add_block());
        fill_hole(function, later, first.into());
        assignments.assign(at_first, 0, front, first.into());
        assignments.assign(next, 0, back, last.into());
        for way in [later, at_first] {
            function.blocks[way].terminator = Terminator::jump(next, Vec::new());
        }
        function.blocks[next].terminator = Terminator::jump(start, arguments);
    }
    for block in exits {
        let exit = function.blocks[block].terminator.clone();
        // A hole is an empty list already.
        if exit == Terminator::Return(Operand::Word(0)) {
            function.blocks[block].terminator = Terminator::Return(front.into());
            continue;
        }
        let [later, at_first] = fork(function, block, back);
        let result = match &exit {
            Terminator::TailCall(call, span) => {
                function.append(later, Operation::Call, call, *span).into()
            }
            _ => exit.own_operands()[0],
        };
        fill_hole(function, later, result);
        function.blocks[later].terminator = Terminator::Return(front.into());
        function.blocks[at_first].terminator = exit;
    }
    assignments.resolve(function);
    clean_control_flow_in(function);
}

/// Ends `block` in a choice of two new ones: the first if `test` is not zero.
fn fork(function: &mut Function, block: BlockId, test: Value) -> [BlockId; 2] {
    let ways = [function.add_block(), function.add_block()];
    let edges = ways.map(|target| Edge { target, arguments: Vec::new() });
    function.blocks[block].terminator = Terminator::Branch(test.into(), edges);
    ways
}
