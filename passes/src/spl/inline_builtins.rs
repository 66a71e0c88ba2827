use nanopass::{Node, Span, Symbol, case, pass};
use rustc_hash::FxHashMap;
use splc_irs::spl::Type;
use splc_irs::spl::returning::*;

/// Replaces a direct call of a builtin such as `print` or `isEmpty` by the builtin's body.
///
/// Later passes then see what is printed, and a fault is put down to the user's line. This takes the
/// builtins that only evaluate expressions, which begin with their one parameter.
#[pass]
pub(super) fn inline_builtins(program: &mut Program) {
    let builtins: Vec<Symbol> = program.dialect.builtins().map(|(_, library)| library).collect();
    let functions = program.functions.iter().filter(|function| builtins.contains(&function.name));
    let templates = functions.filter_map(|function| Some((function.name, Template::of(function)?)));
    let templates: FxHashMap<Symbol, Template> = templates.collect();
    program.rewrite(|expr: &mut Expr| {
        if let ExprForm::Call { function, arguments } = &mut *expr.form
            && let ExprForm::Reference { name, types } = &*function.form
            && let Some(template) = templates.get(name).filter(|it| it.arity == arguments.len())
        {
            *expr = template.fill(types, arguments.pop(), expr.span);
        }
    });
}

struct Template {
    type_variables: Vec<u32>,
    arity: usize,
    body: Expr,
}

impl Template {
    fn of(function: &Function) -> Option<Template> {
        let (effects, value) = case!(match &function.body {
            Block([effects @ .., Return(value)]) => (effects, value),
            _ => return None,
        });
        let is_effect = |each: &Statement| matches!(*each.form, StatementForm::Evaluate { .. });
        let body = match effects {
            [] => value.clone(),
            _ => Expr::do_(effects.to_vec(), value.clone()),
        };
        let (type_variables, arity) =
            (function.scheme.variables.clone(), function.parameters.len());
        (arity <= 1 && effects.iter().all(is_effect)).then_some(Template {
            type_variables,
            arity,
            body,
        })
    }

    /// A copy of the body that fits one call.
    fn fill(&self, types: &[Type], mut argument: Option<Expr>, span: Span) -> Expr {
        let mut body = self.body.clone();
        body.rewrite(|statement: &mut Statement| statement.span = span);
        body.rewrite(|expr: &mut Expr| {
            expr.span = span;
            match &mut *expr.form {
                ExprForm::Local { .. } if let Some(argument) = argument.take() => *expr = argument,
                ExprForm::Overloaded { type_, .. } => {
                    *type_ = type_.substitute(&self.type_variables, types)
                }
                _ => {}
            }
        });
        body
    }
}
