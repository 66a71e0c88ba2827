use crate::Warnings;
use nanopass::{Diagnostic, Span, pass};
use splc_irs::Author;
use splc_irs::spl::inferred::{Function, Program, Statement, StatementForm};
use splc_irs::spl::{Constructor, MustReturn, Type};

/// How many of the choices on a path an error shows.
const MAX_CHOICES: usize = 5;

/// Checks that a function returns on every path, where the dialect asks for that, or else warns.
///
/// Conditions are not evaluated, so even `while (True)` counts as a loop that may end.
#[pass]
pub(super) fn check_returns(program: &mut Program, warnings: &Warnings) {
    for function in &program.functions {
        let result = result_type(function).constructor();
        let gives_value = !matches!(result, Some(Constructor::Void | Constructor::Invalid));
        let must_return = match program.dialect.rules().must_return {
            MustReturn::Objects => matches!(result, Some(Constructor::Class(_))),
            MustReturn::Values => gives_value,
            MustReturn::All => true,
        };
        let should_return = gives_value && result.is_some() && function.author == Author::User;
        match path_through(&function.body) {
            Some(path) if must_return => {
                program.errors.push(missing_return(function, path, Diagnostic::error).into());
            }
            Some(path) if should_return => {
                warnings.add(missing_return(function, path, Diagnostic::warning));
            }
            _ => {}
        }
    }
}

fn result_type(function: &Function) -> &Type {
    let (mut type_, mut parameters) = (&function.scheme.type_, function.parameters.len());
    while let [taken @ .., result] = type_.parts() {
        (type_, parameters) = (result, parameters.saturating_sub(taken.len()));
        if parameters == 0 {
            break;
        }
    }
    type_
}

/// The choices that steer past a `return`.
type Path = Vec<(Span, &'static str)>;

/// A way to get through `statement` without returning, if there is one.
fn path_through(statement: &Statement) -> Option<Path> {
    let choosing = |span, choice, mut path: Path| {
        path.truncate(MAX_CHOICES - 1);
        path.push((span, choice));
        Some(path)
    };
    match &*statement.form {
        StatementForm::Return { .. } => None,
        StatementForm::Block { statements } => {
            let mut path = Path::new();
            for statement in statements {
                path.extend(path_through(statement)?);
                path.truncate(MAX_CHOICES);
            }
            Some(path)
        }
        StatementForm::If { test, then, otherwise } => {
            match (path_through(then), path_through(otherwise)) {
                (None, None) => None,
                (Some(then), Some(otherwise)) if then.is_empty() && otherwise.is_empty() => {
                    Some(then)
                }
                (_, Some(path)) => choosing(test.span, "when this is false", path),
                (Some(path), None) => choosing(test.span, "when this is true", path),
            }
        }
        StatementForm::While { test, body } => match path_through(body) {
            Some(path) if path.is_empty() => Some(path),
            _ => choosing(test.span, "when this is false, the loop ends", Path::new()),
        },
        _ => Some(Path::new()),
    }
}

fn missing_return(
    function: &Function,
    path: Path,
    report: fn(Span, String) -> Diagnostic,
) -> Diagnostic {
    let message = format!("`{}` does not return on every path", function.name);
    let body = function.body.span;
    let closing_brace = Span { start: body.end.saturating_sub(1), ..body };
    let steps = path.into_iter().chain([(closing_brace, "it gets here without a `return`")]);
    steps.fold(report(function.span, message), |error, (span, remark)| {
        error.with_label(span, remark)
    })
}
