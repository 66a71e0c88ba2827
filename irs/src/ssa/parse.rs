//! Reads the text of a program. Labels and values may have any names, and `;` starts a comment.
//! A value is [named](Function::names) after its label; the loops in a block's label mean nothing.

use super::labels::{is_in_word, variable_in};
use super::{
    BlockId, Definition, Edge, Function, Instruction, Operand, Operands, Program, Terminator, Value,
};
use crate::{Author, Operation};
use indexmap::IndexMap;
use nanopass::{Diagnostic, FileId, Span, Symbol, Syntax, Term};
use slotmap::SecondaryMap;

type Parsed<T> = Result<T, Diagnostic>;

pub(super) fn parse(text: &str, file: FileId) -> Parsed<Program> {
    let mut cursor = Cursor { text, file, position: 0 };
    let mut program = Program { statics: cursor.term()?, ..Program::default() };
    while !cursor.rest().is_empty() {
        let author: Author = cursor.term()?;
        cursor.expect("function")?;
        let start = cursor.position;
        let name: Symbol = cursor.term()?;
        let twice =
            Diagnostic::error(cursor.span_from(start), format!("`{name}` is defined twice"));
        let function = FunctionParser::parse(&mut cursor, author)?;
        if program.functions.insert(name, function).is_some() {
            return Err(twice);
        }
    }
    Ok(program)
}

/// A block gets its key when it is first mentioned, but those that cannot be reached print in the
/// order of their keys. So the keys are dealt out again, in the `order` of the text.
fn in_order(mut function: Function, order: &[BlockId]) -> Function {
    let mut old = std::mem::take(&mut function.blocks);
    let move_block = |&block| (block, function.blocks.insert(std::mem::take(&mut old[block])));
    let keys: SecondaryMap<BlockId, BlockId> = order.iter().map(move_block).collect();
    for edge in function.blocks.values_mut().flat_map(|block| block.terminator.edges_mut()) {
        edge.target = keys[edge.target];
    }
    Function { entry: keys[order[0]], ..function }
}

struct FunctionParser<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    function: Function,
    blocks: Names<'text, BlockId>,
    values: Names<'text, Value>,
}

impl<'text> FunctionParser<'_, 'text> {
    fn parse(cursor: &mut Cursor<'text>, author: Author) -> Parsed<Function> {
        cursor.expect("{")?;
        let mut function = Function::new(author);
        function.blocks.clear();
        let mut parser = FunctionParser {
            cursor,
            function,
            blocks: Names(IndexMap::new()),
            values: Names(IndexMap::new()),
        };
        let mut order = vec![parser.block()?];
        while !parser.cursor.eat("}") {
            order.push(parser.block()?);
        }
        parser.blocks.check_all_defined()?;
        parser.values.check_all_defined()?;
        Ok(in_order(parser.function, &order))
    }

    fn block(&mut self) -> Parsed<BlockId> {
        let block =
            self.blocks.define(self.cursor.word("a label")?, || self.function.add_block())?;
        self.function.blocks[block].parameters = self.bracketed(Self::definition)?;
        self.cursor.expect(":")?;
        loop {
            if let Some(terminator) = self.terminator()? {
                self.function.blocks[block].terminator = terminator;
                return Ok(block);
            }
            let value = self.instruction()?;
            self.function.blocks[block].instructions.push(value);
        }
    }

    fn instruction(&mut self) -> Parsed<Value> {
        let is_named = self.cursor.rest().starts_with('%');
        let value = if is_named {
            let value = self.definition()?;
            self.cursor.expect("=")?;
            value
        } else {
            self.function.values.insert(Definition::Parameter)
        };
        let start = self.cursor.position;
        let operation: Operation = self.cursor.term()?;
        let operands = if self.cursor.at_line_end() { Operands::new() } else { self.operands()? };
        let span = self.cursor.span_from(start);
        if is_named && !operation.has_result() {
            return Err(Diagnostic::error(span, format!("`{operation}` has no result to name")));
        }
        self.function.values[value] =
            Definition::Instruction(Instruction { operation, operands, span });
        Ok(value)
    }

    fn terminator(&mut self) -> Parsed<Option<Terminator>> {
        let start = self.cursor.position;
        Ok(Some(match self.cursor.word("").map(|(word, _)| word) {
            Ok("jump") => Terminator::Jump(self.edge()?),
            Ok("branch") => {
                let condition = self.operand()?;
                self.cursor.expect(",")?;
                let then = self.edge()?;
                self.cursor.expect(",")?;
                Terminator::Branch(condition, [then, self.edge()?])
            }
            Ok("return") => Terminator::Return(self.operand()?),
            Ok("tail-call") => Terminator::TailCall(self.operands()?, self.cursor.span_from(start)),
            Ok("unreachable") => Terminator::Unreachable,
            _ => {
                self.cursor.position = start;
                return Ok(None);
            }
        }))
    }

    fn edge(&mut self) -> Parsed<Edge> {
        let target =
            self.blocks.mention(self.cursor.word("a label")?, || self.function.add_block());
        Ok(Edge { target, arguments: self.bracketed(Self::operand)? })
    }

    fn definition(&mut self) -> Parsed<Value> {
        self.cursor.expect("%")?;
        let name = self.cursor.word("a value's name")?;
        let value =
            self.values.define(name, || self.function.values.insert(Definition::Parameter))?;
        if let Some(variable) = variable_in(name.0) {
            self.function.add_name(value, variable.into());
        }
        Ok(value)
    }

    fn operands(&mut self) -> Parsed<Operands> {
        Ok(self.list(Self::operand)?.into())
    }

    fn operand(&mut self) -> Parsed<Operand> {
        if self.cursor.eat("%") {
            let name = self.cursor.word("a value's name")?;
            Ok(self
                .values
                .mention(name, || self.function.values.insert(Definition::Parameter))
                .into())
        } else if self.cursor.eat("@") {
            self.cursor.term().map(Operand::Address)
        } else {
            self.cursor.term().map(Operand::Word)
        }
    }

    /// A list in brackets, which are left out if it is empty.
    fn bracketed<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if !self.cursor.eat("(") {
            return Ok(Vec::new());
        }
        let items = self.list(item)?;
        self.cursor.expect(")")?;
        Ok(items)
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.cursor.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }
}

