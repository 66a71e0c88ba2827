//! Generated programs against the whole compiler. `docs/testing.md` describes longer runs.

use super::settings::{LEVELS, SMALL_MEMORY, flags, settings, variable};
use nanopass::{AnyIr, IrKind, Outcome, Pass, Pipeline, with_deep_stack};
use proptest::strategy::ValueTree;
use splc::check::{Finding, Text, Verdict, reduce_finding};
use splc::generate::{Dialect, Features, Program, Shrinking, programs};
use splc::{Compiler, Target, execute};
use splc_irs::ssa;
use splc_passes::{Level, Options};
use std::cell::Cell;

/// The level at which a program is run after every pass. Most passes run only at -O2.
const WATCHED_LEVELS: [Level; 5] = [Level::O2, Level::O0, Level::O2, Level::O1, Level::O2];

/// One program in so many has the text of its IRs read back. It shares no factor with the number
/// of levels or of settings, so that every combination occurs.
const ROUND_TRIP_PERIOD: u64 = 11;

/// One program in so many also runs natively, which costs as much as all the runs on the VM.
const NATIVE_PERIOD: u64 = 7;

/// Room for the code of a long program, and for its data.
const WORDS_PER_BYTE: u32 = 2;

const LAST_SHARED_PASS: &str = "construct-ssa";

/// A long run goes on after a failure, but not for ever.
const MAX_FAILURES: usize = 5;

#[test]
fn spl() {
    run_batch(Dialect::Spl, 200);
}

#[test]
fn andspl() {
    run_batch(Dialect::AndSpl, 50);
}

#[test]
fn splb() {
    run_batch(Dialect::Splb, 60);
}

fn run_batch(dialect: Dialect, default_count: u64) {
    let first = variable("SPLC_SEED").unwrap_or(0);
    let count = variable("SPLC_PROGRAMS").unwrap_or(default_count);
    let mut failures = 0;
    for number in first..first + count {
        if let Err(report) = with_deep_stack(|| examine(dialect, number)) {
            println!("program {number} in {dialect:?}, {report}");
            failures += 1;
            assert!(failures < MAX_FAILURES, "gave up at program {number}");
        }
    }
    println!("{count} programs in {dialect:?}: {failures} failed or were inconclusive");
    assert_eq!(failures, 0);
}

/// Checks one program after every pass at one level, on the VM at the others, and perhaps natively.
/// Every run must come to its end.
fn examine(dialect: Dialect, number: u64) -> Result<(), String> {
    let mut options = settings(Level::O2)[number as usize % 4].clone();
    let features = if options.collect_always { Features::BRIEF } else { Features::ALL };
    let tree = || programs(dialect).with(features).numbered(number);
    let program = tree().current();
    // Each collection reads all of &SPL's raw memory, which grows with the machine's.
    if options.memory == SMALL_MEMORY || dialect == Dialect::AndSpl && options.collect_always {
        options.memory = SMALL_MEMORY.max(WORDS_PER_BYTE * program.text.len() as u32);
    }
    let setting = |level| {
        let mut options = options.clone();
        options.level = level;
        options
    };
    let text = if number.is_multiple_of(ROUND_TRIP_PERIOD) { Text::RoundTrip } else { Text::Trust };
    let compiler = |target, level| Compiler::targeting(target, program.language, setting(level));
    let judge = |verdict, target, level| match verdict {
        Verdict::Agreed(summary) => Ok(summary.outcome.expect("the last IR can be run")),
        Verdict::Failed(finding) => Err(report(tree(), target, setting(level), text, &finding)),
        other => {
            Err(format!("with --target {target} {}: {other}{program:?}", flags(&setting(level))))
        }
    };
    let check = |target, level| judge(program.check(&compiler(target, level), text), target, level);

    let watched = WATCHED_LEVELS[number as usize % WATCHED_LEVELS.len()];
    let (verdict, ssa) = check_keeping_ssa(&program, compiler(Target::Ssm, watched), text);
    let expected = judge(verdict, Target::Ssm, watched)?;
    if expected.output.contains(&b'!') {
        return Err(format!("finds one of its own results wrong: it {expected}{program:?}"));
    }
    let on_ssm =
        LEVELS.into_iter().filter(|&level| level != watched).map(|level| (Target::Ssm, level));
    let native = number.is_multiple_of(NATIVE_PERIOD).then_some((Target::Native, watched));
    for (target, level) in on_ssm.chain(native) {
        let outcome = ssa.clone().and_then(|ssa| run_from_ssa(ssa, compiler(target, level)));
        if outcome.as_ref() != Some(&expected) {
            let found = check(target, level)?;
            return Err(format!(
                "{expected} at {watched:?}, but {found} at {level:?} on {target}{program:?}"
            ));
        }
    }
    Ok(())
}

/// The passes up to SSA are the same at every level and for every target, so they need run only once.
fn check_keeping_ssa(
    program: &Program,
    mut compiler: Compiler,
    text: Text,
) -> (Verdict, Option<AnyIr>) {
    type Kept = Cell<Option<AnyIr>>;
    let ssa = IrKind::of::<ssa::Program>();
    let keep = Pass::new("keep-ssa", "", (ssa, ssa), |program, context| {
        context.get::<Kept>()?.set(Some(program.clone()));
        Ok(program)
    });
    compiler.pipeline.insert_after(LAST_SHARED_PASS, [keep]).unwrap();
    compiler.context = compiler.context.with(Kept::default());
    (program.check(&compiler, text), compiler.context.get::<Kept>().unwrap().take())
}

fn run_from_ssa(ssa: AnyIr, compiler: Compiler) -> Option<Outcome> {
    let rest = compiler.pipeline.passes().iter().skip_while(|it| it.name() != LAST_SHARED_PASS);
    let code = Pipeline::new(rest.skip(1).cloned()).run(ssa, &compiler.context, &mut ()).ok()?;
    execute(&code, &Program::input_for(compiler.context.get().ok()?))
}

/// Shrinks the program by its structure, and then by its tokens.
fn report(
    mut tree: Shrinking,
    target: Target,
    options: Options,
    text: Text,
    finding: &Finding,
) -> String {
    let flags = flags(&options);
    let input = Program::input_for(&options);
    let mut compiler = Compiler::targeting(target, tree.current().language, options);
    let mut goes_on = tree.simplify();
    while goes_on {
        let verdict = tree.current().check(&compiler, text);
        let still_fails = verdict.finding().is_some_and(|other| other.resembles(finding));
        goes_on = if still_fails { tree.simplify() } else { tree.complicate() };
    }
    let mut program = tree.current();
    let read = |text: &str| Program::new(program.language, text).read().ok();
    program.text = reduce_finding(&mut compiler, &program.text, read, &input, finding);
    format!("with --target {target} {flags}: {}{program:?}", program.check(&compiler, text))
}
