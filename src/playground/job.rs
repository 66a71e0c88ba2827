//! What `splc run`, `splc FILE`, `splc explore` and `splc debug` do, for the text in an editor.

use super::host::{Printer, Stopwatch};
use super::message::EDITED_FILE;
use super::{Host, Reply};
use crate::debug::{self, Debugger};
use crate::running::source_map::annotated;
use crate::running::{self, Origin, assemble_compiled, load_failure, memory_for};
use crate::syntax::ssm::assemble;
use crate::workbench::{Choices, Splc};
use crate::{Language, Sources, Target, advice};
use nanopass::{AnyIr, Diagnostic};
use nanopass_workbench::cli::{Failure, MOST_MESSAGES, Status};
use nanopass_workbench::explore::Recorder;
use nanopass_workbench::{Compiler, Driver};
use serde::Deserialize;
use splc_irs::SsmVersion;
use splc_irs::runtime::system::System;
use splc_irs::ssm::Assembly;
use splc_machines::ssm::{Config, Ending, Image, Machine, Streams};
use splc_passes::{Level, Options, Style, Warnings};
use std::num::NonZeroU32;

/// The words that a source program runs in. The command line gives far more, since there they cost
/// nothing until they are touched. Here every run must clear them.
const USUAL_MEMORY: u32 = 1 << 22;

#[derive(Deserialize)]
pub(super) struct Program {
    name: String,
    text: String,
    input: String,
    /// A keyword of `--lang`, or `ssm`.
    language: String,
    /// What follows `-O`, or `textbook`.
    code: String,
    /// A keyword of `--machine`.
    machine: String,
    memory: Option<NonZeroU32>,
    sanitizes: bool,
}

/// One request that is being carried out.
pub(super) struct Job {
    program: Program,
    /// It has no language if the program is assembly.
    splc: Splc,
    sources: nanopass_workbench::Sources,
    warnings: Vec<Diagnostic>,
    reply: Reply,
}

impl Job {
    pub(super) fn reply(
        program: Program,
        work: impl FnOnce(&mut Job) -> Result<(), Failure>,
    ) -> Reply {
        let mut sources = nanopass_workbench::Sources::default();
        sources.add(&program.name, &program.text);
        let mut job = Job {
            program,
            splc: Splc::default(),
            sources,
            warnings: Vec::new(),
            reply: Reply::default(),
        };
        let mut result = job.set_up().and_then(|()| work(&mut job));
        if let (Err(Failure { status: Status::Rejected, diagnostics }), Some(tried)) =
            (&mut result, job.splc.language)
            && let Some(last) = diagnostics.0.last_mut()
        {
            let advise = |sources: &mut _| advice::on_dialect(tried, EDITED_FILE, sources);
            last.notes.extend(Sources::lend(&mut job.sources, &[], advise));
        }
        job.warnings.truncate(MOST_MESSAGES);
        job.reply.concluded(job.warnings, result, &job.sources)
    }

    fn set_up(&mut self) -> Result<(), Failure> {
        let Program { language, code, machine, memory, .. } = &self.program;
        let unknown = |word| Failure::usage(format!("there is no option `{word}`"));
        let language = match language.as_str() {
            "ssm" => None,
            keyword => Some(Language::from_keyword(keyword).ok_or_else(|| unknown(language))?),
        };
        let mut choices = Choices {
            machine: Some(SsmVersion::from_keyword(machine).ok_or_else(|| unknown(machine))?),
            memory: memory.map(NonZeroU32::get),
            ..Choices::default()
        };
        match code.as_str() {
            "0" => choices.level = Some(Level::O0),
            "1" => choices.level = Some(Level::O1),
            "2" => choices.level = Some(Level::O2),
            "textbook" => choices.style = Some(Style::Textbook),
            _ => return Err(unknown(code)),
        }
        self.splc = Splc { language, target: Some(Target::Ssm), choices, ..Splc::default() };
        Ok(())
    }

