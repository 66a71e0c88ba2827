use super::{IMPROPER_REALS, Term, TermKind, is_numeral, is_plain, looks_numeric};
use crate::stack::{droppable_depth, one_level};
use crate::{Diagnostic, FileId, Name, Span, Symbol};

/// Keeps the recursion over what was read within [`crate::with_deep_stack`].
const MAX_DEPTH: usize = 250_000;

impl Term {
    /// Reads `text`, which must hold exactly one term. Comments run from `;` to the end of the line.
    ///
    /// It never overflows the stack. Text may nest 250,000 deep within
    /// [`with_deep_stack`](crate::with_deep_stack). Elsewhere it may nest only as deep as the caller
    /// has the stack to drop the result, which is about 5,000 levels on a thread of 2 MiB.
    pub fn parse(text: &str, file: FileId) -> Result<Term, Diagnostic> {
        let mut reader = Reader::new(text, 0, file);
        let term = reader.term(0)?;
        reader.skip_blanks();
        match reader.peek() {
            None => Ok(term),
            Some(_) => Err(reader.error_here("expected the end of the text")),
        }
    }

    /// Reads the first term at or after the offset `start`. Its span tells where it ends.
    ///
    /// This lets an IR with a syntax of its own share the spelling of symbols and strings.
    pub fn parse_at(text: &str, start: usize, file: FileId) -> Result<Term, Diagnostic> {
        Reader::new(text, start, file).term(0)
    }
}

struct Reader<'a> {
    text: &'a str,
    file: FileId,
    position: usize,
    max_depth: usize,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, position: usize, file: FileId) -> Reader<'a> {
        Reader { text, file, position, max_depth: droppable_depth().min(MAX_DEPTH) }
    }

    fn term(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        self.skip_blanks();
        let start = self.position;
        if depth > self.max_depth {
            return Err(self.too_deep());
        }
        let kind = match self.peek() {
            Some('[') => TermKind::List(one_level(|| self.items(']', depth))?),
            Some('(') => {
                let mut items = one_level(|| self.items(')', depth))?;
                match items.first().map(|head| &head.kind) {
                    Some(&TermKind::Symbol(head)) => TermKind::Form(head, items.split_off(1)),
                    Some(_) => Term::headless(items).kind,
                    None => return Err(self.error_from(start, "a form must start with its name")),
                }
            }
            Some('"') => TermKind::Text(self.quoted('"')?),
            Some('\'') => match self.quoted('\'')?.parse() {
                Ok(character) => TermKind::Character(character),
                Err(_) => return Err(self.error_from(start, "expected exactly one character")),
            },
            Some('|') => {
                let text = self.quoted('|')?;
                self.symbol_or_name(text.into())?
            }
            Some('#') if self.eat("#none") => TermKind::Absent,
            Some('#') if let Some(real) = IMPROPER_REALS.iter().find(|real| self.eat(real)) => {
                Term::numeral((*real).to_owned()).kind
            }
            Some(first) if is_plain(first) => match self.take_while(is_plain) {
                word if looks_numeric(word) => match word.parse() {
                    Ok(value) => TermKind::Integer(value),
                    Err(_) if is_numeral(word) => Term::numeral(word.to_owned()).kind,
                    Err(_) => return Err(self.error_from(start, "this is not a valid number")),
                },
                word => self.symbol_or_name(word.into())?,
            },
            Some(other) => return Err(self.error_here(format!("unexpected {other:?}"))),
            None => return Err(self.error_here("unexpected end of the text")),
        };
        Ok(Term { span: Span::new(self.file, start..self.position), kind })
    }

    /// The terms between the bracket at hand and `closing`.
    fn items(&mut self, closing: char, depth: usize) -> Result<Vec<Term>, Diagnostic> {
        let opening = Span::new(self.file, self.position..self.position + 1);
        self.advance();
        let mut items = Vec::new();
        loop {
            self.skip_blanks();
            match self.peek() {
                None => return Err(Diagnostic::error(opening, "this bracket is never closed")),
                Some(next) if next == closing => {
                    self.advance();
                    return Ok(items);
                }
                Some(_) => items.push(self.term(depth + 1)?),
            }
        }
    }

    fn symbol_or_name(&mut self, text: Symbol) -> Result<TermKind, Diagnostic> {
        let start = self.position;
        if !self.eat("#") {
            return Ok(TermKind::Symbol(text));
        }
        // Half the range is refused, so that fresh names can never run out.
        match self.take_while(|next| next.is_ascii_digit()).parse::<i64>() {
            Ok(number) => Ok(TermKind::Name(Name::numbered(text, number.unsigned_abs()))),
            Err(_) => Err(self.error_from(start, "expected a variable's number after `#`")),
        }
    }

    fn quoted(&mut self, delimiter: char) -> Result<String, Diagnostic> {
        let start = self.position;
        self.advance();
        let mut text = String::new();
        loop {
            match self.advance() {
                None => return Err(self.error_from(start, "this quote is never closed")),
                Some(next) if next == delimiter => return Ok(text),
                Some('\\') => text.push(self.escape()?),
                Some(next) => text.push(next),
            }
        }
    }

    fn escape(&mut self) -> Result<char, Diagnostic> {
        let backslash = self.position - 1;
        let character = match self.advance() {
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some(literal @ ('\\' | '\'' | '"' | '|')) => Some(literal),
            Some('u') if self.eat("{") => {
                let digits = self.take_while(|next| next.is_ascii_hexdigit());
                u32::from_str_radix(digits, 16)
                    .ok()
                    .and_then(char::from_u32)
                    .filter(|_| self.eat("}"))
            }
            _ => None,
        };
        character.ok_or_else(|| self.error_from(backslash, "this is not a valid escape"))
    }

    fn skip_blanks(&mut self) {
        self.take_while(char::is_whitespace);
        while self.eat(";") {
            self.take_while(|next| next != '\n');
            self.take_while(char::is_whitespace);
        }
    }

    fn rest(&self) -> &'a str {
        self.text.get(self.position..).unwrap_or("")
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn advance(&mut self) -> Option<char> {
        self.peek().inspect(|next| self.position += next.len_utf8())
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.position += if found { expected.len() } else { 0 };
        found
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|next| !accept(next)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn too_deep(&self) -> Diagnostic {
        let error = self.error_here(format!("this is nested more than {} deep", self.max_depth));
        if self.max_depth == MAX_DEPTH {
            return error;
        }
        error
            .with_note("that is all that this stack allows; `nanopass::with_deep_stack` gives more")
    }

    fn error_from(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Span::new(self.file, start..self.position), message)
    }

    fn error_here(&self, message: impl Into<String>) -> Diagnostic {
        let end = self.position + self.peek().map_or(0, char::len_utf8);
        Diagnostic::error(Span::new(self.file, self.position..end), message)
    }
}
