use crate::syntax::starts_with_include;
use nanopass::Pass;
use splc_passes::{dynamic, lang0, spiral, spl};
use std::path::Path;

nanopass::keywords! {
    /// A source language, as `--lang` names it.
    #[non_exhaustive]
    pub enum Language {
        /// MySPL, widened to take the programs of the Radboud course.
        Spl = "spl",
        /// MySPL as its own compiler has it: no escapes in strings, and `print` quotes them.
        MySpl = "myspl",
        /// &SPL, with pointers, classes and `#include`.
        AndSpl = "andspl",
        /// Splb, with block scopes and `let`.
        Splb = "splb",
        /// Spiral, a dynamically typed relative of Scheme with modules.
        Spiral = "spiral",
        /// lang0, which is dynamically typed and has macros.
        Lang0 = "lang0",
    }
}

impl Language {
    /// The language that a file is in, going by its name and its first words.
    pub fn of_file(path: &Path, text: &str) -> Language {
        let extension = path.extension().map(|extension| extension.to_ascii_lowercase());
        match extension.as_ref().and_then(|extension| extension.to_str()) {
            Some("splb") => Language::Splb,
            Some("spiral") => Language::Spiral,
            Some("l0") => Language::Lang0,
            _ if starts_with_include(text) => Language::AndSpl,
            _ => Language::Spl,
        }
    }

    /// Whether it is dynamically typed. Such a program needs host calls that the Java machine lacks.
    pub fn is_dynamic(self) -> bool {
        matches!(self, Language::Spiral | Language::Lang0)
    }

    /// The passes from what [`read`](crate::read) gives to `core`.
    pub fn front_end(self) -> Vec<Pass> {
        match self {
            Language::Spl | Language::MySpl | Language::AndSpl | Language::Splb => spl::pipeline(),
            Language::Spiral => [spiral::pipeline(), dynamic::pipeline()].concat(),
            Language::Lang0 => [lang0::pipeline(), dynamic::pipeline()].concat(),
        }
    }
}