/// Labels or values, which may be used before they are defined. Until then each has its first use.
struct Names<'text, Key>(IndexMap<&'text str, (Key, Option<Span>)>);

impl<'text, Key: Copy> Names<'text, Key> {
    fn mention(&mut self, (name, span): (&'text str, Span), create: impl FnOnce() -> Key) -> Key {
        self.0.entry(name).or_insert_with(|| (create(), Some(span))).0
    }

    fn define(
        &mut self,
        (name, span): (&'text str, Span),
        create: impl FnOnce() -> Key,
    ) -> Parsed<Key> {
        let key = self.mention((name, span), create);
        match self.0[name].1.take() {
            Some(_) => Ok(key),
            None => Err(Diagnostic::error(span, format!("`{name}` is defined twice"))),
        }
    }

    fn check_all_defined(&self) -> Parsed<()> {
        match self.0.iter().find_map(|(name, &(_, first_use))| Some((name, first_use?))) {
            Some((name, span)) => Err(Diagnostic::error(span, format!("`{name}` is not defined"))),
            None => Ok(()),
        }
    }
}

struct Cursor<'text> {
    text: &'text str,
    file: FileId,
    position: usize,
}

impl<'text> Cursor<'text> {
    /// The text from the next token on.
    fn rest(&self) -> &'text str {
        let mut rest = self.text[self.position..].trim_start();
        while rest.starts_with(';') {
            rest = rest.trim_start_matches(|next| next != '\n').trim_start();
        }
        rest
    }

    fn next_token(&self) -> usize {
        self.text.len() - self.rest().len()
    }

    fn at_line_end(&self) -> bool {
        self.text[self.position..self.next_token()].contains('\n')
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        if found {
            self.position = self.next_token() + token.len();
        }
        found
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn word(&mut self, what: &str) -> Parsed<(&'text str, Span)> {
        let mut pieces = self.rest().split(|next| !is_in_word(next) && next != '.');
        let word =
            pieces.next().filter(|word| !word.is_empty()).ok_or_else(|| self.expected(what))?;
        let start = self.next_token();
        self.position = start + word.len();
        Ok((word, self.span_from(start)))
    }

    /// Symbols, numbers, operations and the statics are spelt as in the tree IRs.
    fn term<T: Syntax>(&mut self) -> Parsed<T> {
        let term = Term::parse_at(self.text, self.position, self.file)?;
        self.position = term.span.bytes().end;
        T::from_term(&term)
    }

    fn span_from(&self, start: usize) -> Span {
        let start = Cursor { position: start, ..*self }.next_token();
        Span::new(self.file, start.min(self.position)..self.position)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let start = self.next_token();
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        Diagnostic::error(Span::new(self.file, start..start + length), format!("expected {what}"))
    }
}
