//! With `add(a, b, c)`, each line here becomes what is on its right. `bind` makes a closure that holds
//! some arguments, `apply` calls a closure, and `invoke` calls a function directly.
//!
//! ```text
//! add(1, 2, 3)      (invoke add 1 2 3)
//! add(1)            (bind add.2 1)         `add.2` takes `b`, and gives `(bind add a b)`
//! f(2, 3)           (apply (apply f 2) 3)
//! ```

use indexmap::IndexSet;
use nanopass::{Name, Symbol, pass, translate};
use rustc_hash::{FxBuildHasher, FxHashMap};
use splc_irs::Author;
use splc_irs::spl::saturated::{Expr, ExprForm, Routine, Statement};
use splc_irs::spl::{explicit, saturated};

/// Gives every call exactly the arguments that its callee takes.
///
/// A named function with enough arguments is called directly. With currying, any other function
/// value is a chain of closures that take one argument each; `f.2` is the link that has two of them.
#[pass]
pub(super) fn saturate_calls(program: explicit::Program) -> saturated::Program {
    let arities = program.functions.iter().map(|each| (each.name, each.parameters.len()));
    let mut saturator = Saturator {
        is_curried: program.dialect.rules().is_curried,
        arities: arities.collect(),
        links: IndexSet::default(),
    };
    let mut program = saturator.program(program);
    // Defining one link may ask for the next.
    let mut defined = 0;
    while let Some(&(function, count)) = saturator.links.get_index(defined) {
        let parameters: Vec<_> = (0..count).map(|_| Name::fresh("argument")).collect();
        let next =
            saturator.partial(function, parameters.iter().copied().map(Expr::local).collect());
        let body = Statement::return_(next);
        program.functions.push(Routine::new(
            link(function, count),
            Author::Library,
            parameters,
            body,
        ));
        defined += 1;
    }
    program
}

struct Saturator {
    is_curried: bool,
    arities: FxHashMap<Symbol, usize>,
    /// The links that are used: a function, and how many arguments it has got.
    links: IndexSet<(Symbol, usize), FxBuildHasher>,
}

#[translate(explicit => saturated)]
impl Saturator {
    fn on_instantiate(&mut self, function: Symbol, instances: Vec<Expr>) -> Expr {
        self.partial(function, instances)
    }

    fn on_call(&mut self, function: explicit::Expr, mut arguments: Vec<Expr>) -> Expr {
        let explicit::ExprForm::Instantiate { function, instances } = *function.form else {
            let closure = self.expr(function);
            return match self.is_curried && arguments.len() > 1 {
                false => Expr::apply(closure, arguments),
                true => in_order(vec![closure], arguments, |mut closure| closure.remove(0)),
            };
        };
        arguments.splice(..0, instances.into_iter().map(|instance| self.expr(instance)));
        let arity = self.arities[&function];
        if arguments.len() < arity {
            return self.partial(function, arguments);
        }
        let surplus = arguments.split_off(arity);
        in_order(arguments, surplus, |arguments| Expr::invoke(function, arguments))
    }

    /// The closure that takes the next argument of `function`.
    fn partial(&mut self, function: Symbol, arguments: Vec<Expr>) -> Expr {
        let count = arguments.len() + 1;
        if !self.is_curried || count >= self.arities[&function] {
            return Expr::bind(function, arguments);
        }
        self.links.insert((function, count));
        Expr::bind(link(function, count), arguments)
    }
}

fn link(function: Symbol, count: usize) -> Symbol {
    format!("{function}.{count}").into()
}

/// Evaluates `first` and `rest`, makes a closure of `first`, and applies it to each of `rest`.
fn in_order(
    mut first: Vec<Expr>,
    mut rest: Vec<Expr>,
    closure: impl FnOnce(Vec<Expr>) -> Expr,
) -> Expr {
    let is_stable =
        |expr: &Expr| matches!(*expr.form, ExprForm::Word { .. } | ExprForm::Local { .. });
    let mut statements = Vec::new();
    if !rest.iter().all(is_stable) {
        for expr in first.iter_mut().chain(&mut rest).filter(|expr| !is_stable(expr)) {
            let name = Name::fresh("argument");
            statements.push(Statement::declare(name, std::mem::replace(expr, Expr::local(name))));
        }
    }
    let apply = |closure, argument| Expr::apply(closure, vec![argument]);
    let call = rest.into_iter().fold(closure(first), apply);
    if statements.is_empty() { call } else { Expr::do_(statements, call) }
}
