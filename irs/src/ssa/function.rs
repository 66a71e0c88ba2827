//! The data of one function.

use crate::middle::core::{Constant, ConstantForm};
use crate::{Author, Binary, Effects, Operation};
use nanopass::{Span, Symbol};
use slotmap::{SlotMap, new_key_type};
use smallvec::SmallVec;

new_key_type! {
    /// A block of one [`Function`].
    pub struct BlockId;
    /// A block's parameter or an instruction, in one [`Function`].
    pub struct Value;
}

/// A graph of basic blocks.
///
/// What a value is (`values`) and where it stands (`blocks`) are kept apart. A value that no block
/// lists is not part of the function.
#[derive(Clone, Debug)]
pub struct Function {
    /// Who wrote it.
    pub author: Author,
    /// The first block. Its parameters are the function's, and nothing jumps to it.
    pub entry: BlockId,
    /// The blocks. Their order here means nothing; [`Flow`](super::Flow) has one that does.
    pub blocks: SlotMap<BlockId, Block>,
    /// What each value is.
    pub values: SlotMap<Value, Definition>,
}

/// Instructions that always run together.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    /// The values that each jump here passes.
    pub parameters: Vec<Value>,
    /// The instructions, in order.
    pub instructions: Vec<Value>,
    /// The way out.
    pub terminator: Terminator,
}

/// What a [`Value`] is.
#[derive(Clone, Debug, PartialEq)]
pub enum Definition {
    /// A parameter of some block.
    Parameter,
    /// An instruction, which stands for its result.
    Instruction(Instruction),
}

/// An operation with its operands.
#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    /// What it does.
    pub operation: Operation,
    /// What it does that to.
    pub operands: Operands,
    /// The source that it comes from.
    pub span: Span,
}

/// The operands of an instruction, of which there are seldom more than two.
pub type Operands = SmallVec<[Operand; 2]>;

/// A value or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// Something computed.
    Value(Value),
    /// A number.
    Word(i32),
    /// The address of a function, an area or a record. It is never zero.
    Address(Symbol),
}

/// The way out of a [`Block`].
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Terminator {
    /// Goes on in another block.
    Jump(Edge),
    /// Takes the first edge if the operand is not zero, and otherwise the second.
    Branch(Operand, [Edge; 2]),
    /// Leaves the function with a result.
    Return(Operand),
    /// Returns what a call gives, in constant stack. The first operand is the function.
    TailCall(Operands, Span),
    /// Never reached, because an instruction before it faults.
    #[default]
    Unreachable,
}

/// A jump to a block.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    /// The block.
    pub target: BlockId,
    /// Its parameters' new values, which they all get at once.
    pub arguments: Vec<Operand>,
}

impl Function {
    /// A function with no parameters, whose entry block is still to be filled.
    pub fn new(author: Author) -> Function {
        let mut blocks = SlotMap::with_key();
        let entry = blocks.insert(Block::default());
        let mut function = Function { author, entry, blocks, values: SlotMap::with_key() };
        function.define(Operation::Names, &[], Span::NONE);
        function
    }

    /// The parameters.
    pub fn parameters(&self) -> &[Value] {
        &self.blocks[self.entry].parameters
    }

    /// How many instructions and terminators there are.
    pub fn size(&self) -> usize {
        self.blocks.values().map(|block| block.instructions.len() + 1).sum()
    }

    /// The lesser of [`Self::size`] and `limit`, in time that depends on `limit` alone.
    pub fn size_up_to(&self, limit: usize) -> usize {
        self.blocks
            .values()
            .take(limit)
            .map(|block| block.instructions.len() + 1)
            .sum::<usize>()
            .min(limit)
    }

    /// Whether it has the same blocks and values as `other`, under the same keys.
    pub(super) fn is_identical(&self, other: &Function) -> bool {
        (self.author, self.entry) == (other.author, other.entry)
            && self.blocks.iter().eq(&other.blocks)
            && self.values.iter().eq(&other.values)
    }

    /// Adds an empty block.
    pub fn add_block(&mut self) -> BlockId {
        self.blocks.insert(Block::default())
    }

