use crate::Primitive::{self, Add, Multiply, Subtract};
use crate::irs::{jumps as from, machine as to, machine::Atom, machine::Statement};
use nanopass::{Name, build, pass};

type Code = Vec<Statement>;

/// Chooses two-address instructions, and passes arguments in registers.
#[pass(from => to)]
impl SelectInstructions {
    fn statement(&mut self, statement: from::Statement) -> Vec<Statement>;
    fn step(&mut self, step: from::Step, target: Name) -> Vec<Statement>;

    fn on_function(label: Name, parameters: Vec<Name>, body: Code) -> to::Function {
        let receive = (0..).zip(&parameters).map(|(at, &name)| Statement::get_argument(at, name));
        build!(to::Function(label, parameters.len(), [..receive, ..body]))
    }

    fn on_assign(&mut self, target: Name, value: from::Step) -> Code {
        self.step(value, target)
    }

    fn on_branch(test: Atom, then: Name, otherwise: Name) -> Code {
        build!([to::JumpUnless(test, otherwise), Jump(then)])
    }

    fn on_step_atom(atom: Atom, target: Name) -> Statement {
        Statement::move_(atom, target)
    }

    #[rule(Primitive(operation @ (Add | Subtract | Multiply), [left, right]))]
    fn on_arithmetic(operation: Primitive, left: Atom, right: Atom, target: Name) -> Code {
        build!([to::Move(left, target), Arithmetic(operation, right, target)])
    }

    fn on_primitive(operation: Primitive, operands: Vec<Atom>, target: Name) -> Code {
        passing(operands, |count| Statement::call_runtime(operation, count, target))
    }

    fn on_apply(function: Atom, arguments: Vec<Atom>, target: Name) -> Code {
        passing([function].into_iter().chain(arguments), |n| Statement::call_closure(n, target))
    }

    fn on_closure(label: Name, free: Vec<Name>, target: Name) -> Code {
        passing(free.into_iter().map(Atom::variable), |n| Statement::make_closure(label, n, target))
    }

    fn on_free(closure: Name, index: usize, target: Name) -> Statement {
        Statement::load(closure, index, target)
    }
}

fn passing(atoms: impl IntoIterator<Item = Atom>, call: impl Fn(usize) -> Statement) -> Code {
    let mut code: Code = (0..).zip(atoms).map(|(at, it)| Statement::set_argument(it, at)).collect();
    code.push(call(code.len()));
    code
}
