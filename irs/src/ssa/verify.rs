//! The invariants of SSA form:
//!
//! - a value stands in one place, as a parameter or an instruction according to its definition;
//! - every use is dominated by the definition, and that has a result;
//! - an edge leads to a block other than the entry, with one argument for each parameter;
//! - every address and global that is named exists;
//! - operations and direct calls have the right number of operands.

use super::{BlockId, Definition, Dominators, Flow, Function, Operand, Program, Value};
use crate::symbols::Symbols;
use nanopass::{Diagnostic, Span};
use slotmap::SecondaryMap;

pub fn verify(program: &Program) -> Result<(), Diagnostic> {
    let at = |span, name, message| Diagnostic::error(span, format!("in `{name}`: {message}"));
    let in_function = |name, message| at(Span::NONE, name, message);
    let mut all_places = Vec::new();
    for (name, function) in &program.functions {
        check_edges(function).map_err(|message| in_function(name, message))?;
        all_places.push(place_values(function).map_err(|message| in_function(name, message))?);
    }
    let signatures = program.functions.iter().map(|(&name, each)| (name, each.parameters().len()));
    let symbols = Symbols::collect(&program.statics, signatures)
        .map_err(|message| Diagnostic::error(Span::NONE, message))?;
    for ((name, function), places) in program.functions.iter().zip(&all_places) {
        for (_, each) in function.instructions() {
            let checked = symbols.check_operation(each.operation, each.operands.len());
            checked.map_err(|message| at(each.span, name, message))?;
        }
        check_names(function, &symbols).map_err(|message| in_function(name, message))?;
        check_uses(function, places).map_err(|(span, message)| at(span, name, message))?;
    }
    Ok(())
}

/// Each value's block, and how many instructions of that have run once the value exists.
type Places = SecondaryMap<Value, (BlockId, usize)>;

fn check_edges(function: &Function) -> Result<(), String> {
    if !function.blocks.contains_key(function.entry) {
        return Err("the entry block does not exist".to_owned());
    }
    for edge in function.blocks.values().flat_map(|block| block.terminator.edges()) {
        let target = function.blocks.get(edge.target).ok_or("an edge leads to a removed block")?;
        let (parameters, arguments) = (target.parameters.len(), edge.arguments.len());
        if edge.target == function.entry {
            return Err("an edge leads to the entry block".to_owned());
        }
        if parameters != arguments {
            return Err(format!(
                "an edge passes {arguments} arguments for {parameters} parameters"
            ));
        }
    }
    Ok(())
}

fn place_values(function: &Function) -> Result<Places, String> {
    let mut places = Places::new();
    for (id, block) in &function.blocks {
        let parameters = block.parameters.iter().map(|value| (value, 0));
        for (&value, position) in parameters.chain(block.instructions.iter().zip(1..)) {
            match (function.values.get(value), position) {
                (Some(Definition::Parameter), 0) | (Some(Definition::Instruction(_)), 1..) => {}
                _ => return Err("a block lists a value as something that it is not".to_owned()),
            }
            if places.insert(value, (id, position)).is_some() {
                return Err("a value stands in two places".to_owned());
            }
        }
    }
    Ok(places)
}

fn check_names(function: &Function, symbols: &Symbols) -> Result<(), String> {
    for call in function.calls() {
        match call {
            [Operand::Address(name), arguments @ ..] => {
                symbols.check_call(*name, arguments.len())?
            }
            [] => return Err("a call has no function".to_owned()),
            _ => {}
        }
    }
    function
        .operands()
        .filter_map(Operand::address)
        .try_for_each(|name| symbols.check_address(name))
}

fn check_uses(function: &Function, places: &Places) -> Result<(), (Span, String)> {
    let flow = Flow::of(function);
    let dominators = Dominators::of(&flow);
    for (number, &block) in flow.order().iter().enumerate() {
        let in_instructions =
            function.instructions_in(block).enumerate().flat_map(|(position, (_, user))| {
                user.operands.iter().map(move |&operand| (operand, position, user.span))
            });
        let in_terminator =
            function.blocks[block].terminator.operands().map(|each| (each, usize::MAX, Span::NONE));
        for (operand, position, span) in in_instructions.chain(in_terminator) {
            let Some(value) = operand.value() else { continue };
            let complaint = match places.get(value) {
                None => "that no block defines",
                Some(_) if !function.has_result(value) => "of an operation that has no result",
                Some(&(home, defined)) if home == block && defined > position => {
                    "before its definition"
                }
                Some(&(home, _))
                    if !flow.is_reachable(home) || !dominators.dominates(home, block) =>
                {
                    "whose definition does not dominate it"
                }
                Some(_) => continue,
            };
            return Err((span, format!("b{number} uses a value {complaint}")));
        }
    }
    let unreachable = function.blocks.keys().filter(|&block| !flow.is_reachable(block));
    let mut used = unreachable.flat_map(|block| function.operands_in(block));
    if used.any(|operand| operand.value().is_some_and(|value| !function.has_result(value))) {
        return Err((
            Span::NONE,
            "an unreachable block uses a value that has no result".to_owned(),
        ));
    }
    Ok(())
}
