use crate::dynamic::MOST_INLINED;
use nanopass::{Name, Symbol, Syntax, pass};
use rustc_hash::FxHashMap;
use splc_irs::dynamic::numbers::INTEGERS;
use splc_irs::dynamic::{Builtin, Primitive};
use splc_irs::lang0::is_builtin;
use splc_irs::lang0::macroless::{Expr, ExprForm, Program, StatementForm, VisitMut, walk_expr_mut};

/// Replaces a call of a builtin by the primitive that it wraps.
///
/// A comparison with a constant that is its own identity becomes a primitive too.
#[pass]
pub(super) fn inline_primitives(program: &mut Program) {
    Wrappers::default().inline(program);
}

/// The builtins that only pass their arguments to a primitive.
#[derive(Default)]
pub(super) struct Wrappers {
    by_name: FxHashMap<Symbol, Wrapper>,
    /// How many calls have been replaced in the body at hand.
    replaced: usize,
}

struct Wrapper {
    primitive: Primitive,
    arity: usize,
    /// The operands after the arguments.
    constants: Vec<Expr>,
}

impl Wrappers {
    /// Inlines the wrappers of `program`, and those of any earlier call.
    pub(super) fn inline(&mut self, program: &mut Program) {
        for statement in &program.statements {
            if let StatementForm::Define { name, value } = &*statement.form
                && let ExprForm::Lambda { parameters, body } = &*value.form
                && is_builtin(*name)
            {
                self.by_name.extend(wrapper(parameters, body).map(|wrapper| (*name, wrapper)));
            }
        }
        self.visit_program(program);
    }

    fn inlined(&self, name: Symbol, arguments: &mut Vec<Expr>) -> Option<Expr> {
        let identical = |operands| Expr::primitive(Builtin::Identical.into(), operands);
        let needs_only_identity = arguments.len() == 2 && arguments.iter().any(is_unique);
        match name.as_str() {
            "$binopeq" if needs_only_identity => Some(identical(std::mem::take(arguments))),
            "$binopneq" if needs_only_identity => {
                Some(identical(vec![identical(std::mem::take(arguments)), Expr::nil()]))
            }
            _ => {
                let wrapper = self.by_name.get(&name).filter(|it| it.arity == arguments.len())?;
                arguments.extend(wrapper.constants.iter().cloned());
                Some(Expr::primitive(wrapper.primitive, std::mem::take(arguments)))
            }
        }
    }
}

impl VisitMut for Wrappers {
    fn visit_expr(&mut self, expr: &mut Expr) {
        if let ExprForm::Lambda { body, .. } = &mut *expr.form {
            let outer = std::mem::take(&mut self.replaced);
            self.visit_expr(body);
            self.replaced = outer;
            return;
        }
        walk_expr_mut(self, expr);
        if let ExprForm::Call { function, arguments } = &mut *expr.form
            && self.replaced < MOST_INLINED
            && let ExprForm::Global { name } = *function.form
            && let Some(mut primitive) = self.inlined(name, arguments)
        {
            self.replaced += 1;
            primitive.inherit_span(expr.span);
            *expr = primitive;
        }
    }
}

fn wrapper(parameters: &[Name], body: &Expr) -> Option<Wrapper> {
    let ExprForm::Primitive { primitive, operands } = &*body.form else { return None };
    let (passed, constants) = operands.split_at_checked(parameters.len())?;
    let is_passed = passed.iter().zip(parameters).all(|(it, &name)| *it == Expr::local(name));
    let constants = constants.iter().map(|it| is_unique(it).then(|| Expr::from(*it.form.clone())));
    let constants = constants.collect::<Option<_>>()?;
    is_passed.then_some(Wrapper { primitive: *primitive, arity: parameters.len(), constants })
}

/// Whether `expr` is a constant that equals only what is identical to it.
fn is_unique(expr: &Expr) -> bool {
    match *expr.form {
        ExprForm::Number { value } => INTEGERS.contains(&value),
        ExprForm::Quote { .. } | ExprForm::Nil => true,
        _ => false,
    }
}
