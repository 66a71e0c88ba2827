//! The stored form of a program between two passes: a header line, then the IR's text.
//!
//! Every later release must open what this writes. Add fields to the header freely, since readers
//! skip those that they do not know; any other change needs a new [`Version`].

use nanopass::{AnyIr, Diagnostic, FileId, Span};
use std::fmt;
use std::ops::Range;

/// A dump names the oldest version that it is valid in, so that old releases open what they can.
#[derive(Clone, Copy)]
pub(crate) enum Version {
    /// The IR's text as `{:#}` prints it.
    Plain = 1,
    /// The text may have annotations, such as the names of variables.
    Annotated = 2,
}

/// The first line of a dump, as in `; tool-ir 1 ir=ssa after=inline-calls level=2`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub ir: String,
    pub moment: Option<Moment>,
    pub settings: Settings,
}

/// The options in the header of a dump, as in `level=2 memory=5000`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings(Vec<(String, String)>);

/// When a dump was made.
#[derive(Clone, Debug)]
pub(crate) enum Moment {
    Before(String),
    After(String),
}

/// One dump in a file.
pub(crate) struct Dump {
    pub header: Header,
    /// The header's line.
    pub span: Span,
    /// The program's text, which runs to the next header.
    pub bytes: Range<usize>,
}

/// The field that marks a dump of one function, which is for reading only.
pub(crate) const NARROWED: &str = "function";

/// The dumps in `text`, of which there is at least one. Only comments may come before the first.
pub(crate) fn split(tool: &str, text: &str, file: FileId) -> Result<Vec<Dump>, Diagnostic> {
    let mark = mark(tool);
    let no_header = |span| {
        Diagnostic::error(span, format!("expected a dump's header, such as `{mark}1 ir=NAME`"))
            .with_note(format!("`{tool} FILE --dump-after=PASS` writes a dump"))
    };
    let mut dumps: Vec<Dump> = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let (span, end) =
            (Span::new(file, start..start + line.trim_end().len()), start + line.len());
        if let Some(fields) = line.strip_prefix(&mark) {
            let header = Header::parse(tool, fields).map_err(|why| Diagnostic::error(span, why))?;
            dumps.push(Dump { header, span, bytes: end..end });
        } else if let Some(dump) = dumps.last_mut() {
            dump.bytes.end = end;
        } else if !is_comment(line) {
            return Err(no_header(span));
        }
        start = end;
    }
    if dumps.is_empty() { Err(no_header(Span::new(file, 0..0))) } else { Ok(dumps) }
}

/// Whether `text` starts with a header, rather than being source.
pub(crate) fn is_dump(tool: &str, text: &str) -> bool {
    let mark = mark(tool);
    text.lines().take_while(|line| is_comment(line)).any(|line| line.starts_with(&mark))
}

/// `text`, less its first line if that is a header.
pub(crate) fn without_header<'a>(tool: &str, text: &'a str) -> &'a str {
    let rest = text.strip_prefix(&mark(tool));
    rest.and_then(|rest| rest.split_once('\n')).map_or(text, |(_, rest)| rest)
}

fn mark(tool: &str) -> String {
    format!("; {tool}-ir ")
}

fn is_comment(line: &str) -> bool {
    line.trim().is_empty() || line.trim_start().starts_with(';')
}

impl Header {
    pub(crate) fn of(program: &AnyIr, moment: Option<Moment>, settings: Settings) -> Header {
        Header { ir: program.kind().name().to_owned(), moment, settings }
    }

    /// The whole dump of `program`.
    pub(crate) fn above(&self, tool: &str, program: &AnyIr) -> String {
        let text = program.to_string();
        let is_plain = text == format!("{program:#}");
        self.above_text(tool, if is_plain { Version::Plain } else { Version::Annotated }, &text)
    }

    /// A dump ends in an empty line.
    pub(crate) fn above_text(&self, tool: &str, version: Version, text: &str) -> String {
        format!("{}{} {self}\n{}\n\n", mark(tool), version as u8, text.trim_end())
    }

    fn parse(tool: &str, fields: &str) -> Result<Header, String> {
        const NEWEST: u64 = Version::Annotated as u64;
        let mut words = fields.split_whitespace();
        match words.next().and_then(|version| version.parse::<u64>().ok()) {
            None | Some(0) => {
                return Err(format!("expected the format's version after `{tool}-ir`"));
            }
            Some(1..=NEWEST) => {}
            Some(version) => {
                return Err(format!(
                    "this dump is in version {version} of the format, and needs a newer {tool}; \
                     this one reads up to version {NEWEST}"
                ));
            }
        }
        let mut header = Header::default();
        for word in words {
            match word.split_once('=').ok_or_else(|| invalid_field(word))? {
                ("ir", name) => header.ir = name.to_owned(),
                ("before", pass) => header.moment = Some(Moment::Before(pass.to_owned())),
                ("after", pass) => header.moment = Some(Moment::After(pass.to_owned())),
                (NARROWED, name) => {
                    return Err(format!(
                        "this dump has only the function `{name}`; make it without `--function`"
                    ));
                }
                (key, value) => header.settings.set(key, value),
            }
        }
        if header.ir.is_empty() { Err("this header lacks `ir=NAME`".into()) } else { Ok(header) }
    }
}

impl Settings {
    /// Records `value`, in place of any other for `key`. Neither may have a blank in it.
    pub fn set(&mut self, key: &str, value: impl fmt::Display) {
        self.0.retain(|(other, _)| other != key);
        self.0.push((key.to_owned(), value.to_string()));
    }

    /// The value of `key`, if there is one. It is an error if `parse` cannot read it.
    pub fn get<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Diagnostic> {
        let Some((_, value)) = self.0.iter().find(|(other, _)| other == key) else {
            return Ok(None);
        };
        let invalid = || Diagnostic::error(Span::NONE, invalid_field(&format!("{key}={value}")));
        parse(value).map(Some).ok_or_else(invalid)
    }
}

fn invalid_field(field: &str) -> String {
    format!("`{field}` is not a valid field of a header")
}

/// The fields, without the mark and the version.
impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ir={}", self.ir)?;
        match &self.moment {
            Some(Moment::Before(pass)) => write!(f, " before={pass}")?,
            Some(Moment::After(pass)) => write!(f, " after={pass}")?,
            None => {}
        }
        self.settings.0.iter().try_for_each(|(key, value)| write!(f, " {key}={value}"))
    }
}
