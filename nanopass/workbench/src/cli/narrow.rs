//! `--function`.

use super::Failure;
use crate::changes::Outline;
use nanopass::{AnyIr, nearest};
use std::collections::BTreeSet;

/// Picks one function out of each version of a program. Some may lack it, as when it has been inlined.
pub(super) struct Narrowing<'a> {
    wanted: &'a str,
    is_found: bool,
    /// The functions that there have been.
    names: BTreeSet<String>,
}

impl<'a> Narrowing<'a> {
    pub(super) fn to(wanted: &'a str) -> Narrowing<'a> {
        Narrowing { wanted, is_found: false, names: BTreeSet::new() }
    }

    /// The outline of `program`, without the other functions.
    pub(super) fn outline(&mut self, program: &AnyIr) -> Outline {
        let mut outline = Outline::of(program);
        let names: Vec<String> =
            outline.parts.iter().filter_map(|part| part.section.name.clone()).collect();
        let is_exact = names.iter().any(|name| name == self.wanted);
        let is_meant = |name: &str| match is_exact {
            true => name == self.wanted,
            false => is_spelling_of(name, self.wanted),
        };
        outline.parts.retain(|part| part.section.name.as_deref().is_some_and(is_meant));
        self.is_found |= !outline.parts.is_empty();
        self.names.extend(names);
        outline
    }

    /// Fails if no version had the function.
    pub(super) fn conclude(self) -> Result<(), Failure> {
        if self.is_found {
            return Ok(());
        }
        let (wanted, names) = (self.wanted, self.names.iter().map(String::as_str));
        let advice = match nearest(wanted, names) {
            None => "its IR has no functions".to_owned(),
            Some((guess, edits)) if edits <= wanted.len() / 3 => format!("did you mean `{guess}`?"),
            Some(_) => "it may have been inlined, or removed as unused".to_owned(),
        };
        Err(Failure::usage(format!("there is no function `{wanted}` in what is dumped; {advice}")))
    }
}

/// Passes make names unique with a number, as in `f#12` or `f_2`, and assemblers allow little
/// punctuation, so that `is-empty?` becomes `is_empty`.
fn is_spelling_of(name: &str, wanted: &str) -> bool {
    fn words(text: &str) -> Vec<&str> {
        text.split(|each: char| !each.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
    }
    let (found, wanted_words) = (words(name), words(wanted));
    match found.strip_prefix(&wanted_words[..]) {
        _ if wanted_words.is_empty() => name.split('#').next() == Some(wanted),
        Some([]) => true,
        Some([number]) => number.parse::<u64>().is_ok(),
        _ => false,
    }
}
