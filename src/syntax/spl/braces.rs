//! Finds the `{` that lacks its `}`, by the indentation.
//!
//! Counting brackets would blame the outermost block, at the end of the function. But a line that is
//! indented no further than the one that opened a block is not meant to be in it.

use super::lexer::Token;
use crate::syntax::lexing::width;
use nanopass::{Diagnostic, Span};

/// How many more `{` there are than `}`.
pub(super) fn surplus(tokens: &[(Token, Span)]) -> isize {
    let count = |wanted| tokens.iter().filter(|(token, _)| *token == wanted).count() as isize;
    count(Token::OpenBrace) - count(Token::CloseBrace)
}

/// Puts in the missing `}`s whose place is clear, and gives an error for each.
pub(super) fn mend(tokens: &mut Vec<(Token, Span)>, text: &str) -> Vec<Diagnostic> {
    let (mut missing, mut errors) = (surplus(tokens), Vec::new());
    if missing <= 0 {
        return errors;
    }
    let (mut open, mut indentation, mut keyword) = (Vec::<Block>::new(), 0, None);
    for (token, span) in std::mem::take(tokens) {
        let previous = tokens.last().map_or(Span { end: 0, ..span }, |&(_, previous)| previous);
        let gap = &text[previous.bytes().end..span.bytes().start];
        if let Some((_, margin)) = gap.rsplit_once(['\n', '\r']) {
            indentation = width(&margin[..margin.len() - margin.trim_start().len()]);
            // A `}` may stand as far left as the line that opened its block.
            let column = indentation + usize::from(token == Token::CloseBrace);
            while let Some(block) = open.pop_if(|it| missing > 0 && it.ends_before(column)) {
                tokens.push((Token::CloseBrace, Span { start: previous.end, ..previous }));
                errors.push(block.error(span));
                missing -= 1;
            }
            if let Some(block) = open.last_mut() {
                block.is_indented |= indentation > block.indentation;
            }
        }
        match token {
            Token::If | Token::Else | Token::While => keyword = Some(&text[span.bytes()]),
            Token::OpenBrace => {
                open.push(Block { span, keyword: keyword.take(), indentation, is_indented: false })
            }
            Token::CloseBrace => _ = open.pop(),
            Token::Semicolon => keyword = None,
            _ => {}
        }
        tokens.push((token, span));
    }
    errors
}

struct Block<'a> {
    span: Span,
    /// The statement that it is the body of, if any.
    keyword: Option<&'a str>,
    /// That of the line with its `{`.
    indentation: usize,
    /// Whether a line in it is indented further.
    is_indented: bool,
}

impl Block<'_> {
    /// Code that is not indented at all says nothing.
    fn ends_before(&self, column: usize) -> bool {
        column <= self.indentation && (self.is_indented || self.indentation > 0)
    }

    fn error(&self, next: Span) -> Diagnostic {
        let owner = self.keyword.map_or("block".to_owned(), |keyword| format!("`{keyword}`"));
        Diagnostic::error(self.span, format!("this {owner} lacks its `}}`"))
            .with_label(next, "going by the indentation, it ends before this")
    }
}
