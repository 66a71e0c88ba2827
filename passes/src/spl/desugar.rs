use super::support::notation::count;
use nanopass::{Diagnostic, Symbol, pass, translate};

use splc_irs::spl::desugared::{
    Annotation, AnnotationForm, Expr, Function, Global, Parameter, Statement,
};
use splc_irs::spl::{Complaint, Constructor, Infix, Prefix, Rules, desugared, source};

/// Fills in what the source may leave out, and shares each signature out over its parameters.
#[pass]
pub(super) fn desugar(program: source::Program) -> desugared::Program {
    let mut desugarer = Desugarer { rules: program.dialect.rules(), errors: Vec::new() };
    let mut program = desugarer.program(program);
    program.errors.append(&mut desugarer.errors);
    program
}

struct Desugarer {
    rules: &'static Rules,
    errors: Vec<Complaint>,
}

#[translate(source => desugared, drops(signature))]
impl Desugarer {
    fn function(&mut self, mut function: source::Function) -> Function {
        if let Some(signature) = function.signature.take() {
            let (span, wanted) = (signature.span, function.parameters.len());
            let mut parts =
                uncurry(signature, wanted, self.rules.is_curried).unwrap_or_else(|given| {
                    let (name, wanted_text) = (function.name, count(wanted, "parameter"));
                    let message =
                        format!("`{name}` has {wanted_text}, but its signature has {given}");
                    self.errors.push(Diagnostic::error(span, message).into());
                    vec![Annotation::constructed(Constructor::Invalid, Vec::new()); wanted + 1]
                });
            function.result = parts.pop();
            for (parameter, part) in function.parameters.iter_mut().zip(parts) {
                parameter.annotation = Some(part);
            }
        }
        if self.rules.passes_unit && function.parameters.is_empty() {
            let unit = Annotation::constructed(Constructor::Void, Vec::new()).at(function.span);
            function.parameters.push(Parameter::new("$unit".into(), Some(unit)));
        }
        self.default_function(function)
    }

    fn on_global(name: Symbol, annotation: Option<Annotation>, value: Option<Expr>) -> Global {
        Global::new(name, annotation, value.unwrap_or_else(Expr::zero))
    }

    fn on_declare(
        &mut self,
        name: Symbol,
        annotation: Option<Annotation>,
        value: Option<Expr>,
    ) -> Statement {
        let value = match (value, annotation.as_ref().map(|annotation| &*annotation.form)) {
            (Some(value), _) => value,
            _ if !self.rules.has_pointers => return Statement::reserve(name, annotation),
            (
                _,
                Some(&AnnotationForm::Constructed {
                    constructor: Constructor::Class(class), ..
                }),
            ) => Expr::construct(class, Vec::new()),
            _ => Expr::zero(),
        };
        Statement::declare(name, annotation, value)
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

    fn on_call(&mut self, function: Expr, mut arguments: Vec<Expr>) -> Expr {
        if self.rules.passes_unit && arguments.is_empty() {
            arguments.push(Expr::unit());
        }
        Expr::call(function, arguments)
    }

    fn on_subscript(pointer: Expr, index: Expr) -> Expr {
        Expr::unary(Prefix::Dereference, Expr::binary(Infix::Advance, pointer, index))
    }

    fn on_list(items: Vec<Expr>) -> Expr {
        if items.is_empty() { Expr::nil() } else { Expr::cons(items, Expr::nil()) }
    }
}

/// The types of `wanted` parameters and of the result, or else how many parameters there are.
/// With currying, `a -> b -> c` will do for one parameter or for two.
fn uncurry(
    mut signature: Annotation,
    wanted: usize,
    is_curried: bool,
) -> Result<Vec<Annotation>, usize> {
    let mut found = Vec::new();
    loop {
        let AnnotationForm::Constructed { constructor: Constructor::Function, mut parts } =
            *signature.form
        else {
            return Err(found.len());
        };
        let (given, missing) = (parts.len().saturating_sub(1), wanted - found.len());
        if (given == 0) != (missing == 0) || !is_curried && given != missing {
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
