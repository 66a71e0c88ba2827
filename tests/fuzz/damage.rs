//! Damaged copies of valid text.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Gives `parse` damaged copies of the samples, each with the position of its original.
pub(super) fn fuzz(samples: &[impl AsRef<str>], parse: impl Fn(usize, &str)) {
    let number =
        |name, default: u32| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let config = Config {
        cases: number("SPLC_FUZZ_ROUNDS", 400),
        rng_seed: RngSeed::Fixed(number("SPLC_SEED", 0).into()),
        failure_persistence: None,
        ..Config::default()
    };
    let words = |text| str::split_inclusive(text, |it: char| !it.is_alphanumeric()).collect();
    let samples: Vec<Vec<&str>> = samples.iter().map(|it| words(it.as_ref())).collect();
    let edits = prop::collection::vec(any_edit(), 1..5);
    let damaged = (0..samples.len(), edits)
        .prop_map(|(position, edits)| (position, damage(&samples[position], &samples, &edits)));
    let result = nanopass::with_deep_stack(|| {
        TestRunner::new(config).run(&damaged, |(position, text)| {
            parse(position, &text);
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
    /// The sample to copy from, if it is not the same one.
    donor: Option<Index>,
    source: Index,
    copied: usize,
    noise: String,
}

fn any_edit() -> impl Strategy<Value = Edit> {
    let noise = prop_oneof![8 => Just(String::new()), 2 => "[ -~\n]", 1 => "\\PC{0,2}", 1 => "-?[0-9]{9,11}"];
    let length = || prop_oneof![5 => 0..3usize, 1 => 0..30usize];
    (any::<Index>(), length(), any::<Option<Index>>(), any::<Index>(), length(), noise).prop_map(
        |(place, removed, donor, source, copied, noise)| Edit {
            place,
            removed,
            donor,
            source,
            copied,
            noise,
        },
    )
}

fn damage(sample: &[&str], samples: &[Vec<&str>], edits: &[Edit]) -> String {
    let mut words = sample.to_vec();
    for Edit { place, removed, donor, source, copied, noise } in edits {
        let start = place.index(words.len() + 1);
        let donor = donor.map_or(sample, |donor| donor.get::<Vec<&str>>(samples));
        let inserted = donor[source.index(donor.len() + 1)..].iter().copied().take(*copied);
        words.splice(start..words.len().min(start + removed), inserted.chain([noise.as_str()]));
    }
    words.concat()
}
