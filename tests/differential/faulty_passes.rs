//! Passes with the mistakes that people make. Generated programs must catch every one.

use nanopass::{AnyIr, Ir, IrKind, Pass, Pipeline};
use proptest::strategy::ValueTree;
use splc::check::{Text, Verdict, check};
use splc::generate::{Dialect, Program, programs};
use splc::{Compiler, Language};
use splc_irs::middle::core::{self, Expr, ExprForm, VisitMut};
use splc_irs::ssa::{self, Flow, Function, Instruction, Operand, Substitution, Terminator, Value};
use splc_irs::{Binary, Operation, TRUE};
use splc_passes::Options;
use std::collections::HashMap;

/// The passes on `core` go before this one.
const FIRST_ON_CORE: &str = "guard-divisions";
/// Those on `ssa` go before this one, when inlining has brought things together.
pub(super) const AFTER_INLINING: &str = "accumulate-recursion";

/// The search stops as soon as every pass has been caught.
const PROGRAMS: u64 = 200;

#[test]
fn generated_programs_catch_each_faulty_pass_and_the_check_names_it() {
    let mut uncaught = vec![
        on_core("evaluate-both-sides", evaluate_both_sides),
        on_core("evaluate-right-to-left", evaluate_right_to_left),
        on_core("test-loops-at-the-bottom", test_loops_at_the_bottom),
        on_core("zero-times-anything", zero_times_anything),
        on_ssa("copy-phis-in-sequence", copy_phis_in_sequence),
        on_ssa("sink-loads-past-stores", sink_loads_past_stores),
        on_ssa("shift-for-division", shift_for_division),
        on_ssa("mask-for-remainder", mask_for_remainder),
        on_ssa("cancel-multiplication", cancel_multiplication),
        on_ssa("assume-no-overflow", assume_no_overflow),
        on_ssa("commute-subtraction", commute_subtraction),
        on_ssa("invert-less-to-greater", invert_less_to_greater),
        on_ssa("share-allocations", |it| reuse(it, |op| op == Operation::Allocate)),
        on_ssa("cache-globals", |it| reuse(it, |op| matches!(op, Operation::ReadGlobal(_)))),
        on_ssa("drop-unused-checks", drop_unused_checks),
        on_ssa("drop-unused-calls", drop_unused_calls),
        on_ssa("reuse-without-dominance", reuse_without_dominance),
    ];
    for number in 0..PROGRAMS {
        let program = programs(Dialect::Spl).numbered(number).current();
        let stages = [FIRST_ON_CORE, AFTER_INLINING].map(|pass| compile_until(&program, pass));
        for faulty in uncaught.extract_if(.., |faulty| goes_wrong(faulty, &stages)) {
            let verdict = program.check(&compiler_with(&faulty), Text::Trust);
            assert_eq!(verdict.finding().map(|finding| &*finding.pass), Some(faulty.name()));
            println!("program {number} catches {}", faulty.name());
        }
        if uncaught.is_empty() {
            return;
        }
    }
    panic!("nothing catches {uncaught:?}");
}

/// The whole compiler, with `faulty` in it.
pub(super) fn compiler_with(faulty: &Pass) -> Compiler {
    let mut compiler = Compiler::new(Language::Spl, Options::default());
    let is_on_ssa = faulty.input() == IrKind::of::<ssa::Program>();
    let next = if is_on_ssa { AFTER_INLINING } else { FIRST_ON_CORE };
    compiler.pipeline.insert_before(next, [faulty.clone()]).unwrap();
    compiler
}

pub(super) fn compile_until(program: &Program, name: &str) -> AnyIr {
    let whole = Compiler::new(program.language, Options::default()).pipeline;
    let passes = whole.passes().iter().take_while(|pass| pass.name() != name).cloned();
    let compiler = Compiler::of(Pipeline::new(passes), Options::default());
    compiler.compile(program.read().unwrap(), &mut ()).unwrap()
}

fn goes_wrong(faulty: &Pass, stages: &[AnyIr]) -> bool {
    let program = stages.iter().find(|stage| stage.kind() == faulty.input()).unwrap();
    check_alone(faulty, program).finding().is_some()
}

/// Checks one pass, which is much quicker than checking the whole compiler.
pub(super) fn check_alone(pass: &Pass, program: &AnyIr) -> Verdict {
    let compiler = Compiler::of(Pipeline::new([pass.clone()]), Options::default());
    check(&compiler, program.clone(), &Program::input(), Text::Trust)
}

