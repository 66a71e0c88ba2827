//! Generated programs that run in constant space must do so at every level, and on every target.

use super::settings::LEVELS;
use nanopass::Ending;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use splc::generate::Feature::{Lists, Loops, Mutation, Pointers, Streams};
use splc::generate::{Features, Program, programs_with};
use splc::{Compiler, Language, Target, execute};
use splc_passes::Options;

#[test]
fn no_dead_data_stays_a_root() {
    for (language, memory, count) in [
        (Language::Spl, 8_000, 1),
        (Language::Splb, 8_000, 1),
        (Language::AndSpl, 8_000, 4),
        (Language::Spiral, 66_000, 1),
        (Language::Lang0, 66_000, 1),
    ] {
        for program in streams(language).take(count) {
            for (&target, level) in
                Target::ALL.iter().flat_map(|it| LEVELS.map(|level| (it, level)))
            {
                let mut options = Options::default();
                (options.level, options.memory) = (level, memory);
                let compiler = Compiler::targeting(target, language, options);
                let code = compiler.compile(program.read().unwrap(), &mut ()).unwrap();
                let ending = execute(&code, &Program::input()).unwrap().ending;
                let ends = matches!(ending, Ending::Finished | Ending::Fault(_));
                assert!(ends, "on {target} at {level:?}, it {ending}{program:?}");
            }
        }
    }
}

/// Short programs that have a stream.
fn streams(language: Language) -> impl Iterator<Item = Program> {
    let programs =
        programs_with(language, Features::of(&[Streams, Lists, Loops, Mutation, Pointers]));
    let mut runner = TestRunner::deterministic();
    let all = std::iter::repeat_with(move || programs.new_tree(&mut runner).unwrap().current());
    all.filter(|it| {
        it.text.len() < 2_500 && ["(walk (", "(walk(", " end"].iter().any(|x| it.text.contains(x))
    })
}
