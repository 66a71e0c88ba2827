use nanopass::{Name, Symbol, pass};
use splc_irs::Operation;
use splc_irs::middle::{flattened as to, tail_marked as from};
use to::{Atom, Expr, ExprForm};

struct FlattenOperands {
    temporary: Symbol,
}

/// Puts each operand that takes any work into a variable first.
#[pass(from => to)]
impl FlattenOperands {
    fn on_word(value: i32) -> Expr {
        Expr::copy(Atom::word(value))
    }

    fn on_local(name: Name) -> Expr {
        Expr::copy(Atom::local(name))
    }

    fn on_address(name: Symbol) -> Expr {
        Expr::copy(Atom::address(name))
    }

    fn on_primitive(&self, operation: Operation, operands: Vec<Expr>) -> Expr {
        self.with_atoms(operands, |atoms| Expr::primitive(operation, atoms))
    }

    fn on_call(&self, function: Expr, mut arguments: Vec<Expr>) -> Expr {
        arguments.insert(0, function);
        self.with_atoms(arguments, |mut atoms| Expr::call(atoms.remove(0), atoms))
    }

    fn on_tail_call(&self, function: Expr, mut arguments: Vec<Expr>) -> Expr {
        arguments.insert(0, function);
        self.with_atoms(arguments, |mut atoms| Expr::tail_call(atoms.remove(0), atoms))
    }

    fn on_if(&self, test: Expr, then: Expr, otherwise: Expr) -> Expr {
        self.with_atoms(vec![test], |mut atoms| Expr::if_(atoms.remove(0), then, otherwise))
    }

    fn on_return(&self, value: Expr) -> Expr {
        self.with_atoms(vec![value], |mut atoms| Expr::return_(atoms.remove(0)))
    }

    /// Evaluates `operands` in order, and then what `build` makes of their values.
    fn with_atoms(&self, operands: Vec<Expr>, build: impl FnOnce(Vec<Atom>) -> Expr) -> Expr {
        let last_work =
            operands.iter().rposition(|operand| !matches!(*operand.form, ExprForm::Copy { .. }));
        let mut items = Vec::new();
        let atoms =
            operands.into_iter().enumerate().map(|(position, operand)| match *operand.form {
                // A variable is copied too, if an operand after it might assign to it.
                ExprForm::Copy { atom } if Some(position) > last_work || !is_variable(&atom) => {
                    atom
                }
                _ => {
                    let name = Name::fresh(self.temporary);
                    items.push(Expr::declare(name, operand));
                    Atom::local(name)
                }
            });
        let result = build(atoms.collect());
        if items.is_empty() {
            return result;
        }
        items.push(result);
        Expr::block(items)
    }
}

fn is_variable(atom: &Atom) -> bool {
    matches!(*atom.form, to::AtomForm::Local { .. })
}

impl Default for FlattenOperands {
    fn default() -> FlattenOperands {
        FlattenOperands { temporary: "t".into() }
    }
}
