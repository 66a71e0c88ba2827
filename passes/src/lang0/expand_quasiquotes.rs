use from::{ExprForm, IdentifierForm, StatementForm};
use nanopass::{Diagnostic, Span, Syntax, pass};
use splc_irs::lang0::{builtin_name, plain as from, unquoted as to};
use to::{Expr, Identifier, Statement};

#[derive(Default)]
struct ExpandQuasiquotes {
    errors: Vec<Diagnostic>,
}

/// Replaces each quasiquote by the calls of `macrolib` that build its tree.
#[pass(from => to)]
impl ExpandQuasiquotes {
    fn on_program(&mut self, mut statements: Vec<Statement>) -> to::Program {
        statements.extend(self.errors.drain(..).map(|error| Statement::error(error.into())));
        to::Program::new(statements)
    }

    fn on_quasiquote(&mut self, quoted: from::Expr) -> Expr {
        match *quoted.form {
            // Anywhere else, the constructor that gets the tree checks it.
            ExprForm::Unquote { value } => builtin("expression", [self.expr(value)]),
            _ => self.quote(quoted),
        }
    }

    fn on_computed(&mut self, span: Span) -> Identifier {
        self.on_misplaced_unquote(span);
        Identifier::word(format!("\\{}", span.start).into())
    }

    #[rule(Unquote(_) | ComputedVariable(_) | ComputedQuote(_))]
    fn on_misplaced_unquote(&mut self, span: Span) -> Expr {
        let error = Diagnostic::error(span, "this unquote is not directly inside a quasiquote");
        self.errors.push(error.with_note("a quasiquote is code between backquotes"));
        Expr::invalid(Vec::new())
    }

    /// The code that builds the tree of `expr`.
    fn quote(&mut self, expr: from::Expr) -> Expr {
        let mut code = match *expr.form {
            ExprForm::Number { value } => make("const", [Expr::number(value)]),
            ExprForm::Text { text } => make("const", [Expr::text(text)]),
            ExprForm::Quote { name } => make("const", [Expr::quote(name)]),
            ExprForm::Nil => make("const", [Expr::nil()]),
            ExprForm::Variable { name } => make("var", [Expr::quote(name)]),
            ExprForm::Call { function, arguments } => {
                make("apply", [self.quote(function), self.quote_all(arguments)])
            }
            ExprForm::Operate { operator, left, right } => {
                make("apply2", [Expr::quote(operator), self.quote(left), self.quote(right)])
            }
            ExprForm::Lambda { parameters, body } => self.quote_lambda(parameters, body),
            ExprForm::Block { items } => make("seq", [self.quote_all(items)]),
            ExprForm::If { test, then, otherwise } => {
                make("if3", [self.quote(test), self.quote(then), self.quote(otherwise)])
            }
            ExprForm::IfThen { test, then } => make("if2", [self.quote(test), self.quote(then)]),
            ExprForm::Let { bindings, body } => {
                let pair = |(name, it)| make("letpair", [self.quote_name(name), self.quote(it)]);
                let pairs = Expr::builtin_list(bindings.into_iter().map(pair).collect());
                make("let", [pairs, self.quote(body)])
            }
            ExprForm::List { items } => make("mklist", [self.quote_all(items)]),
            ExprForm::Lift { statement } => make("toplift", [self.quote_statement(statement)]),
            ExprForm::Unquote { value } => self.expr(value),
            ExprForm::ComputedVariable { value } => make("var", [self.expr(value)]),
            ExprForm::ComputedQuote { value } => {
                make("const", [builtin("name", [self.expr(value)])])
            }
            ExprForm::Quasiquote { .. } => {
                self.unquotable(expr.span, "a quasiquote cannot stand directly inside another")
            }
            ExprForm::Primitive { .. } => self.unquotable(expr.span, "a primitive has no tree"),
            ExprForm::Invalid { names } => Expr::invalid(names),
        };
        code.inherit_span(expr.span);
        code
    }

    fn quote_statement(&mut self, statement: from::Statement) -> Expr {
        match *statement.form {
            StatementForm::Define { name, value } => {
                make("define", [self.quote_name(name), self.quote(value)])
            }
            StatementForm::Macro { name, parameters, body } => {
                make("defmacro", [self.quote_name(name), self.quote_lambda(parameters, body)])
            }
            StatementForm::Evaluate { value } => make("expr", [self.quote(value)]),
            StatementForm::Builtin { .. } | StatementForm::Error { .. } => {
                self.unquotable(statement.span, "this statement has no tree")
            }
        }
    }

    fn quote_lambda(&mut self, parameters: Vec<from::Identifier>, body: from::Expr) -> Expr {
        let names = parameters.into_iter().map(|name| self.quote_name(name)).collect();
        make("lambda", [Expr::builtin_list(names), self.quote(body)])
    }

    fn quote_name(&mut self, name: from::Identifier) -> Expr {
        match *name.form {
            IdentifierForm::Word { text } => Expr::quote(text),
            IdentifierForm::Computed { value } => self.expr(value),
        }
    }

    fn quote_all(&mut self, exprs: Vec<from::Expr>) -> Expr {
        Expr::builtin_list(exprs.into_iter().map(|expr| self.quote(expr)).collect())
    }

    fn unquotable(&mut self, span: Span, message: &str) -> Expr {
        self.errors.push(Diagnostic::error(span, message));
        Expr::invalid(Vec::new())
    }
}

fn make<const N: usize>(kind: &str, parts: [Expr; N]) -> Expr {
    builtin(&format!("macrolib.make_{kind}"), parts)
}

fn builtin<const N: usize>(name: &str, arguments: [Expr; N]) -> Expr {
    Expr::call(Expr::variable(builtin_name(name.into())), arguments.into())
}
