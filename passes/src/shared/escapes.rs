//! Escape analysis for parameters.

use nanopass::Symbol;
use rustc_hash::FxHashMap;
use splc_irs::Operation;
use splc_irs::ssa::{Function, Operand, Program, Terminator, Use, Uses, Value};

/// The most that a function does with one of its parameters, itself or through its direct calls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum ParameterUse {
    /// It reads unchanging fields at most. A copy of the record would do as well.
    #[default]
    Read,
    /// It also calls the record as a closure, which passes the record to its own code.
    Called,
    /// Anything else.
    Escapes,
}

/// A function, and the position of one of its parameters.
type Parameter = (Symbol, usize);

/// The [`ParameterUse`] of every parameter in a program.
pub struct ParameterUses(FxHashMap<Parameter, ParameterUse>);

impl ParameterUses {
    /// Analyses `program`.
    pub fn of(program: &Program) -> ParameterUses {
        let mut pending = Vec::new();
        let mut passed_from: FxHashMap<Parameter, Vec<Parameter>> = FxHashMap::default();
        for (&name, function) in &program.functions {
            let uses = Uses::of(function);
            for (position, &value) in function.parameters().iter().enumerate() {
                for place in uses.of_value(value) {
                    match classify(function, value, place) {
                        Finding::Use(kind) => pending.push(((name, position), kind)),
                        Finding::PassedTo(callee) => {
                            passed_from.entry(callee).or_default().push((name, position))
                        }
                    }
                }
            }
        }
        let mut found = FxHashMap::default();
        while let Some((parameter, kind)) = pending.pop() {
            let known: &mut ParameterUse = found.entry(parameter).or_default();
            if *known < kind {
                *known = kind;
                pending.extend(
                    passed_from.get(&parameter).into_iter().flatten().map(|&from| (from, kind)),
                );
            }
        }
        ParameterUses(found)
    }

    /// What `function` does with the parameter at `position`.
    pub fn get(&self, function: Symbol, position: usize) -> ParameterUse {
        self.0.get(&(function, position)).copied().unwrap_or_default()
    }
}

enum Finding {
    Use(ParameterUse),
    PassedTo(Parameter),
}

fn classify(function: &Function, value: Value, place: Use) -> Finding {
    let (operation, operands, index) = match place {
        Use::Instruction { user, index, .. } => {
            let user = function.instruction(user);
            (user.operation, &user.operands, index)
        }
        Use::Terminator { block, index } => match &function.blocks[block].terminator {
            Terminator::TailCall(operands, _) => (Operation::Call, operands, index),
            _ => return Finding::Use(ParameterUse::Escapes),
        },
        Use::Argument { .. } => return Finding::Use(ParameterUse::Escapes),
    };
    let is_own_code = |code| {
        let read = function.defining(code);
        read.is_some_and(|read| {
            matches!(read.operation, Operation::Field(0) | Operation::Code(_))
                && read.operands[0] == value.into()
        })
    };
    match (operation, operands[0], index) {
        (Operation::Field(_) | Operation::Code(_), ..) => Finding::Use(ParameterUse::Read),
        (Operation::Call, Operand::Address(callee), _) => Finding::PassedTo((callee, index - 1)),
        (Operation::Call, code, 1) if is_own_code(code) => Finding::Use(ParameterUse::Called),
        _ => Finding::Use(ParameterUse::Escapes),
    }
}
