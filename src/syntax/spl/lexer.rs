//! Splits text into tokens. Comments are tokens too; only white space is left out.

use super::grammar::{Grammar, Style};
use crate::syntax::lexing::{block_comment, general_complaint, line_comment, string_length};
use logos::{Lexer, Logos};

/// The kind of a token. Its text is found by its span.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = &'static Grammar)]
#[logos(skip r"[ \t\r\n\f]+")]
pub(super) enum Token {
    #[token("//", line_comment)]
    #[token("/*", |lexer| block_comment(lexer, lexer.extras.nested_comments))]
    Comment,
    /// A name, before keywords have been told apart.
    #[regex(r"[\p{Alphabetic}_$][\p{Alphabetic}\p{Mark}0-9_]*", primes)]
    Name,
    #[regex(r"[0-9][0-9a-zA-Z_]*")]
    Number,
    #[token("'", character)]
    Character,
    #[token("\"", text)]
    Text,

    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(".")]
    Dot,
    #[token(":")]
    Colon,
    #[token("::")]
    DoubleColon,
    #[token("->")]
    Arrow,
    #[token("=", |lexer| lexer.extras.becomes() == "=")]
    #[token(":=", |lexer| lexer.extras.becomes() == ":=")]
    Becomes,
    #[token("#")]
    Hash,
    #[token("#include")]
    Include,
    #[regex(r"[-+*/%^<>!&|]|[=!<>]=|&[&+-]|&-&|\|\||<<|>>")]
    Operator,

    Var,
    If,
    Else,
    While,
    Return,
    Skip,
    Let,
    In,
    Class,
    New,
    Delete,
    True,
    False,
    /// `Int`, `Bool`, `Char` or `Void`.
    BasicType,
    /// A name with a capital, in a dialect with classes.
    ClassName,

    /// A literal in typographic quotes, which is one mistake rather than several.
    #[regex(r#"[“„][^“”"\n]*[“”"]|[‘’][^\n][‘’']"#)]
    /// Text that is no token.
    Invalid,
    End,
}

/// The tokens of `text`, with their bytes.
pub(super) fn tokens(
    text: &str,
    grammar: &'static Grammar,
) -> impl Iterator<Item = (Token, std::ops::Range<usize>)> {
    Token::lexer_with_extras(text, grammar).spanned().map(move |(token, bytes)| match token {
        Ok(Token::Name) => (classify(&text[bytes.clone()], grammar), bytes),
        token => (token.unwrap_or(Token::Invalid), bytes),
    })
}

fn classify(word: &str, grammar: &Grammar) -> Token {
    match word {
        "if" => Token::If,
        "else" => Token::Else,
        "while" => Token::While,
        "return" => Token::Return,
        _ if let Some(token) = grammar.keyword(word) => token,
        _ if grammar.style == Style::Pointers && word.starts_with(char::is_uppercase) => {
            Token::ClassName
        }
        _ => Token::Name,
    }
}

/// Only Splb allows primes, but elsewhere a name that has one is a better error than a stray quote.
fn primes(lexer: &mut Lexer<Token>) {
    let is_keyword = || !matches!(classify(lexer.slice(), lexer.extras), Token::Name);
    let rest = lexer.remainder();
    if lexer.extras.style == Style::Blocks || rest.starts_with('\'') && !is_keyword() {
        let after =
            rest.trim_start_matches(|each: char| each.is_alphanumeric() || "_'".contains(each));
        lexer.bump(rest.len() - after.len());
    }
}

/// Takes all up to the closing quote, if there is one nearby, and leaves the judging to the parser.
fn character(lexer: &mut Lexer<Token>) -> bool {
    const LONGEST_GUESS: usize = 40;
    let rest = lexer.remainder();
    let mut line = rest.char_indices().take(LONGEST_GUESS).take_while(|&(_, each)| each != '\n');
    // The quote itself is written `'\''` or `'''`, and the backslash may be written `'\'`.
    let closing = match rest.as_bytes() {
        [b'\\', b'\'', b'\'', ..] => Some(2),
        [b'\'', b'\'', ..] => Some(1),
        _ => line.find(|&(_, each)| each == '\'').map(|(offset, _)| offset),
    };
    closing.inspect(|offset| lexer.bump(offset + 1)).is_some()
}

/// A string that is never closed is an error up to the end of its line.
fn text(lexer: &mut Lexer<Token>) -> bool {
    let rest = lexer.remainder();
    let (length, is_closed) = string_length(rest, lexer.extras.string_escapes, true);
    lexer.bump(if is_closed { length } else { rest.find('\n').unwrap_or(length) });
    is_closed
}

/// What is wrong with the text of an [`Token::Invalid`].
pub(super) fn complaint(text: &str) -> String {
    match text.chars().next().unwrap_or_default() {
        '\'' => "this quote is never closed".to_owned(),
        '=' => "write `:=` to assign, or `==` to compare".to_owned(),
        ':' => "write `=` to assign".to_owned(),
        _ => general_complaint(text),
    }
}
