use super::notation::count;
use nanopass::{Diagnostic, pass};
use splc_irs::spl::desugared::{Annotation, AnnotationForm, Expr, Function, Program, Statement};
use splc_irs::spl::{Complaint, Constructor, desugared, source};

#[derive(Default)]
struct Desugar {
    errors: Vec<Complaint>,
}

/// Fills in what the source may leave out, and shares each signature out over its parameters.
#[pass(source => desugared)]
impl Desugar {
    fn program(&mut self, program: source::Program) -> Program {
        let mut program = self.default_program(program);
        program.errors.append(&mut self.errors);
        program
    }

    fn function(&mut self, mut function: source::Function) -> Function {
        if let Some(signature) = function.signature.take() {
            let (span, wanted) = (signature.span, function.parameters.len());
            let mut parts = uncurry(signature, wanted).unwrap_or_else(|given| {
                let (name, wanted_text) = (function.name, count(wanted, "parameter"));
                let message = format!("`{name}` has {wanted_text}, but its signature has {given}");
                self.errors.push(Diagnostic::error(span, message).into());
                vec![Annotation::constructed(Constructor::Invalid, Vec::new()); wanted + 1]
            });
            function.result = parts.pop();
            for (parameter, part) in function.parameters.iter_mut().zip(parts) {
                parameter.annotation = Some(part);
            }
        }
        self.default_function(function)
    }

    fn on_if(test: Expr, then: Statement, otherwise: Option<Statement>) -> Statement {
        let otherwise = otherwise.unwrap_or_else(|| Statement::block(Vec::new()));
        Statement::if_(test, enclose(then), enclose(otherwise))
    }

    fn on_while(test: Expr, body: Statement) -> Statement {
        Statement::while_(test, enclose(body))
    }

    fn on_return(value: Option<Expr>) -> Statement {
        Statement::return_(value.unwrap_or_else(Expr::unit))
    }

    fn on_list(items: Vec<Expr>) -> Expr {
        if items.is_empty() { Expr::nil() } else { Expr::cons(items, Expr::nil()) }
    }
}

/// The types of `wanted` parameters and of the result, or else how many parameters there are.
/// `a -> b -> c` will do for one parameter or for two.
fn uncurry(mut signature: Annotation, wanted: usize) -> Result<Vec<Annotation>, usize> {
    let mut found = Vec::new();
    loop {
        let AnnotationForm::Constructed { constructor: Constructor::Function, mut parts } =
            *signature.form
        else {
            return Err(found.len());
        };
        let (given, missing) = (parts.len().saturating_sub(1), wanted - found.len());
        if (given == 0) != (missing == 0) {
            return Err(found.len() + given);
        }
        let mut rest = parts.split_off(given.min(missing));
        found.append(&mut parts);
        signature = match rest.len() {
            1 => rest.remove(0),
            _ => Annotation::constructed(Constructor::Function, rest).at(signature.span),
        };
        if found.len() == wanted {
            found.push(signature);
            return Ok(found);
        }
    }
}

/// Gives a lone declaration a scope of its own.
fn enclose(statement: Statement) -> Statement {
    match *statement.form {
        desugared::StatementForm::Declare { .. } => Statement::block(vec![statement]),
        _ => statement,
    }
}
