//! From text to Scheme's data: numbers, strings, symbols and lists.

use nanopass::{Diagnostic, FileId, Span};

/// Keeps the recursion of the passes well within their stack.
const MAX_DEPTH: usize = 2_000;

pub(super) struct Datum {
    pub span: Span,
    pub kind: Kind,
}

pub(super) enum Kind {
    Integer(i64),
    Real(f64),
    Boolean(bool),
    Text(String),
    Symbol(String),
    List(Vec<Datum>),
}

impl Datum {
    pub(super) fn symbol(&self) -> Option<&str> {
        if let Kind::Symbol(text) = &self.kind { Some(text) } else { None }
    }

    pub(super) fn list(&self) -> Option<&[Datum]> {
        if let Kind::List(items) = &self.kind { Some(items) } else { None }
    }
}

pub(super) fn read_all(text: &str, file: FileId) -> Result<Vec<Datum>, Diagnostic> {
    let mut reader = Reader { text, file, position: 0 };
    reader.eat("\u{feff}");
    let data = reader.items(0)?;
    match reader.rest().is_empty() {
        true => Ok(data),
        false => Err(reader.error_at(reader.position, "this bracket closes nothing")),
    }
}

struct Reader<'a> {
    text: &'a str,
    file: FileId,
    position: usize,
}

impl<'a> Reader<'a> {
    /// The data up to a closing bracket, or the end.
    fn items(&mut self, depth: usize) -> Result<Vec<Datum>, Diagnostic> {
        let mut items = Vec::new();
        while self.skip_blanks(depth)? {
            items.push(self.datum(depth)?);
        }
        Ok(items)
    }

    fn datum(&mut self, depth: usize) -> Result<Datum, Diagnostic> {
        if depth > MAX_DEPTH {
            return Err(
                self.error_at(self.position, &format!("this is nested more than {MAX_DEPTH} deep"))
            );
        }
        if !self.skip_blanks(depth)? {
            return Err(self.error_at(self.position, "expected an expression"));
        }
        let start = self.position;
        let kind = if let Some((_, closing)) =
            [("(", ")"), ("[", "]")].into_iter().find(|it| self.eat(it.0))
        {
            let items = self.items(depth + 1)?;
            if !self.eat(closing) {
                return Err(self.error_at(start, "this bracket is never closed"));
            }
            Kind::List(items)
        } else if self.eat("'") {
            let quote = Datum { span: self.since(start), kind: Kind::Symbol("quote".into()) };
            Kind::List(vec![quote, self.datum(depth + 1)?])
        } else if self.eat("\"") {
            Kind::Text(self.string(start)?)
        } else {
            self.word().map_err(|message| Diagnostic::error(self.since(start), message))?
        };
        Ok(Datum { span: self.since(start), kind })
    }

    fn word(&mut self) -> Result<Kind, &'static str> {
        let word = self.take_until(|next| next.is_whitespace() || "()[]\";".contains(next));
        let digits = word.trim_start_matches(['+', '-']).trim_start_matches('.');
        match word {
            "#t" | "#true" => Ok(Kind::Boolean(true)),
            "#f" | "#false" => Ok(Kind::Boolean(false)),
            _ if word.starts_with(['#', '`', ',']) => Err("this notation is not supported"),
            _ if !digits.starts_with(|first: char| first.is_ascii_digit()) => {
                Ok(Kind::Symbol(word.into()))
            }
            _ if word.contains(['.', 'e']) => {
                word.parse().map(Kind::Real).map_err(|_| "this is no number")
            }
            _ => word.parse().map(Kind::Integer).map_err(|_| "this is no integer of 64 bits"),
        }
    }

    fn string(&mut self, start: usize) -> Result<String, Diagnostic> {
        const ESCAPES: [(&str, char); 4] =
            [("\\n", '\n'), ("\\t", '\t'), ("\\\"", '"'), ("\\\\", '\\')];
        let mut text = String::new();
        loop {
            text.push_str(self.take_until(|next| next == '"' || next == '\\'));
            match ESCAPES.into_iter().find(|(escape, _)| self.eat(escape)) {
                Some((_, character)) => text.push(character),
                None if self.eat("\"") => return Ok(text),
                None if self.rest().is_empty() => {
                    return Err(self.error_at(start, "this string is never closed"));
                }
                None => return Err(self.error_at(self.position, "this is not a valid escape")),
            }
        }
    }

    /// Skips white space and comments, and says whether a datum follows.
    fn skip_blanks(&mut self, depth: usize) -> Result<bool, Diagnostic> {
        loop {
            self.take_until(|next| !next.is_whitespace());
            let start = self.position;
            if self.eat(";") {
                self.take_until(|next| next == '\n');
            } else if self.eat("#;") {
                self.datum(depth + 1)?;
            } else if self.eat("#|") {
                let end = self
                    .rest()
                    .find("|#")
                    .ok_or_else(|| self.error_at(start, "this comment is never closed"))?;
                self.position += end + "|#".len();
            } else {
                return Ok(!self.rest().is_empty() && !self.rest().starts_with([')', ']']));
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.position += if found { expected.len() } else { 0 };
        found
    }

    fn take_until(&mut self, stops: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(stops).unwrap_or(rest.len())];
        self.position += taken.len();
        taken
    }

    fn since(&self, start: usize) -> Span {
        Span::new(self.file, start..self.position)
    }

    /// An error about the one character at `start`.
    fn error_at(&self, start: usize, message: &str) -> Diagnostic {
        let end = self.text.ceil_char_boundary((start + 1).min(self.text.len()));
        Diagnostic::error(Span::new(self.file, start..end), message)
    }
}
