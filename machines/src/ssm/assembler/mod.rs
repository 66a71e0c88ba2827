//! Turns assembly text into an [`Image`], accepting exactly what the Java assembler does.

mod problems;
mod tokens;

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;
use splc_irs::SsmVersion;
use splc_irs::ssm::{Opcode, Register};

pub use self::problems::{
    AssemblyError, AssemblyErrorKind, AssemblyWarning, AssemblyWarningKind, java_report,
    java_report_on,
};
use self::tokens::{Lexer, Token, TokenKind};
use super::image::Annotation;
use super::{Image, Label};

/// Assembles `source`, or lists all its errors in order of line.
pub fn assemble(source: &str) -> Result<Image, Vec<AssemblyError>> {
    assemble_for(source, SsmVersion::default())
}

/// The same for any version of the Java machine.
pub fn assemble_for(source: &str, version: SsmVersion) -> Result<Image, Vec<AssemblyError>> {
    let (image, errors) =
        Assembler { version, fills_gaps: true, ..Assembler::default() }.run(source);
    if errors.is_empty() { Ok(image) } else { Err(errors) }
}

/// Assembles what it can, as Utrecht's machine does before it runs a program with errors. A wrong
/// line is left out, and an undefined label is the largest number.
pub fn assemble_despite_errors(source: &str, version: SsmVersion) -> (Image, Vec<AssemblyError>) {
    Assembler { version, ..Assembler::default() }.run(source)
}

/// The `N` of a first line `; memory N`.
fn requested_memory(source: &str) -> Option<usize> {
    let first_line = source.strip_prefix(';')?.split(['\n', '\r']).next()?;
    first_line.trim().strip_prefix("memory ")?.trim_start().parse().ok()
}

#[derive(Default)]
struct Assembler<'a> {
    version: SsmVersion,
    /// Whether a wrong line gets a stand-in, so that the labels and `annote` around it earn no
    /// errors of their own.
    fills_gaps: bool,
    image: Image,
    errors: Vec<AssemblyError>,
    line: u32,
    follows_empty_line: bool,
    definitions: FxHashMap<Cow<'a, str>, Definition>,
    uses: Vec<LabelUse<'a>>,
}

struct Definition {
    address: usize,
    line: u32,
}

/// An operand that waits for its label's address.
struct LabelUse<'a> {
    label: Token<'a>,
    address: usize,
    relative: bool,
}

impl<'a> Assembler<'a> {
    fn run(mut self, source: &'a str) -> (Image, Vec<AssemblyError>) {
        self.image.requested_memory = requested_memory(source);
        let mut lexer = Lexer::new(source, self.version);
        let mut tokens = Vec::new();
        while lexer.next_line(&mut tokens) {
            self.line += 1;
            self.read_line(&tokens);
            self.follows_empty_line = tokens.is_empty();
        }
        self.finish()
    }

