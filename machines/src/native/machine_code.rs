use super::count_steps::count_steps;
use super::generate::generate;
use super::recipe::Recipe;
use super::translate::translate;
use super::{Calls, Cranelift, Ending, Streams, host};
use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{SourceLoc, TrapCode};
use nanopass::{Diagnostic, FileId, Grammar, Input, Ir, IrInfo, Outcome, Span};
use splc_irs::fault;
use std::fmt::{self, Write};

const REFUSED: &str = "the system refused what the run needs";

/// A whole program, as instructions for this processor.
#[derive(Clone)]
pub struct MachineCode {
    pub(super) source: Cranelift,
    pub(super) text: Vec<u8>,
    /// Where each function of the source starts.
    pub(super) offsets: Vec<u32>,
    pub(super) traps: Vec<Trap>,
    /// In the order of their offsets.
    pub(super) sites: Vec<Site>,
    pub(super) arguments: Vec<String>,
}

/// An instruction that may trap.
#[derive(Clone)]
pub(super) struct Trap {
    pub offset: u32,
    pub code: TrapCode,
    pub place: SourceLoc,
}

/// An instruction of the user's code at which a fault can be reported: the first byte of one that
/// may trap, or the last byte of a call.
#[derive(Clone)]
pub(super) struct Site {
    pub offset: u32,
    pub span: Span,
}

impl MachineCode {
    /// Gives the program a command line, which starts with its name.
    pub fn with_arguments(self, arguments: Vec<String>) -> MachineCode {
        MachineCode { arguments, ..self }
    }

    /// Runs the program to its end, on a thread of its own.
    ///
    /// The first run installs handlers for the signals that traps raise. They pass on any signal
    /// that does not come from a program.
    pub fn run(&self, streams: Streams) -> Ending {
        host::run(self, streams, &self.arguments, u64::MAX).0
    }

    /// Runs a copy of the program that stops after so many calls and turns of loops.
    pub fn run_for(&self, steps: u64, streams: Streams) -> Result<Ending, Diagnostic> {
        self.run_with_calls(Some(steps), streams).map(|(ending, _)| ending)
    }

    /// [`run`](Self::run) or [`run_for`](Self::run_for), which also tells where the program stopped.
    pub fn run_with_calls(
        &self,
        steps: Option<u64>,
        streams: Streams,
    ) -> Result<(Ending, Calls), Diagnostic> {
        let Some(steps) = steps else {
            return Ok(host::run(self, streams, &self.arguments, u64::MAX));
        };
        let counting = generate(count_steps(self.source.clone()))?;
        let (ending, mut calls) = host::run(&counting, streams, &self.arguments, steps);
        if let (Ending::StepLimit, []) = (&ending, &calls[..]) {
            calls.extend(counting.sites.first().map(|site| (site.span, 1)));
        }
        Ok((ending, calls))
    }

    /// How many words there are for the statics and the heap.
    pub fn memory(&self) -> u32 {
        self.source.recipe.settings.memory
    }

    /// What it means that the instruction at `offset` traps, in a call from `span`.
    pub(super) fn ending_at(&self, offset: u32, span: Span) -> Ending {
        let trap = self.traps.iter().find(|trap| trap.offset == offset);
        trap.map_or(Ending::Stuck, |trap| self.source.places.explain(trap.code, trap.place, span))
    }

    /// Only code that counts its steps heeds the budget of `input`.
    pub(super) fn observe(&self, input: &Input) -> Outcome {
        use nanopass::Ending::{Exhausted, Finished, Stuck};
        let mut output = Vec::new();
        let streams = Streams::Captured { input: &input.stdin, output: &mut output };
        let ending = match host::run(self, streams, &input.arguments, input.max_steps).0 {
            Ending::Finished => Finished,
            Ending::Fault(found) => fault::ending(found.message.as_str()),
            Ending::StepLimit => fault::step_limit(),
            Ending::Stuck => Stuck("`unreachable` is reached".to_owned()),
            Ending::OutputFailed(error) => Stuck(error.to_string()),
            Ending::CannotStart(_) | Ending::Refused => Exhausted(REFUSED.to_owned()),
        };
        Outcome { output, ending }
    }
}

impl Ir for MachineCode {
    const INFO: &'static IrInfo = &IrInfo {
        name: "machine-code",
        description: "Instructions for this processor, with its registers.",
        parent: None,
        grammar: Grammar::Text(
            "Program = assembly, as Cranelift lists it, and the `words` it is from",
        ),
    };

    fn parse(text: &str, file: FileId) -> Result<MachineCode, Diagnostic> {
        generate(translate(Recipe::read(text, file)?)?)
    }

    /// The number of bytes.
    fn size(&self) -> usize {
        self.text.len()
    }

    /// Nothing could stop this code, so a copy that counts its steps goes first to see if it ends.
    fn run(&self, input: &Input) -> Option<Outcome> {
        let trial = self.source.run(input)?;
        let has_ended = !matches!(trial.ending, nanopass::Ending::Exhausted(_));
        Some(if has_ended { self.observe(input) } else { trial })
    }
}

/// Few compilations are dumped, so Cranelift is run again for the listing rather than always asked.
impl fmt::Display for MachineCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut listing = String::new();
        for (position, function) in self.source.functions.iter().enumerate() {
            let mut context = Context::for_function(function.body.clone());
            context.set_disasm(true);
            let code = context.compile(&*function.isa, &mut ControlPlane::default());
            let code = code.ok().and_then(|code| code.vcode.as_deref()).unwrap_or_default();
            let (name, offset) = (function.name.as_str().escape_debug(), self.offsets[position]);
            writeln!(listing, "; {name}, which is u0:{position}, at {offset:#x}\n{code}")?;
        }
        self.source.recipe.write_after(&listing, f)
    }
}
