//! The comments that tie a `.ssm` file to its source, written and read back.
//!
//! ```text
//! ; source sum.spl
//!     ; 2: return xs.hd;       the line of the code that follows
//!     ; inlined at lib.spl:7   a call that it stands in place of, here in another file
//!     bsr f ; frame 3          see `Instruction::frame_words`
//! ```

use nanopass::{FileId, Ir, Span};
use nanopass_workbench::Sources;
use splc_irs::ssm::{Assembly, Line, Program};

/// The most characters of a source line that a comment repeats.
const COMMENT_WIDTH: usize = 100;

/// The most calls that are named for one piece of inlined code.
const MOST_INLINED_CALLS: usize = 8;

const SOURCE: &str = "; source ";
const INLINED: &str = "; inlined at ";
const FRAME: &str = " ; frame ";

/// The text of a `.ssm` file, with each line of the source in a comment above its code.
pub(crate) fn annotated(assembly: &Assembly, sources: &Sources) -> String {
    let name = |source: &nanopass_workbench::Source| {
        one_line(&source.path().file_name().unwrap_or_default().to_string_lossy())
    };
    let main = sources.iter().find(|source| !source.is_library()).map(name).unwrap_or_default();
    let comments = |span: Span| {
        let places = span.with_inlined_calls().into_iter().take(1 + MOST_INLINED_CALLS);
        let comments = places.enumerate().map_while(|(depth, place)| {
            let source = sources.get(place.file)?;
            let (file, number) = (name(source), source.line_of(place)?);
            let place = if file == main { number.to_string() } else { format!("{file}:{number}") };
            Some(match depth {
                0 => format!("    ; {place}: {}\n", one_line(&source.text()[source.line(number)?])),
                _ => format!("    {INLINED}{place}\n"),
            })
        });
        comments.collect::<String>()
    };

    let listing = assembly.to_string();
    let mut codes = listing.lines().zip(assembly.line_remarks());
    let mut text: String = codes.by_ref().take(2).map(|(code, _)| format!("{code}\n")).collect();
    text += &format!("{SOURCE}{main}\n");
    let (mut last_span, mut last_comments) = (Span::NONE, String::new());
    for ((code, remark), line) in codes.zip(assembly.lines()) {
        match line {
            Line::Blank => (last_span, last_comments) = Default::default(),
            Line::Instruction(each) if each.span != last_span && !each.span.is_none() => {
                let comments = comments(each.span);
                text += if comments == last_comments { "" } else { &comments };
                (last_span, last_comments) = (each.span, comments);
            }
            _ => {}
        }
        let frame = line.instruction().and_then(|each| each.frame_words());
        let frame = frame.map(|words| format!("{FRAME}{words}")).unwrap_or_default();
        text.extend([code, &frame, remark, "\n"]);
    }
    text
}

/// Nothing may end a comment early, on any assembler.
fn one_line(text: &str) -> String {
    let shown = text.chars().take(COMMENT_WIDTH);
    shown.map(|it| if it.is_control() || it.is_whitespace() { ' ' } else { it }).collect()
}

/// A `.ssm` file that splc wrote. The spans of its code stand for positions in `places`.
pub(crate) struct SourceMap<'text> {
    pub assembly: Assembly,
    /// Files of release 1 do not name it.
    source: Option<&'text str>,
    /// Each is `LINE` or `FILE:LINE`, with the text of that line if a comment has it.
    places: indexmap::IndexMap<&'text str, &'text str>,
}

impl<'text> SourceMap<'text> {
    /// Gives nothing for anyone else's file.
    pub(crate) fn read(text: &'text str) -> Option<SourceMap<'text>> {
        let lines = || text.lines().map(str::trim).filter(|line| !line.starts_with("annote"));
        let mut program =
            Program::parse(&lines().collect::<Vec<_>>().join("\n"), FileId(0)).ok()?;
        let mut instructions = program.lines.iter_mut().filter_map(|line| match line {
            Line::Instruction(instruction) => Some(instruction),
            _ => None,
        });
        let mut places = indexmap::IndexMap::new();
        let mut span_of = |place: &'text str, code: Option<&'text str>| {
            let entry = places.entry(place);
            let position = entry.index();
            let known = entry.or_default();
            *known = code.unwrap_or(*known);
            Span::new(FileId(0), position..position)
        };
        let mut span = Span::NONE;
        for line in lines() {
            let code = line.split(';').next().unwrap_or_default().trim_end();
            if line.is_empty() {
                span = Span::NONE;
            } else if let Some(place) = line.strip_prefix(INLINED) {
                span = span.inlined_at(span_of(place, None));
            } else if let Some((place, code)) = source_line(line) {
                span = span_of(place, Some(code));
            } else if !code.is_empty() && !code.ends_with(':') {
                let instruction = instructions.next()?;
                let frame = line.split_once(FRAME).and_then(|(_, words)| words.parse().ok());
                *instruction = instruction.with_frame_words(frame.unwrap_or(0));
                instruction.span = span;
            }
        }
        let source = lines().find_map(|line| line.strip_prefix(SOURCE));
        Some(SourceMap { assembly: program.into_assembly(), source, places })
    }

    /// What people call the place of `span`, and the source there.
    pub(crate) fn place(&self, span: Span) -> Option<(String, &'text str)> {
        let (&place, &code) =
            self.places.get_index(span.bytes().start).filter(|_| !span.is_none())?;
        let name = match self.source {
            _ if place.contains(':') => place.to_owned(),
            Some(file) => format!("{file}:{place}"),
            None => format!("line {place} of the source"),
        };
        Some((name, code))
    }
}

/// The place and the text in a comment such as `; 2: return xs.hd;`.
fn source_line(comment: &str) -> Option<(&str, &str)> {
    let (place, code) = comment.strip_prefix("; ")?.split_once(": ")?;
    place.rsplit(':').next()?.parse::<u32>().is_ok().then_some((place, code))
}