    fn read_line(&mut self, mut tokens: &[Token<'a>]) {
        while let [first, rest @ ..] = tokens
            && first.kind != TokenKind::Word
        {
            self.error(AssemblyErrorKind::ExpectedLabelOrInstruction, first.span.clone());
            tokens = rest;
        }
        if let [label, Token { kind: TokenKind::Mark(':'), .. }, rest @ ..] = tokens {
            self.define(label);
            tokens = rest;
        }
        let Some((mnemonic, operands)) = tokens.split_first() else { return };
        if let Err((kind, span)) = self.read_instruction(mnemonic, operands) {
            if self.fills_gaps {
                self.emit(Opcode::Nop.number());
            } else if !matches!(kind, AssemblyErrorKind::UnexpectedCharacter(_)) {
                // The Java assembler loses the labels of an instruction that it rejects.
                let end = self.image.code.len() as i32;
                while let Some(label) = self.image.labels.pop_if(|label| label.address == end) {
                    self.definitions.remove(label.name.as_str());
                }
            }
            self.error(kind, span);
        }
    }

    fn define(&mut self, label: &Token<'a>) {
        let name = label.text.to_string();
        if Register::from_name(&name).is_some() {
            return self.warn(AssemblyWarningKind::RegisterAsLabel(name), label.span.clone());
        }
        match self.definitions.entry(label.text.clone()) {
            Entry::Occupied(first) => {
                let first_line = first.get().line;
                let kind = AssemblyWarningKind::DuplicateLabel { name, first_line };
                self.warn(kind, label.span.clone());
            }
            Entry::Vacant(entry) => {
                let address = self.image.code.len();
                entry.insert(Definition { address, line: self.line });
                self.image.labels.push(Label { name, address: address as i32 });
                self.image.paragraphs.extend(self.follows_empty_line.then_some(address as i32));
            }
        }
    }

    fn read_instruction(
        &mut self,
        mnemonic: &Token<'a>,
        operands: &[Token<'a>],
    ) -> Result<(), (AssemblyErrorKind, Range<usize>)> {
        for token in operands.iter().rev().chain([mnemonic]) {
            if let TokenKind::Mark(mark) = token.kind {
                return Err((AssemblyErrorKind::UnexpectedCharacter(mark), token.span.clone()));
            }
        }
        let whole = mnemonic.span.start..operands.last().unwrap_or(mnemonic).span.end;
        let split_operands = |mnemonic, expected| {
            let found = operands.len();
            operands.split_at_checked(expected).ok_or_else(|| {
                (AssemblyErrorKind::MissingOperands { mnemonic, expected, found }, whole.clone())
            })
        };

        if mnemonic.text.eq_ignore_ascii_case("annote") {
            let (operands, _) = split_operands("annote", 5)?;
            self.annotate(operands);
            let is_first = self.image.code.is_empty();
            return if is_first { Err((AssemblyErrorKind::AnnoteFirst, whole)) } else { Ok(()) };
        }
        let opcode = Opcode::from_mnemonic(&mnemonic.text)
            .or_else(|| Opcode::from_mnemonic(&mnemonic.text.to_ascii_lowercase()));
        let Some(opcode) = opcode else {
            let kind = AssemblyErrorKind::UnknownInstruction {
                mnemonic: mnemonic.text.to_string(),
                operands: operands.iter().map(|operand| operand.text.to_string()).collect(),
            };
            return Err((kind, mnemonic.span.clone()));
        };
        let (operands, surplus) = split_operands(opcode.mnemonic(), opcode.operand_count())?;
        if let Some(first) = surplus.first() {
            let kind = AssemblyWarningKind::SurplusOperands(opcode.mnemonic());
            self.warn(kind, first.span.start..whole.end);
        }
        self.emit(opcode.number());
        for operand in operands {
            self.read_operand(operand, opcode.is_relative());
        }
        Ok(())
    }

    /// Keeps an `annote` that makes sense. The Java assembler checks none of its operands.
    fn annotate(&mut self, operands: &[Token<'a>]) {
        if let [register, first, last, _colour, text] = operands
            && let Some(register) = Register::from_name(&register.text)
                .or_else(|| Register::from_number(tokens::number(&register.text, self.version)?))
            && let Some(first) = tokens::number(&first.text, self.version)
            && let Some(last) = tokens::number(&last.text, self.version)
        {
            let (address, text) = (self.image.code.len() as i32, text.text.to_string());
            self.image.annotations.push(Annotation {
                address,
                register,
                offsets: [first, last],
                text,
            });
        }
    }

    fn read_operand(&mut self, operand: &Token<'a>, relative: bool) {
        if operand.text.is_empty() {
            self.error(AssemblyErrorKind::EmptyOperand, operand.span.clone());
        }
        let number = tokens::number(&operand.text, self.version);
        if number.is_none() {
            let address = self.image.code.len();
            self.uses.push(LabelUse { label: operand.clone(), address, relative });
        }
        self.emit(number.unwrap_or(0));
    }

    fn finish(mut self) -> (Image, Vec<AssemblyError>) {
        for LabelUse { label, address, relative } in std::mem::take(&mut self.uses) {
            // A register's name stands for its number, which is no address.
            let is_address = Register::from_name(&label.text).is_none();
            self.image.label_operands.extend(is_address.then_some(address as i32));
            match self.resolve(&label.text) {
                Ok(target) if relative && is_address => {
                    self.image.code[address] = target - (address as i32 + 1)
                }
                Ok(target) => self.image.code[address] = target,
                Err(kind) => {
                    self.image.code[address] = i32::MAX;
                    let line = self.image.lines[address];
                    self.errors.push(AssemblyError { kind, span: label.span, line });
                }
            }
        }
        self.errors.sort_by_key(|error| error.line);
        let end = self.image.code.len() as i32;
        self.image.labels.retain(|label| label.address < end);
        self.image.code.push(Opcode::Halt.number());
        (self.image, self.errors)
    }

    fn resolve(&self, name: &str) -> Result<i32, AssemblyErrorKind> {
        match self.definitions.get(name) {
            Some(found) if found.address < self.image.code.len() => Ok(found.address as i32),
            Some(_) => Err(AssemblyErrorKind::DanglingLabel(name.to_owned())),
            None => Register::from_name(name)
                .map(Register::number)
                .ok_or_else(|| AssemblyErrorKind::UndefinedLabel(name.to_owned())),
        }
    }

    fn emit(&mut self, word: i32) {
        self.image.code.push(word);
        self.image.lines.push(self.line);
    }

    fn error(&mut self, kind: AssemblyErrorKind, span: Range<usize>) {
        self.errors.push(AssemblyError { kind, span, line: self.line });
    }

    fn warn(&mut self, kind: AssemblyWarningKind, span: Range<usize>) {
        self.image.warnings.push(AssemblyWarning { kind, span, line: self.line });
    }
}
