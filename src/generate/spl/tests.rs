use super::{Dialect, Program, programs};
use crate::generate::{Feature, Features};
use crate::{Compiler, execute};
use nanopass::{Ending, Outcome};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use splc_passes::Options;

const DIALECTS: [Dialect; 3] = [Dialect::Spl, Dialect::AndSpl, Dialect::Splb];

fn sample(dialect: Dialect, count: u64) -> Vec<Program> {
    (0..count).map(|seed| programs(dialect).numbered(seed).current()).collect()
}

/// Panics unless the program is accepted and ends.
fn outcome(program: &Program) -> Outcome {
    let front_end = Compiler::checker(program.language, Options::default());
    let source = program.read().unwrap_or_else(|errors| panic!("{errors} in {program:?}"));
    let core =
        front_end.compile(source, &mut ()).unwrap_or_else(|it| panic!("{it} in {program:?}"));
    let outcome = execute(&core, &Program::input()).unwrap();
    let ending = &outcome.ending;
    assert!(matches!(ending, Ending::Finished | Ending::Fault(_)), "it {ending}: {program:?}");
    outcome
}

#[test]
fn programs_are_accepted_and_end_and_most_print_much_without_a_fault() {
    for dialect in DIALECTS {
        let outcomes: Vec<Outcome> = sample(dialect, 100).iter().map(outcome).collect();
        let faults = outcomes.iter().filter(|it| it.ending != Ending::Finished).count();
        let talkative = outcomes.iter().filter(|it| it.output.len() >= 50).count();
        assert!((1..20).contains(&faults), "{faults} programs in {dialect:?} fault");
        assert!(talkative >= 75, "{talkative} programs in {dialect:?} print much");
    }
}

#[test]
fn callbacks_that_need_callbacks_come_to_an_end() {
    for seed in [102_196, 138_945] {
        let program = programs(Dialect::Spl).numbered(seed).current();
        assert!(program.text.len() < 100_000, "{seed}: {}", program.text.len());
        outcome(&program);
    }
}

#[test]
fn each_feature_occurs() {
    let common = [
        "while (",
        " else ",
        ".hd",
        ".tl",
        ".fst",
        "2147483647",
        "note(",
        " * 0",
        "(n - 1",
        "kept",
        "return n",
        "isEmpty(xs)",
        " / ",
        "unused",
    ];
    let special = |dialect| match dialect {
        Dialect::Spl | Dialect::MySpl => &[
            ")(",
            "compose(",
            "-> (",
            "[(Int ->",
            "println(xa)",
            "xa < ",
            " ^ ",
            ".tl = ",
            "\"ab\"",
            "readInt()",
            "\nInt g",
        ][..],
        Dialect::AndSpl => {
            &["&v", "&g", "*p", "new C", "delete ", "malloc(", "->step(", " >> ", "-> C"]
        }
        Dialect::Splb => &["let v", "if (!c", "a xa", ".tl := ", "unit f"],
    };
    for dialect in DIALECTS {
        let sample = sample(dialect, 300);
        for feature in common.iter().chain(special(dialect)) {
            let count = sample.iter().filter(|program| program.text.contains(feature)).count();
            assert!(count >= 3, "`{feature}` is in only {count} programs in {dialect:?}");
        }
    }
}

#[test]
fn each_corner_occurs_and_finds_its_results_right() {
    let programs = programs(Dialect::AndSpl).with(Features::ALL);
    let sample = Vec::from_iter((0..200).map(|seed| programs.numbered(seed).current()));
    let marks = ["derived", "(Void*) &", "= show;", "drop(h", "Shares", "Calling", "Idle", "start"];
    for mark in marks {
        let having = Vec::from_iter(sample.iter().filter(|program| program.text.contains(mark)));
        assert!(having.len() >= 5, "`{mark}` is in only {} programs", having.len());
        for program in &having[..5] {
            assert!(!outcome(program).output.contains(&b'!'), "{program:?}");
        }
    }
}

