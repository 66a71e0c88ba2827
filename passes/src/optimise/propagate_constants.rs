//! Wegman and Zadeck's sparse conditional constant propagation.
//!
//! Everything starts out unreached, and is believed to be constant until that is disproved. So a
//! variable is found constant even if only a branch that its constancy rules out would change it.

use super::algebra::evaluate;
use nanopass::pass;
use slotmap::SecondaryMap;
use splc_irs::ssa::{
    BlockId, Function, Operand, Program, Substitution, Terminator, Use, Uses, Value,
};

/// Replaces the values that are the same constant on every path that can run.
#[pass]
pub(super) fn propagate_constants(program: &mut Program) {
    for function in program.functions.values_mut() {
        let Solver { states, taken, .. } = Solver::solve(function);
        for (block, taken) in &taken {
            let terminator = &mut function.blocks[block].terminator;
            if let (Terminator::Branch(_, edges), &[then, otherwise]) = (&*terminator, taken)
                && then != otherwise
            {
                *terminator = Terminator::Jump(edges[usize::from(otherwise)].clone());
            }
        }
        function.blocks.retain(|block, _| taken.contains_key(block));
        let mut substitution = Substitution::default();
        for (value, &state) in &states {
            if let State::Constant(constant) = state {
                substitution.replace(value, constant);
            }
        }
        substitution.apply(function);
    }
}

/// What a reached value is. It can only change from the first to the second.
#[derive(Clone, Copy, PartialEq)]
enum State {
    Constant(Operand),
    Varying,
}

struct Solver<'a> {
    function: &'a Function,
    states: SecondaryMap<Value, State>,
    /// For each block that can run, which of its edges can.
    taken: SecondaryMap<BlockId, [bool; 2]>,
    new_blocks: Vec<BlockId>,
    /// Values that were constant when their users last looked.
    lowered: Vec<Value>,
}

impl<'a> Solver<'a> {
    fn solve(function: &'a Function) -> Solver<'a> {
        let mut solver = Solver {
            function,
            states: SecondaryMap::with_capacity(function.values.capacity()),
            taken: SecondaryMap::from_iter([(function.entry, [false; 2])]),
            new_blocks: vec![function.entry],
            lowered: Vec::new(),
        };
        function.parameters().iter().for_each(|&parameter| solver.meet(parameter, State::Varying));
        // Most functions have no loop over a constant start, and never need this.
        let mut uses = None;
        let mut stale = Vec::new();
        loop {
            // Blocks go first, so that a user in a block that can run has been evaluated once.
            if let Some(block) = solver.new_blocks.pop() {
                function.blocks[block]
                    .instructions
                    .iter()
                    .for_each(|&value| solver.evaluate(value));
                solver.leave(block);
            } else if let Some(place) = stale.pop() {
                // One at a time, since a branch may lead to a block that holds the next.
                solver.revisit(place);
            } else if let Some(value) = solver.lowered.pop() {
                stale.extend(uses.get_or_insert_with(|| Uses::of(function)).of_value(value));
            } else {
                return solver;
            }
        }
    }

    fn revisit(&mut self, place: Use) {
        match place {
            Use::Instruction { block, user, .. } if self.taken.contains_key(block) => {
                self.evaluate(user)
            }
            Use::Terminator { block, .. } if self.taken.contains_key(block) => self.leave(block),
            Use::Argument { block, edge, parameter }
                if self.taken.get(block).is_some_and(|it| it[edge]) =>
            {
                self.meet(parameter, State::Varying);
            }
            _ => {}
        }
    }

    fn evaluate(&mut self, value: Value) {
        let word = |operand| match self.state(operand) {
            State::Constant(Operand::Word(word)) => Some(word),
            _ => None,
        };
        let result = evaluate(self.function.instruction(value), word);
        self.meet(
            value,
            result.map_or(State::Varying, |word| State::Constant(Operand::Word(word))),
        );
    }

    /// Follows the edges of `block` that have become possible.
    fn leave(&mut self, block: BlockId) {
        let terminator = &self.function.blocks[block].terminator;
        let ruled_out = match terminator.own_operands().first().map(|&it| self.state(it)) {
            Some(State::Constant(condition)) => condition.truth().map(usize::from),
            _ => None,
        };
        for (index, edge) in terminator.edges().iter().enumerate() {
            if ruled_out == Some(index) || std::mem::replace(&mut self.taken[block][index], true) {
                continue;
            }
            let parameters = &self.function.blocks[edge.target].parameters;
            for (&parameter, &argument) in parameters.iter().zip(&edge.arguments) {
                self.meet(parameter, self.state(argument));
            }
            if !self.taken.contains_key(edge.target) {
                self.taken.insert(edge.target, [false; 2]);
                self.new_blocks.push(edge.target);
            }
        }
    }

    fn meet(&mut self, value: Value, new: State) {
        match self.states.get(value) {
            None => _ = self.states.insert(value, new),
            Some(&old @ State::Constant(_)) if old != new => {
                self.states[value] = State::Varying;
                self.lowered.push(value);
            }
            Some(_) => {}
        }
    }

    /// A definition dominates its uses, so it has a state by the time that one is reached.
    fn state(&self, operand: Operand) -> State {
        operand.value().map_or(State::Constant(operand), |value| self.states[value])
    }
}
