use super::runtime;
use crate::{Language, Target};
use nanopass::{AnyIr, Context, Observer, Pass, PassFailure, Pipeline};
use splc_irs::SsmVersion;
use splc_machines::native;
use splc_passes::{Level, Options, Route, Style, Warnings, cps, middle, optimise, textbook, words};

/// A pipeline, with what its passes need.
#[non_exhaustive]
pub struct Compiler {
    /// The passes. They may be changed before use.
    pub pipeline: Pipeline,
    /// Holds the [`Options`], the [`Warnings`], the [`optimise::Rules`] and [`optimise::Budget`], the [`native::Settings`],
    /// and the run-time as a [`splc_passes::Library`] and as a [`splc_passes::Runtime`].
    pub context: Context,
}

impl Compiler {
    /// Takes what [`read`](crate::read) gives for `language` to SSM assembly.
    pub fn new(language: Language, options: Options) -> Compiler {
        Compiler::targeting(Target::Ssm, language, options)
    }

    /// Takes what [`read`](crate::read) gives for `language` to the code of `target`.
    ///
    /// The [style](Options::style) counts only for the SPL family on the SSM.
    pub fn targeting(target: Target, language: Language, options: Options) -> Compiler {
        let level = options.level;
        let mut stages = vec![language.front_end()];
        if target == Target::Ssm {
            stages.push(middle::adaptations(options.machine));
        }
        if options.style == Style::Textbook && target.has_textbook_style(language) {
            stages.push(textbook::pipeline());
            return Compiler::with_runtime(Pipeline::new(stages.concat()), options, &[]);
        }
        stages.extend([
            if options.route == Route::Cps { cps::pipeline(level) } else { middle::pipeline() },
            optimise::pipeline(level),
            words::pipeline(),
            target.back_end(level),
        ]);
        let mut compiler = Compiler::with_runtime(
            Pipeline::new(stages.concat()),
            options,
            runtime::files(language),
        );
        if target == Target::Native {
            compiler.context = compiler.context.with(optimise::Processor);
        }
        compiler
    }

    /// Runs only the front end, which finds every error in a program.
    pub fn checker(language: Language, options: Options) -> Compiler {
        Compiler::with_runtime(
            Pipeline::new(language.front_end()),
            options,
            runtime::files(language),
        )
    }

    /// Runs any passes.
    pub fn of(pipeline: Pipeline, options: Options) -> Compiler {
        Compiler::with_runtime(pipeline, options, runtime::ALL_FILES)
    }

    fn with_runtime(pipeline: Pipeline, options: Options, files: &[&'static str]) -> Compiler {
        let context = runtime::context(files)
            .with(native::Settings::new(options.memory, options.level > Level::O0))
            .with(options)
            .with(Warnings::default())
            .with(optimise::Budget::default())
            .with(optimise::Rules::default());
        Compiler { pipeline, context }
    }

    /// The passes of every language, level, target, style and route, one pipeline after another.
    pub(crate) fn known_passes() -> Vec<Pass> {
        let mut passes = Vec::new();
        for &language in Language::ALL {
            for level in [Level::O2, Level::O1, Level::O0] {
                for &target in Target::ALL {
                    let mut options = Options::default();
                    options.level = level;
                    let compiler = Compiler::targeting(target, language, options);
                    passes.extend_from_slice(compiler.pipeline.passes());
                }
            }
        }
        passes.extend(middle::adaptations(SsmVersion::Utrecht));
        passes.extend(textbook::pipeline());
        passes.extend(cps::pipeline(Level::O2));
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
