//! Guesses that a file was rejected because it is in another language.

use crate::{Compiler, Language, Sources, format, read};
use nanopass::FileId;
use splc_passes::Options;

/// What to tell the user about a file that `tried` rejects, if another language fits it better.
pub(crate) fn on_dialect(tried: Language, file: FileId, sources: &mut Sources) -> Option<String> {
    if sources[file].text().trim().is_empty() {
        return None;
    }
    let mut others = Language::ALL.iter().copied().filter(|&other| other != tried);
    if let Some(other) = others.clone().find(|&other| accepts(other, file, sources)) {
        // The file may have been refused for its size, which is no matter of dialect.
        let advice = format!("this file is valid in another dialect; try `--lang {other}`");
        return (!accepts(tried, file, sources)).then_some(advice);
    }
    // Formatting fails only on syntax. Much broken SPL has that of lang0, which proves nothing.
    let parses = |language| format(language, file, sources).is_ok();
    if parses(tried) {
        return None;
    }
    let other = others.find(|&other| other != Language::Lang0 && parses(other))?;
    Some(format!("this file has the syntax of another dialect; try `--lang {other}`"))
}

fn accepts(language: Language, file: FileId, sources: &mut Sources) -> bool {
    let checker = Compiler::checker(language, Options::default());
    read(language, file, sources).is_ok_and(|program| checker.compile(program, &mut ()).is_ok())
}
