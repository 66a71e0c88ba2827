//! The text of a program. Blocks and values are numbered afresh, so equal programs print alike.

use super::{BlockId, Definition, Edge, Flow, Function, Operand, Program, Terminator, Value};
use nanopass::Syntax;
use slotmap::SecondaryMap;
use std::fmt::{self, Display, Formatter};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.statics)?;
        for (name, function) in &self.functions {
            write!(f, "\n\n{} function {} {{\n{function}}}", function.author, name.to_term())?;
        }
        Ok(())
    }
}

/// The blocks, without the function's heading. What an ill-formed function lacks prints as `?`.
impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let flow = Flow::of(self);
        let unreachable = self.blocks.keys().filter(|&block| !flow.is_reachable(block));
        let order: Vec<BlockId> = flow.order().iter().copied().chain(unreachable).collect();
        let values = order.iter().flat_map(|&block| {
            self.blocks[block].parameters.iter().chain(&self.blocks[block].instructions).copied()
        });
        let has_result =
            |&value: &Value| self.defining(value.into()).is_none_or(|it| it.operation.has_result());
        let printer = Printer {
            function: self,
            blocks: order.iter().copied().zip(0..).collect(),
            values: values.filter(has_result).zip(0..).collect(),
        };
        order.iter().try_for_each(|&block| printer.block(f, block))
    }
}

struct Printer<'a> {
    function: &'a Function,
    blocks: SecondaryMap<BlockId, usize>,
    values: SecondaryMap<Value, usize>,
}

impl Printer<'_> {
    fn block(&self, f: &mut Formatter<'_>, id: BlockId) -> fmt::Result {
        let block = &self.function.blocks[id];
        let arguments = block.parameters.iter().map(|&parameter| parameter.into()).collect();
        writeln!(f, "{}:", self.edge(&Edge { target: id, arguments }))?;
        for &value in &block.instructions {
            let Some(Definition::Instruction(instruction)) = self.function.values.get(value) else {
                writeln!(f, "    ?")?;
                continue;
            };
            let text =
                format!("{} {}", instruction.operation, self.operands(&instruction.operands));
            if instruction.operation.has_result() {
                writeln!(f, "    {} = {}", self.operand(value.into()), text.trim_end())?;
            } else {
                writeln!(f, "    {}", text.trim_end())?;
            }
        }
        writeln!(f, "    {}", self.terminator(&block.terminator))
    }

    fn terminator(&self, terminator: &Terminator) -> String {
        match terminator {
            Terminator::Jump(edge) => format!("jump {}", self.edge(edge)),
            Terminator::Branch(condition, [then, otherwise]) => {
                format!(
                    "branch {}, {}, {}",
                    self.operand(*condition),
                    self.edge(then),
                    self.edge(otherwise)
                )
            }
            Terminator::Return(result) => format!("return {}", self.operand(*result)),
            Terminator::TailCall(operands, _) => format!("tail-call {}", self.operands(operands)),
            Terminator::Unreachable => "unreachable".to_owned(),
        }
    }

    fn edge(&self, Edge { target, arguments }: &Edge) -> String {
        let label = self.blocks.get(*target).map_or("b?".to_owned(), |number| format!("b{number}"));
        if arguments.is_empty() { label } else { format!("{label}({})", self.operands(arguments)) }
    }

    fn operands(&self, operands: &[Operand]) -> String {
        operands.iter().map(|&operand| self.operand(operand)).collect::<Vec<_>>().join(", ")
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Value(value) => {
                self.values.get(value).map_or("%?".to_owned(), |number| format!("%{number}"))
            }
            Operand::Word(word) => word.to_string(),
            Operand::Address(name) => format!("@{}", name.to_term()),
        }
    }
}
