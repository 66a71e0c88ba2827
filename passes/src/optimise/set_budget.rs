use crate::ssm::{Needs, measure};
use crate::{Library, Options, words};
use nanopass::{AnyIr, Context, Ir, Pipeline, pass};
use splc_irs::Heap;
use splc_irs::ssa::Program;
use std::cell::{Cell, LazyCell};

/// The budgets that are tried, the largest first. A larger one may well give smaller code.
const TRIED: [usize; 7] = [Budget::LAVISH, Budget::GENEROUS, 100, 70, 40, 20, 2];

/// Trials would take too long on a larger program, which cannot fit the Java machine anyway.
const MOST_FOR_TRIALS: usize = 1_500;

// Every word of code is one less for data, and what fits with `collector.spl` must go on fitting.
// So the code of a program with a collector may grow only by what `collector.ssm` saves.

/// What it saves in any program.
const SAVED_WORDS: i64 = 100;
/// What its smaller marks save besides, in a heap that takes a third of the memory. A smaller heap
/// can give as much up.
const SAVED_BY_MARKS: i64 = 60;
/// What it saves besides if the stack has a bound. Then only a full heap can be in the way.
const SAVED_BY_FULL_MARKS: i64 = 130;
/// What the code takes that resizes the heap, which a stack with a bound does without.
const RESIZING_WORDS: i64 = 150;

/// No budget leaves fewer words free than this.
const MARGIN: i64 = 100;

/// Code may take one part in so many of the memory beyond the Java machine's.
const SHARE_OF_MORE: i64 = 8;

/// About how many words an instruction of budget comes to, since several passes spend it.
const WORDS_PER_INSTRUCTION: i64 = 16;

/// How many instructions each pass may add for the sake of speed, where memory is scarce.
///
/// `set-budget` chooses it for each program. In a context without one, it is zero.
#[derive(Default)]
pub struct Budget {
    instructions: Cell<usize>,
    unspent_words: Cell<i64>,
}

impl Budget {
    /// From this budget up, allocation is in line wherever it may be repeated.
    pub(crate) const GENEROUS: usize = 200;
    /// From this one up, loops are rotated. That seldom repays the heap that it takes away, so a
    /// program with a collector does not get it.
    pub(crate) const LAVISH: usize = 400;

    /// How many of the saved words the code has left to the heap. It is negative if it took more.
    pub(crate) fn unspent_words(context: &Context) -> i32 {
        context.get::<Budget>().map_or(0, |budget| budget.unspent_words.get() as i32)
    }

    /// Whether there is at least this `budget`.
    pub(crate) fn reaches(context: &Context, budget: usize) -> bool {
        Budget::grant(context, budget) == budget
    }

    /// What a pass may add that would like to add `wanted`.
    pub fn grant(context: &Context, wanted: usize) -> usize {
        match context.get::<Options>() {
            Ok(options) if !options.favours_size() => wanted,
            _ => context.get::<Budget>().map_or(0, |budget| budget.instructions.get().min(wanted)),
        }
    }
}

/// Decides how much the code may grow in a small memory, by compiling it with several budgets.
///
/// Sizes cannot be told from SSA: inlining may remove so many allocations that the collector goes.
#[pass]
pub(super) fn set_budget(program: &mut Program, options: &Options, context: &Context) {
    if let (true, Ok(budget)) = (options.favours_size(), context.get::<Budget>()) {
        let (instructions, unspent_words) = choose(program, options.memory, context);
        budget.instructions.set(instructions);
        budget.unspent_words.set(unspent_words);
    }
}

fn choose(program: &Program, memory: u32, context: &Context) -> (usize, i64) {
    let more = i64::from(memory.saturating_sub(Options::JAVA_MEMORY)) / SHARE_OF_MORE;
    if program.size() > MOST_FOR_TRIALS || program.statics.heap() == Heap::Objects {
        return ((more / WORDS_PER_INSTRUCTION) as usize, 0);
    }
    let smallest = LazyCell::new(|| trial(program, 0, context));
    let try_budget = |budget| {
        let needs =
            trial(program, budget, context).filter(|it| it.words + MARGIN <= memory.into())?;
        let whole_run = needs.stack.map(|stack| needs.words + i64::from(stack) + MARGIN);
        if !needs.collects && whole_run.is_some_and(|words| words <= memory.into()) {
            return Some((budget, 0));
        }
        let smallest = smallest.as_ref().filter(|_| !needs.collects || budget < Budget::LAVISH)?;
        let saved = match (smallest.collects, smallest.stack, needs.stack) {
            (false, ..) => 0,
            (true, _, None) => SAVED_WORDS + SAVED_BY_MARKS,
            (true, None, Some(_)) => SAVED_WORDS + SAVED_BY_FULL_MARKS,
            (true, Some(_), Some(_)) => SAVED_WORDS + SAVED_BY_FULL_MARKS + RESIZING_WORDS,
        };
        let growth = needs.words - smallest.words - more;
        (growth <= saved).then_some((budget, SAVED_WORDS - growth.max(-SAVED_WORDS)))
    };
    TRIED.into_iter().find_map(try_budget).unwrap_or((0, SAVED_WORDS))
}

fn trial(program: &Program, budget: usize, context: &Context) -> Option<Needs> {
    let library: &Library = context.get().ok()?;
    let context = Context::default()
        .with(context.get::<Options>().ok()?.clone())
        .with(library.clone())
        .with(super::Rules::default())
        .with(Budget { instructions: budget.into(), ..Budget::default() });
    let passes = Pipeline::new([super::every_optimisation(), words::pipeline()].concat());
    measure(passes.run(AnyIr::new(program.clone()), &context, &mut ()).ok()?, &context)
}
