//! Gives every parser damaged text. It may refuse that, but never panic.
//!
//! `docs/testing.md` describes longer runs.

mod damage;

use crate::support::files_in;
use damage::fuzz;
use nanopass::{AnyIr, Diagnostics, FileId, Input, Observer, Pass};
use splc::{Compiler, Language, Sources, Target};
use splc_machines::ssm::{self, Config, Dialect, Machine, Streams};
use std::io;
use std::time::Duration;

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

/// What assembles is run, too.
#[test]
fn assembly() {
    let samples = ["machines/tests/cases", "benches/ssm"].map(|folder| texts_in(folder, &["ssm"]));
    // Nothing here may open a file.
    let is_harmless = |text: &str| !text.to_lowercase().contains("trap");
    fuzz(&samples.concat(), |position, text| match ssm::assemble(text) {
        Err(errors) => assert!(errors.iter().all(|error| text.get(error.span.clone()).is_some())),
        Ok(_) if !is_harmless(&text.replace("trap 0\n", "").replace("trap 1\n", "")) => {}
        Ok(image) => {
            let java = Dialect::Java { halt_on_error: position % 4 == 1 };
            let dialect = if position % 2 == 0 { Dialect::Splc } else { java };
            let config = Config { max_steps: Some(5_000), dialect, ..Config::default() };
            let streams = Streams {
                input: &mut io::empty(),
                output: &mut io::sink(),
                errors: &mut io::sink(),
            };
            if let Ok(mut machine) = Machine::new(&image, &config, streams) {
                assert!(machine.run().steps <= 5_000);
            }
        }
    });
}

/// What parses must print as the same program, and what is well formed must run.
#[test]
fn ir_text() {
    struct FirstOfEachKind(Vec<AnyIr>);

    impl Observer for FirstOfEachKind {
        fn after(&mut self, _: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
            if !self.0.iter().any(|earlier| earlier.kind() == program.kind()) {
                self.0.push(program.clone());
            }
            Ok(())
        }
    }

    let spiral = "(program (import (only std.core + < println))
        (fun f (n) (do ((i 0 (+ i 1.5))) ((< n i) (lambda () i)) (when (or n i) (println \"a\"))))
        (let ((g (f 2))) (cond ((and g 1) (println (g))))))";
    let mut irs = FirstOfEachKind(Vec::new());
    for (language, target, text) in [
        (Language::Spl, Target::Ssm, include_str!("../../examples/sort.spl")),
        (Language::Spiral, Target::Ssm, spiral),
        (Language::Lang0, Target::Ssm, include_str!("../../examples/comprehensions.l0")),
        (Language::Spl, Target::Native, "main() { print(readInt()); }"),
    ] {
        let mut sources = Sources::default();
        let source = splc::read(language, sources.add("a", text), &mut sources).unwrap();
        irs.0.extend(Some(source.clone()).filter(|_| target == Target::Ssm));
        let compiler = Compiler::targeting(target, language, Default::default());
        compiler.compile(source, &mut irs).unwrap();
    }
    fuzz(&irs.0.iter().map(AnyIr::to_string).collect::<Vec<_>>(), |position, text| {
        let kind = irs.0[position].kind();
        let Ok(parsed) = kind.parse(text, FileId(0)) else { return };
        let printed = parsed.to_string();
        assert_eq!(kind.parse(&printed, FileId(0)).map(|it| it.to_string()), Ok(printed));
        if parsed.verify().is_ok() {
            parsed.run(&Input::with_budget(5_000));
        }
    });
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
    fuzz(&samples, |position, text| compile(languages[position], text));
}

/// Whatever is wrong with `text` must be blamed on it, in a message that can be shown.
fn compile(language: Language, text: &str) {
    let mut sources = Sources::default();
    let file = sources.add("a", text);
    if let Ok(formatted) = splc::format(language, file, &sources) {
        let file = sources.add("b", &*formatted);
        assert_eq!(splc::format(language, file, &sources), Ok(formatted));
    }
    let compiler = Compiler::new(language, Default::default());
    let compiled = splc::read(language, file, &mut sources).and_then(|program| {
        compiler.compile(program, &mut ()).map_err(|failure| failure.diagnostics)
    });
    match compiled {
        Ok(program) => assert_eq!(program.verify(), Ok(())),
        Err(errors) => {
            assert!(!errors.0.is_empty() && !errors.has_bug(), "{errors}");
            errors.0.iter().for_each(|error| _ = splc::render(error, &sources, false));
        }
    }
}

fn texts_in(folder: &str, extensions: &[&str]) -> Vec<String> {
    let read = |path| String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    files_in(folder, extensions).into_iter().map(read).collect()
}