fn in_place<T: Ir>(name: &str, change: impl Fn(&mut T) + Send + Sync + 'static) -> Pass {
    Pass::new(name, "", (IrKind::of::<T>(), IrKind::of::<T>()), move |program, _| {
        let mut program = program.downcast()?;
        change(&mut program);
        Ok(AnyIr::new(program))
    })
}

fn on_core(name: &str, rewrite: fn(&mut Expr)) -> Pass {
    struct Rewriter(fn(&mut Expr));
    impl VisitMut for Rewriter {
        fn visit_expr(&mut self, expr: &mut Expr) {
            core::walk_expr_mut(self, expr);
            self.0(expr);
        }
    }
    in_place(name, move |program: &mut core::Program| Rewriter(rewrite).visit_program(program))
}

pub(super) fn on_ssa(name: &str, change: impl Fn(&mut Function) + Send + Sync + 'static) -> Pass {
    in_place(name, move |it: &mut ssa::Program| it.functions.values_mut().for_each(&change))
}

fn evaluate_both_sides(expr: &mut Expr) {
    if let ExprForm::And { left, right } = *expr.form.clone() {
        *expr = Expr::primitive(Binary::And.into(), vec![left, right]);
    }
}

fn evaluate_right_to_left(expr: &mut Expr) {
    if let ExprForm::Primitive { operation: Operation::Binary(Binary::Add), operands } =
        &mut *expr.form
    {
        operands.reverse();
    }
}

/// Turns `while` into `do while` without a first test, in the loops that count down to zero.
fn test_loops_at_the_bottom(expr: &mut Expr) {
    if let ExprForm::While { test, body } = &*expr.form
        && let ExprForm::Primitive { operation: Operation::Binary(Binary::Greater), .. } =
            *test.form
    {
        *expr = Expr::block(vec![body.clone(), expr.clone()]);
    }
}

/// Drops the other operand, and any call in it.
fn zero_times_anything(expr: &mut Expr) {
    if let ExprForm::Primitive { operation: Operation::Binary(Binary::Multiply), operands } =
        &*expr.form
        && operands.iter().any(|operand| matches!(*operand.form, ExprForm::Word { value: 0 }))
    {
        *expr = Expr::word(0);
    }
}

/// A later copy sees what an earlier one has already put in a parameter.
pub(super) fn copy_phis_in_sequence(function: &mut Function) {
    let before = function.blocks.clone();
    for edge in function.blocks.values_mut().flat_map(|block| block.terminator.edges_mut()) {
        for (index, &parameter) in before[edge.target].parameters.iter().enumerate() {
            let new = edge.arguments[index];
            let later = edge.arguments[index + 1..].iter_mut();
            later.filter(|later| **later == parameter.into()).for_each(|later| *later = new);
        }
    }
}

/// Moves each load down to its first use.
fn sink_loads_past_stores(function: &mut Function) {
    for block in function.blocks.keys().collect::<Vec<_>>() {
        let mut order = function.blocks[block].instructions.clone();
        for index in 1..order.len() {
            let [load, next] = [order[index - 1], order[index]].map(|it| function.instruction(it));
            let is_used = next.operands.contains(&order[index - 1].into());
            if matches!(load.operation, Operation::Load(_)) && !is_used {
                order.swap(index - 1, index);
            }
        }
        function.blocks[block].instructions = order;
    }
}

/// Right only if the dividend is not negative.
pub(super) fn shift_for_division(function: &mut Function) {
    rewrite(function, |_, operator, left, right| match (operator, right) {
        (Binary::Divide, Operand::Word(divisor @ (2 | 4 | 8))) => {
            Some((Binary::ShiftRight, left, Operand::Word(divisor.ilog2() as i32)))
        }
        _ => None,
    });
}

/// Right only if the dividend is not negative.
fn mask_for_remainder(function: &mut Function) {
    rewrite(function, |_, operator, left, right| match (operator, right) {
        (Binary::Remainder, Operand::Word(divisor @ (2 | 4 | 8))) => {
            Some((Binary::And, left, Operand::Word(divisor - 1)))
        }
        _ => None,
    });
}

