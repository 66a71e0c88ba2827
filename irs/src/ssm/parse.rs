//! Reads listings as they are printed: a header, then a label or an instruction on each line.
//!
//! The assembler takes far more than this. It is in `splc-machines`.

use super::{Instruction, Line, Opcode, Operand, Register};
use nanopass::{Diagnostic, FileId, Span};

/// The text, line by line.
pub(super) struct Reader<'text> {
    lines: std::str::SplitInclusive<'text, char>,
    file: FileId,
    position: usize,
}

impl<'text> Reader<'text> {
    pub(super) fn new(text: &'text str, file: FileId) -> Reader<'text> {
        Reader { lines: text.split_inclusive('\n'), file, position: 0 }
    }

    /// Reads a line such as `; memory 5000`, before which only other comments may stand.
    pub(super) fn setting(&mut self, name: &str) -> Result<u32, Diagnostic> {
        let heading = format!("; {name} ");
        let is_other =
            |text: &str| text.is_empty() || text.starts_with(';') && !text.starts_with(&heading);
        let end = ("", Span::new(self.file, self.position..self.position));
        let (text, span) = self.find(|(text, _)| !is_other(text)).unwrap_or(end);
        let number = text.strip_prefix(&heading).and_then(|digits| digits.parse().ok());
        number.ok_or_else(|| Diagnostic::error(span, format!("expected `; {name} WORDS`")))
    }

    /// Reads all the remaining lines. Those that have only a comment are left out, and so are blank
    /// ones at the end.
    pub(super) fn listing(self) -> Result<Vec<Line>, Diagnostic> {
        let code = self.filter(|(text, _)| !text.starts_with(';'));
        let mut lines = code.map(|(text, span)| line(text, span)).collect::<Result<Vec<_>, _>>()?;
        while lines.pop_if(|last| matches!(last, Line::Blank)).is_some() {}
        Ok(lines)
    }
}

impl<'text> Iterator for Reader<'text> {
    type Item = (&'text str, Span);

    fn next(&mut self) -> Option<(&'text str, Span)> {
        let line = self.lines.next()?;
        let start = self.position + line.len() - line.trim_start().len();
        self.position += line.len();
        Some((line.trim(), Span::new(self.file, start..start + line.trim().len())))
    }
}

fn line(text: &str, span: Span) -> Result<Line, Diagnostic> {
    let code = text.split_once(';').map_or(text, |(code, _)| code.trim_end());
    if let Some(label) = code.strip_suffix(':') {
        return Ok(Line::Label(label.into()));
    }
    let mut words = code.split_whitespace();
    let Some(mnemonic) = words.next() else { return Ok(Line::Blank) };
    let opcode = Opcode::from_mnemonic(mnemonic)
        .ok_or_else(|| Diagnostic::error(span, format!("there is no instruction `{mnemonic}`")))?;
    let operands: Vec<Operand> = words.map(operand).collect();
    let expected = opcode.operand_count();
    if operands.len() != expected {
        return Err(Diagnostic::error(span, format!("`{opcode}` takes {expected} operands")));
    }
    Ok(Line::Instruction(Instruction::new(opcode, &operands, span)))
}

fn operand(word: &str) -> Operand {
    let number_before = |suffix| word.strip_suffix(suffix)?.parse().ok();
    (number_before("").map(Operand::Number))
        .or_else(|| number_before("+shift").map(Operand::PlusShift))
        .or_else(|| number_before("-shift").map(Operand::MinusShift))
        .or_else(|| Register::from_name(word).map(Operand::Register))
        .unwrap_or_else(|| Operand::Label(word.into()))
}
