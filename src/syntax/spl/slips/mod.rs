//! Recognises the habits of C, Java, Python and Haskell, to say what to write instead.
//!
//! The parser asks only once it is stuck, so no habit costs a keyword: `for` and `and` stay names.
//! [`table`] has a pattern of tokens for each. The words of a pattern are:
//!
//! | Word | Matches |
//! |---|---|
//! | `elif\|elsif`, `+` | a token with one of these texts |
//! | `NAME`, `NUMBER`, `TEXT` | a token of that kind |
//! | `TYPE` | a word that can be a type |
//! | `ATOM` | a name or a literal |
//! | `VALUE` | the last token of an operand |
//! | `GROUP` | `(`, and all up to its `)` |
//! | `DEF` | one of the [`FUNCTION_KEYWORDS`] |
//! | `TYPO` | a name that is nearly a keyword |
//!
//! In the advice, `{0}` is what the first word matched, and `{=}` is how the dialect assigns.

mod table;

use super::grammar::{Grammar, Style};
use super::lexer::Token;
use super::parser::LONGEST_GUESS;
use nanopass::{Diagnostic, Span, nearest};

/// What other languages write before a function.
pub(super) const FUNCTION_KEYWORDS: [&str; 6] =
    ["def", "function", "func", "fun", "fn", "procedure"];

/// What the parser was reading.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    TopLevel,
    Statement,
}

/// How to get past something that would only cause more errors if it were read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Recovery {
    SkipLine,
    /// Up to its `;`, or to the end of its blocks.
    SkipConstruct,
}

/// Where the parser is stuck.
pub(super) struct Site<'a> {
    pub grammar: &'static Grammar,
    pub source: &'a str,
    pub tokens: &'a [(Token, Span)],
    pub reading: Reading,
    /// The position at which the statement or declaration starts.
    pub start: usize,
    /// The position of the token that does not fit.
    pub stuck: usize,
}

/// A row of the table.
struct Slip {
    anchor: Anchor,
    pattern: &'static str,
    advice: &'static str,
    styles: &'static [Style],
}

/// Where a pattern must match.
#[derive(Clone, Copy)]
enum Anchor {
    /// At the start of a statement or a declaration, or of only one of them.
    Start(Option<Reading>, Recovery),
    /// Within one line, around the token that does not fit.
    Around(Option<Reading>),
}

/// The advice for the first habit that fits, and how to go on if not in the usual way.
pub(super) fn find(site: &Site) -> Option<(Diagnostic, Option<Recovery>)> {
    let mut slips = table::SLIPS.iter().filter(|slip| slip.styles.contains(&site.grammar.style));
    slips.find_map(|slip| {
        let (matched, recovery) = match slip.anchor {
            Anchor::Start(Some(reading), _) | Anchor::Around(Some(reading))
                if reading != site.reading =>
            {
                return None;
            }
            // One word is no proof if it is used as a variable, as in `pass = 1`.
            Anchor::Start(..) if !slip.pattern.contains(' ') && site.starts_with_variable() => {
                return None;
            }
            Anchor::Start(_, recovery) => {
                let matched = site.matches(slip.pattern, site.start)?;
                (matched, Some(recovery))
            }
            // Braces where an operand should be hold no statements.
            Anchor::Around(_) => {
                let is_at_brace = site.tokens[site.stuck].0 == Token::OpenBrace;
                (site.matches_around(slip.pattern)?, is_at_brace.then_some(Recovery::SkipConstruct))
            }
        };
        Some((site.advise(slip, &matched), recovery))
    })
}

/// The keyword that `word` is one slip of the finger away from.
pub(super) fn misspelt_keyword(word: &str) -> Option<&'static str> {
    let (keyword, edits) = nearest(word, ["if", "else", "while", "return"])?;
    (edits == 1 && (word.len() > 2 || matches!(word, "fi" | "If"))).then_some(keyword)
}

impl Site<'_> {
    fn starts_with_variable(&self) -> bool {
        matches!(
            self.tokens[self.start..],
            [(Token::Name, _), (Token::Becomes | Token::Dot, _), ..]
        )
    }

    fn matches_around(&self, pattern: &str) -> Option<Vec<Span>> {
        let earliest = self.stuck.saturating_sub(pattern.split(' ').count() - 1).max(self.start);
        let mut matches = (earliest..=self.stuck).filter_map(|at| self.matches(pattern, at));
        matches.find(|spans| !self.text(whole(spans)).contains(['\n', '\r']))
    }

    /// What each word of the pattern matches, if they all do from `position` on.
    fn matches(&self, pattern: &str, mut position: usize) -> Option<Vec<Span>> {
        let word = |word| {
            let length = self.length_of(word, position)?;
            position += length;
            Some(self.tokens[position - length].1.to(self.tokens[position - 1].1))
        };
        pattern.split(' ').map(word).collect()
    }

    /// How many tokens `word` matches at `position`.
    fn length_of(&self, word: &str, position: usize) -> Option<usize> {
        use Token::*;
        let &(token, span) = self.tokens.get(position)?;
        let is_atom = matches!(token, Name | Number | Character | Text | True | False);
        let fits = |choice| match choice {
            "NAME" => token == Name,
            "NUMBER" => token == Number,
            "TEXT" => token == Text,
            "TYPE" => matches!(token, Name | ClassName | BasicType),
            "DEF" => FUNCTION_KEYWORDS.contains(&self.text(span)),
            "ATOM" => is_atom,
            "VALUE" => is_atom || matches!(token, CloseParenthesis | CloseBracket),
            "TYPO" => {
                matches!(token, Name | ClassName) && misspelt_keyword(self.text(span)).is_some()
            }
            _ => choice == self.text(span),
        };
        match word {
            "GROUP" if token == OpenParenthesis => self.length_of_group(position),
            "|" | "||" => fits(word).then_some(1),
            _ => word.split('|').any(fits).then_some(1),
        }
    }

    fn length_of_group(&self, position: usize) -> Option<usize> {
        let mut depth = 0;
        let last = self.tokens[position..].iter().take(LONGEST_GUESS).position(|&(token, _)| {
            depth += i32::from(token == Token::OpenParenthesis);
            depth -= i32::from(token == Token::CloseParenthesis);
            depth == 0
        });
        last.map(|last| last + 1)
    }

    fn advise(&self, slip: &Slip, matched: &[Span]) -> Diagnostic {
        let keyword = misspelt_keyword(self.text(matched[0])).unwrap_or_default();
        let mut pieces = slip.advice.split('{');
        let mut message = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (filling, rest) = match piece.split_once('}') {
                Some(("=", rest)) => (self.grammar.becomes(), rest),
                Some(("keyword", rest)) => (keyword, rest),
                Some((index, rest)) if let Ok(index) = index.parse::<usize>() => {
                    (self.text(matched[index]), rest)
                }
                _ => ("{", piece),
            };
            message.extend([filling, rest]);
        }
        let is_at_start = matches!(slip.anchor, Anchor::Start(..));
        Diagnostic::error(if is_at_start { matched[0] } else { whole(matched) }, message)
    }

    fn text(&self, span: Span) -> &str {
        &self.source[span.bytes()]
    }
}

fn whole(spans: &[Span]) -> Span {
    spans[0].to(spans[spans.len() - 1])
}