#[test]
fn a_feature_leaves_its_mark_only_if_it_is_on() {
    use Feature::*;
    let marks: [(Feature, &[&str]); 19] = [
        (Lists, &["[", ".hd"]),
        (Tuples, &[".fst", "fst("]),
        (Chars, &["Char", "'", "\""]),
        (Globals, &["\nInt ", "\nBool ", "\n["]),
        (Loops, &["while"]),
        (Recursion, &["(n - 1", "last("]),
        (Polymorphism, &["xa", "-> a"]),
        (Inference, &["var ", "main() {"]),
        (Signatures, &["::"]),
        (InlineTypes, &[") : Int {"]),
        (Mutation, &[".hd = ", ".tl = ", ".fst = ", ".snd = "]),
        (Division, &[" / ", " % "]),
        (LateDeclarations, &["\n        var ", "\n        Int "]),
        (Postfix, &[").", ")("]),
        (HigherOrder, &["-> Int)", "twice("]),
        (Literals, &["\"", "'\\n'"]),
        (Power, &["^"]),
        (Println, &["println"]),
        (Input, &["read"]),
    ];
    for (feature, marks) in marks {
        let marked = |features: Features, count| {
            let programs = programs(Dialect::Spl).with(features);
            let mut sample = (0..count).map(|seed| programs.numbered(seed).current());
            sample.find(|program| marks.iter().any(|mark| program.text.contains(mark)))
        };
        assert!(marked(Features::ALL, 30).is_some(), "no program has {feature}");
        assert_eq!(marked(Features::ALL.without(feature), 30), None, "without {feature}");
        assert_eq!(marked(Features::COMMON.without(feature), 100), None, "without {feature}");
    }
}

#[test]
fn any_choice_of_features_gives_programs_that_are_accepted_and_end() {
    let mut random = super::random::Random(0);
    for (seed, dialect) in (0..400).zip([Dialect::MySpl].into_iter().chain(DIALECTS).cycle()) {
        let share = random.one_of(&[20, 50, 85]);
        let chosen = Features::BRIEF.iter().filter(|_| random.percent(share));
        let features = chosen.fold(Features::default(), Features::with);
        println!("{dialect:?} with {features}");
        outcome(&programs(dialect).with(features).numbered(seed).current());
    }
}

#[test]
fn a_mistake_nearly_always_gets_a_program_rejected() {
    for dialect in DIALECTS {
        let programs = programs(dialect).with(Features::COMMON).with_mistake();
        let front_end = Compiler::checker(dialect.language(), Options::default());
        let is_rejected = |seed: &u64| {
            let source = programs.numbered(*seed).current().read().unwrap();
            front_end.compile(source, &mut ()).is_err()
        };
        assert!((0..40).filter(is_rejected).count() >= 25, "{dialect:?}");
    }
}

#[test]
fn every_step_of_shrinking_is_accepted_and_ends() {
    for (dialect, seed) in DIALECTS.into_iter().flat_map(|it| (0..2).map(move |seed| (it, seed))) {
        let mut tree = programs(dialect).numbered(seed);
        // Refusing most steps leads the shrinker into every corner of the program.
        let mut accepts = (0..150).map(|step| step % 5 == 4);
        let mut goes_on = tree.simplify();
        while let Some(accept) = accepts.next().filter(|_| goes_on) {
            outcome(&tree.current());
            goes_on = if accept { tree.simplify() } else { tree.complicate() };
        }
    }
}

#[test]
fn programs_shrink_to_a_few_lines() {
    let mut runner = TestRunner::deterministic();
    let result = runner.run(&programs(Dialect::Spl), |program| {
        proptest::prop_assert!(!program.text.contains(" % "));
        Ok(())
    });
    let Err(proptest::test_runner::TestError::Fail(_, smallest)) = result else { panic!() };
    assert!(smallest.text.lines().count() <= 12, "{smallest:?}");
}
