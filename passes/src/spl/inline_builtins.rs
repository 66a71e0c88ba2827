use nanopass::{Span, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::spl::Type;
use splc_irs::spl::returning::*;

/// Replaces a direct call of a builtin such as `print` or `isEmpty` by the builtin's body.
///
/// Later passes then see what is printed, and a fault is put down to the user's line. This takes the
/// builtins that only evaluate expressions, which begin with their one parameter.
#[pass]
pub fn inline_builtins(program: &mut Program) {
    let builtins: Vec<Symbol> = program.dialect.builtins().map(|(_, library)| library).collect();
    let functions = program.functions.iter().filter(|function| builtins.contains(&function.name));
    let templates = functions.filter_map(|function| Some((function.name, Template::of(function)?)));
    Inliner(templates.collect()).visit_program(program);
}

struct Template {
    type_variables: Vec<u32>,
    arity: usize,
    body: Expr,
}

impl Template {
    fn of(function: &Function) -> Option<Template> {
        let StatementForm::Block { statements } = &*function.body.form else { return None };
        let (last, effects) = statements.split_last()?;
        let StatementForm::Return { value } = &*last.form else { return None };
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
}

struct Inliner(FxHashMap<Symbol, Template>);

impl VisitMut for Inliner {
    fn visit_expr(&mut self, expr: &mut Expr) {
        walk_expr_mut(self, expr);
        if let ExprForm::Call { function, arguments } = &mut *expr.form
            && let ExprForm::Reference { name, types } = &*function.form
            && let Some(template) = self.0.get(name)
            && template.arity == arguments.len()
        {
            let mut body = template.body.clone();
            Filler { template, types, argument: arguments.pop(), span: expr.span }
                .visit_expr(&mut body);
            *expr = body;
        }
    }
}

/// Fits a copy of a template's body to one call.
struct Filler<'a> {
    template: &'a Template,
    types: &'a [Type],
    argument: Option<Expr>,
    span: Span,
}

impl VisitMut for Filler<'_> {
    fn visit_statement(&mut self, statement: &mut Statement) {
        statement.span = self.span;
        walk_statement_mut(self, statement);
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        expr.span = self.span;
        walk_expr_mut(self, expr);
        match &mut *expr.form {
            ExprForm::Local { .. } if let Some(argument) = self.argument.take() => *expr = argument,
            ExprForm::Overloaded { type_, .. } => {
                *type_ = type_.substitute(&self.template.type_variables, self.types);
            }
            _ => {}
        }
    }
}
