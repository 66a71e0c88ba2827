use crate::{AnyIr, Context, Diagnostics, IrKind, Pass, nearest, with_deep_stack};
use std::fmt;
use std::time::{Duration, Instant};

/// Without an operating system, as in a browser, `Instant::now` panics.
const HAS_CLOCK: bool = cfg!(not(target_os = "unknown"));

/// A list of passes, run in order. A pass may stand in it more than once.
#[derive(Clone, Debug, Default)]
pub struct Pipeline {
    passes: Vec<Pass>,
}

/// Watches a [`Pipeline`] run, to dump, time or check it. An error ends the run.
pub trait Observer {
    /// Called with what `pass` is about to get.
    fn before(&mut self, _pass: &Pass, _program: &AnyIr) -> Result<(), Diagnostics> {
        Ok(())
    }

    /// Called with what `pass` gave, and how long it took. That is zero on a target with no clock.
    fn after(
        &mut self,
        _pass: &Pass,
        _program: &AnyIr,
        _time: Duration,
    ) -> Result<(), Diagnostics> {
        Ok(())
    }

    /// Whether to call [`Observer::inside`] for `pass`, at the cost of a copy of each inner program.
    fn looks_inside(&self, _pass: &Pass) -> bool {
        false
    }

    /// Called for each step of the pipelines that `outer` [ran for itself](Context::inner_observer),
    /// with what the pass `inner` gave. That is some program of `outer`'s own, not the user's.
    ///
    /// The calls come before [`Observer::after`], and are made even if `outer` has failed.
    fn inside(
        &mut self,
        _outer: &Pass,
        _inner: &Pass,
        _program: &AnyIr,
    ) -> Result<(), Diagnostics> {
        Ok(())
    }
}

/// Watches nothing.
impl Observer for () {}

impl Pipeline {
    /// A pipeline of these passes.
    pub fn new(passes: impl IntoIterator<Item = Pass>) -> Pipeline {
        Pipeline { passes: passes.into_iter().collect() }
    }

    /// The passes, in order.
    pub fn passes(&self) -> &[Pass] {
        &self.passes
    }

    /// Every IR that a pass takes or gives, once each and in order.
    pub fn irs(&self) -> Vec<IrKind> {
        let mut irs = Vec::new();
        for kind in self.passes.iter().flat_map(|pass| [pass.input(), pass.output()]) {
            if !irs.contains(&kind) {
                irs.push(kind);
            }
        }
        irs
    }

    /// The pass called `name`.
    pub fn find(&self, name: &str) -> Result<&Pass, PipelineError> {
        Ok(&self.passes[self.position(name)?])
    }

    /// Puts `passes` before the first pass called `name`.
    pub fn insert_before(
        &mut self,
        name: &str,
        passes: impl IntoIterator<Item = Pass>,
    ) -> Result<(), PipelineError> {
        let position = self.position(name)?;
        self.passes.splice(position..position, passes);
        Ok(())
    }

    /// Puts `passes` after the first pass called `name`.
    pub fn insert_after(
        &mut self,
        name: &str,
        passes: impl IntoIterator<Item = Pass>,
    ) -> Result<(), PipelineError> {
        let position = self.position(name)? + 1;
        self.passes.splice(position..position, passes);
        Ok(())
    }

    /// Puts `passes` in place of every pass called `name`. An empty list removes it.
    pub fn replace(
        &mut self,
        name: &str,
        passes: impl IntoIterator<Item = Pass>,
    ) -> Result<(), PipelineError> {
        self.position(name)?;
        let replacement: Vec<Pass> = passes.into_iter().collect();
        let replaced =
            |pass: Pass| if pass.name() == name { replacement.clone() } else { vec![pass] };
        self.passes = self.passes.drain(..).flat_map(replaced).collect();
        Ok(())
    }

    /// Checks that each pass takes the IR that the one before it gives.
    pub fn check(&self) -> Result<(), PipelineError> {
        match self.passes.windows(2).find(|pair| pair[0].output() != pair[1].input()) {
            Some([first, second]) => Err(PipelineError::Mismatch {
                first: first.name().to_owned(),
                gives: first.output().name(),
                second: second.name().to_owned(),
                takes: second.input().name(),
            }),
            _ => Ok(()),
        }
    }

    /// Takes `program` through every pass.
    pub fn run(
        &self,
        program: AnyIr,
        context: &Context,
        observer: &mut dyn Observer,
    ) -> Result<AnyIr, PassFailure> {
        let mut step = |program: AnyIr, pass: &Pass| {
            observer.before(pass, &program)?;
            let start = HAS_CLOCK.then(Instant::now);
            let (result, inner_steps) =
                context.recording(observer.looks_inside(pass), || pass.run(program, context));
            let time = start.map_or(Duration::ZERO, |start| start.elapsed());
            for (inner, program) in inner_steps {
                observer.inside(pass, &inner, &program)?;
            }
            let result = result?;
            observer.after(pass, &result, time)?;
            Ok(result)
        };
        with_deep_stack(|| {
            self.passes.iter().try_fold(program, |program, pass| {
                step(program, pass).map_err(|diagnostics| PassFailure {
                    pass: pass.name().to_owned(),
                    diagnostics,
                })
            })
        })
    }

    fn position(&self, name: &str) -> Result<usize, PipelineError> {
        let names = || self.passes.iter().map(Pass::name);
        names().position(|each| each == name).ok_or_else(|| PipelineError::UnknownPass {
            name: name.to_owned(),
            nearest: nearest(name, names())
                .filter(|&(nearest, edits)| edits <= name.len().max(nearest.len()) / 2)
                .map(|(nearest, _)| nearest.to_owned()),
        })
    }
}

/// Why a run of a [`Pipeline`] stopped.
#[derive(Clone, Debug)]
pub struct PassFailure {
    /// The name of the pass that failed, or that the observer objected to.
    pub pass: String,
    /// What went wrong.
    pub diagnostics: Diagnostics,
}

impl fmt::Display for PassFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "in the pass `{}`: {}", self.pass, self.diagnostics)
    }
}

impl std::error::Error for PassFailure {}

/// Why a [`Pipeline`] cannot be put together as asked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PipelineError {
    /// No pass has this name.
    UnknownPass {
        /// The name asked for.
        name: String,
        /// The most similar name that exists.
        nearest: Option<String>,
    },
    /// Two neighbours disagree on the IR between them.
    Mismatch {
        /// The earlier pass.
        first: String,
        /// The IR that it gives.
        gives: &'static str,
        /// The later pass.
        second: String,
        /// The IR that it takes.
        takes: &'static str,
    },
}

impl fmt::Display for PipelineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            PipelineError::UnknownPass { name, nearest: Some(nearest) } => {
                write!(f, "there is no pass `{name}`; did you mean `{nearest}`?")
            }
            PipelineError::UnknownPass { name, nearest: None } => {
                write!(f, "there is no pass `{name}`")
            }
            PipelineError::Mismatch { first, gives, second, takes } => {
                write!(
                    f,
                    "`{second}` takes the IR `{takes}`, but `{first}` before it gives `{gives}`"
                )
            }
        }
    }
}

impl std::error::Error for PipelineError {}
