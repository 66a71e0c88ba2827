//! Gives every parser damaged copies of valid text. It may refuse them, but never panic.
//!
//! `SPLC_FUZZ_ROUNDS=N SPLC_SEED=N cargo test --release fuzz::` makes a longer search.

use nanopass::{AnyIr, Diagnostics, FileId, Observer, Pass, with_deep_stack};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use splc::{Compiler, Language, Sources};
use std::time::Duration;

const SPL: &[&str] =
    &[include_str!("../../examples/sort.spl"), include_str!("../../examples/hanoi.spl")];

#[test]
fn spl() {
    fuzz(SPL, |text| compile(Language::Spl, text));
}

#[test]
fn andspl() {
    fuzz(&[include_str!("../../examples/stack.spl")], |text| compile(Language::AndSpl, text));
}

#[test]
fn splb() {
    fuzz(&[include_str!("../../examples/sieve.splb")], |text| compile(Language::Splb, text));
}

#[test]
fn spiral() {
    fuzz(&[include_str!("../../examples/queens.spiral")], |text| compile(Language::Spiral, text));
}

#[test]
fn lang0() {
    fuzz(&[include_str!("../../examples/comprehensions.l0")], |text| {
        compile(Language::Lang0, text)
    });
}

#[test]
fn assembly() {
    fuzz(&[include_str!("../../benches/ssm/sieve.ssm")], |text| {
        _ = splc_machines::ssm::assemble(text)
    });
}

#[test]
fn ir_text() {
    struct FirstOfEachKind(Vec<AnyIr>);

    impl Observer for FirstOfEachKind {
        fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
            self.0.extend((pass.input() != pass.output()).then(|| program.clone()));
            Ok(())
        }
    }

    let mut sources = Sources::default();
    let source = splc::read(Language::Spl, sources.add("a", SPL[1]), &mut sources).unwrap();
    let mut irs = FirstOfEachKind(Vec::new());
    Compiler::new(Language::Spl, Default::default()).compile(source, &mut irs).unwrap();
    let share = irs.0.len() as u32;
    for ir in irs.0 {
        fuzz_share(share, &[&ir.to_string()], |text| {
            if let Ok(parsed) = ir.kind().parse(text, FileId(0)) {
                _ = parsed.verify();
                let printed = parsed.to_string();
                assert_eq!(
                    ir.kind().parse(&printed, FileId(0)).map(|it| it.to_string()),
                    Ok(printed)
                );
            }
        });
    }
}

/// Whatever is wrong with `text` must be blamed on it, in a message that can be shown.
fn compile(language: Language, text: &str) {
    let mut sources = Sources::default();
    let file = sources.add("a", text);
    _ = splc::format(language, file, &sources);
    let compiler = Compiler::checker(language, Default::default());
    let checked = splc::read(language, file, &mut sources).and_then(|program| {
        compiler.compile(program, &mut ()).map_err(|failure| failure.diagnostics)
    });
    match checked {
        Ok(program) => assert_eq!(program.verify(), Ok(())),
        Err(errors) => {
            assert!(!errors.0.is_empty() && !errors.has_bug(), "{errors}");
            errors.0.iter().for_each(|error| _ = splc::render(error, &sources, false));
        }
    }
}

fn fuzz(samples: &[&str], parse: impl Fn(&str)) {
    fuzz_share(1, samples, parse);
}

fn fuzz_share(share: u32, samples: &[&str], parse: impl Fn(&str)) {
    let number =
        |name, default: u32| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let config = Config {
        cases: number("SPLC_FUZZ_ROUNDS", 400) / share,
        rng_seed: RngSeed::Fixed(number("SPLC_SEED", 0).into()),
        failure_persistence: None,
        ..Config::default()
    };
    let words =
        |text| str::split_inclusive(text, |it: char| !it.is_alphanumeric()).collect::<Vec<_>>();
    let samples: Vec<Vec<&str>> = samples.iter().copied().map(words).collect();
    let edits = prop::collection::vec(any_edit(), 1..5);
    let damaged = (any::<Index>(), edits)
        .prop_map(|(sample, edits)| damage(sample.get::<Vec<&str>>(&samples), &edits));
    let result = with_deep_stack(|| {
        TestRunner::new(config).run(&damaged, |text| {
            parse(&text);
            Ok(())
        })
    });
    result.unwrap();
}

/// Replaces `removed` words at `place` by `copied` words from `source`, and then `noise`.
#[derive(Clone, Debug)]
struct Edit {
    place: Index,
    removed: usize,
    source: Index,
    copied: usize,
    noise: String,
}

fn any_edit() -> impl Strategy<Value = Edit> {
    let noise = prop_oneof![4 => Just(String::new()), 2 => "[ -~\n]", 1 => "\\PC{0,2}", 1 => "-?[0-9]{9,11}"];
    (any::<Index>(), 0..4usize, any::<Index>(), 0..4usize, noise).prop_map(
        |(place, removed, source, copied, noise)| Edit { place, removed, source, copied, noise },
    )
}

fn damage(sample: &[&str], edits: &[Edit]) -> String {
    let mut words = sample.to_vec();
    for Edit { place, removed, source, copied, noise } in edits {
        let start = place.index(words.len());
        let inserted = sample[source.index(sample.len())..].iter().copied().take(*copied);
        words.splice(start..words.len().min(start + removed), inserted.chain([noise.as_str()]));
    }
    words.concat()
}
