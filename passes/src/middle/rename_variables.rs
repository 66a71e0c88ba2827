use nanopass::{Name, pass};
use splc_irs::Scope;
use splc_irs::middle::{core as from, scoped as to};
use to::Expr;

#[derive(Default)]
struct RenameVariables {
    scope: Scope<Name, Name>,
}

/// Gives each declaration a name of its own, and each use the name of the declaration it sees.
#[pass(from => to)]
impl RenameVariables {
    fn function(&mut self, function: from::Function) -> to::Function {
        self.scope = Scope::default();
        let parameters = self.declare_all(function.parameters);
        to::Function { parameters, body: self.expr(function.body), ..function }
    }

    fn on_lambda(&mut self, name: Name, parameters: Vec<Name>, body: from::Expr) -> Expr {
        self.nested(|this| {
            Expr::lambda(this.declare(name), this.declare_all(parameters), this.expr(body))
        })
    }

    fn on_block(&mut self, items: Vec<from::Expr>) -> Expr {
        self.nested(|this| Expr::block(items.into_iter().map(|item| this.expr(item)).collect()))
    }

    fn on_declare(&mut self, name: Name, value: Expr) -> Expr {
        Expr::declare(self.declare(name), value)
    }

    fn on_assign(&mut self, name: Name, value: Expr) -> Expr {
        Expr::assign(self.lookup(name), value)
    }

    fn on_local(&mut self, name: Name) -> Expr {
        Expr::local(self.lookup(name))
    }

    fn lookup(&self, name: Name) -> Name {
        self.scope.lookup(&name).copied().unwrap_or(name)
    }

    fn declare(&mut self, name: Name) -> Name {
        let unique = Name::fresh(name.text());
        self.scope.bind(name, unique);
        unique
    }

    fn declare_all(&mut self, names: Vec<Name>) -> Vec<Name> {
        names.into_iter().map(|name| self.declare(name)).collect()
    }

    fn nested(&mut self, translate: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = self.scope.clone();
        let result = translate(self);
        self.scope = outer;
        result
    }
}
