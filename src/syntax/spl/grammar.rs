//! The table of differences between the texts of the dialects.

use super::lexer::Token;
use splc_irs::spl::{Dialect, Infix};

/// What a dialect decides about the text of a program.
pub(super) struct Grammar {
    /// The files of `stdlib/` that come with every program.
    pub library: &'static [&'static str],
    /// The keywords beside `if`, `else`, `while` and `return`.
    keywords: &'static [Keywords],
    /// The operators that not every dialect has.
    pub operators: &'static [Infix],
    /// Whether a comment may hold another.
    pub nested_comments: bool,
    /// Whether a backslash in a string starts an escape.
    pub string_escapes: bool,
    /// Which of the three families the rest of the syntax follows.
    pub style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// Strings, list literals and function types.
    Functional,
    /// Pointers, casts, classes, hexadecimal numbers and `#include`.
    Pointers,
    /// Types before names, `:=`, declarations only at the head of a block, and primes.
    Blocks,
}

type Keywords = &'static [(&'static str, Token)];

const SPL_KEYWORDS: Keywords = &[
    ("var", Token::Var),
    ("True", Token::True),
    ("False", Token::False),
    ("Int", Token::BasicType),
    ("Bool", Token::BasicType),
    ("Char", Token::BasicType),
    ("Void", Token::BasicType),
];

const SPL: Grammar = Grammar {
    library: &["spl/builtins.spl", "spl/methods.spl"],
    keywords: &[SPL_KEYWORDS],
    operators: &[Infix::Power],
    nested_comments: true,
    string_escapes: true,
    style: Style::Functional,
};

const MYSPL: Grammar = Grammar { string_escapes: false, ..SPL };

const ANDSPL: Grammar = Grammar {
    library: &["andspl/builtins.spl", "andspl/allocator.spl", "spl/methods.spl"],
    keywords: &[
        SPL_KEYWORDS,
        &[("class", Token::Class), ("new", Token::New), ("delete", Token::Delete)],
    ],
    operators: {
        use Infix::*;
        &[BitOr, BitAnd, ShiftLeft, ShiftRight, Advance, Retreat, Distance]
    },
    nested_comments: false,
    string_escapes: false,
    style: Style::Pointers,
};

const SPLB: Grammar = Grammar {
    library: &["splb/builtins.splb"],
    keywords: &[&[
        ("true", Token::True),
        ("false", Token::False),
        ("int", Token::BasicType),
        ("bool", Token::BasicType),
        ("unit", Token::BasicType),
        ("skip", Token::Skip),
        ("let", Token::Let),
        ("in", Token::In),
    ]],
    operators: &[],
    nested_comments: true,
    string_escapes: false,
    style: Style::Blocks,
};

impl Grammar {
    pub(super) fn of(dialect: Dialect) -> &'static Grammar {
        match dialect {
            Dialect::MySpl => &MYSPL,
            Dialect::AndSpl => &ANDSPL,
            Dialect::Splb => &SPLB,
            _ => &SPL,
        }
    }

    /// Whether the dialect has this operator.
    pub(super) fn has(&self, operator: Infix) -> bool {
        let is_special = SPL.operators.contains(&operator) || ANDSPL.operators.contains(&operator);
        !is_special || self.operators.contains(&operator)
    }

    /// The token that `word` is, if it is one of the dialect's own keywords.
    pub(super) fn keyword(&self, word: &str) -> Option<Token> {
        let mut keywords = self.keywords.iter().copied().flatten();
        keywords.find(|(keyword, _)| *keyword == word).map(|&(_, token)| token)
    }

    /// How an assignment is written.
    pub(super) fn becomes(&self) -> &'static str {
        if self.style == Style::Blocks { ":=" } else { "=" }
    }
}
