//! Text as tokens with matched brackets, and the structure that can be guessed from those.

use nanopass::Term;
use std::ops::Range;
use std::rc::Rc;

pub(super) struct Tokens {
    pub items: Vec<Token>,
    /// The position of the matching bracket, or of the token itself if there is none.
    partners: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct Token {
    /// What comes before it.
    pub gap: Gap,
    pub text: Rc<str>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    Line,
    BlankLine,
}

/// Ranges of tokens, none of which overlap, and what takes the place of each.
pub(super) type Edit = Vec<(Range<usize>, Vec<Token>)>;

impl Tokens {
    pub(super) fn of(source: &str) -> Tokens {
        let (mut items, mut rest) = (Vec::new(), source.trim_end());
        while !rest.is_empty() {
            let (blank, after) = rest.split_at(rest.len() - rest.trim_start().len());
            let gap = match blank.matches('\n').count() {
                0 if blank.is_empty() => Gap::None,
                0 => Gap::Space,
                1 => Gap::Line,
                _ => Gap::BlankLine,
            };
            let text;
            (text, rest) = after.split_at(token_length(after));
            items.push(Token { gap, text: text.into() });
        }
        Tokens::matched(items)
    }

    fn matched(items: Vec<Token>) -> Tokens {
        let mut partners: Vec<usize> = (0..items.len()).collect();
        let mut open = Vec::new();
        for (position, token) in items.iter().enumerate() {
            match &*token.text {
                "(" => open.push((position, ")")),
                "[" => open.push((position, "]")),
                "{" => open.push((position, "}")),
                text => {
                    if let Some((start, _)) = open.pop_if(|(_, closer)| *closer == text) {
                        partners.swap(start, position);
                    }
                }
            }
        }
        Tokens { items, partners }
    }

    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    /// What every edit must decrease. A name counts for more than a number of the same length.
    pub(super) fn size(&self) -> (usize, usize) {
        let weight = |token: &Token| token.text.len() + usize::from(token.is_name());
        (self.len(), self.items.iter().map(weight).sum())
    }

    /// The text at `position`, which is empty beyond the end.
    pub(super) fn at(&self, position: usize) -> &str {
        self.items.get(position).map_or("", |token| &token.text)
    }

    pub(super) fn before(&self, position: usize) -> &str {
        position.checked_sub(1).map_or("", |previous| self.at(previous))
    }

    pub(super) fn opens(&self, position: usize) -> bool {
        self.partners.get(position).is_some_and(|&partner| partner > position)
    }

    /// Whether `position` is a closing bracket or the end of the text.
    pub(super) fn closes(&self, position: usize) -> bool {
        self.partners.get(position).is_none_or(|&partner| partner < position)
    }

    /// The position after the token, or after the whole bracket, at `position`.
    pub(super) fn skip(&self, position: usize) -> usize {
        self.partners[position].max(position) + 1
    }

    /// What is between the brackets that open at `position`.
    pub(super) fn inside(&self, position: usize) -> Range<usize> {
        position + 1..self.partners[position]
    }

    /// The positions from `start` to the end of its bracket, without those in inner brackets.
    pub(super) fn siblings(&self, start: usize) -> impl Iterator<Item = usize> {
        let remains = |position: &usize| !self.closes(*position);
        std::iter::successors(Some(start).filter(remains), move |&it| {
            Some(self.skip(it)).filter(remains)
        })
    }

    /// The stretches between the commas of the bracket that opens at `position`.
    pub(super) fn arguments(&self, position: usize) -> Vec<Range<usize>> {
        let inside = self.inside(position);
        let commas = self.siblings(inside.start).filter(|&it| self.at(it) == ",");
        let mut start = inside.start;
        let stretch = |end: usize| std::mem::replace(&mut start, end + 1)..end;
        commas.chain((!inside.is_empty()).then_some(inside.end)).map(stretch).collect()
    }

    /// Whether a statement, a declaration or at least a line starts at `position`.
    pub(super) fn starts_statement(&self, position: usize) -> bool {
        !self.closes(position)
            && self.at(position) != "else"
            && (matches!(self.before(position), "" | ";" | "{" | "}")
                || self.items[position].gap >= Gap::Line)
    }

