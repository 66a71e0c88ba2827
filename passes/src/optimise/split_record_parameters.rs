//! Passing a record to a block ties the argument and the parameter into one *web*. If a web is fed
//! by allocations alone, and its members are only ever read, nothing can tell its records from
//! their fields.

use super::remove_dead_code::remove_dead_code_in;
use nanopass::pass;
use slotmap::SecondaryMap;
use splc_irs::Operation::{Allocate, Field, Load, Require};
use splc_irs::ssa::{Function, Operand, Operands, Program, Substitution, Use, Uses, Value};

/// How deep records within records are taken apart.
const MAX_NESTING: usize = 3;

/// Passes the fields of a record round a loop or through a join, in place of the record.
#[pass]
pub(super) fn split_record_parameters(program: &mut Program) {
    for function in program.functions.values_mut() {
        for _ in 0..MAX_NESTING {
            let members = splittable_webs(function);
            if members.is_empty() {
                break;
            }
            split(function, &members);
            remove_dead_code_in(function);
        }
    }
}

/// The members of all webs that can be split, each with its number of fields.
fn splittable_webs(function: &Function) -> SecondaryMap<Value, usize> {
    let allocations = function.instructions().filter(|(_, each)| each.operation == Allocate);
    let allocations: Vec<_> =
        allocations.map(|(value, each)| (value, each.operands.len())).collect();
    let mut members = SecondaryMap::new();
    if allocations.is_empty() {
        return members;
    }
    let mut finder = WebFinder {
        function,
        uses: Uses::of(function),
        arguments: SecondaryMap::new(),
        seen: SecondaryMap::new(),
    };
    for (parameter, argument) in function.arguments() {
        finder.arguments.entry(parameter).expect("the value exists").or_default().push(argument);
    }
    for (allocation, size) in allocations {
        members.extend(
            finder.web(allocation, size).into_iter().flatten().map(|member| (member, size)),
        );
    }
    members
}

struct WebFinder<'a> {
    function: &'a Function,
    uses: Uses,
    /// What each parameter is passed. Those of the function itself have no entry.
    arguments: SecondaryMap<Value, Vec<Operand>>,
    seen: SecondaryMap<Value, ()>,
}

impl WebFinder<'_> {
    /// The web of `start`, if it is new and can be split. It is explored to the end either way.
    fn web(&mut self, start: Value, size: usize) -> Option<Vec<Value>> {
        let (mut members, mut pending) = (Vec::new(), vec![Operand::from(start)]);
        let mut can_split = true;
        while let Some(operand) = pending.pop() {
            can_split &= operand.value().is_some();
            let Some(member) = operand.value().filter(|&it| self.seen.insert(it, ()).is_none())
            else {
                continue;
            };
            members.push(member);
            match (self.function.defining(operand), self.arguments.get(member)) {
                (Some(made), _) => {
                    can_split &= made.operation == Allocate && made.operands.len() == size
                }
                (None, Some(arguments)) => pending.extend(arguments),
                (None, None) => can_split = false,
            }
            for place in self.uses.of_value(member) {
                match place {
                    Use::Argument { parameter, .. } => pending.push(parameter.into()),
                    Use::Instruction { user, .. } => {
                        match self.function.instruction(user).operation {
                            Load(field) | Field(field) => can_split &= (field as usize) < size,
                            operation => can_split &= matches!(operation, Require(_)),
                        }
                    }
                    Use::Terminator { .. } => can_split = false,
                }
            }
        }
        (can_split && !members.is_empty()).then_some(members)
    }
}

/// Adds parameters for the fields and reads those, which leaves the members themselves dead.
fn split(function: &mut Function, members: &SecondaryMap<Value, usize>) {
    let blocks: Vec<_> = function.blocks.keys().collect();
    let mut fields: SecondaryMap<Value, Operands> = SecondaryMap::new();
    for member in members.keys() {
        fields.extend(function.defining(member.into()).map(|made| (member, made.operands.clone())));
    }
    for &block in &blocks {
        for parameter in function.blocks[block].parameters.clone() {
            if let Some(&size) = members.get(parameter) {
                fields.insert(
                    parameter,
                    (0..size).map(|_| function.add_parameter(block).into()).collect(),
                );
            }
        }
    }
    let fields_of = |operand: &Operand| fields.get(operand.value()?);
    for edge in function.blocks.values_mut().flat_map(|block| block.terminator.edges_mut()) {
        let added: Vec<Operand> =
            edge.arguments.iter().filter_map(fields_of).flatten().copied().collect();
        edge.arguments.extend(added);
    }
    let mut substitution = Substitution::default();
    for (value, instruction) in function.instructions() {
        match (instruction.operation, instruction.operands.first().and_then(fields_of)) {
            (Load(field) | Field(field), Some(fields)) => {
                substitution.replace(value, fields[field as usize])
            }
            // A check has no uses, so replacing it only removes it.
            (Require(_), Some(_)) => substitution.replace(value, Operand::Word(0)),
            _ => {}
        }
    }
    substitution.apply(function);
}
