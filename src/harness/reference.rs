//! What a program should do, which is what it does when splc compiles it.

use super::machine::{Job, Run};
use crate::Language;
use crate::driver::execute::program_fault;
use crate::workbench::{Choices, Splc};
use nanopass::{AnyIr, Context, Diagnostic, Diagnostics, IrKind, Pipeline};
use rustc_hash::FxHashMap;
use splc_irs::fault;
use splc_irs::middle::core;
use splc_irs::ssm::Assembly;
use splc_machines::ssm::{Ending, assemble_for};
use splc_passes::{Level, Style, Warnings};
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

/// More than any program that a test should have.
const MEMORY: u32 = 1 << 24;
const MAX_OUTPUT: usize = 16 << 20;

/// The Java machine has 2,000 words for code and stack, and no compiler needs a collector for a program
/// whose textbook code runs in this many, heap included. The rest is for a wordier compiler.
const SMALL_MEMORY: u32 = 1_200;

/// A program, with its input.
#[derive(Clone)]
pub(crate) struct Case {
    pub language: Language,
    /// Its name in reports. Included files are looked for beside it.
    pub path: PathBuf,
    /// Whether the file at `path` has this text.
    pub is_saved: bool,
    pub text: String,
    pub input: Vec<u8>,
}

pub(crate) enum Expected {
    Run(Behaviour),
    /// It must be refused, for this reason.
    Refusal(String),
    /// Nothing can be said, for this reason.
    Unknown(String),
}

pub(crate) struct Behaviour {
    pub output: Vec<u8>,
    /// Whether it ends in a fault, after which a compiler may do as it likes.
    pub faults: bool,
    pub(super) steps: u64,
    pub(super) core: core::Program,
    pub(super) input: Vec<u8>,
}

/// Our compiler, for any language.
pub(crate) struct Reference<'a> {
    splc: &'a Splc,
    /// These are kept because each compiles its run-time only once.
    compilers: RefCell<FxHashMap<(Language, Style), Rc<Halves>>>,
}

/// A compiler that stops at `core` on its way, if it passes there.
struct Halves {
    front: Pipeline,
    back: Pipeline,
    context: Context,
}

impl Case {
    pub(super) fn with_text(&self, text: &str) -> Case {
        Case { text: text.to_owned(), is_saved: false, ..self.clone() }
    }
}

impl<'a> Reference<'a> {
    pub(crate) fn new(splc: &'a Splc) -> Reference<'a> {
        Reference { splc, compilers: RefCell::default() }
    }

    pub(super) fn expect(&self, case: &Case, max_steps: u64) -> Result<Expected, Diagnostic> {
        let compiler = self.compiler(case.language, Style::Optimised, MEMORY)?;
        let unknown =
            |why: &dyn std::fmt::Display| Ok(Expected::Unknown(format!("with splc, {why}")));
        let core = match self.read(case).and_then(|source| compiler.run(&compiler.front, source)) {
            Ok(core) => core,
            Err(errors) if errors.has_bug() => return unknown(&errors),
            Err(errors) => return Ok(Expected::Refusal(errors.0[0].message.clone())),
        };
        let run = match compiler.run(&compiler.back, core.clone()) {
            Ok(assembly) => self.run(assembly, case, max_steps)?,
            Err(errors) => return unknown(&errors),
        };
        let core: core::Program = core.downcast()?;
        if !case.language.is_dynamic() && core.functions.iter().all(|it| it.name.as_str() != "main")
        {
            return Ok(Expected::Unknown("it has no `main`".to_owned()));
        }
        let faults = match &run.outcome.ending {
            Ending::Halted => false,
            Ending::Fault(found) => match program_fault(&found.kind).map(fault::ending) {
                Some(nanopass::Ending::Fault(_)) => true,
                _ => return unknown(&found),
            },
            Ending::StepLimit => return unknown(&format!("it takes more than {max_steps} steps")),
            Ending::OutputClosed(_) => return unknown(&"it prints too much"),
        };
        let (output, steps, input) = (run.output, run.outcome.steps, case.input.clone());
        Ok(Expected::Run(Behaviour { output, faults, steps, core, input }))
    }

    /// Whether it leaves room to spare on the Java machine, with plain code and no collector.
    pub(super) fn is_small(&self, case: &Case, behaviour: &Behaviour) -> Result<bool, Diagnostic> {
        let compiler = self.compiler(case.language, Style::Textbook, SMALL_MEMORY)?;
        let front = self.read(case).and_then(|source| compiler.run(&compiler.front, source));
        let Ok(assembly) = front.and_then(|it| compiler.run(&compiler.back, it)) else {
            return Ok(false);
        };
        let run = self.run(assembly, case, u64::MAX)?;
        Ok(run.output == behaviour.output
            && (behaviour.faults || run.outcome.ending == Ending::Halted))
    }

    fn read(&self, case: &Case) -> Result<AnyIr, Diagnostics> {
        let mut sources = crate::Sources::default();
        sources.include_folders.clone_from(&self.splc.include_folders);
        crate::read(case.language, sources.add(&case.path, &*case.text), &mut sources)
    }

    fn run(&self, assembly: AnyIr, case: &Case, max_steps: u64) -> Result<Run, Diagnostic> {
        let assembly: Assembly = assembly.downcast()?;
        let (version, memory) =
            (self.splc.choices.machine.unwrap_or_default(), assembly.memory() as usize);
        let image = &assemble_for(&assembly.to_string(), version).map_err(|errors| {
            Diagnostic::bug(format!("our code does not assemble: {}", errors[0]))
        })?;
        let job =
            Job { image, version, memory, input: &case.input, max_steps, max_output: MAX_OUTPUT };
        job.run()?.map_err(|why| Diagnostic::bug(format!("our code does not load: {why}")))
    }

    /// Unoptimised code takes about as many steps as theirs will.
    fn compiler(
        &self,
        language: Language,
        style: Style,
        memory: u32,
    ) -> Result<Rc<Halves>, Diagnostic> {
        if let Some(known) = self.compilers.borrow().get(&(language, style)) {
            return Ok(Rc::clone(known));
        }
        let choices = Choices {
            level: Some(Level::O0),
            memory: Some(memory),
            style: Some(style),
            collect_always: false,
            ..self.splc.choices
        };
        let compiler = self.splc.compiler_for(language, choices, memory)?;
        let passes = compiler.pipeline.passes();
        let middle = passes.iter().position(|pass| pass.input() == IrKind::of::<core::Program>());
        let (front, back) = passes.split_at(middle.unwrap_or(passes.len()));
        let [front, back] = [front, back].map(|half| Pipeline::new(half.to_vec()));
        let halves = Rc::new(Halves { front, back, context: compiler.context });
        self.compilers.borrow_mut().insert((language, style), Rc::clone(&halves));
        Ok(halves)
    }
}

impl Halves {
    fn run(&self, half: &Pipeline, program: AnyIr) -> Result<AnyIr, Diagnostics> {
        let result = half.run(program, &self.context, &mut ());
        // Nobody reads them, and they would pile up.
        self.context.get::<Warnings>()?.take();
        result.map_err(|failure| failure.diagnostics)
    }
}