    /// The tokens of up to `count` statements, from `start` on.
    pub(super) fn statements(&self, start: usize, count: usize) -> Range<usize> {
        let mut starts = self.siblings(start).skip(1).filter(|&it| self.starts_statement(it));
        let end_of_bracket = || self.siblings(start).last().map_or(start, |last| self.skip(last));
        start..starts.nth(count - 1).unwrap_or_else(end_of_bracket)
    }

    /// The tokens from `start` to the next comma, semicolon, brace or end of a bracket.
    pub(super) fn phrase(&self, start: usize) -> Range<usize> {
        let within = self.siblings(start).take_while(|&it| !matches!(self.at(it), "," | ";" | "{"));
        start..within.last().map_or(start, |last| self.skip(last))
    }

    pub(super) fn copy(&self, range: Range<usize>) -> Vec<Token> {
        self.items[range].to_vec()
    }

    /// Makes the edit. A part of it that overlaps an earlier one is left out.
    pub(super) fn edited(&self, mut edit: Edit) -> Tokens {
        edit.sort_by_key(|(range, _)| range.start);
        let (mut items, mut done) = (Vec::with_capacity(self.len()), 0);
        let mut gaps = Vec::new();
        for (range, replacement) in edit {
            if range.start >= done && !range.is_empty() {
                items.extend_from_slice(&self.items[done..range.start]);
                gaps.push((items.len(), self.items[range.start].gap, replacement.is_empty()));
                items.extend(replacement);
                done = range.end;
            }
        }
        items.extend_from_slice(&self.items[done..]);
        for (position, gap, is_deletion) in gaps {
            if let Some(token) = items.get_mut(position) {
                token.gap = if is_deletion { gap.max(token.gap) } else { gap };
            }
        }
        Tokens::matched(items)
    }

    /// The text, indented by its brackets.
    pub(super) fn text(&self) -> String {
        let (mut text, mut depth) = (String::new(), 0);
        for (position, token) in self.items.iter().enumerate() {
            depth -= usize::from(self.closes(position));
            let would_merge = |one: &str| {
                [is_word, is_operator]
                    .iter()
                    .any(|it| one.ends_with(it) && token.text.starts_with(it))
            };
            match token.gap {
                _ if position == 0 => {}
                Gap::None if !would_merge(self.before(position)) => {}
                Gap::None | Gap::Space => text.push(' '),
                Gap::Line => text.extend(["\n", &"    ".repeat(depth.min(Term::INDENTED_LEVELS))]),
                Gap::BlankLine => {
                    text.extend(["\n\n", &"    ".repeat(depth.min(Term::INDENTED_LEVELS))])
                }
            }
            text.push_str(&token.text);
            depth += usize::from(self.opens(position));
        }
        text + "\n"
    }
}

impl Token {
    pub(super) fn is_name(&self) -> bool {
        self.text.starts_with(|first: char| is_word(first) && !first.is_ascii_digit())
    }
}

/// The length of the token that `text` starts with.
pub(super) fn token_length(text: &str) -> usize {
    let Some(first) = text.chars().next() else { return 0 };
    let run = |belongs: fn(char) -> bool| text.find(|it| !belongs(it)).unwrap_or(text.len());
    match first {
        '"' => quoted_length(text, '"', usize::MAX).unwrap_or(1),
        '\'' => quoted_length(text, '\'', 3).unwrap_or(1),
        _ if is_word(first) => run(|it| is_word(it) || it == '\''),
        _ if is_operator(first) => run(is_operator),
        _ => first.len_utf8(),
    }
}

/// The length of a literal, if its closing quote comes within `reach` characters.
fn quoted_length(text: &str, quote: char, reach: usize) -> Option<usize> {
    let mut is_escaped = false;
    let end = text.char_indices().skip(1).take(reach).find(|&(_, character)| {
        let is_end = character == quote && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_end
    });
    end.map(|(offset, _)| offset + 1)
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn is_operator(character: char) -> bool {
    "+-*/%^<>=!&|:".contains(character)
}
