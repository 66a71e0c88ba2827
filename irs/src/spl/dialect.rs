//! The table of differences between the dialects.

use super::LIBRARY_PREFIX;
use nanopass::Symbol;

nanopass::keywords! {
    /// A member of the SPL family.
    #[non_exhaustive]
    pub enum Dialect { Spl = "spl", MySpl = "myspl" }
}

/// What a dialect decides about checking and running a program.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rules {
    /// The functions that need no definition. `f` stands for `$f` of the run-time library.
    pub builtins: &'static [&'static str],
    /// The builtins whose names a program may not use for anything else.
    pub reserved: &'static [&'static str],
    /// Whether `print` leaves out the quotes of a string that is not part of something larger.
    pub bare_strings: bool,
    /// The message of the fault when `.hd` or `.tl` meets the empty list.
    pub empty_list_fault: &'static str,
}

const SPL: Rules = Rules {
    builtins: &["print", "println", "isEmpty", "hd", "tl", "fst", "snd", "readInt", "readChar"],
    reserved: &["print", "isEmpty"],
    bare_strings: true,
    empty_list_fault: "empty list",
};

const MYSPL: Rules = Rules { bare_strings: false, ..SPL };

impl Dialect {
    /// Its row of the table.
    pub fn rules(self) -> &'static Rules {
        match self {
            Dialect::Spl => &SPL,
            Dialect::MySpl => &MYSPL,
        }
    }

    /// The name of each builtin, and the library function that it stands for.
    pub fn builtins(self) -> impl Iterator<Item = (Symbol, Symbol)> {
        let names = self.rules().builtins.iter();
        names.map(|&name| (name.into(), format!("{LIBRARY_PREFIX}{name}").into()))
    }
}
