use super::count_steps::count_steps;
use super::generate::generate;
use super::recipe::Recipe;
use super::translate::translate;
use super::traps::Places;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::print_errors::pretty_verifier_error;
use cranelift_codegen::{ir, verify_function};
use nanopass::{Diagnostic, Ending, FileId, Grammar, Input, Ir, IrInfo, Outcome, Span, Symbol};
use splc_irs::HostCall;
use std::fmt::{self, Write};

/// A whole program in Cranelift's IR.
#[derive(Clone)]
pub struct Cranelift {
    pub(super) recipe: Recipe,
    pub(super) isa: OwnedTargetIsa,
    /// The name `u0:N` means the function at position N.
    pub(super) functions: Vec<Function>,
    /// The position of the function that the host calls.
    pub(super) entry: usize,
    /// The host calls that the program makes, in the order of its table.
    pub(super) services: Vec<HostCall>,
    /// The position of each function that has an address, in the order of the addresses.
    pub(super) callees: Vec<usize>,
    pub(super) places: Places,
    /// The most arguments that one call passes in memory.
    pub(super) spilled_arguments: u32,
}

#[derive(Clone)]
pub(super) struct Function {
    pub name: Symbol,
    pub body: ir::Function,
    /// What is to compile it.
    pub isa: OwnedTargetIsa,
}

impl Ir for Cranelift {
    const INFO: &'static IrInfo = &IrInfo {
        name: "cranelift",
        description: "Cranelift's IR, with byte addresses, bump allocation and a shadow stack.",
        parent: None,
        grammar: Grammar::Text(
            "Program = functions, as Cranelift prints them, and the `words` they are from",
        ),
    };

    fn parse(text: &str, file: FileId) -> Result<Cranelift, Diagnostic> {
        translate(Recipe::read(text, file)?)
    }

    fn size(&self) -> usize {
        self.functions.iter().map(|function| function.body.dfg.num_insts()).sum()
    }

    fn verify(&self) -> Result<(), Diagnostic> {
        self.functions.iter().try_for_each(|Function { name, body, .. }| {
            verify_function(body, &*self.isa).map_err(|errors| {
                Diagnostic::error(Span::NONE, format!("Cranelift rejects `{name}`"))
                    .with_note(pretty_verifier_error(body, None, errors))
            })
        })
    }

    /// A step is a call, or a turn of a loop.
    fn run(&self, input: &Input) -> Option<Outcome> {
        Some(match generate(count_steps(self.clone())) {
            Ok(code) => code.observe(input),
            Err(error) => Outcome { output: Vec::new(), ending: Ending::Stuck(error.message) },
        })
    }
}

impl fmt::Display for Cranelift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut listing = String::new();
        for Function { name, body, .. } in &self.functions {
            writeln!(listing, "; {}\n{body}", name.as_str().escape_debug())?;
        }
        self.recipe.write_after(&listing, f)
    }
}
