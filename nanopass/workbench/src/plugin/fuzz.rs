//! Fuzzes the parsers of what plug-ins and dumps say.

use super::protocol::Offer;
use crate::dump::{self, Version};
use crate::selector::Selector;
use nanopass::FileId;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

const SAMPLES: [&str; 3] = [
    "; tool-ir 1 ir=ssa after=inline@2 level=2 memory=5000\nb0:\n; tool-ir 2 ir=é before=x\n",
    "tool-plugin 1\npass p\ndescription d\nplace after:inline@2\ntakes a\ngives b\nreads r\n",
    "inline@2",
];

/// A sample, with some of its words replaced by those of any.
fn damaged() -> impl Strategy<Value = String> {
    let words = |text| str::split_inclusive(text, |it: char| !it.is_alphanumeric());
    let all: Vec<&str> = SAMPLES.into_iter().flat_map(words).chain(["", "\n"]).collect();
    let edits = prop::collection::vec((any::<Index>(), prop::sample::select(all)), 0..4);
    (prop::sample::select(&SAMPLES[..]), edits).prop_map(move |(sample, edits)| {
        let mut words: Vec<&str> = words(sample).collect();
        edits.into_iter().for_each(|(position, word)| *position.get_mut(&mut words) = word);
        words.concat()
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 2_000,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn headers_and_handshakes_print_as_they_were_read(text in damaged()) {
        for dump in dump::split("tool", &text, FileId(0)).unwrap_or_default() {
            let header = dump.header.above_text("tool", Version::Plain, "");
            let again = dump::split("tool", &header, FileId(0)).unwrap();
            prop_assert!(text.get(dump.bytes).is_some());
            prop_assert_eq!(again[0].header.to_string(), dump.header.to_string());
        }
        if let Ok(offer) = Offer::parse("tool", &text) {
            let again = Offer::parse("tool", &offer.text("tool")).ok();
            prop_assert_eq!(again.map(|it| it.name), Some(offer.name));
        }
        let selector = Selector::from(&*text);
        prop_assert_eq!(Selector::from(&*selector.to_string()), selector);
    }
}
