use from::{Atom, AtomForm, ExitForm, ExprForm, StatementForm};
use nanopass::{Name, Span, Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::middle::blocks as from;
use splc_irs::ssa::{self, Assignments, BlockId, Edge, Operand, Operands, Terminator, Value};
use splc_irs::{Author, Operation};

/// What `flatten-operands` calls its variables. Their values are left without a name.
const TEMPORARY: &str = "t";

/// Gives each assignment a value of its own, with block parameters where paths meet.
///
/// The library's code loses its spans, so that a fault in it is reported at the user's call.
#[pass]
pub(crate) fn construct_ssa(program: from::Program) -> ssa::Program {
    let functions =
        program.functions.into_iter().map(|function| (function.name, construct(function)));
    ssa::Program { statics: program.statics, functions: functions.collect() }
}

fn construct(source: from::Function) -> ssa::Function {
    let function = ssa::Function::new(source.author);
    let entry = function.entry;
    let blocks = source.body.blocks.first().map(|first| (first.label, entry)).into_iter().collect();
    let mut builder = Builder {
        function,
        blocks,
        variables: FxHashMap::default(),
        assignments: Assignments::default(),
    };
    for name in source.parameters {
        let parameter = builder.function.add_parameter(entry);
        builder.variable_called(name, Some(name.text()));
        builder.assign(entry, name, parameter.into());
    }
    let mut passed = FxHashSet::default();
    for block in source.body.blocks {
        let id = builder.block(block.label);
        passed.insert(block.label);
        if matches!(*block.exit.form, ExitForm::Jump { label } if passed.contains(&label)) {
            builder.function.add_loop_span(builder.place(block.exit.span));
        }
        block.statements.into_iter().for_each(|statement| builder.statement(id, statement));
        builder.function.blocks[id].terminator = builder.exit(block.exit);
    }
    builder.assignments.resolve(&mut builder.function);
    builder.function
}

struct Builder {
    function: ssa::Function,
    blocks: FxHashMap<Name, BlockId>,
    variables: FxHashMap<Name, Value>,
    assignments: Assignments,
}

impl Builder {
    fn statement(&mut self, block: BlockId, statement: from::Statement) {
        match *statement.form {
            StatementForm::Do { value } => _ = self.expr(block, value, statement.span),
            StatementForm::Assign { name, value } => {
                let operand = self.expr(block, value, statement.span);
                self.assign(block, name, operand);
            }
        }
    }

    fn expr(&mut self, block: BlockId, expr: from::Expr, span: Span) -> Operand {
        let (operation, operands) = match *expr.form {
            ExprForm::Copy { atom } => return self.operand(&atom),
            ExprForm::Primitive { operation, operands } => {
                (operation, self.operands(None, &operands))
            }
            ExprForm::Call { function, arguments } => {
                (Operation::Call, self.operands(Some(&function), &arguments))
            }
        };
        let value = self.function.append(block, operation, &operands, self.place(span));
        if operation.has_result() { value.into() } else { Operand::Word(0) }
    }

    fn exit(&mut self, exit: from::Exit) -> Terminator {
        match *exit.form {
            ExitForm::Jump { label } => Terminator::jump(self.block(label), Vec::new()),
            ExitForm::Branch { test, then, otherwise } => Terminator::Branch(
                self.operand(&test),
                [then, otherwise]
                    .map(|label| Edge { target: self.block(label), arguments: Vec::new() }),
            ),
            ExitForm::Return { value } => Terminator::Return(self.operand(&value)),
            ExitForm::TailCall { function, arguments } => {
                let operands = self.operands(Some(&function), &arguments);
                Terminator::TailCall(operands, self.place(exit.span))
            }
        }
    }

    fn place(&self, span: Span) -> Span {
        if self.function.author == Author::User { span } else { Span::NONE }
    }

    fn assign(&mut self, block: BlockId, name: Name, operand: Operand) {
        let variable = self.variable(name);
        let position = self.function.blocks[block].instructions.len();
        self.assignments.assign(block, position, variable, operand);
    }

    fn operands(&mut self, function: Option<&Atom>, atoms: &[Atom]) -> Operands {
        function.into_iter().chain(atoms).map(|atom| self.operand(atom)).collect()
    }

    fn operand(&mut self, atom: &Atom) -> Operand {
        match *atom.form {
            AtomForm::Word { value } => Operand::Word(value),
            AtomForm::Local { name } => self.variable(name).into(),
            AtomForm::Address { name } => Operand::Address(name),
        }
    }

    fn variable(&mut self, name: Name) -> Value {
        self.variable_called(name, Some(name.text()).filter(|&text| text != TEMPORARY))
    }

    fn variable_called(&mut self, name: Name, text: Option<Symbol>) -> Value {
        *self.variables.entry(name).or_insert_with(|| match text {
            Some(text) => self.assignments.add_named_variable(&mut self.function, text),
            None => self.assignments.add_variable(&mut self.function),
        })
    }

    fn block(&mut self, label: Name) -> BlockId {
        *self.blocks.entry(label).or_insert_with(|| self.function.add_block())
    }
}