    /// Gives `block` one more parameter. The caller adds the arguments for it.
    pub fn add_parameter(&mut self, block: BlockId) -> Value {
        let parameter = self.values.insert(Definition::Parameter);
        self.blocks[block].parameters.push(parameter);
        parameter
    }

    /// Defines an instruction, for the caller to put in a block.
    pub fn define(
        &mut self,
        operation: impl Into<Operation>,
        operands: &[Operand],
        span: Span,
    ) -> Value {
        let instruction =
            Instruction { operation: operation.into(), operands: operands.into(), span };
        self.values.insert(Definition::Instruction(instruction))
    }

    /// Adds an instruction at the end of `block`.
    pub fn append(
        &mut self,
        block: BlockId,
        operation: impl Into<Operation>,
        operands: &[Operand],
        span: Span,
    ) -> Value {
        let value = self.define(operation, operands, span);
        self.blocks[block].instructions.push(value);
        value
    }

    /// The instruction that `value` is. Panics if it is a parameter.
    pub fn instruction(&self, value: Value) -> &Instruction {
        self.defining(value.into()).expect("blocks list only instructions as instructions")
    }

    /// The instruction that `value` is, to change it. Panics if it is a parameter.
    pub fn instruction_mut(&mut self, value: Value) -> &mut Instruction {
        match &mut self.values[value] {
            Definition::Instruction(instruction) => instruction,
            Definition::Parameter => panic!("blocks list only instructions as instructions"),
        }
    }

    /// The instruction that computes `operand`, unless that is a constant or a parameter.
    pub fn defining(&self, operand: Operand) -> Option<&Instruction> {
        match self.values.get(operand.value()?)? {
            Definition::Instruction(instruction) => Some(instruction),
            Definition::Parameter => None,
        }
    }

    /// Whether `value` can be an operand. An instruction that only has an effect cannot.
    pub fn has_result(&self, value: Value) -> bool {
        self.defining(value.into()).is_none_or(|instruction| instruction.operation.has_result())
    }

    /// The instructions of `block`, in order.
    pub fn instructions_in(
        &self,
        block: BlockId,
    ) -> impl DoubleEndedIterator<Item = (Value, &Instruction)> {
        self.blocks[block].instructions.iter().map(|&value| (value, self.instruction(value)))
    }

    /// The instructions of all blocks.
    pub fn instructions(&self) -> impl Iterator<Item = (Value, &Instruction)> {
        self.blocks.keys().flat_map(|block| self.instructions_in(block))
    }

    /// Every operand in `block`, those of its terminator and edges included.
    pub fn operands_in(&self, block: BlockId) -> impl Iterator<Item = Operand> {
        let of_instructions = self.instructions_in(block).flat_map(|(_, each)| &each.operands);
        of_instructions.copied().chain(self.blocks[block].terminator.operands())
    }

    /// Every operand in the function.
    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        self.blocks.keys().flat_map(|block| self.operands_in(block))
    }

    /// Every argument of every edge, after the parameter that it is for.
    pub fn arguments(&self) -> impl Iterator<Item = (Value, Operand)> {
        let edges = self.blocks.values().flat_map(|block| block.terminator.edges());
        edges.flat_map(|edge| {
            self.blocks[edge.target].parameters.iter().copied().zip(edge.arguments.iter().copied())
        })
    }

    /// Lets `change` rewrite every operand in `block`.
    pub fn change_operands_in(&mut self, block: BlockId, mut change: impl FnMut(&mut Operand)) {
        let block = &mut self.blocks[block];
        for &value in &block.instructions {
            if let Definition::Instruction(instruction) = &mut self.values[value] {
                instruction.operands.iter_mut().for_each(&mut change);
            }
        }
        block.terminator.change_operands(change);
    }

    /// Lets `change` rewrite every operand in the function.
    pub fn change_operands(&mut self, mut change: impl FnMut(&mut Operand)) {
        for block in self.blocks.keys().collect::<Vec<_>>() {
            self.change_operands_in(block, &mut change);
        }
    }

    /// The operands of every call and tail call, each list starting with the function.
    pub fn calls(&self) -> impl Iterator<Item = &[Operand]> {
        let calls = self.instructions().filter(|(_, each)| each.operation == Operation::Call);
        let tail_calls = self.blocks.values().filter_map(|block| match &block.terminator {
            Terminator::TailCall(operands, _) => Some(&operands[..]),
            _ => None,
        });
        calls.map(|(_, call)| &call.operands[..]).chain(tail_calls)
    }

    /// Lets `change` rewrite the operands of every call and tail call, in the order of [`Self::calls`].
    pub fn change_calls(&mut self, mut change: impl FnMut(&mut Operands)) {
        for &value in self.blocks.values().flat_map(|block| &block.instructions) {
            if let Definition::Instruction(Instruction {
                operation: Operation::Call,
                operands,
                ..
            }) = &mut self.values[value]
            {
                change(operands);
            }
        }
        for block in self.blocks.values_mut() {
            if let Terminator::TailCall(operands, _) = &mut block.terminator {
                change(operands);
            }
        }
    }
}

