use nanopass::{Name, Node, Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::dynamic::*;

/// Replaces a variable, or a global that is set in one place, by the constant, function or other
/// variable that it stands for.
#[pass]
pub(super) fn propagate_definitions(program: &mut Program) {
    let mut writes = FxHashMap::default();
    program.walk(|expr: &Expr| {
        if let ExprForm::SetGlobal { name, .. } = *expr.form {
            *writes.entry(name).or_default() += 1;
        }
    });
    let mut propagator = Propagator {
        functions: program.functions.iter().map(|function| function.name).collect(),
        writes,
        globals: FxHashMap::default(),
        locals: FxHashMap::default(),
    };
    // The body goes first, because that is where globals are defined.
    propagator.visit_expr(&mut program.body);
    program.functions.iter_mut().for_each(|function| propagator.visit_function(function));
}

struct Propagator {
    functions: FxHashSet<Symbol>,
    /// How many places set each global.
    writes: FxHashMap<Symbol, usize>,
    globals: FxHashMap<Symbol, ExprForm>,
    locals: FxHashMap<Name, ExprForm>,
}

impl Propagator {
    fn is_constant(&self, value: &Expr) -> bool {
        use ExprForm::*;
        match *value.form {
            Global { name } => self.functions.contains(&name),
            Integer { .. } | Boolean { .. } | Double { .. } | Quote { .. } => true,
            _ => false,
        }
    }

    /// Notes what `item` declares, if its variable can be done without.
    fn absorb(&mut self, item: &Expr) -> bool {
        let ExprForm::Declare { name, value } = &*item.form else { return false };
        let is_copy = self.is_constant(value) || matches!(*value.form, ExprForm::Local { .. });
        is_copy && self.locals.insert(*name, (*value.form).clone()).is_none()
    }
}

impl VisitMut for Propagator {
    fn visit_expr(&mut self, expr: &mut Expr) {
        let replacement = match &mut *expr.form {
            ExprForm::Local { name } => self.locals.get(name).cloned(),
            ExprForm::Global { name } => self.globals.get(name).cloned(),
            ExprForm::Primitive {
                primitive: Primitive::Builtin(truth @ (Builtin::True | Builtin::False)),
                ..
            } => Some(ExprForm::Boolean { value: *truth == Builtin::True }),
            ExprForm::SetGlobal { name, value } => {
                self.visit_expr(value);
                if self.writes[name] == 1 && self.is_constant(value) {
                    self.globals.insert(*name, (*value.form).clone());
                }
                None
            }
            ExprForm::Block { items } => {
                let mut left = items.len();
                items.retain_mut(|item| {
                    self.visit_expr(item);
                    left -= 1;
                    left == 0 || !self.absorb(item)
                });
                let is_definition =
                    |form: &_| matches!(form, ExprForm::Declare { .. } | ExprForm::Group { .. });
                if items.len() == 1 && !is_definition(&items[0].form) {
                    let only = items.remove(0);
                    *expr = Expr { span: only.span.or(expr.span), ..only };
                }
                return;
            }
            _ => return walk_expr_mut(self, expr),
        };
        replacement.into_iter().for_each(|form| *expr.form = form);
    }
}
