//! The table of differences between the dialects.

use super::names::LIBRARY_PREFIX;
use nanopass::Symbol;

nanopass::keywords! {
    /// A member of the SPL family.
    #[non_exhaustive]
    pub enum Dialect {
        Spl = "spl",
        MySpl = "myspl",
        AndSpl = "andspl",
        Splb = "splb",
        /// SPL under `--ordering lexical`.
        LexicalSpl = "lexical-spl",
        /// MySPL under `--ordering lexical`.
        LexicalMySpl = "lexical-myspl",
    }
}

nanopass::keywords! {
    /// What `<` and its kin mean for lists and tuples, as `--ordering` names it.
    #[non_exhaustive]
    pub enum Ordering {
        /// They hold if they do at every position, so `"ab" < "ac"` is false.
        Positional = "positional",
        /// The first position that differs decides, as in a dictionary.
        Lexical = "lexical",
    }
}

/// What a dialect decides about checking and running a program.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Rules {
    /// The functions that need no definition. `f` stands for `$f` of the run-time library.
    pub builtins: &'static [&'static str],
    /// The builtins whose names a program may not use for anything else.
    pub reserved: &'static [&'static str],
    /// Whether two parameters may have one name, of which the last wins.
    pub repeats_parameters: bool,

    /// Whether a call may have fewer or more arguments than its function has parameters.
    pub is_curried: bool,
    /// Whether `f()` stands for `f(())`. If so, `main` takes `()`, and its result is printed.
    pub passes_unit: bool,
    /// Whether a function with a full signature is polymorphic even in its own body.
    pub polymorphic_recursion: bool,
    /// Whether the type variables of a signature can be used in the body.
    pub scoped_type_variables: bool,
    /// Whether `==` and `!=` take any type, rather than only integers.
    pub overloads_equality: bool,
    /// Whether `<` and its kin do.
    pub overloads_order: bool,
    /// Whether a type that nothing determines is printed and compared as `Int`, or is an error.
    pub defaults_to_int: bool,
    /// Which functions must return on every path.
    pub must_return: MustReturn,
    /// Whether there are pointers, casts and classes. Functions then compare by address, and a
    /// variable without an initial value is zero; otherwise reading one is a fault.
    pub has_pointers: bool,

    /// Whether `&&` and `||` skip their right operand when the left one decides.
    pub short_circuits: bool,
    /// Whether a call's arguments and a tuple's halves are evaluated from right to left.
    pub right_to_left: bool,
    /// How lists and tuples are ordered.
    pub ordering: Ordering,
    /// How a list of characters is printed.
    pub strings: Strings,
    /// The message of the fault when `.hd` or `.tl` meets the empty list.
    pub empty_list_fault: &'static str,
}

/// Which functions must return on every path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MustReturn {
    /// Those that give an object.
    Objects,
    /// Those that give anything but `Void`.
    Values,
    /// Every one.
    All,
}

/// How a list of characters is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strings {
    /// As text, in quotes only if it is part of something larger.
    Bare,
    /// As text in quotes.
    Quoted,
    /// As any other list, and those have a comma after every item.
    Absent,
}

const SPL: Rules = Rules {
    builtins: &[
        "print", "println", "isEmpty", "hd", "tl", "head", "tail", "fst", "snd", "readInt",
        "readChar",
    ],
    reserved: &["print", "isEmpty"],
    repeats_parameters: true,
    is_curried: true,
    passes_unit: false,
    polymorphic_recursion: true,
    scoped_type_variables: true,
    overloads_equality: true,
    overloads_order: true,
    defaults_to_int: false,
    must_return: MustReturn::Values,
    has_pointers: false,
    short_circuits: true,
    right_to_left: false,
    ordering: Ordering::Positional,
    strings: Strings::Bare,
    empty_list_fault: "empty list",
};

const MYSPL: Rules = Rules { polymorphic_recursion: false, strings: Strings::Quoted, ..SPL };

const ANDSPL: Rules = Rules {
    builtins: &["print", "println", "isEmpty", "length", "malloc"],
    reserved: &[],
    repeats_parameters: false,
    is_curried: false,
    scoped_type_variables: false,
    overloads_order: false,
    defaults_to_int: true,
    must_return: MustReturn::Objects,
    has_pointers: true,
    short_circuits: false,
    right_to_left: true,
    strings: Strings::Absent,
    ..SPL
};

const SPLB: Rules = Rules {
    builtins: &["print", "isEmpty"],
    reserved: &[],
    repeats_parameters: false,
    is_curried: false,
    passes_unit: true,
    overloads_equality: false,
    overloads_order: false,
    must_return: MustReturn::All,
    short_circuits: false,
    empty_list_fault: "_EXCEPTION_EmptyList",
    ..SPL
};

impl Dialect {
    /// Its row of the table.
    pub fn rules(self) -> &'static Rules {
        match self {
            Dialect::Spl => &SPL,
            Dialect::MySpl => &MYSPL,
            Dialect::AndSpl => &ANDSPL,
            Dialect::Splb => &SPLB,
            Dialect::LexicalSpl => &Rules { ordering: Ordering::Lexical, ..SPL },
            Dialect::LexicalMySpl => &Rules { ordering: Ordering::Lexical, ..MYSPL },
        }
    }

    /// The same dialect with [`Ordering::Lexical`], if it orders lists and tuples at all.
    pub fn lexical(self) -> Dialect {
        match self {
            Dialect::Spl => Dialect::LexicalSpl,
            Dialect::MySpl => Dialect::LexicalMySpl,
            other => other,
        }
    }

    /// The name of each builtin, and the library function that it stands for.
    pub fn builtins(self) -> impl Iterator<Item = (Symbol, Symbol)> {
        let names = self.rules().builtins.iter();
        names.map(|&name| (name.into(), format!("{LIBRARY_PREFIX}{name}").into()))
    }
}