impl Instruction {
    /// The effects of its operation, less what its constant operands rule out.
    pub fn effects(&self) -> Effects {
        match self.as_binary() {
            Some((_, _, Operand::Word(divisor))) if divisor != 0 => Effects::PURE,
            _ => self.operation.effects(),
        }
    }

    /// The operator and the operands, if it is a binary operation.
    pub fn as_binary(&self) -> Option<(Binary, Operand, Operand)> {
        match (self.operation, &self.operands[..]) {
            (Operation::Binary(operator), &[left, right]) => Some((operator, left, right)),
            _ => None,
        }
    }
}

impl Operand {
    /// The value, unless this is a constant.
    pub fn value(self) -> Option<Value> {
        match self {
            Operand::Value(value) => Some(value),
            _ => None,
        }
    }

    /// The name, if this is an address.
    pub fn address(self) -> Option<Symbol> {
        match self {
            Operand::Address(name) => Some(name),
            _ => None,
        }
    }

    /// Whether it passes a test, if that is plain from the operand alone.
    pub fn truth(self) -> Option<bool> {
        match self {
            Operand::Value(_) => None,
            Operand::Word(word) => Some(word != 0),
            Operand::Address(_) => Some(true),
        }
    }
}

impl From<Value> for Operand {
    fn from(value: Value) -> Operand {
        Operand::Value(value)
    }
}

impl From<&Constant> for Operand {
    fn from(constant: &Constant) -> Operand {
        match *constant.form {
            ConstantForm::Number { value } => Operand::Word(value),
            ConstantForm::AddressOf { name } => Operand::Address(name),
        }
    }
}

impl Terminator {
    /// A jump to `target`.
    pub fn jump(target: BlockId, arguments: Vec<Operand>) -> Terminator {
        Terminator::Jump(Edge { target, arguments })
    }

    /// The edges to other blocks.
    pub fn edges(&self) -> &[Edge] {
        match self {
            Terminator::Jump(edge) => std::slice::from_ref(edge),
            Terminator::Branch(_, edges) => edges,
            _ => &[],
        }
    }

    /// The edges to other blocks, to change them.
    pub fn edges_mut(&mut self) -> &mut [Edge] {
        match self {
            Terminator::Jump(edge) => std::slice::from_mut(edge),
            Terminator::Branch(_, edges) => edges,
            _ => &mut [],
        }
    }

    /// The operands that it uses itself, as against passing them along an edge.
    pub fn own_operands(&self) -> &[Operand] {
        match self {
            Terminator::Branch(operand, _) | Terminator::Return(operand) => {
                std::slice::from_ref(operand)
            }
            Terminator::TailCall(operands, _) => operands,
            Terminator::Jump(_) | Terminator::Unreachable => &[],
        }
    }

    /// Its own operands, then the arguments of its edges.
    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        let arguments = self.edges().iter().flat_map(|edge| &edge.arguments);
        self.own_operands().iter().chain(arguments).copied()
    }

    /// Lets `change` rewrite each of [`Self::operands`].
    pub fn change_operands(&mut self, mut change: impl FnMut(&mut Operand)) {
        match self {
            Terminator::Branch(operand, _) | Terminator::Return(operand) => change(operand),
            Terminator::TailCall(operands, _) => operands.iter_mut().for_each(&mut change),
            Terminator::Jump(_) | Terminator::Unreachable => {}
        }
        self.edges_mut().iter_mut().flat_map(|edge| &mut edge.arguments).for_each(change);
    }
}
