//! Static single assignment form: the IR that the optimiser works on.
//!
//! Blocks take parameters, and a jump passes arguments, where textbooks have phi instructions.
//! Constants are operands rather than instructions, so a call is direct as soon as its first
//! operand is an address.

mod assignments;
mod dominators;
mod edit;
mod flow;
mod function;
mod interpret;
mod loops;
mod parse;
mod print;
mod uses;
mod verify;

pub use assignments::Assignments;
pub use dominators::{Dominators, TreeStep};
pub use edit::Substitution;
pub use flow::Flow;
pub use function::{
    Block, BlockId, Definition, Edge, Function, Instruction, Operand, Operands, Terminator, Value,
};
pub use loops::{Loop, Loops};
pub use uses::{Use, Uses};

use crate::middle::core::Statics;
use indexmap::IndexMap;
use nanopass::{Diagnostic, FileId, Grammar, Input, Ir, IrInfo, Outcome, Symbol};
use rustc_hash::FxBuildHasher;

/// A whole program. Running it calls the function [`ENTRY`](crate::ENTRY).
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The memory that exists from the start.
    pub statics: Statics,
    /// The functions, by name.
    pub functions: IndexMap<Symbol, Function, FxBuildHasher>,
}

/// The grammar of the text of a [`Program`].
pub(crate) const GRAMMAR: &str = "\
Program = Statics Function...
Function = Author function name:Symbol { Block... }
Block = label(parameters:Value,...): Instruction... Terminator
Instruction = result:Value = operation:Operation operands:Operand,...
Instruction = operation:Operation operands:Operand,...
Terminator = jump Edge
Terminator = branch condition:Operand, then:Edge, otherwise:Edge
Terminator = return Operand
Terminator = tail-call function:Operand, arguments:Operand,...
Terminator = unreachable
Edge = label(arguments:Operand,...)
Operand = %value
Operand = word:i32
Operand = @address:Symbol";

impl Ir for Program {
    const INFO: &'static IrInfo = &IrInfo {
        name: "ssa",
        description: "Each value has one definition, which dominates its uses.",
        parent: None,
        grammar: Grammar::Text(GRAMMAR),
    };

    fn parse(text: &str, file: FileId) -> Result<Program, Diagnostic> {
        parse::parse(text, file)
    }

    fn size(&self) -> usize {
        self.functions.values().map(Function::size).sum()
    }

    fn is_identical(&self, other: &Program) -> bool {
        let mut pairs = self.functions.values().zip(other.functions.values());
        self.statics == other.statics
            && self.functions.keys().eq(other.functions.keys())
            && pairs.all(|(ours, theirs)| ours.is_identical(theirs))
    }

    fn verify(&self) -> Result<(), Diagnostic> {
        verify::verify(self)
    }

    fn run(&self, input: &Input) -> Option<Outcome> {
        Some(interpret::interpret(self, input))
    }
}
