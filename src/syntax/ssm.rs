//! SSM assembly as text: its errors, its labels and its layout.

use super::lexing::{string_length, width};
use crate::Source;
use logos::{Lexer, Logos};
use nanopass::{Diagnostic, Diagnostics, FileId, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::SsmVersion;
use splc_irs::ssm::{Opcode, Register};
use splc_machines::ssm::{Image, Instruction, assemble_for, knows_trap};
use std::ops::Range;

/// Assembles `source`, which is the text of `file`. Also gives the warnings.
pub(crate) fn assemble(
    file: FileId,
    source: &Source,
    version: SsmVersion,
) -> Result<(Image, Vec<Diagnostic>), Diagnostics> {
    let at = |bytes: &Range<usize>| Span::new(file, bytes.clone());
    let image = assemble_for(source.text(), version).map_err(|errors| {
        Diagnostics(
            errors.iter().map(|it| Diagnostic::error(at(&it.span), it.to_string())).collect(),
        )
    })?;
    let warnings =
        image.warnings().iter().map(|it| Diagnostic::warning(at(&it.span), it.to_string()));
    let mut warnings: Vec<_> = warnings.collect();

    let mut reported = FxHashSet::default();
    for (address, Instruction { opcode, operands: [number, _] }) in image.instructions() {
        if opcode == Opcode::Trap && !knows_trap(version, number) && reported.insert(number) {
            let line = image.line_at(address).and_then(|line| source.line(line as usize));
            warnings.push(ignored_trap(number, version, line.as_ref().map_or(Span::NONE, at)));
        }
    }
    Ok((image, warnings))
}

fn ignored_trap(number: i32, version: SsmVersion, span: Span) -> Diagnostic {
    let message = format!("`trap {number}` does nothing on {version}, and pops nothing");
    let mut warning = Diagnostic::warning(span, message);
    let others = SsmVersion::ALL.iter().filter(|&&other| knows_trap(other, number));
    warning.notes.extend(others.map(|other| format!("`--machine {other}` has it")));
    warning
}

/// Each place where a label is defined or used, with the definition that counts, which is the first.
pub(crate) fn labels(file: FileId, text: &str) -> Vec<(Span, Span)> {
    let (mut definitions, mut mentions) = (FxHashMap::default(), Vec::new());
    for Line { label, instruction, .. } in lines(text) {
        if let Some(label) = label.filter(|it| Register::from_name(&text[it.clone()]).is_none()) {
            definitions.entry(&text[label.clone()]).or_insert(Span::new(file, label.clone()));
            mentions.push(label);
        }
        let is_annotation =
            |mnemonic: &Range<usize>| text[mnemonic.clone()].eq_ignore_ascii_case("annote");
        if !instruction.first().is_some_and(is_annotation) {
            mentions.extend(instruction.into_iter().skip(1));
        }
    }
    let link = |bytes: Range<usize>| {
        let &definition = definitions.get(text[bytes.clone()].trim_matches('"'))?;
        Some((Span::new(file, bytes), definition))
    };
    mentions.into_iter().filter_map(link).collect()
}

/// Lays out text that assembles, as splc lays out its own: a label has a line to itself, and an
/// instruction is indented. Blank lines stay, and a comment keeps its column if there is room.
pub(crate) fn format(text: &str) -> String {
    let mut formatted = String::new();
    for Line { start, label, instruction, comment } in lines(text) {
        let mut line = label.map(|label| format!("{}:", &text[label])).unwrap_or_default();
        if !instruction.is_empty() {
            if !line.is_empty() {
                formatted.extend([&line, "\n"]);
            }
            let words: Vec<_> = instruction.into_iter().map(|word| &text[word]).collect();
            line = format!("    {}", words.join(" "));
        }
        if let Some(comment) = comment {
            let room = width(&text[start..comment.start]).saturating_sub(width(&line));
            let gap = room.max(usize::from(!line.is_empty()));
            line.extend([&" ".repeat(gap), text[comment].trim_end()]);
        }
        formatted.extend([&line, "\n"]);
    }
    formatted
}

/// The bytes of the parts of one line.
#[derive(Default)]
struct Line {
    start: usize,
    label: Option<Range<usize>>,
    /// The mnemonic and the operands.
    instruction: Vec<Range<usize>>,
    comment: Option<Range<usize>>,
}

/// The assembler drops comments and keeps no places of labels, so the text is split here.
#[derive(Logos)]
#[logos(skip r"[\x00-\x09\x0B-\x20]+")]
enum Token {
    #[regex(r"[-0-9A-Za-z_'\u{A0}-\u{10FFFF}]+")]
    #[token("\"", quotation)]
    Word,
    #[token(":")]
    Colon,
    #[regex(r"(;|//)[^\n]*")]
    Comment,
}

/// The end of the line closes a quotation too.
fn quotation(lexer: &mut Lexer<Token>) {
    lexer.bump(string_length(lexer.remainder(), true, false).0);
}

fn lines(text: &str) -> impl Iterator<Item = Line> {
    text.split_inclusive('\n').scan(0, |end, text| {
        let start = std::mem::replace(end, *end + text.len());
        let mut line = Line { start, ..Line::default() };
        for (token, bytes) in Token::lexer(text.trim_end_matches('\n')).spanned() {
            let bytes = start + bytes.start..start + bytes.end;
            match token {
                Ok(Token::Comment) => line.comment = Some(bytes),
                Ok(Token::Colon) if line.label.is_none() && line.instruction.len() == 1 => {
                    line.label = line.instruction.pop();
                }
                _ => line.instruction.push(bytes),
            }
        }
        Some(line)
    })
}
