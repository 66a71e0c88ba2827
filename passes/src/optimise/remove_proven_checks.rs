//! A walk over the dominator tree collects facts: that a value is zero, or is not. They come from
//! the branches taken and the checks passed on the way down.
//!
//! A block's parameter is not zero if none of its arguments is. In a loop that depends on the
//! parameter itself, so such questions are left open during the walk, and settled together after it.

use nanopass::pass;
use slotmap::SecondaryMap;
use splc_irs::ssa::{
    BlockId, Dominators, Flow, Function, Operand, Program, Terminator, TreeStep, Value,
};
use splc_irs::{Binary, Operation, truth};

/// Removes the checks that must pass, such as that of `xs.hd` after `!isEmpty(xs)`, and decides the
/// branches that repeat an earlier test.
#[pass]
pub(super) fn remove_proven_checks(program: &mut Program) {
    program.functions.values_mut().for_each(remove_proven_checks_in);
}

fn remove_proven_checks_in(function: &mut Function) {
    let flow = Flow::of(function);
    let mut prover = Prover {
        function,
        findings: Findings::default(),
        facts: SecondaryMap::new(),
        learnt: Vec::new(),
    };
    let mut marks = Vec::new();
    for &step in Dominators::of(&flow).walk() {
        match step {
            TreeStep::Enter(block) => {
                marks.push(prover.learnt.len());
                prover.enter(block, &flow);
            }
            TreeStep::Leave(_) => prover.forget(marks.pop().unwrap_or(0)),
        }
    }

    let Findings { checks, branches, arguments } = prover.findings;
    let may_be_zero = settle(function, &arguments);
    let decide = |answer| match answer {
        Answer::Known(holds) => Some(holds),
        Answer::AsFor(parameter) if !may_be_zero.contains_key(parameter) => Some(true),
        _ => None,
    };
    for (block, answer) in branches {
        if let (Terminator::Branch(condition, _), Some(holds)) =
            (&mut function.blocks[block].terminator, decide(answer))
        {
            *condition = Operand::Word(truth(holds));
        }
    }
    function.retain_values(|value| {
        checks.get(value).is_none_or(|&answer| decide(answer) != Some(true))
    });
}

/// Whether an operand passes a test.
#[derive(Clone, Copy)]
enum Answer {
    Known(bool),
    /// It does if this parameter never is zero.
    AsFor(Value),
    Unknown,
}

#[derive(Default)]
struct Findings {
    checks: SecondaryMap<Value, Answer>,
    branches: Vec<(BlockId, Answer)>,
    /// Each argument, under the parameter that it is for.
    arguments: Vec<(Value, Answer)>,
}

struct Prover<'a> {
    function: &'a Function,
    findings: Findings,
    facts: SecondaryMap<Value, bool>,
    learnt: Vec<Value>,
}

impl Prover<'_> {
    fn enter(&mut self, block: BlockId, flow: &Flow) {
        let function = self.function;
        if let &[source] = flow.predecessors(block)
            && let Terminator::Branch(condition, [then, _]) = &function.blocks[source].terminator
        {
            self.learn(*condition, then.target == block);
        }
        for (value, instruction) in function.instructions_in(block) {
            if let Operation::Require(_) = instruction.operation {
                self.findings.checks.insert(value, self.ask(instruction.operands[0]));
                self.learn(instruction.operands[0], true);
            }
        }
        let terminator = &function.blocks[block].terminator;
        let condition = terminator.own_operands().first().copied();
        self.findings.branches.extend(condition.map(|condition| (block, self.ask(condition))));
        for (edge, holds) in terminator.edges().iter().zip([true, false]) {
            let mark = self.learnt.len();
            condition.into_iter().for_each(|condition| self.learn(condition, holds));
            for (&parameter, &argument) in
                function.blocks[edge.target].parameters.iter().zip(&edge.arguments)
            {
                self.findings.arguments.push((parameter, self.ask(argument)));
            }
            self.forget(mark);
        }
    }

    fn learn(&mut self, condition: Operand, holds: bool) {
        self.note(condition, holds);
        let Some((operator, left, right)) =
            self.function.defining(condition).and_then(|it| it.as_binary())
        else {
            return;
        };
        // If a comparison would have gone the other way with zero for an operand, that is not zero.
        let excludes =
            |left, right| operator.apply(left, right).is_some_and(|result| (result != 0) != holds);
        match (left, right) {
            (_, Operand::Word(constant)) if excludes(0, constant) => self.note(left, true),
            (Operand::Word(constant), _) if excludes(constant, 0) => self.note(right, true),
            _ if operator == Binary::And && holds => {
                [left, right].into_iter().for_each(|it| self.note(it, true))
            }
            _ => {}
        }
    }

    fn note(&mut self, operand: Operand, holds: bool) {
        if let Some(value) = operand.value().filter(|&value| !self.facts.contains_key(value)) {
            self.facts.insert(value, holds);
            self.learnt.push(value);
        }
    }

    fn forget(&mut self, mark: usize) {
        self.learnt.drain(mark..).for_each(|value| _ = self.facts.remove(value));
    }

    fn ask(&self, operand: Operand) -> Answer {
        let Some(value) = operand.value() else {
            return Answer::Known(operand != Operand::Word(0));
        };
        match (self.facts.get(value), self.function.defining(operand)) {
            (Some(&holds), _) => Answer::Known(holds),
            (None, None) => Answer::AsFor(value),
            (None, Some(instruction)) if instruction.operation == Operation::Allocate => {
                Answer::Known(true)
            }
            (None, Some(_)) => Answer::Unknown,
        }
    }
}

/// The parameters that may be zero.
fn settle(function: &Function, arguments: &[(Value, Answer)]) -> SecondaryMap<Value, ()> {
    let mut pending = function.parameters().to_vec();
    let mut passed_on: SecondaryMap<Value, Vec<Value>> = SecondaryMap::new();
    for &(parameter, answer) in arguments {
        match answer {
            Answer::Known(true) => {}
            Answer::AsFor(other) => {
                passed_on.entry(other).expect("the value exists").or_default().push(parameter)
            }
            Answer::Known(false) | Answer::Unknown => pending.push(parameter),
        }
    }
    let mut may_be_zero = SecondaryMap::new();
    while let Some(parameter) = pending.pop() {
        may_be_zero.insert(parameter, ());
        pending.extend(passed_on.remove(parameter).into_iter().flatten());
    }
    may_be_zero
}
