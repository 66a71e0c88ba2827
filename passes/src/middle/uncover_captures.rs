use indexmap::IndexSet;
use nanopass::{Name, pass};
use splc_irs::middle::{captured as to, only_if as from};
use to::Expr;

#[derive(Default)]
struct UncoverCaptures {
    /// For each lambda that is being translated, the variables it has met so far.
    lambdas: Vec<Variables>,
}

#[derive(Default)]
struct Variables {
    used: IndexSet<Name>,
    declared: IndexSet<Name>,
}

/// Lists in each lambda the variables that it uses but does not declare.
#[pass(from => to)]
impl UncoverCaptures {
    fn on_lambda(&mut self, name: Name, parameters: Vec<Name>, body: from::Expr) -> Expr {
        let declared = parameters.iter().copied().chain([name]).collect();
        self.lambdas.push(Variables { declared, ..Variables::default() });
        let body = self.expr(body);
        let Variables { used, declared } = self.lambdas.pop().unwrap_or_default();
        let captures: Vec<Name> = used.difference(&declared).copied().collect();
        self.note(|outer| outer.used.extend(&captures));
        Expr::closure(name, captures, parameters, body)
    }

    fn on_declare(&mut self, name: Name, value: Expr) -> Expr {
        self.note(|variables| variables.declared.extend([name]));
        Expr::declare(name, value)
    }

    fn on_local(&mut self, name: Name) -> Expr {
        self.note(|variables| variables.used.extend([name]));
        Expr::local(name)
    }

    fn note(&mut self, change: impl FnOnce(&mut Variables)) {
        self.lambdas.last_mut().map(change);
    }
}
