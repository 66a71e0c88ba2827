//! What is done to the tokens before parsing, so that an error stays one error.

use super::lexer::{Token, complaint, tokens};
use nanopass::{Diagnostic, FileId, Span, nearest};
use rustc_hash::FxHashSet;

/// A text that is ready to be parsed.
#[derive(Default)]
pub(super) struct Scan {
    /// All but the comments. The last is [`Token::End`].
    pub tokens: Vec<(Token, Span)>,
    /// For each opening bracket that is closed, the position of the bracket that does so.
    pub closers: Vec<Option<usize>>,
    pub comments: Vec<Span>,
    pub errors: Vec<Diagnostic>,
}

/// Scans `source`.
pub(super) fn scan(source: &str, file: FileId) -> Scan {
    let mut scan = Scan::default();
    let mut seen_strange_space = false;
    for (token, bytes) in tokens(source) {
        let (text, span) = (&source[bytes.clone()], Span::new(file, bytes));
        // A strange space is still a space. One report is enough to have them all replaced.
        let is_space = token == Token::Invalid && text.trim().is_empty();
        let continues = |&(last, at): &(Token, Span)| last == token && at.end == span.start;
        let is_known = is_space && seen_strange_space || scan.tokens.last().is_some_and(continues);
        if token == Token::Invalid && !is_known {
            scan.errors.push(Diagnostic::error(span, complaint(text)));
        }
        match token {
            Token::Comment => scan.comments.push(span),
            _ if is_space => seen_strange_space = true,
            _ => scan.tokens.push((token, span)),
        }
    }
    let end = scan.tokens.last().map_or(0, |(_, span)| span.bytes().end);
    scan.tokens.push((Token::End, Span::new(file, end..end)));
    scan.mend_keywords(source);
    scan.match_brackets(source);
    scan
}

impl Scan {
    /// `fnuction f(x) x` has the syntax of three statements, each with a name that is undefined.
    fn mend_keywords(&mut self, source: &str) {
        let text = |span: Span| &source[span.bytes()];
        let is_use = |pair: &&[(Token, Span)]| pair[0].0 == Token::Name && pair[1].0 != Token::Name;
        let uses = self.tokens.windows(2).filter(is_use);
        let variables: FxHashSet<&str> = uses.map(|pair| text(pair[0].1)).collect();
        for position in 0..self.tokens.len() {
            let [(Token::Name, span), (Token::Name, _), (third, _), ..] = self.tokens[position..]
            else {
                continue;
            };
            let meant = meant_keyword(text(span), third);
            if let Some((token, keyword)) = meant
                && !variables.contains(text(span))
            {
                self.tokens[position].0 = token;
                let error = Diagnostic::error(span, format!("`{}` is not a keyword", text(span)));
                self.errors.push(error.with_remark(format!("did you mean `{keyword}`?")));
            }
        }
    }

    /// Pairs the brackets, so that recovery knows where a damaged part ends.
    fn match_brackets(&mut self, source: &str) {
        const MAX_UNCLOSED: usize = 4;
        self.closers = vec![None; self.tokens.len()];
        let mut open: Vec<(usize, Token)> = Vec::new();
        for (position, &(token, span)) in self.tokens.iter().enumerate() {
            let is_at_margin = source[..span.bytes().start].ends_with('\n');
            if is_at_margin && is_definition(&self.tokens, position, source) {
                open.clear();
            } else if let Some(closing) = closing(token) {
                open.push((position, closing));
            } else if let Some(unclosed) =
                open.iter().rev().take(MAX_UNCLOSED).position(|&(_, closing)| closing == token)
            {
                let index = open.len() - unclosed - 1;
                self.closers[open[index].0] = Some(position);
                open.truncate(index);
            }
        }
    }
}

/// Whether a definition that is not lifted starts at `position`.
pub(super) fn is_definition(tokens: &[(Token, Span)], position: usize, source: &str) -> bool {
    matches!(tokens[position].0, Token::Define | Token::Function | Token::Macro)
        && tokens[..position].last().is_none_or(|(_, span)| &source[span.bytes()] != "lift")
}

/// The bracket that closes `opening`.
pub(super) fn closing(opening: Token) -> Option<Token> {
    match opening {
        Token::OpenParenthesis => Some(Token::CloseParenthesis),
        Token::OpenBracket => Some(Token::CloseBracket),
        Token::OpenBrace => Some(Token::CloseBrace),
        _ => None,
    }
}

/// The keyword that `word` is a slip for, if a name and then `third` follow it.
fn meant_keyword(word: &str, third: Token) -> Option<(Token, &'static str)> {
    let near = |keywords: &[&str]| {
        nearest(word, keywords.iter().copied()).is_some_and(|(it, edits)| edits <= it.len() / 4)
    };
    match third {
        Token::Becomes if near(&["define", "def", "var", "val", "const"]) => {
            Some((Token::Define, "define"))
        }
        Token::OpenParenthesis if near(&["macro", "defmacro"]) => Some((Token::Macro, "macro")),
        Token::OpenParenthesis if near(&["function", "func", "def", "fn"]) => {
            Some((Token::Function, "function"))
        }
        _ => None,
    }
}
