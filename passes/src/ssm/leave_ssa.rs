use super::support::weights::Weights;
use nanopass::{Diagnostic, Symbol, pass};
use slotmap::SecondaryMap;
use splc_irs::ssa::{self, BlockId, Edge, Flow, Instruction, Operand, Terminator, Value};
use splc_irs::stack::variables::{Block, Exit, ExitForm, Expr, Function, Program, Statement};
use splc_irs::stack::{Label, Variable};
use splc_irs::{Heap, Intrinsic, Operation, words};

/// Makes every value a variable, and has each jump assign the parameters of its target.
///
/// They are assigned all at once, so `a, b = b, a` needs no care. An edge of a branch gets a block
/// of its own for this, because the other edge may still need the old values.
#[pass]
pub(super) fn leave_ssa(program: words::Program) -> Result<Program, Diagnostic> {
    let ssa::Program { statics, functions } = program.0;
    let heap = statics.heap();
    for (_, instruction) in functions.values().flat_map(ssa::Function::instructions) {
        check_supported(instruction, heap)?;
    }
    let functions = functions.into_iter().map(|(name, each)| translate(name, &each));
    Ok(Program::new(statics, functions.collect()))
}

/// Refuses the operations that the machine has no code for, and that earlier passes replace.
fn check_supported(instruction: &Instruction, heap: Heap) -> Result<(), Diagnostic> {
    use Intrinsic::{GlobalsEnd, GlobalsStart, HeapEnd, HeapStart};
    let Instruction { operation, span, .. } = instruction;
    let pass = match operation {
        Operation::Real(_) => "delegate-reals",
        Operation::Allocate if heap == Heap::Objects => "expose-heap",
        Operation::AllocateBlock
        | Operation::Element
        | Operation::Bits
        | Operation::SetElement
        | Operation::Code(_)
        | Operation::Intrinsic(GlobalsStart | GlobalsEnd | HeapStart | HeapEnd) => "expose-heap",
        _ => return Ok(()),
    };
    Err(words::needs_pass(pass, format_args!("the operation `{operation}`"), *span))
}

fn translate(name: Symbol, function: &ssa::Function) -> Function {
    let flow = Flow::of(function);
    let weights = Weights::of(function, &flow);
    let mut names =
        Names { function, variables: name_variables(function, &flow), labels: SecondaryMap::new() };
    let mut count = 0;
    for &block in flow.order() {
        names.labels.insert(block, Label(count));
        count += 1 + names.split_edges(block).count() as u32;
    }

    let mut blocks = Vec::with_capacity(count as usize);
    for &block in flow.order() {
        let instructions = function.instructions_in(block);
        let mut statements: Vec<_> =
            instructions.map(|(value, each)| names.statement(value, each)).collect();
        let terminator = &function.blocks[block].terminator;
        if let Terminator::Jump(edge) = terminator {
            statements.extend(names.copies(edge));
        }
        let (label, mut exit) = (names.labels[block], names.exit(terminator));
        let mut split = Vec::new();
        for (own, (index, edge)) in (label.0 + 1..).map(Label).zip(names.split_edges(block)) {
            let jump = Exit::jump(names.labels[edge.target]);
            let copies = names.copies(edge).into_iter().collect();
            split.push(Block::new(own, weights.of_edge(block, index), copies, jump));
            if let ExitForm::Branch { then, otherwise, .. } = &mut *exit.form {
                *[then, otherwise][index] = own;
            }
        }
        blocks.push(Block::new(label, weights.of_block(block), statements, exit));
        blocks.append(&mut split);
    }
    Function::new(name, function.author, function.parameters().len() as u32, true, blocks)
}

/// A variable for each parameter of the function, and then for each value that is used.
fn name_variables(function: &ssa::Function, flow: &Flow) -> SecondaryMap<Value, Variable> {
    let mut variables = SecondaryMap::with_capacity(function.values.capacity());
    let used = flow.order().iter().flat_map(|&block| function.operands_in(block));
    for value in function.parameters().iter().copied().chain(used.filter_map(Operand::value)) {
        if !variables.contains_key(value) {
            variables.insert(value, Variable(variables.len() as u32));
        }
    }
    variables
}

struct Names<'a> {
    function: &'a ssa::Function,
    variables: SecondaryMap<Value, Variable>,
    labels: SecondaryMap<BlockId, Label>,
}

impl<'a> Names<'a> {
    /// The edges out of `block` that need a block of their own, with their positions.
    fn split_edges(&self, block: BlockId) -> impl Iterator<Item = (usize, &'a Edge)> + use<'a> {
        let edges = self.function.blocks[block].terminator.edges();
        edges.iter().enumerate().filter(|(_, edge)| edges.len() > 1 && !edge.arguments.is_empty())
    }

    fn statement(&self, value: Value, instruction: &Instruction) -> Statement {
        let Instruction { operation, ref operands, span } = *instruction;
        let mut operands: Vec<_> = operands.iter().map(|&each| self.expr(each)).collect();
        if operation == Operation::Call {
            operands.rotate_left(1);
        }
        Statement::compute(self.variables.get(value).copied(), operation, operands).at(span)
    }

    fn copies(&self, edge: &Edge) -> Option<Statement> {
        let pairs = self.function.blocks[edge.target].parameters.iter().zip(&edge.arguments);
        let (targets, values): (Vec<_>, Vec<_>) = pairs
            .filter(|&(&parameter, &argument)| argument != parameter.into())
            .filter_map(|(&parameter, &argument)| {
                Some((*self.variables.get(parameter)?, self.expr(argument)))
            })
            .unzip();
        (!targets.is_empty()).then(|| Statement::assign(targets, values))
    }

    fn exit(&self, terminator: &Terminator) -> Exit {
        let label = |edge: &Edge| self.labels[edge.target];
        match terminator {
            Terminator::Jump(edge) => Exit::jump(label(edge)),
            Terminator::Branch(test, [then, otherwise]) => {
                Exit::branch(self.expr(*test), label(then), label(otherwise))
            }
            Terminator::Return(result) => Exit::return_(Some(self.expr(*result))),
            Terminator::TailCall(operands, span) => {
                let mut operands: Vec<_> = operands.iter().map(|&each| self.expr(each)).collect();
                operands.rotate_left(1);
                Exit::tail_call(operands).at(*span)
            }
            Terminator::Unreachable => Exit::unreachable(),
        }
    }

    fn expr(&self, operand: Operand) -> Expr {
        match operand {
            Operand::Value(value) => Expr::local(self.variables[value]),
            Operand::Word(word) => Expr::word(word),
            Operand::Address(name) => Expr::address(name),
        }
    }
}
