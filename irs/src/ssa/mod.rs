//! Static single assignment form: the IR that the optimiser works on.
//!
//! Blocks take parameters, and a jump passes arguments, where textbooks have phi instructions.
//! Constants are operands rather than instructions, so a call is direct as soon as its first
//! operand is an address.
//!
//! This reads a loop, makes one small optimisation, and runs the result:
//!
//! ```
//! use nanopass::{FileId, Input, Ir, Symbol};
//! use splc_irs::Binary;
//! use splc_irs::ssa::{Operand, Program, Substitution};
//!
//! let text = "(statics [] [] [] [])
//! user function $start {
//! entry:
//!     jump again(3)
//! again(%count):               ; count = φ(3 from entry, next from again)
//!     %same = mul %count, 1
//!     print-int %same
//!     %next = sub %same, 1
//!     branch %next, again(%next), done
//! done:
//!     return 0
//! }";
//! let mut program = Program::parse(text, FileId(0))?;
//! let function = &mut program.functions[&Symbol::new("$start")];
//!
//! // Note that each `x * 1` is `x`, and then rewrite all uses in one sweep.
//! let mut substitution = Substitution::default();
//! for (value, instruction) in function.instructions() {
//!     if let Some((Binary::Multiply, left, Operand::Word(1))) = instruction.as_binary() {
//!         substitution.replace(value, left);
//!     }
//! }
//! substitution.apply(function);
//!
//! assert_eq!(function.to_string(), "\
//! b0:
//!     jump loop1(3)
//! loop1(%count.0):
//!     print-int %count.0
//!     %next.1 = sub %count.0, 1
//!     branch %next.1, loop1(%next.1), b2
//! b2:
//!     return 0
//! ");
//! program.verify()?;
//! assert_eq!(program.run(&Input::with_budget(100)).unwrap().output, b"321");
//! # Ok::<(), nanopass::Diagnostic>(())
//! ```

mod assignments;
mod dominators;
mod edit;
mod flow;
mod function;
mod interpret;
mod labels;
mod loops;
mod names;
mod outline;
mod parse;
mod places;
mod print;
mod strays;
mod uses;
mod verify;

pub use assignments::Assignments;
pub use dominators::{Dominators, TreeStep};
pub use edit::Substitution;
pub use flow::Flow;
pub use function::{
    Block, BlockId, Definition, Edge, Function, Instruction, Operand, Operands, Terminator, Value,
};
pub use labels::Labels;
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

    fn prints_like(&self, other: &Program) -> bool {
        let are_alike = |(ours, theirs): (&Function, &Function)| {
            ours.is_identical(theirs)
                || (ours.author, ours.size()) == (theirs.author, theirs.size())
                    && format!("{ours:#}") == format!("{theirs:#}")
        };
        self.size() == other.size()
            && self.statics == other.statics
            && self.functions.keys().eq(other.functions.keys())
            && self.functions.values().zip(other.functions.values()).all(are_alike)
    }

    fn outline(&self) -> Vec<nanopass::Section> {
        outline::outline(self)
    }

    fn verify(&self) -> Result<(), Diagnostic> {
        verify::verify(self)
    }

    fn run(&self, input: &Input) -> Option<Outcome> {
        Some(interpret::interpret(self, input))
    }
}
