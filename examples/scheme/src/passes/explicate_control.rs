use crate::irs::contexts as from;
use crate::irs::jumps::{self as to, Atom, Function, Statement};
use nanopass::{Name, build, pass};

type Code = Vec<Statement>;

/// Turns each body into statements. A value goes to `target`, and a test jumps to `yes` or `no`.
#[pass(from => to)]
impl ExplicateControl {
    fn value(&mut self, value: from::Value, target: Name) -> Vec<Statement>;
    fn test(&mut self, test: from::Test, yes: Name, no: Name) -> Vec<Statement>;
    fn effect(&mut self, effect: from::Effect) -> Vec<Statement>;

    fn on_program(&mut self, body: from::Value, functions: Vec<Function>) -> to::Program {
        to::Program::new(self.using(body, Statement::return_), functions)
    }

    fn on_function(&mut self, label: Name, parameters: Vec<Name>, body: from::Value) -> Function {
        Function::new(label, parameters, self.using(body, Statement::return_))
    }

    fn on_if(&mut self, test: from::Test, then: Code, otherwise: Code) -> Code {
        let [yes, no, end] = ["then", "else", "end"].map(Name::fresh);
        let test = self.test(test, yes, no);
        build!([..test, to::Label(yes), ..then, Jump(end), Label(no), ..otherwise, Label(end)])
    }

    fn on_begin(effect: Code, value: Code) -> Code {
        [effect, value].concat()
    }

    fn on_let(&mut self, name: Name, value: from::Value, body: Code) -> Code {
        [self.value(value, name), body].concat()
    }

    fn on_value_step(step: from::Step, target: Name) -> Statement {
        Statement::assign(target, step)
    }

    fn on_test_boolean(value: bool, yes: Name, no: Name) -> Statement {
        Statement::jump(if value { yes } else { no })
    }

    fn on_holds(&mut self, value: from::Value, yes: Name, no: Name) -> Code {
        self.using(value, |atom| Statement::branch(atom, yes, no))
    }

    fn on_discard(&mut self, value: from::Value) -> Code {
        self.value(value, Name::fresh("unused"))
    }

    fn using(&mut self, value: from::Value, last: impl FnOnce(Atom) -> Statement) -> Code {
        let name = Name::fresh("t");
        [self.value(value, name), vec![last(Atom::variable(name))]].concat()
    }
}
