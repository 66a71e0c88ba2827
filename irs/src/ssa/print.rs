//! The text of a program. In the alternate format, `{:#}`, its [`Labels`] are plain numbers.

use super::{BlockId, Edge, Flow, Function, Labels, Operand, Program, Terminator, Value};
use crate::Operation;
use nanopass::{Symbol, Syntax};
use rustc_hash::FxHashMap;
use std::fmt::{self, Display, Formatter};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.statics.fmt(f)?;
        let mut spellings = Spellings::default();
        for (&name, function) in &self.functions {
            write!(f, "\n\n{} function {} {{\n", function.author, spellings.symbol(name))?;
            print_blocks(f, function, &mut spellings)?;
            f.write_str("}")?;
        }
        Ok(())
    }
}

/// The blocks, without the function's heading. What an ill-formed function lacks prints as `?`.
impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        print_blocks(f, self, &mut Spellings::default())
    }
}

fn print_blocks(
    f: &mut Formatter<'_>,
    function: &Function,
    spellings: &mut Spellings,
) -> fmt::Result {
    let labels = match f.alternate() {
        true => Labels::numbers(function, &Flow::of(function)),
        false => function.labels(),
    };
    let mut printer = Printer { f, function, spellings, labels: &labels };
    labels.order().iter().try_for_each(|&block| printer.block(block))
}

/// Laying out a term is slow, and a check prints the program after every pass.
#[derive(Default)]
struct Spellings {
    operations: FxHashMap<Operation, String>,
    symbols: FxHashMap<Symbol, String>,
}

impl Spellings {
    fn operation(&mut self, operation: Operation) -> &str {
        self.operations.entry(operation).or_insert_with(|| operation.to_string())
    }

    fn symbol(&mut self, symbol: Symbol) -> &str {
        self.symbols.entry(symbol).or_insert_with(|| symbol.to_term().to_string())
    }
}

struct Printer<'a, 'f> {
    f: &'a mut Formatter<'f>,
    function: &'a Function,
    spellings: &'a mut Spellings,
    labels: &'a Labels,
}

impl Printer<'_, '_> {
    fn block(&mut self, id: BlockId) -> fmt::Result {
        let block = &self.function.blocks[id];
        let arguments = block.parameters.iter().map(|&parameter| parameter.into()).collect();
        self.edge("", &Edge { target: id, arguments })?;
        self.f.write_str(":\n    ")?;
        for &value in &block.instructions {
            self.instruction(value)?;
            self.f.write_str("\n    ")?;
        }
        self.terminator(&block.terminator)?;
        self.f.write_str("\n")
    }

    fn instruction(&mut self, value: Value) -> fmt::Result {
        let Some(instruction) = self.function.defining(value.into()) else {
            return self.f.write_str("?");
        };
        if instruction.operation.has_result() {
            self.operands("", &[value.into()])?;
            self.f.write_str(" = ")?;
        }
        self.f.write_str(self.spellings.operation(instruction.operation))?;
        self.operands(" ", &instruction.operands)
    }

    fn terminator(&mut self, terminator: &Terminator) -> fmt::Result {
        match terminator {
            Terminator::Jump(edge) => self.edge("jump ", edge),
            Terminator::Branch(condition, edges) => {
                self.operands("branch ", &[*condition])?;
                edges.iter().try_for_each(|edge| self.edge(", ", edge))
            }
            Terminator::Return(result) => self.operands("return ", &[*result]),
            Terminator::TailCall(operands, _) => self.operands("tail-call ", operands),
            Terminator::Unreachable => self.f.write_str("unreachable"),
        }
    }

    fn edge(&mut self, prefix: &str, Edge { target, arguments }: &Edge) -> fmt::Result {
        self.f.write_str(prefix)?;
        self.labels.block(*target).fmt(self.f)?;
        self.operands("(", arguments)?;
        self.f.write_str(if arguments.is_empty() { "" } else { ")" })
    }

    /// Prints nothing, not even the prefix, if there are none.
    fn operands(&mut self, mut prefix: &str, operands: &[Operand]) -> fmt::Result {
        for &operand in operands {
            self.f.write_str(std::mem::replace(&mut prefix, ", "))?;
            match operand {
                Operand::Value(value) => self.labels.value(value).fmt(self.f)?,
                Operand::Word(word) => write!(self.f, "{word}")?,
                Operand::Address(name) => write!(self.f, "@{}", self.spellings.symbol(name))?,
            }
        }
        Ok(())
    }
}
