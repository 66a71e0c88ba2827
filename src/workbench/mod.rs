//! splc as the workbench sees it. This gives it dumps, `opt`, `verify`, `reduce`, `fuzz`, `explore`
//! and plug-ins.

mod choices;
mod spans;

pub(crate) use choices::Choices;

use crate::generate::{self, Features, Program};
use crate::{Compiler, Language, Source, Sources, Target};
use nanopass::{AnyIr, Context, Diagnostic, Diagnostics, FileId, Pass, Pipeline, Span};
use nanopass_workbench::check::Machine;
use nanopass_workbench::{self as workbench, Driver, Generator, Settings, Variant};
use proptest::strategy::Strategy;
use splc_passes::optimise::{Rule, Rules};
use splc_passes::spiral::Externs;
use splc_passes::{Options, Route, Style};
use std::path::PathBuf;

/// The compiler, as its flags have set it up.
#[derive(Default)]
pub(crate) struct Splc {
    pub language: Option<Language>,
    pub target: Option<Target>,
    pub choices: Choices,
    pub include_folders: Vec<PathBuf>,
    /// The C functions that the language server is to know of.
    pub externs: Externs,
    /// Those of plug-ins.
    pub rules: Vec<Rule>,
    /// Whether programs are to be run, which decides the default target.
    pub runs_programs: bool,
}

impl Splc {
    pub(crate) fn language_of(&self, source: &Source) -> Language {
        self.language.unwrap_or_else(|| Language::of_file(source.path(), source.text()))
    }

    /// The compiler for `choices`. SPL on the SSM has `default_memory`, and all else has plenty.
    /// [`Options::JAVA_MEMORY`] stands for the memory of whichever Java machine is chosen.
    pub(crate) fn compiler_for(
        &self,
        language: Language,
        choices: Choices,
        default_memory: u32,
    ) -> Result<workbench::Compiler, Diagnostic> {
        let target = self.target_for(language);
        if choices.style == Some(Style::Textbook) && !target.has_textbook_style(language) {
            let message = "`--style textbook` is for the SPL family and `--target ssm`";
            return Err(Diagnostic::error(Span::NONE, message));
        }
        if choices.style == Some(Style::Textbook) && choices.route == Some(Route::Cps) {
            let message = "`--style textbook` has a route of its own, so it takes no `--route cps`";
            return Err(Diagnostic::error(Span::NONE, message));
        }
        let memory = match (target, language.is_dynamic()) {
            (Target::Ssm, false) if default_memory == Options::JAVA_MEMORY => {
                choices.machine.unwrap_or_default().memory()
            }
            (Target::Ssm, false) => default_memory,
            (Target::Native, true) => Options::PLENTY_FOR_COPYING,
            (Target::Ssm, true) if self.runs_programs => affordable_memory(),
            _ => Options::PLENTY_OF_MEMORY,
        };
        let compiler = Compiler::targeting(target, language, choices.options(memory));
        let Compiler { pipeline, context, .. } = self.with_rules(compiler)?;
        Ok(workbench::Compiler { pipeline, context })
    }

    pub(crate) fn with_rules(&self, mut compiler: Compiler) -> Result<Compiler, Diagnostic> {
        if !self.rules.is_empty() {
            compiler.context = compiler.context.with(Rules::with(&self.rules)?);
        }
        Ok(compiler)
    }

    fn target_for(&self, language: Language) -> Target {
        let usual = if self.runs_programs { Target::for_running(language) } else { Target::Ssm };
        self.target.unwrap_or(usual)
    }
}

/// A copying collector uses both ends of its memory from the start, so the VM cannot take that as it
/// is needed. Under a cap it gets an eighth.
fn affordable_memory() -> u32 {
    let words = workbench::cli::memory_cap().map_or(u64::MAX, |bytes| bytes / 8 / 4);
    words.min(Options::PLENTY_OF_MEMORY.into()) as u32
}

impl Driver for Splc {
    fn name(&self) -> &str {
        "splc"
    }

    fn read(&self, file: FileId, files: &mut workbench::Sources) -> Result<AnyIr, Diagnostics> {
        let language = self.language_of(&files[file]);
        Sources::lend(files, &self.include_folders, |sources| crate::read(language, file, sources))
    }

    fn compiler(
        &self,
        source: &Source,
        recorded: &Settings,
    ) -> Result<workbench::Compiler, Diagnostic> {
        let choices = self.choices.or(recorded)?;
        self.compiler_for(self.language_of(source), choices, Options::PLENTY_OF_MEMORY)
    }

    /// `splc FILE` compiles for the Java machine's memory, and passes then do other things.
    fn variants(&self, source: &Source, recorded: &Settings) -> Result<Vec<Variant>, Diagnostic> {
        let (language, choices) = (self.language_of(source), self.choices.or(recorded)?);
        let suits_java = self.target_for(language) == Target::Ssm && !language.is_dynamic();
        if !suits_java || choices.memory.is_some() {
            return Ok(Vec::new());
        }
        let compiler = self.compiler_for(language, choices, Options::JAVA_MEMORY)?;
        let memory = choices.machine.unwrap_or_default().memory();
        Ok(vec![Variant { flags: format!("--memory {memory}"), compiler }])
    }

    /// The pipeline of the language and target asked for, or else those of all.
    fn pipelines(&self) -> Vec<Pipeline> {
        let only_target = self.target.or(self.language.map(Target::for_running));
        let mut pipelines = Vec::new();
        for &language in self.language.as_ref().map_or(Language::ALL, std::slice::from_ref) {
            for &target in only_target.as_ref().map_or(Target::ALL, std::slice::from_ref) {
                let options = self.choices.options(Options::PLENTY_OF_MEMORY);
                pipelines.push(Compiler::targeting(target, language, options).pipeline);
            }
        }
        pipelines
    }

    fn known_passes(&self) -> Vec<Pass> {
        Compiler::known_passes()
    }

    fn settings(&self, context: &Context) -> Settings {
        context.get::<Options>().map(Choices::from).unwrap_or_default().settings()
    }

    fn resume(&self, settings: &mut Settings) -> Result<Context, Diagnostic> {
        let choices = self.choices.or(settings)?;
        *settings = choices.settings();
        let options = choices.options(Options::PLENTY_OF_MEMORY);
        Ok(self.with_rules(Compiler::of(Pipeline::default(), options))?.context)
    }

    fn machine(&self, context: &Context) -> Machine {
        crate::check::machine(context)
    }

    fn restore_spans(&self, old: &AnyIr, new: &AnyIr) -> Option<AnyIr> {
        spans::in_ssa(old, new)
    }

    fn generator(&self) -> Result<Option<Generator>, Diagnostic> {
        let options = self.choices.options(Options::PLENTY_OF_MEMORY);
        let features = if options.collect_always { Features::BRIEF } else { Features::ALL };
        let programs = generate::programs_with(self.language.unwrap_or(Language::Spl), features);
        let programs = programs.prop_map(|program| program.text).boxed();
        Ok(Some(Generator { programs, input: Program::input_for(&options) }))
    }

    fn counts(&self, context: &Context) -> Vec<(String, u64)> {
        if context.get::<Options>().is_ok_and(|options| options.style == Style::Textbook) {
            return Vec::new();
        }
        let fired = context.get::<Rules>().map(Rules::fired).unwrap_or_default();
        fired.into_iter().map(|(rule, count)| (rule.to_owned(), count)).collect()
    }
}
