//! Guesses that a file was rejected because it is in another language.
//!
//! That a file passes elsewhere proves little: to &SPL, the mistake `x * x;` declares a pointer.
//! So the file must also show a feature of that language.

use crate::syntax::{self, Evidence};
use crate::{Compiler, Language, Sources, format, read};
use nanopass::FileId;
use splc_passes::Options;

/// What to tell the user about a file that `tried` rejects, if it is plainly in another language.
pub(crate) fn on_dialect(tried: Language, file: FileId, sources: &mut Sources) -> Option<String> {
    // Formatting fails only on syntax.
    let parses = |language, sources: &Sources| format(language, file, sources).is_ok();
    if parses(tried, sources) {
        return None;
    }
    let text = sources[file].text();
    let others = Language::ALL.iter().filter(|&&other| other != tried);
    let others: Vec<_> = others.map(|&other| (other, evidence(other, tried, text))).collect();
    let is_valid =
        |&&(other, evidence): &&_| evidence >= Evidence::Weak && accepts(other, file, sources);
    if let Some((other, _)) = others.iter().find(is_valid) {
        return Some(format!("this file is valid in another dialect; try `--lang {other}`"));
    }
    let has_syntax =
        |&&(other, evidence): &&_| evidence == Evidence::Strong && parses(other, sources);
    let (other, _) = others.iter().find(has_syntax)?;
    Some(format!("this file has the syntax of another dialect; try `--lang {other}`"))
}

fn evidence(language: Language, tried: Language, text: &str) -> Evidence {
    let has = |wanted| text.split(|it: char| !it.is_alphanumeric()).any(|word| word == wanted);
    match (language, syntax::dialect(language)) {
        // &SPL has `::` too.
        (Language::Spl, Some(dialect)) if tried == Language::AndSpl => {
            syntax::evidence(dialect, text).min(Evidence::Weak)
        }
        (_, Some(dialect)) => syntax::evidence(dialect, text),
        (Language::Spiral, _) if has("program") || has("module") => Evidence::Strong,
        // Any row of calls is valid lang0, and so is SPL with `function` before its `main`.
        (Language::Lang0, _)
            if ["function", "macro", "define", "let"].into_iter().any(has) && !has("main") =>
        {
            Evidence::Weak
        }
        _ => Evidence::Absent,
    }
}

fn accepts(language: Language, file: FileId, sources: &mut Sources) -> bool {
    let checker = Compiler::checker(language, Options::default());
    read(language, file, sources).is_ok_and(|program| checker.compile(program, &mut ()).is_ok())
}
