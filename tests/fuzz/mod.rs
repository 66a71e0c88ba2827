//! Gives every parser damaged text. It may refuse that, but never panic.
//!
//! `docs/testing.md` describes longer runs.

mod checks;
mod damage;

use crate::support::files_in;
use damage::fuzz;
use nanopass::AnyIr;
use splc::Language;

#[test]
fn spl_family() {
    fuzz_sources(&[Language::Spl, Language::MySpl, Language::AndSpl, Language::Splb]);
}

#[test]
fn spiral() {
    fuzz_sources(&[Language::Spiral]);
}

#[test]
fn lang0() {
    fuzz_sources(&[Language::Lang0]);
}

#[test]
fn assembly() {
    let samples = ["machines/tests/cases", "benches/ssm"].map(|folder| texts_in(folder, &["ssm"]));
    fuzz(&samples.concat(), checks::assemble);
}

#[test]
fn ir_text() {
    let programs = checks::ir_samples();
    let texts: Vec<_> = programs.iter().map(AnyIr::to_string).collect();
    fuzz(&texts, |position, text| checks::parse_ir(programs[position].kind(), text));
}

/// The reducer has a tokeniser of its own, and must give only text that it was told is interesting.
#[test]
fn reducer() {
    let mut samples = texts_in("tests/cases", &["spl", "splb", "spiral", "l0"]);
    samples.retain(|text| text.len() < 200);
    fuzz(&samples, |_, text| {
        let is_interesting = |smaller: &str| smaller.len() >= text.len() * 2 / 3;
        assert!(is_interesting(&splc::check::reduce(text, is_interesting)));
    });
}

fn fuzz_sources(languages: &[Language]) {
    let cases = |&language: &Language| {
        let texts = texts_in(&format!("tests/cases/{language}"), &["spl", "splb", "spiral", "l0"]);
        texts.into_iter().map(move |text| (language, text))
    };
    let (languages, samples): (Vec<_>, Vec<_>) = languages.iter().flat_map(cases).unzip();
    fuzz(&samples, |position, text| checks::compile(languages[position], text));
}

fn texts_in(folder: &str, extensions: &[&str]) -> Vec<String> {
    let read = |path| String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    files_in(folder, extensions).into_iter().map(read).collect()
}
