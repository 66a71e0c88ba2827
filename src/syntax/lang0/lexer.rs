//! Splits text into tokens. Comments are tokens too; only white space is left out.

use crate::syntax::lexing::{block_comment, general_complaint, line_comment, string_length};
use logos::{Lexer, Logos};
use std::ops::Range;

/// The kind of a token. Its text is found by its span.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Strings)]
#[logos(skip r"[ \t\r\n\f]+")]
pub(super) enum Token {
    #[token("//", line_comment)]
    #[token("/*", |lexer| block_comment(lexer, true))]
    Comment,
    /// More than the language allows, so that a name with an accent is one mistake.
    #[regex(r"[\p{Alphabetic}_$]", name)]
    Name,
    #[regex(r"[0-9]+", number)]
    Number,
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
    #[token("=")]
    Becomes,
    #[token("'")]
    Quote,
    #[token("`")]
    Backquote,
    #[token("\\")]
    Backslash,
    #[regex(r"[-+*/@<>&|]|[=!<>]=|&&|\|\||<<|>>|::")]
    Operator,

    Define,
    Function,
    Macro,
    If,
    Else,
    Fun,
    Let,
    In,
    Return,

    /// Text in typographic quotes, which is one mistake rather than several.
    #[regex(r#"[“„][^“”"\n]*[“”"]|[‘’][A-Za-z0-9_]*"#)]
    /// Text that is no token.
    Invalid,
    End,
}

/// Whether a string may hold a line break.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strings {
    SpanLines,
    EndWithTheLine,
}

/// The tokens of `text`, with their bytes.
pub(super) fn tokens(text: &str) -> Vec<(Token, Range<usize>)> {
    let tokens = tokens_with(text, Strings::SpanLines);
    // A missing quote turns every later string inside out, so the first odd line is the one to blame.
    let is_unclosed = |(token, bytes): &(Token, Range<usize>)| {
        *token == Token::Invalid && text[bytes.clone()].starts_with('"')
    };
    if tokens.iter().any(is_unclosed) { tokens_with(text, Strings::EndWithTheLine) } else { tokens }
}

fn tokens_with(text: &str, strings: Strings) -> Vec<(Token, Range<usize>)> {
    let mut previous = Token::End;
    let classify = |(token, bytes): (Result<Token, ()>, Range<usize>)| {
        let token = match token {
            Ok(Token::Name) if previous != Token::Quote => keyword(&text[bytes.clone()]),
            token => token.unwrap_or(Token::Invalid),
        };
        previous = if token == Token::Comment { previous } else { token };
        (token, bytes)
    };
    Token::lexer_with_extras(text, strings).spanned().map(classify).collect()
}

fn keyword(word: &str) -> Token {
    match word {
        "define" => Token::Define,
        "function" => Token::Function,
        "macro" => Token::Macro,
        "if" => Token::If,
        "else" => Token::Else,
        "fun" => Token::Fun,
        "let" => Token::Let,
        "in" => Token::In,
        "return" => Token::Return,
        _ => Token::Name,
    }
}

/// Words that are joined by dots are one name.
fn name(lexer: &mut Lexer<Token>) {
    loop {
        let rest = lexer.remainder();
        let length = rest.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(rest.len());
        lexer.bump(length);
        match rest[length..].strip_prefix('.') {
            Some(word) if word.starts_with(char::is_alphabetic) => lexer.bump(1),
            _ => return,
        }
    }
}

/// Takes in a fraction too, but as an error.
fn number(lexer: &mut Lexer<Token>) -> bool {
    let fraction = lexer.remainder().strip_prefix('.').unwrap_or("");
    let digits = fraction.bytes().take_while(u8::is_ascii_digit).count();
    lexer.bump(if digits > 0 { digits + 1 } else { 0 });
    digits == 0
}

fn text(lexer: &mut Lexer<Token>) -> bool {
    let (length, is_closed) =
        string_length(lexer.remainder(), true, lexer.extras == Strings::SpanLines);
    lexer.bump(length);
    is_closed
}

/// What is wrong with the text of a [`Token::Invalid`].
pub(super) fn complaint(text: &str) -> String {
    match text.chars().next().unwrap_or_default() {
        '0'..='9' => "lang0 has no fractions; a number is an integer".to_owned(),
        '‘' | '’' => {
            "this is a curly quote; write a straight one, `'`, or a backquote".to_owned()
        }
        '!' => "there is no operator `!`; `nullp` negates a test".to_owned(),
        _ => general_complaint(text),
    }
}
