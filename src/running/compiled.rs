//! Our own assembly, seen from the source that it was compiled from.

use super::faults::{self, Chain};
use super::source_map::SourceMap;
use crate::driver::execute::program_fault;
use nanopass::{Diagnostic, Span};
use nanopass_workbench::Sources;
use splc_irs::fault;
use splc_irs::ssm::{Assembly, Register};
use splc_machines::ssm::{Ending, Image, Machine, Outcome, assemble};

/// Assembles what the compiler gave.
pub(crate) fn assemble_compiled(assembly: &Assembly) -> Result<Image, Diagnostic> {
    assemble(&assembly.to_string()).map_err(|errors| {
        let bug = Diagnostic::bug("the emitted code does not assemble");
        errors.iter().fold(bug, |bug, error| bug.with_note(error.to_string()))
    })
}

/// Words a fault, or the reaching of the step limit.
pub(super) fn explain(
    assembly: &Assembly,
    outcome: &Outcome,
    machine: &Machine,
    sources: &Sources,
) -> Diagnostic {
    let chain = chain_of(assembly, outcome, machine);
    let Ending::Fault(found) = &outcome.ending else {
        let limit = faults::step_limit(outcome.steps, Span::NONE);
        return faults::located(limit.message, &chain, sources);
    };
    match program_fault(&found.kind) {
        Some(message @ fault::BAD_INPUT) => {
            faults::located(message.to_owned(), &chain, sources).with_note(found.kind.to_string())
        }
        Some(message) => faults::report(message, &chain, assembly.memory(), sources),
        None => faults::located(found.to_string(), &chain, sources),
    }
}

/// If splc wrote the file `text`, the notes that say where in its source a run has stopped.
pub(super) fn notes_on_source(
    text: &str,
    outcome: &Outcome,
    machine: &Machine,
) -> Option<Vec<String>> {
    let map = SourceMap::read(text)?;
    let chain = chain_of(&map.assembly, outcome, machine);
    let (place, code) = map.place(chain.place)?;
    let mut notes = vec![format!("in {place}: {code}")];
    notes.extend(chain.notes(|span| Some(map.place(span)?.0)));
    if let Ending::Fault(found) = &outcome.ending {
        let (message, memory) = (program_fault(&found.kind)?, map.assembly.memory());
        notes.extend(faults::advice(message, chain.is_endless(message, memory), memory));
    }
    Some(notes)
}

fn chain_of(assembly: &Assembly, outcome: &Outcome, machine: &Machine) -> Chain {
    let pc = match &outcome.ending {
        Ending::Fault(fault) => fault.pc,
        _ => machine.register(Register::Pc),
    };
    let (pc, sp) = machine.failed_check().unwrap_or((pc, machine.register(Register::Sp)));
    let stack = machine.memory().get(..=sp as usize).unwrap_or(machine.memory());
    let mut calls = assembly.calls(pc, machine.register(Register::Mp), stack);
    if calls.is_empty() && outcome.ending == Ending::StepLimit {
        // It has not come to the user's code yet.
        calls.extend(assembly.line_spans().find(|span| !span.is_none()).map(|span| (span, 1)));
    }
    Chain::of(&calls)
}
