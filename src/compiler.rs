use crate::{Language, runtime};
use nanopass::{AnyIr, Context, Observer, Pass, PassFailure, Pipeline};
use splc_passes::{Level, Options, Runtime, middle, optimise, ssm, words};

/// A pipeline, with what its passes need.
pub struct Compiler {
    /// The passes. They may be changed before use.
    pub pipeline: Pipeline,
    /// Holds the [`Options`], the [`Runtime`] and the [`optimise::Rules`].
    pub context: Context,
}

impl Compiler {
    /// Takes what [`read`](crate::read) gives for `language` to SSM assembly.
    pub fn new(language: Language, options: Options) -> Compiler {
        let level = options.level;
        let stages = [
            language.front_end(),
            middle::pipeline(),
            optimise::pipeline(level),
            words::pipeline(level),
            ssm::pipeline(level),
        ];
        Compiler::of(Pipeline::new(stages.concat()), options)
    }

    /// Runs only the front end, which finds every error in a program.
    pub fn checker(language: Language, options: Options) -> Compiler {
        Compiler::of(Pipeline::new(language.front_end()), options)
    }

    /// Runs any passes.
    pub fn of(pipeline: Pipeline, options: Options) -> Compiler {
        let context = Context::default()
            .with(options)
            .with(optimise::Rules::default())
            .with(Runtime { compile: runtime::compile });
        Compiler { pipeline, context }
    }

    /// The passes of every language and level, one pipeline after another.
    pub(crate) fn known_passes() -> Vec<Pass> {
        let mut passes = Vec::new();
        for &language in Language::ALL {
            for level in [Level::O2, Level::O1, Level::O0] {
                let mut options = Options::default();
                options.level = level;
                passes.extend_from_slice(Compiler::new(language, options).pipeline.passes());
            }
        }
        passes
    }

    /// Takes `program` through the pipeline.
    pub fn compile(
        &self,
        program: AnyIr,
        observer: &mut dyn Observer,
    ) -> Result<AnyIr, PassFailure> {
        self.pipeline.run(program, &self.context, observer)
    }
}
