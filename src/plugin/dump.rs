//! The stored form of a program between two passes: a header line, then the IR's text.
//!
//! Every later release must open what this writes. Add fields to the header freely, since readers
//! skip those that they do not know; any other change needs a new [`VERSION`].

use nanopass::{AnyIr, Context, Diagnostic, FileId, Span};
use splc_passes::{Level, Options};
use std::fmt;
use std::ops::Range;

const MARK: &str = "; splc-ir ";
const VERSION: u32 = 1;
const LEVELS: [Level; 3] = [Level::O0, Level::O1, Level::O2];

/// The first line of a dump, as in `; splc-ir 1 ir=ssa after=inline-calls level=2 memory=5000`.
#[derive(Clone, Debug, Default)]
pub struct Header {
    pub ir: String,
    pub moment: Option<Moment>,
    /// The options that passes look at, so that a replay does what the compilation did.
    pub level: Option<Level>,
    pub memory: Option<u32>,
    pub collect_always: bool,
}

/// When a dump was made.
#[derive(Clone, Debug)]
pub enum Moment {
    Before(String),
    After(String),
}

/// One dump in a file.
pub struct Dump {
    pub header: Header,
    /// The header's line.
    pub span: Span,
    /// The program's text, which runs to the next header.
    pub bytes: Range<usize>,
}

/// The text of a dump of `program`.
pub fn write(program: &AnyIr, moment: Moment, context: &Context) -> String {
    let options = context.get::<Options>().ok();
    let header = Header {
        ir: program.kind().name().to_owned(),
        moment: Some(moment),
        level: options.map(|options| options.level),
        memory: options.map(|options| options.memory),
        collect_always: options.is_some_and(|options| options.collect_always),
    };
    header.above(program)
}

/// The dumps in `text`, of which there is at least one. Only comments may come before the first.
pub fn split(text: &str, file: FileId) -> Result<Vec<Dump>, Diagnostic> {
    let mut dumps: Vec<Dump> = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let (span, end) =
            (Span::new(file, start..start + line.trim_end().len()), start + line.len());
        if let Some(fields) = line.strip_prefix(MARK) {
            let header = Header::parse(fields).map_err(|why| Diagnostic::error(span, why))?;
            dumps.push(Dump { header, span, bytes: end..end });
        } else if let Some(dump) = dumps.last_mut() {
            dump.bytes.end = end;
        } else if !line.trim().is_empty() && !line.trim_start().starts_with(';') {
            return Err(no_header(span));
        }
        start = end;
    }
    if dumps.is_empty() { Err(no_header(Span::new(file, 0..0))) } else { Ok(dumps) }
}

/// `text`, less its first line if that is a header.
pub fn without_header(text: &str) -> &str {
    text.strip_prefix(MARK).and_then(|rest| rest.split_once('\n')).map_or(text, |(_, rest)| rest)
}

fn no_header(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("expected a dump's header, such as `{MARK}{VERSION} ir=ssa`"))
        .with_note("`splc FILE --dump-after=PASS` writes a dump")
}

impl Header {
    /// The whole dump, which ends in an empty line.
    pub fn above(&self, program: &AnyIr) -> String {
        format!("{self}\n{}\n\n", program.to_string().trim_end())
    }

    /// The options that it records, and the defaults for the rest.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.level = self.level.unwrap_or(options.level);
        options.memory = self.memory.unwrap_or(options.memory);
        options.collect_always = self.collect_always;
        options
    }

    fn parse(fields: &str) -> Result<Header, String> {
        let mut words = fields.split_whitespace();
        match words.next().and_then(|version| version.parse::<u64>().ok()) {
            None | Some(0) => return Err("expected the format's version after `splc-ir`".into()),
            Some(version) if version > VERSION.into() => {
                return Err(format!(
                    "this dump is in version {version} of the format, and needs a newer splc; \
                     this one reads version {VERSION}"
                ));
            }
            Some(_) => {}
        }
        let mut header = Header::default();
        for word in words {
            header.set(word).ok_or_else(|| format!("`{word}` is not a valid field of a header"))?;
        }
        if header.ir.is_empty() { Err("this header lacks `ir=NAME`".into()) } else { Ok(header) }
    }

    fn set(&mut self, field: &str) -> Option<()> {
        match field.split_once('=')? {
            ("ir", name) => self.ir = name.to_owned(),
            ("before", pass) => self.moment = Some(Moment::Before(pass.to_owned())),
            ("after", pass) => self.moment = Some(Moment::After(pass.to_owned())),
            ("level", digit) => self.level = Some(*LEVELS.get(digit.parse::<usize>().ok()?)?),
            ("memory", words) => {
                self.memory =
                    Some(words.parse().ok().filter(|words| (1..=1 << 30).contains(words))?);
            }
            ("collect-always", truth) => self.collect_always = truth.parse().ok()?,
            _ => {}
        }
        Some(())
    }
}

impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{MARK}{VERSION} ir={}", self.ir)?;
        self.moment.iter().try_for_each(|moment| write!(f, " {moment}"))?;
        self.level.iter().try_for_each(|&level| write!(f, " level={}", level as u8))?;
        self.memory.iter().try_for_each(|memory| write!(f, " memory={memory}"))?;
        if self.collect_always { write!(f, " collect-always=true") } else { Ok(()) }
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Moment::Before(pass) => write!(f, "before={pass}"),
            Moment::After(pass) => write!(f, "after={pass}"),
        }
    }
}
