//! What the workbench needs to know of a compiler.

use crate::check::{Check, Machine, Text};
use crate::{Settings, Source, Sources};
use nanopass::{AnyIr, Context, Diagnostic, Diagnostics, FileId, Input, Pass, Pipeline};
use proptest::strategy::BoxedStrategy;

/// A compiler, as its own flags have set it up. [`Workbench`](crate::Workbench) is the plain case.
///
/// Pipelines are given without plug-ins, which the workbench adds.
pub trait Driver: Send + Sync {
    /// The name of the command. It also marks dumps, and starts the protocol of plug-ins.
    fn name(&self) -> &str;

    /// Reads `file` into its first IR. Any other files that it needs are added to `sources`.
    fn read(&self, file: FileId, sources: &mut Sources) -> Result<AnyIr, Diagnostics>;

    /// The compiler for `source`. If that is a dump, `recorded` has the settings in its header.
    fn compiler(&self, source: &Source, recorded: &Settings) -> Result<Compiler, Diagnostic>;

    /// Other ways in which users compile `source`, which `verify` and `fuzz` check too.
    fn variants(&self, _source: &Source, _recorded: &Settings) -> Result<Vec<Variant>, Diagnostic> {
        Ok(Vec::new())
    }

    /// The pipelines that `passes` and `irs` list.
    fn pipelines(&self) -> Vec<Pipeline>;

    /// Every pass that some choice of flags runs. One may appear more than once.
    fn known_passes(&self) -> Vec<Pass> {
        self.pipelines().iter().flat_map(Pipeline::passes).cloned().collect()
    }

    /// What a dump must record of `context`, so that a replay does what the compilation did.
    fn settings(&self, _context: &Context) -> Settings {
        Settings::default()
    }

    /// The context in which to replay a dump. Where flags override the `settings`, it changes those.
    fn resume(&self, settings: &mut Settings) -> Result<Context, Diagnostic>;

    /// How to run the programs that are compiled in `context`.
    fn machine(&self, _context: &Context) -> Machine {
        Machine::default()
    }

    /// Gives the parts of `new`, which a plug-in wrote as text, the spans of their like in `old`.
    /// This is for IRs that are not trees. The workbench sees to those that are.
    fn restore_spans(&self, _old: &AnyIr, _new: &AnyIr) -> Option<AnyIr> {
        None
    }

    /// The programs for `fuzz`. Without any, it derives them from the grammar of the first IR.
    fn generator(&self) -> Result<Option<Generator>, Diagnostic> {
        Ok(None)
    }

    /// The rewrite rules, or anything else that `fuzz` should count, each with how often it has fired
    /// since `context` was made. The order must always be the same.
    fn counts(&self, _context: &Context) -> Vec<(String, u64)> {
        Vec::new()
    }
}

/// A pipeline, with what its passes need.
pub struct Compiler {
    /// The passes.
    pub pipeline: Pipeline,
    /// What they are given besides the program.
    pub context: Context,
}

impl Compiler {
    pub(crate) fn check<'a>(
        &'a self,
        driver: &dyn Driver,
        input: &'a Input,
        text: Text,
    ) -> Check<'a> {
        let Compiler { pipeline, context } = self;
        Check { pipeline, context, machine: driver.machine(context), input, text }
    }
}

/// One of several ways to compile a program.
pub struct Variant {
    /// The flags that ask for this one alone, such as `--memory 5000`.
    pub flags: String,
    /// The compiler.
    pub compiler: Compiler,
}

/// Random source programs.
pub struct Generator {
    /// Their texts. They should end, and print much of what they compute.
    pub programs: BoxedStrategy<String>,
    /// What they read, and how many steps they may take.
    pub input: Input,
}
