//! `--route cps`: its IRs, its passes, and its agreement with the direct route.

mod passes;

use crate::support::Folder;
use nanopass::{AnyIr, AnyName, Diagnostics, Node, Observer, Pass};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use splc::check::{Text, Verdict};
use splc::generate::{Features, Program, programs_with};
use splc::{Compiler, Language, Target, execute};
use splc_irs::cps::spine::{self, Term, TermForm};
use splc_passes::{Level, Options, Route};
use std::time::Duration;

fn options(route: Route, level: Level) -> Options {
    let mut options = Options::default();
    (options.route, options.level) = (route, level);
    options
}

/// `SPLC_PROGRAMS` asks for a longer run.
fn generated(language: Language) -> impl Iterator<Item = (u64, Program)> {
    let count = std::env::var("SPLC_PROGRAMS").map_or(12, |count| count.parse().unwrap());
    (0..count).map(move |seed| {
        let mut runner =
            TestRunner::new(Config { rng_seed: RngSeed::Fixed(seed), ..Config::default() });
        (seed, programs_with(language, Features::BRIEF).new_tree(&mut runner).unwrap().current())
    })
}

#[test]
fn the_two_routes_check_each_other() {
    for language in
        [Language::Spl, Language::AndSpl, Language::Splb, Language::Spiral, Language::Lang0]
    {
        for (seed, program) in generated(language) {
            let level = [Level::O2, Level::O0, Level::O1][seed as usize % 3];
            let target = if seed % 4 == 3 { Target::Native } else { Target::Ssm };
            let text = if seed % 6 == 0 { Text::RoundTrip } else { Text::Trust };
            let compiler = Compiler::targeting(target, language, options(Route::Cps, level));
            let summary = match program.check(&compiler, text) {
                Verdict::Agreed(summary) => summary,
                other => panic!("--seed {seed} --target {target} -{level:?}: {other}{program:?}"),
            };
            let direct = options(Route::Direct, level);
            let input = Program::input_for(&direct);
            let code = Compiler::new(language, direct).compile(program.read().unwrap(), &mut ());
            assert_eq!(summary.outcome, execute(&code.unwrap(), &input), "{program:?}");
        }
    }
}

/// Keeps what `convert-to-cps` gives.
#[derive(Default)]
struct Converted(Option<spine::Program>);

impl Observer for Converted {
    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        if pass.name() == "convert-to-cps" {
            self.0 = program.downcast_ref().cloned();
        }
        Ok(())
    }
}

/// Such a redex would be a continuation whose only use is one jump, or one that only forwards.
#[test]
fn conversion_leaves_no_administrative_redex() {
    let source = "
        find(xs, x) { var n = 0;
            while (!isEmpty(xs) && n < 9 || n == 0) {
                if (xs.hd == x) return n;
                if (xs.hd < 0) { n = n + 1; } else { if (x > 3) return 0 - 1; print(n); }
                xs = xs.tl;
            }
            if (n > 2 || x > 2) return find([x], x); else return 1 + find([x], x); }
        main() { var f = find([1, 2]); print(f(2) + f(f(1))); }";
    let mut converted = Converted::default();
    let compiler = Compiler::new(Language::Spl, options(Route::Cps, Level::O0));
    compiler.compile(Program::new(Language::Spl, source).read().unwrap(), &mut converted).unwrap();
    let program = converted.0.unwrap();

    let (mut continuations, mut jumps) = (Vec::new(), Vec::new());
    program.walk(|term: &Term| match &*term.form {
        TermForm::LetCont { continuations: group, .. } => continuations.extend(group),
        TermForm::Cont { continuation, .. } => jumps.push(*continuation),
        _ => {}
    });
    assert!(continuations.len() > 10);
    let scopes = program.scopes();
    for each in continuations {
        let uses = scopes.uses.iter().filter(|it| it.name == AnyName::Unique(each.name)).count();
        assert!(uses > 1 || uses == 1 && !jumps.contains(&each.name), "{} in {program}", each.name);
        let parameters = each.parameters.iter().map(|&name| spine::Atom::local(name));
        let forwards = matches!(&*each.body.form, TermForm::Cont { arguments, .. } if parameters.eq(arguments.clone()));
        assert!(!forwards, "{} in {program}", each.name);
    }
}

#[test]
fn deep_and_long_programs_take_this_route_too() {
    let deep = format!(
        "main() {{ var n = 0; {} n = n + 1; {} print(n); }}",
        "if (n < 1) { ".repeat(10_000),
        "}".repeat(10_000)
    );
    let long = format!(
        "f(n) {{ return n + 1; }} main() {{ var n = 0; {} print(n); }}",
        "n = f(n);".repeat(100_000)
    );
    for (source, expected) in [(deep, "1"), (long, "100000")] {
        let run = Folder::with(&[("a.spl", &source)]).splc("run a.spl -O1 --route cps");
        assert_eq!((run.status, &*run.stdout), (0, expected), "{}", run.stderr);
    }
}

#[test]
fn a_fault_in_a_contified_loop_keeps_its_caller() {
    let source = "last(xs) { if (xs.hd == 0) return 0; return last(xs.tl); }\nmain() { print(last([1, 2])); }";
    let folder = Folder::with(&[("a.spl", source)]);
    let [direct, cps] =
        ["direct", "cps"].map(|route| folder.splc(&format!("run a.spl --route {route}")));
    assert!(direct.stderr.contains("called from a.spl:2"), "{}", direct.stderr);
    assert_eq!((cps.status, cps.stderr), (3, direct.stderr));
}