/// Takes `x * n / n` for `x`, though the product may have wrapped.
fn cancel_multiplication(function: &mut Function) {
    rewrite(function, |function, operator, left, right| {
        let (inner, factor, other) = function.defining(left)?.as_binary()?;
        ((operator, inner, other) == (Binary::Divide, Binary::Multiply, right)).then_some((
            Binary::Add,
            factor,
            Operand::Word(0),
        ))
    });
}

/// Takes `x < x + 1` to be true.
fn assume_no_overflow(function: &mut Function) {
    rewrite(function, |function, operator, left, right| {
        let (inner, base, step) = function.defining(right)?.as_binary()?;
        ((operator, inner, base, step) == (Binary::Less, Binary::Add, left, Operand::Word(1)))
            .then_some((Binary::Add, Operand::Word(TRUE), Operand::Word(0)))
    });
}

/// Moves constants to the right, as one may for a sum.
fn commute_subtraction(function: &mut Function) {
    rewrite(function, |_, operator, left, right| {
        (operator == Binary::Subtract && left.value().is_none()).then_some((operator, right, left))
    });
}

/// Exchanges the arms of a branch, and forgets that the operands may be equal.
fn invert_less_to_greater(function: &mut Function) {
    for block in function.blocks.keys().collect::<Vec<_>>() {
        if let Terminator::Branch(test, [then, otherwise]) =
            function.blocks[block].terminator.clone()
            && let Some((Binary::Less, left, right)) =
                function.defining(test).and_then(Instruction::as_binary)
        {
            let test = function.append(block, Binary::Greater, &[left, right], Default::default());
            function.blocks[block].terminator = Terminator::Branch(test.into(), [otherwise, then]);
        }
    }
}

/// Local value numbering, for operations that are not pure.
fn reuse(function: &mut Function, is_reused: fn(Operation) -> bool) {
    let mut substitution = Substitution::default();
    for block in function.blocks.keys() {
        let candidates = function.instructions_in(block).filter(|(_, it)| is_reused(it.operation));
        number(candidates, &mut substitution);
    }
    substitution.apply(function);
}

/// Value numbering in which an earlier block counts even if it does not dominate.
fn reuse_without_dominance(function: &mut Function) {
    let (flow, mut substitution) = (Flow::of(function), Substitution::default());
    let instructions = flow.order().iter().flat_map(|&block| function.instructions_in(block));
    number(instructions.filter(|(_, it)| it.as_binary().is_some()), &mut substitution);
    substitution.apply(function);
}

fn number<'a>(all: impl Iterator<Item = (Value, &'a Instruction)>, result: &mut Substitution) {
    let mut seen = HashMap::new();
    for (value, Instruction { operation, operands, .. }) in all {
        result.replace(value, (*seen.entry((operation, operands)).or_insert(value)).into());
    }
}

/// Drops the check of a list or a divisor if no load or division is left to rely on it.
fn drop_unused_checks(function: &mut Function) {
    let uses = function.use_counts();
    let is_unused = |operand: Operand| operand.value().is_some_and(|value| uses[value] == 1);
    let checks =
        function.instructions().filter(|(_, it)| matches!(it.operation, Operation::Require(_)));
    let unused: Vec<Value> =
        checks.filter(|(_, it)| is_unused(it.operands[0])).map(|it| it.0).collect();
    function.retain_values(|value| !unused.contains(&value));
}

/// Dead code elimination that takes calls to be pure.
fn drop_unused_calls(function: &mut Function) {
    let uses = function.use_counts();
    let calls = function.instructions().filter(|(_, it)| it.operation == Operation::Call);
    let unused: Vec<Value> = calls.map(|it| it.0).filter(|&it| !uses.contains_key(it)).collect();
    function.retain_values(|value| !unused.contains(&value));
}

type Computation = (Binary, Operand, Operand);

fn rewrite(
    function: &mut Function,
    rule: fn(&Function, Binary, Operand, Operand) -> Option<Computation>,
) {
    let binaries = function.instructions().filter_map(|(value, it)| Some((value, it.as_binary()?)));
    let changes: Vec<_> = binaries
        .filter_map(|(value, (operator, left, right))| {
            Some((value, rule(function, operator, left, right)?))
        })
        .collect();
    for (value, (operator, left, right)) in changes {
        let instruction = function.instruction_mut(value);
        (instruction.operation, instruction.operands) = (operator.into(), [left, right].into());
    }
}
