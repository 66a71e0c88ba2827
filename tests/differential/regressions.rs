//! Programs that a pass once got wrong. Each is checked under every setting.

use super::settings::{LEVELS, flags, settings};
use splc::check::{Text, Verdict};
use splc::generate::Program;
use splc::{Compiler, Language};
use std::path::Path;

#[test]
fn every_pass_agrees_on_every_regression() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/differential/regressions");
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let program = Program::new(Language::of_file(&path, &text), text);
        for options in LEVELS.into_iter().flat_map(settings) {
            let flags = flags(&options);
            let verdict = program.check(&Compiler::new(program.language, options), Text::RoundTrip);
            assert!(matches!(verdict, Verdict::Agreed(_)), "{} {flags}: {verdict}", path.display());
        }
    }
}
