use crate::{Options, Warnings};
use nanopass::{Diagnostic, Node, Span, pass};
use rustc_hash::FxHashMap;
use splc_irs::spl::inferred::{Expr, ExprForm, Program};
use splc_irs::spl::{Constructor, Method, Ordering, Type};

/// Applies `--ordering`. Without it, warns wherever lists or tuples are ordered, as few expect the rule.
#[pass]
pub(super) fn choose_ordering(program: &mut Program, options: &Options, warnings: &Warnings) {
    match options.ordering {
        Some(Ordering::Lexical) => program.dialect = program.dialect.lexical(),
        Some(_) => {}
        None => warn(program, warnings),
    }
}

fn warn(program: &Program, warnings: &Warnings) {
    let schemes: FxHashMap<_, _> =
        program.functions.iter().map(|it| (it.name, &it.scheme)).collect();
    program.walk(|expr: &Expr| {
        let warning = match &*expr.form {
            ExprForm::Overloaded { method, type_, .. } => surprise(*method, type_, expr.span),
            // A polymorphic function orders whatever its callers give it.
            ExprForm::Reference { name, types } if let Some(scheme) = schemes.get(name) => {
                scheme.needs.iter().find_map(|&(method, variable)| {
                    let type_ = Type::variable(variable).substitute(&scheme.variables, types);
                    surprise(method, &type_, expr.span)
                })
            }
            _ => None,
        };
        warning.into_iter().for_each(|warning| warnings.add(warning));
    });
}

fn surprise(method: Method, type_: &Type, span: Span) -> Option<Diagnostic> {
    use Method::*;
    let (things, example) = match (method, type_.constructor()?) {
        (Less | LessOrEqual | Greater | GreaterOrEqual, Constructor::List) => {
            ("lists", r#""ab" < "ac""#)
        }
        (Less | LessOrEqual | Greater | GreaterOrEqual, Constructor::Tuple) => {
            ("tuples", "(1, 2) < (1, 3)")
        }
        _ => return None,
    };
    let message = format!("`{method}` on {things} holds only if it does at every position");
    let advice =
        "`--ordering lexical` gives the usual order, and `--ordering positional` keeps this";
    let warning = Diagnostic::warning(span, message);
    Some(warning.with_note(format!("so `{example}` is `False`")).with_note(advice))
}
