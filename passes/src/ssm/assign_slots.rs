use super::support::colouring::Colouring;
use super::support::frame::{Frame, Heights};
use super::support::liveness::{Liveness, Step};
use nanopass::pass;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use splc_irs::stack::slots::{Block, Exit, ExitForm, Expr, Function, Program, Statement};
use splc_irs::stack::{Label, trees};
use std::cmp::Reverse;

/// Puts each variable in a slot of the frame, or in `MP`.
///
/// A frame has no fixed size. It grows when a value is left on top of it, and dead slots are
/// dropped only when that pays or when paths meet.
#[pass]
pub(super) fn assign_slots(program: trees::Program) -> Program {
    Program::new(program.statics, program.functions.into_iter().map(translate).collect())
}

/// A way into a block: the height of the frame, and how often it is taken.
type Arrival = (u32, u32);

fn translate(function: trees::Function) -> Function {
    let liveness = Liveness::of(&function);
    let colouring = Colouring::of(&function, &liveness);
    let mut is_loop = vec![false; function.blocks.len()];
    for block in &function.blocks {
        for target in block.exit.targets() {
            is_loop[target.index()] |= target <= block.label;
        }
    }

    let mut arrivals = vec![SmallVec::<[Arrival; 2]>::new(); function.blocks.len()];
    let (mut blocks, mut final_heights) = (Vec::new(), Vec::new());
    for (index, block) in function.blocks.into_iter().enumerate() {
        let first = liveness.first_step(index);
        let needed = colouring.height(first.reading());
        let height = match index {
            0 => function.arity + 1,
            _ if is_loop[index] => needed,
            _ => most_frequent(&mut arrivals[index]).max(needed),
        };
        let (block, final_height) = translate_block(block, height, first, &colouring);
        for target in block.exit.targets() {
            arrivals[target.index()].push((final_height, block.weight));
        }
        blocks.push(block);
        final_heights.push(final_height);
    }
    adjust_edges(&mut blocks, &final_heights);
    Function::new(function.name, function.author, function.arity, function.has_result, blocks)
}

fn most_frequent(arrivals: &mut [Arrival]) -> u32 {
    arrivals.sort_unstable();
    let total = |same: &[Arrival]| same.iter().map(|&(_, weight)| u64::from(weight)).sum::<u64>();
    let by_height = arrivals.chunk_by(|one, other| one.0 == other.0);
    by_height.min_by_key(|same| Reverse(total(same))).map_or(0, |same| same[0].0)
}

/// Also gives the height at which the block ends.
fn translate_block(
    block: trees::Block,
    height: u32,
    first: Step,
    colouring: &Colouring,
) -> (Block, u32) {
    let needs = |position: usize| {
        let step = Step(first.0 + position as u32);
        Heights {
            before: colouring.height(step.reading()),
            after: colouring.height(step.working()),
        }
    };
    let mut frame = Frame { height, statements: Vec::with_capacity(block.statements.len()) };
    let last = block.statements.len();
    for (position, statement) in block.statements.into_iter().enumerate() {
        match *statement.form {
            trees::StatementForm::Assign { targets, values } => {
                let places = targets.into_iter().map(|target| colouring.place(target));
                let values = values.into_iter().map(|value| expr(value, colouring));
                frame.assign(places.zip(values).collect(), needs(position), statement.span);
            }
            trees::StatementForm::Perform { effect } => {
                let mut effect = expr(effect, colouring);
                frame.prepare_operands(std::slice::from_mut(&mut effect), needs(position));
                frame.statements.push(Statement::perform(effect).at(statement.span));
            }
        }
    }
    let mut exit = exit(block.exit, colouring);
    let mut needs = needs(last);
    if let ExitForm::TailCall { operands } = &*exit.form
        && operands.last().is_some_and(|function| function.as_address().is_none())
    {
        // The return address has to go between the arguments and the function.
        needs.after = u32::MAX / 2;
    }
    if !exit.values().is_empty() {
        frame.prepare_operands(exit.values_mut(), needs);
    }
    (Block::new(block.label, block.weight, height, frame.statements, exit), frame.height)
}

fn exit(exit: trees::Exit, colouring: &Colouring) -> Exit {
    let expr = |value| expr(value, colouring);
    let translated = match *exit.form {
        trees::ExitForm::Jump { target } => Exit::jump(target),
        trees::ExitForm::Branch { test, then, otherwise } => {
            Exit::branch(expr(test), then, otherwise)
        }
        trees::ExitForm::Return { value } => Exit::return_(value.map(expr)),
        trees::ExitForm::TailCall { operands } => {
            Exit::tail_call(operands.into_iter().map(expr).collect())
        }
        trees::ExitForm::Unreachable => Exit::unreachable(),
    };
    translated.at(exit.span)
}

fn expr(tree: trees::Expr, colouring: &Colouring) -> Expr {
    let translated = match *tree.form {
        trees::ExprForm::Word { value } => Expr::word(value),
        trees::ExprForm::Local { variable } => Expr::local(colouring.place(variable)),
        trees::ExprForm::Address { name } => Expr::address(name),
        trees::ExprForm::Apply { operation, operands } => {
            Expr::apply(operation, operands.into_iter().map(|each| expr(each, colouring)).collect())
        }
    };
    translated.at(tree.span)
}

/// Resizes the frame on each edge that would bring its target the wrong height.
fn adjust_edges(blocks: &mut Vec<Block>, final_heights: &[u32]) {
    let mut adapters: FxHashMap<(Label, u32), Label> = FxHashMap::default();
    for (index, &height) in final_heights.iter().enumerate() {
        let targets = blocks[index].exit.targets();
        for (position, &target) in targets.iter().enumerate() {
            let Block { height: expected, weight, .. } = blocks[target.index()];
            if height == expected {
                continue;
            }
            if targets.len() == 1 {
                blocks[index].statements.push(Statement::resize(expected));
                continue;
            }
            let adapter = *adapters.entry((target, height)).or_insert_with(|| {
                let label = Label(blocks.len() as u32);
                blocks.push(Block::new(
                    label,
                    0,
                    height,
                    vec![Statement::resize(expected)],
                    Exit::jump(target),
                ));
                label
            });
            let share = blocks[adapter.index()].weight.saturating_add(blocks[index].weight);
            blocks[adapter.index()].weight = share.min(weight);
            *blocks[index].exit.targets_mut()[position] = adapter;
        }
    }
}
