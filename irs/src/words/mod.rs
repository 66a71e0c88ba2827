//! SSA on machine words: the IR that every back end starts from.
//!
//! It is [`ssa`] with more invariants:
//!
//! - there are no static records, and only functions have symbolic addresses, so all that is left
//!   of the statics is [`Layout`](crate::Layout): zeroed words, some of which are globals;
//! - the bounds of the statics are numbers too;
//! - a program that allocates has the function [`REFILL`].
//!
//! A back end allocates by bumping a pointer through a run of free words, which is empty at first.
//! When the run is used up, it puts every value that is still needed on the stack, the new fields
//! included, and calls [`REFILL`]. That collects garbage if it must, with the help of the
//! [`Intrinsic`]s, and supplies a run with room for at least one cell.
//!
//! In a heap of [objects](Heap::Objects), [`REFILL`] is told how many words are needed. It moves
//! objects, so the stack that it is shown must hold exactly the references, which are read back.

mod reals;

use crate::{Heap, Intrinsic, Operation, ssa};
use nanopass::{Diagnostic, FileId, Grammar, Input, Ir, IrInfo, Outcome, Span, Symbol};
use std::fmt;

/// How the names of the collector's functions and globals begin.
pub const COLLECTOR_PREFIX: &str = "$gc.";

/// The collector's function that finds more room. It has no useful result.
pub const REFILL: &str = "$gc.refill";

/// How the names of functions begin that are seldom called, so that a call can be kept out of the way.
pub const SLOW_PREFIX: &str = "$slow.";

/// A whole program.
#[derive(Clone, Debug)]
pub struct Program(pub ssa::Program);

/// Whether a function or a global is the collector's own.
pub fn belongs_to_collector(name: Symbol) -> bool {
    name.as_str().starts_with(COLLECTOR_PREFIX)
}

/// The error for something in the program that only `pass` can deal with, such as "an allocation".
pub fn needs_pass(pass: &str, what: impl fmt::Display, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("the pass `{pass}` is needed, since the program has {what}"))
        .with_note("it must not be skipped, and no later pass may add what it deals with")
}

impl Ir for Program {
    const INFO: &'static IrInfo = &IrInfo {
        name: "words",
        description: "SSA in which data addresses are numbers and the collector is linked in.",
        parent: Some(ssa::Program::INFO),
        grammar: Grammar::Text(ssa::GRAMMAR),
    };

    fn parse(text: &str, file: FileId) -> Result<Program, Diagnostic> {
        ssa::Program::parse(text, file).map(Program)
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn is_identical(&self, other: &Program) -> bool {
        self.0.is_identical(&other.0)
    }

    fn prints_like(&self, other: &Program) -> bool {
        self.0.prints_like(&other.0)
    }

    fn outline(&self) -> Vec<nanopass::Section> {
        self.0.outline()
    }

    fn verify(&self) -> Result<(), Diagnostic> {
        self.0.verify()?;
        check_lowered(&self.0).map_err(|message| Diagnostic::error(Span::NONE, message))
    }

    fn run(&self, input: &Input) -> Option<Outcome> {
        self.0.run(input)
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn check_lowered(program: &ssa::Program) -> Result<(), String> {
    if let Some(record) = program.statics.records.first() {
        return Err(format!("the record `{}` has not been laid out", record.name));
    }
    let refill = program.functions.get(&Symbol::new(REFILL));
    let has_objects = program.statics.heap() == Heap::Objects;
    let can_allocate = refill.is_some_and(|it| it.parameters().len() == usize::from(has_objects));
    for (name, function) in &program.functions {
        let mut addresses = function.operands().filter_map(ssa::Operand::address);
        if let Some(data) = addresses.find(|address| !program.functions.contains_key(address)) {
            return Err(format!("in `{name}`: the address of `{data}` is not a number"));
        }
        for (_, instruction) in function.instructions() {
            match instruction.operation {
                Operation::Allocate if !has_objects && instruction.operands.len() != 2 => {
                    return Err(format!("`{name}` allocates a cell that does not have two fields"));
                }
                operation if operation.allocates() && !can_allocate => {
                    return Err(format!("`{name}` allocates, but there is no `{REFILL}()`"));
                }
                Operation::Intrinsic(bound @ (Intrinsic::StaticsStart | Intrinsic::StaticsEnd)) => {
                    return Err(format!("in `{name}`: `{bound}` is not a number"));
                }
                Operation::Offset => return Err(format!("in `{name}`: an `offset` is not a sum")),
                _ => {}
            }
        }
    }
    Ok(())
}
