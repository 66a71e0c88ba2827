//! Whether a text is plainly written in a dialect, as opposed to happening to pass in it.

use super::grammar::{Grammar, Style};
use super::lexer::{Token, tokens};
use splc_irs::spl::Dialect;

/// How clearly a text shows its language.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evidence {
    /// If it is valid there, that may be an accident.
    Absent,
    /// It uses a feature of the language, which might also be a habit from another.
    Weak,
    /// It uses a feature that no one would write by mistake.
    Strong,
}

/// The best sign in `text` that it is meant to be in `dialect`.
pub(crate) fn evidence(dialect: Dialect, text: &str) -> Evidence {
    use Token::*;
    let grammar = Grammar::of(dialect);
    let code = tokens(text, grammar).filter(|(token, _)| *token != Comment);
    let code: Vec<_> = code.map(|(token, bytes)| (token, &text[bytes])).collect();
    let has = |wanted| code.iter().any(|(token, _)| *token == wanted);
    let sign = |pair: &[(Token, &str)]| match (grammar.style, pair[0], pair[1]) {
        (Style::Pointers, (Include | Delete, _), _)
        | (Style::Pointers, (BasicType | ClassName, _), (_, "*"))
        | (Style::Pointers, (ClassName, _), (OpenBrace, _)) => Evidence::Strong,
        (Style::Pointers, (New, _) | (_, "malloc" | "&" | "|" | "<<" | ">>"), _) => Evidence::Weak,
        (Style::Pointers, (Number, digits), _) if digits.starts_with("0x") => Evidence::Weak,
        (Style::Blocks, (Becomes | Skip | In, _) | (_, "unit"), _) => Evidence::Strong,
        (Style::Functional, (DoubleColon, _), _) => Evidence::Strong,
        (Style::Functional, ..) => Evidence::Weak,
        _ => Evidence::Absent,
    };
    match dialect {
        // What passes only in MySPL is a wrong escape.
        Dialect::MySpl => Evidence::Absent,
        // To Splb, `Int` is a type variable.
        Dialect::Splb if !has(BasicType) => Evidence::Absent,
        _ => code.windows(2).map(sign).max().unwrap_or(Evidence::Absent),
    }
}
