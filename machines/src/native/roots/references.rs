use super::{Calls, Spread};
use nanopass::Symbol;
use rustc_hash::FxHashSet;
use splc_irs::ssa::{Function, Operand, Program, Terminator, Value};
use splc_irs::{Binary, Heap, Operation, Real, words};

/// Which values may lead to a record on the heap.
///
/// Words have no types, so this follows them through the whole program: from allocations and loads,
/// through calls and globals, and through any arithmetic that may move, tag or hide a pointer.
/// Objects move, so there arithmetic must not be followed; no address of one is ever computed.
pub(crate) struct References(FxHashSet<Node>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Value(Symbol, Value),
    Result(Symbol),
    Global(Symbol),
}

impl References {
    pub(crate) fn of(program: &Program, calls: &Calls) -> References {
        let mut spread = Spread::new();
        for (&name, function) in &program.functions {
            // What the collector holds must not keep anything alive.
            if !words::belongs_to_collector(name) {
                Flows { program, name, spread: &mut spread }.add_function(function);
            }
            if calls.escapes(name) {
                spread
                    .sources
                    .extend(function.parameters().iter().map(|&it| Node::Value(name, it)));
            }
        }
        References(spread.finish())
    }

    pub(crate) fn contains(&self, function: Symbol, value: Value) -> bool {
        self.0.contains(&Node::Value(function, value))
    }
}

/// Notes where the words of one function go.
struct Flows<'a> {
    program: &'a Program,
    name: Symbol,
    spread: &'a mut Spread<Node>,
}

impl Flows<'_> {
    fn add_function(&mut self, function: &Function) {
        let has_objects = self.program.statics.heap() == Heap::Objects;
        for (value, instruction) in function.instructions() {
            let result = Node::Value(self.name, value);
            let operands = &instruction.operands[..];
            match instruction.operation {
                Operation::Binary(_) | Operation::Unary(_) | Operation::Field(0) if has_objects => {
                }
                Operation::Real(real) if real != Real::Box => {}
                Operation::Bits | Operation::Code(_) => {}
                Operation::Binary(Binary::Multiply | Binary::Divide | Binary::Remainder) => {}
                Operation::Binary(operator) if operator.is_comparison() => {}
                Operation::Binary(_) | Operation::Unary(_) => {
                    operands.iter().for_each(|&operand| self.add(operand, result));
                }
                Operation::ReadGlobal(global) => self.spread.add_edge(Node::Global(global), result),
                Operation::WriteGlobal(global) => self.add(operands[0], Node::Global(global)),
                Operation::Call => self.add_call(operands, result),
                Operation::Host(_) => {}
                _ => self.spread.sources.push(result),
            }
        }
        for terminator in function.blocks.values().map(|block| &block.terminator) {
            match terminator {
                Terminator::Return(result) => self.add(*result, Node::Result(self.name)),
                Terminator::TailCall(call, _) => self.add_call(call, Node::Result(self.name)),
                _ => {}
            }
            for edge in terminator.edges() {
                self.pass(&edge.arguments, self.name, &function.blocks[edge.target].parameters);
            }
        }
    }

    fn add_call(&mut self, call: &[Operand], result: Node) {
        match call[0].address().and_then(|name| self.program.functions.get_key_value(&name)) {
            Some((&name, callee)) => {
                self.pass(&call[1..], name, callee.parameters());
                self.spread.add_edge(Node::Result(name), result);
            }
            None => self.spread.sources.push(result),
        }
    }

    fn pass(&mut self, arguments: &[Operand], function: Symbol, parameters: &[Value]) {
        for (&argument, &parameter) in arguments.iter().zip(parameters) {
            self.add(argument, Node::Value(function, parameter));
        }
    }

    fn add(&mut self, from: Operand, to: Node) {
        if let Some(value) = from.value() {
            self.spread.add_edge(Node::Value(self.name, value), to);
        }
    }
}
