use crate::readers::starts_with_include;
use nanopass::Pass;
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
    }
}

impl Language {
    /// The language that a file is in, going by its name and its first words.
    pub fn of_file(path: &Path, text: &str) -> Language {
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("splb") => Language::Splb,
            _ if starts_with_include(text) => Language::AndSpl,
            _ => Language::Spl,
        }
    }

    /// The passes from what [`read`](crate::read) gives to `core`.
    pub fn front_end(self) -> Vec<Pass> {
        splc_passes::spl::pipeline()
    }
}
