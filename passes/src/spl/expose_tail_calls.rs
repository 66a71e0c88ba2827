use crate::shared::reachable;
use nanopass::{Node, Symbol, case, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::spl::checked::{self as from, Expr, ExprForm, Statement, StatementForm};
use splc_irs::spl::{Constructor, returning};

#[derive(Default)]
struct ExposeTailCalls {
    /// The callees whose result need not be zero, even where its type is `Void`.
    nonzero_voids: FxHashSet<Callee>,
}

/// A function by its name, or `None` for any that is called through a value.
type Callee = Option<Symbol>;

/// Turns `f(x); return;` into `return f(x);` if `f` gives `Void`, also at the end of a function.
///
/// That takes `Void` to be zero. What is read through a `Void*` is not, so `f` must not give that.
#[pass(from => returning)]
impl ExposeTailCalls {
    fn program(&mut self, program: from::Program) -> returning::Program {
        if program.dialect.rules().has_pointers {
            self.nonzero_voids = find_nonzero_voids(&program);
        }
        self.default_program(program)
    }

    fn function(&mut self, mut function: from::Function) -> returning::Function {
        self.expose(&mut function.body, true);
        self.default_function(function)
    }

    fn on_discard(value: returning::Expr) -> returning::Statement {
        returning::Statement::evaluate(value)
    }
}

impl ExposeTailCalls {
    /// `is_last` says whether all that follows `statement` is to return zero.
    fn expose(&self, statement: &mut Statement, mut is_last: bool) {
        use StatementForm::*;
        match &mut *statement.form {
            Block { statements } => {
                for statement in statements.iter_mut().rev() {
                    let returns_zero = case!(match &*statement {
                        from::Return(0) => true,
                        _ => false,
                    });
                    self.expose(statement, is_last);
                    is_last = returns_zero;
                }
            }
            If { then, otherwise, .. } => {
                self.expose(then, is_last);
                self.expose(otherwise, is_last);
            }
            While { body, .. } => self.expose(body, false),
            Discard { type_, value }
                if is_last
                    && type_.constructor() == Some(Constructor::Void)
                    && callee(value).is_some_and(|it| !self.nonzero_voids.contains(&it)) =>
            {
                *statement.form = Return { value: std::mem::replace(value, Expr::word(0)) };
            }
            _ => {}
        }
    }
}

/// The callees that may return something other than zero, and those that return what such a one gives.
fn find_nonzero_voids(program: &from::Program) -> FxHashSet<Callee> {
    let (mut sources, mut callers) = (Vec::new(), FxHashMap::<Callee, Vec<Callee>>::default());
    let may_give_void = |function: &&from::Function| {
        let result = function.scheme.type_.parts().last().and_then(|it| it.constructor());
        matches!(result, None | Some(Constructor::Void))
    };
    for function in program.functions.iter().filter(may_give_void) {
        function.walk(|statement: &Statement| {
            let StatementForm::Return { value } = &*statement.form else { return };
            match callee(value) {
                Some(callee) => callers.entry(callee).or_default().push(Some(function.name)),
                None => sources.extend((!is_zero(value)).then_some(Some(function.name))),
            }
        });
    }
    // A function that is mentioned more often than it is called has become a value.
    let mut surplus = FxHashMap::<Symbol, isize>::default();
    program.walk(|expr: &Expr| match (&*expr.form, callee(expr)) {
        (ExprForm::Reference { name, .. }, _) => *surplus.entry(*name).or_default() += 1,
        (_, Some(Some(name))) => *surplus.entry(name).or_default() -= 1,
        _ => {}
    });
    reachable(sources, |callee, next| {
        next.extend(callers.get(&callee).into_iter().flatten());
        next.extend(callee.filter(|name| surplus.get(name) > Some(&0)).map(|_| None));
    })
}

/// What `expr` calls, if it is a call.
fn callee(expr: &Expr) -> Option<Callee> {
    case!(match &expr {
        from::Call(Reference(name, _), _) => Some(Some(*name)),
        from::Call(..) => Some(None),
        _ => None,
    })
}

fn is_zero(expr: &Expr) -> bool {
    match &*expr.form {
        ExprForm::Do { value, .. } => is_zero(value),
        form => matches!(form, ExprForm::Word { value: 0 }),
    }
}
