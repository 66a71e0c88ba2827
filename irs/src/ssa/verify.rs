//! The invariants of SSA form:
//!
//! - a value stands in one place, as a parameter or an instruction according to its definition;
//! - every use is dominated by the definition, and that has a result;
//! - an edge leads to a block other than the entry, with one argument for each parameter;
//! - every address and global that is named exists;
//! - operations and direct calls have the right number of operands.

use super::{BlockId, Definition, Dominators, Edge, Flow, Function, Operand, Program, Value};
use crate::symbols::Symbols;
use nanopass::{Diagnostic, Span};
use slotmap::SecondaryMap;

pub(super) fn verify(program: &Program) -> Result<(), Diagnostic> {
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
    for (source, block) in &function.blocks {
        for Edge { target, arguments } in block.terminator.edges() {
            let complaint = match function.blocks.get(*target).map(|it| it.parameters.len()) {
                None => "which has been removed".to_owned(),
                Some(_) if *target == function.entry => "which is the entry block".to_owned(),
                Some(parameters) if parameters != arguments.len() => {
                    format!("passing {} arguments for {parameters} parameters", arguments.len())
                }
                Some(_) => continue,
            };
            let labels = function.labels();
            let (source, target) = (labels.block(source), labels.block(*target));
            return Err(format!("{source} jumps to {target}, {complaint}"));
        }
    }
    Ok(())
}

fn place_values(function: &Function) -> Result<Places, String> {
    let mut places = Places::new();
    for (id, block) in &function.blocks {
        let parameters = block.parameters.iter().map(|value| (value, 0));
        for (&value, position) in parameters.chain(block.instructions.iter().zip(1..)) {
            let complaint = match (function.values.get(value), position) {
                (None, _) => ", which has been removed".to_owned(),
                (Some(Definition::Parameter), 1..) => ", a parameter, as an instruction".to_owned(),
                (Some(Definition::Instruction(_)), 0) => {
                    ", an instruction, as a parameter".to_owned()
                }
                _ => match places.insert(value, (id, position)) {
                    Some((other, _)) => {
                        format!(", which is in {} already", function.labels().block(other))
                    }
                    None => continue,
                },
            };
            let (block, value) =
                (function.labels().block(id).to_string(), describe(function, value));
            return Err(format!("{block} lists {value}{complaint}"));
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
    let unreachable = function.blocks.keys().filter(|&block| !flow.is_reachable(block));
    for block in flow.order().iter().copied().chain(unreachable) {
        let in_instructions =
            function.instructions_in(block).enumerate().flat_map(|(position, (_, user))| {
                user.operands.iter().map(move |&operand| (operand, position, user.span))
            });
        let in_terminator =
            function.blocks[block].terminator.operands().map(|each| (each, usize::MAX, Span::NONE));
        let is_reachable = flow.is_reachable(block);
        for (operand, position, span) in in_instructions.chain(in_terminator) {
            let Some(value) = operand.value() else { continue };
            let complaint = match places.get(value) {
                _ if !function.has_result(value) => ", which has no result".to_owned(),
                _ if !is_reachable => continue,
                None => ", which no block defines".to_owned(),
                Some(&(home, defined)) if home == block && defined > position => {
                    " before its definition".to_owned()
                }
                Some(&(home, _))
                    if !flow.is_reachable(home) || !dominators.dominates(home, block) =>
                {
                    format!(
                        ", whose definition in {} does not dominate it",
                        function.labels().block(home)
                    )
                }
                Some(_) => continue,
            };
            let (block, value) =
                (function.labels().block(block).to_string(), describe(function, value));
            return Err((span, format!("{block} uses {value}{complaint}")));
        }
    }
    Ok(())
}

/// The value as a dump shows it, with its operation if that is known.
fn describe(function: &Function, value: Value) -> String {
    let labels = function.labels();
    match function.defining(value.into()).map(|instruction| instruction.operation) {
        Some(operation) if !operation.has_result() => format!("a `{operation}`"),
        Some(operation) => format!("{} (from `{operation}`)", labels.value(value)),
        None => labels.value(value).to_string(),
    }
}
