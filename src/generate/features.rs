//! What a generated program may use.

use crate::Language;
use std::fmt;

nanopass::keywords! {
    /// Something that a generated program may use or rely on, as `--features` names it.
    #[non_exhaustive]
    pub enum Feature {
        /// Lists.
        Lists = "lists",
        /// Tuples.
        Tuples = "tuples",
        /// Characters.
        Chars = "chars",
        /// Global variables.
        Globals = "globals",
        /// `while`.
        Loops = "loops",
        /// Functions that call themselves.
        Recursion = "recursion",
        /// Type variables.
        Polymorphism = "polymorphism",
        /// `var`, and functions without a signature.
        Inference = "inference",
        /// `f(x) :: Int -> Int`.
        Signatures = "signatures",
        /// Assignments to the fields of lists and tuples, which their aliases see.
        Mutation = "mutation",
        /// `/` and `%`.
        Division = "division",
        /// The pointers of &SPL, and `malloc`.
        Pointers = "pointers",
        /// The classes of &SPL.
        Objects = "objects",
        /// `f(x : Int) : Int`.
        InlineTypes = "inline-types",
        /// Declarations after statements, and in inner blocks.
        LateDeclarations = "late-declarations",
        /// Uses before declarations, mutual recursion, and globals with computed values.
        FreeOrder = "free-order",
        /// Fields and calls of any expression, such as `f(x).hd`.
        Postfix = "postfix",
        /// Functions as values, and partial application.
        HigherOrder = "higher-order",
        /// Printing and comparing values of any type.
        Overloading = "overloading",
        /// Strings, escapes and list literals.
        Literals = "literals",
        /// `^`.
        Power = "power",
        /// `println`.
        Println = "println",
        /// `readInt` and `readChar`.
        Input = "input",
        /// Arithmetic that wraps.
        Overflow = "overflow",
        /// `/` and `%` of negative numbers.
        NegativeDivision = "negative-division",
        /// Results that depend on the order of operands, or on `&&` and `||` skipping one.
        EvaluationOrder = "evaluation-order",
        /// Programs that end in a fault.
        Faults = "faults",
        /// Hundreds of lines, which need not fit the Java machine.
        Large = "large",
        /// Long loops that fit a small memory only if all dead data is collected.
        Streams = "streams",
    }
}

use Feature::*;

/// A set of [`Feature`]s. It prints as their names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Features(u64);

impl Features {
    /// Everything.
    pub const ALL: Features = Features::of(Feature::ALL);

    /// What every edition of the course has, and on which all of them agree.
    #[rustfmt::skip]
    pub const COMMON: Features = Features::of(&[
        Lists, Tuples, Chars, Globals, Loops, Recursion, Polymorphism, Inference, Signatures,
        Mutation, Division, Pointers, Objects,
    ]);

    /// Everything that ends soon even if every allocation collects garbage.
    pub const BRIEF: Features = Features::ALL.without(Streams);

    /// Just these.
    pub const fn of(features: &[Feature]) -> Features {
        match features {
            [] => Features(0),
            [first, rest @ ..] => Features::of(rest).with(*first),
        }
    }

    /// These and one more.
    pub const fn with(self, feature: Feature) -> Features {
        Features(self.0 | 1 << feature as u64)
    }

    /// All of these but one.
    pub const fn without(self, feature: Feature) -> Features {
        Features(self.0 & !(1 << feature as u64))
    }

    /// Whether `feature` is among them.
    pub fn has(self, feature: Feature) -> bool {
        self.with(feature) == self
    }

    /// Each of them.
    pub fn iter(self) -> impl Iterator<Item = Feature> {
        Feature::ALL.iter().copied().filter(move |&feature| self.has(feature))
    }

    /// Those of them that make a difference to programs in `language`.
    pub fn within(self, language: Language) -> Features {
        let lacking: &[Feature] = match language {
            Language::Spl => &[Pointers, Objects],
            Language::MySpl => {
                &[Pointers, Objects, InlineTypes, FreeOrder, Postfix, Println, Input]
            }
            Language::AndSpl => {
                &[InlineTypes, LateDeclarations, HigherOrder, Literals, Power, Input]
            }
            #[rustfmt::skip]
            Language::Splb => &[
                Chars, Globals, Inference, Signatures, Pointers, Objects, InlineTypes,
                LateDeclarations, Postfix, HigherOrder, Overloading, Literals, Power, Println, Input,
            ],
            Language::Spiral | Language::Lang0 => {
                return Features(self.0 & Features::of(&[Faults, Streams]).0);
            }
        };
        Features(self.0 & !Features::of(lacking).0)
    }
}

impl fmt::Display for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Vec::from_iter(self.iter().map(Feature::keyword)).join(", "))
    }
}