    pub(super) fn run(&mut self, max_steps: Option<u64>, host: &dyn Host) -> Result<(), Failure> {
        let assembly = self.splc.language.map(|_| self.assembly(USUAL_MEMORY)).transpose()?;
        let (image, origin) = match &assembly {
            Some(assembly) => (assemble_compiled(assembly)?, Origin::Compiled(assembly)),
            None => (self.assemble()?, Origin::Written(EDITED_FILE)),
        };
        let printer = Printer::to(host);
        let streams = Streams {
            input: &mut self.program.input.as_bytes(),
            output: &mut &printer,
            errors: &mut &printer,
        };
        let config = Config { memory: self.memory_for(&image), max_steps, ..Config::default() };
        let mut machine = Machine::new(&image, &config, streams)
            .map_err(load_failure)?
            .with_system(System::rehearsal(std::slice::from_ref(&self.program.name)))
            .with_version(self.version());
        let run = running::run(
            &mut machine,
            &image,
            origin,
            &self.sources,
            self.program.sanitizes,
            None::<&mut ()>,
        );

        self.warnings.extend(run.collision);
        self.reply.steps = Some(run.outcome.steps);
        match run.outcome.ending {
            Ending::Halted => Ok(()),
            Ending::StepLimit => {
                self.reply.is_unfinished = true;
                Ok(())
            }
            Ending::OutputClosed(_) => Err(Printer::complaint()),
            Ending::Fault(_) => {
                self.reply.last_good_step =
                    run.finding_step.unwrap_or(run.outcome.steps).checked_sub(1);
                run.result
            }
        }
    }

    pub(super) fn compile(&mut self) -> Result<(), Failure> {
        let assembly = self.assembly(Options::JAVA_MEMORY)?;
        self.reply.text = Some(annotated(&assembly, &self.sources));
        Ok(())
    }

    pub(super) fn explore(&mut self, host: &dyn Host) -> Result<(), Failure> {
        let (Compiler { pipeline, context }, source) = self.read(USUAL_MEMORY)?;
        let mut recorder = Recorder::start(&pipeline, &self.sources, &source);
        let result = pipeline.run(source, &context, &mut Stopwatch::new(host, &mut recorder));
        let result = result.map(drop).map_err(Failure::from);
        let errors = result.as_ref().err().map(|failure| &failure.diagnostics);
        self.reply.text = Some(recorder.into_page(self.splc.name(), &self.program.name, errors));
        result
    }

    pub(super) fn debug(&mut self) -> Result<Debugger, Failure> {
        let (program, memory) = if self.splc.language.is_some() {
            self.splc.choices.memory.get_or_insert(USUAL_MEMORY);
            debug::Program::compile(
                &self.splc,
                EDITED_FILE,
                &mut self.sources,
                &Warnings::default(),
            )?
        } else {
            let image = self.assemble()?;
            let memory = self.memory_for(&image);
            let load = |sources: &mut _| debug::Program::assembly(image, EDITED_FILE, sources);
            (Sources::lend(&mut self.sources, &[], load), memory)
        };
        let config = Config { memory, ..Config::default() };
        let mut debugger = Debugger::new(program, &config, self.version()).map_err(load_failure)?;
        debugger.give_input(self.program.input.as_bytes());
        debugger.close_input();
        Ok(debugger)
    }

    /// The compiler, and the first IR. `default_memory` is for the SPL family.
    fn read(&mut self, default_memory: u32) -> Result<(Compiler, AnyIr), Failure> {
        let language =
            self.splc.language.ok_or_else(|| Failure::usage("assembly goes through no passes"))?;
        let source = self.splc.read(EDITED_FILE, &mut self.sources)?;
        let mut choices = self.splc.choices;
        choices.memory = choices.memory.or(language.is_dynamic().then_some(USUAL_MEMORY));
        let compiler = self.splc.compiler_for(language, choices, default_memory);
        Ok((compiler.map_err(Failure::of_setup)?, source))
    }

    fn assembly(&mut self, default_memory: u32) -> Result<Assembly, Failure> {
        let (Compiler { pipeline, context }, source) = self.read(default_memory)?;
        let warnings = Warnings::default();
        let compiled = pipeline.run(source, &context.with(warnings.clone()), &mut ())?;
        self.warnings.extend(warnings.take());
        Ok(compiled.downcast()?)
    }

    fn assemble(&mut self) -> Result<Image, Failure> {
        let (image, warnings) = assemble(EDITED_FILE, &self.sources[EDITED_FILE], self.version())?;
        self.warnings.extend(warnings);
        Ok(image)
    }

    fn memory_for(&self, image: &Image) -> usize {
        memory_for(image, self.splc.choices.memory, self.version())
    }

    fn version(&self) -> SsmVersion {
        self.splc.choices.machine.unwrap_or_default()
    }
}
