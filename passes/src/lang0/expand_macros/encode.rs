//! From code to the trees that macros see.
//!
//! A tree has three fields, as in `stdlib/lang0/macrolib.l0`: its kind, the list of its parts, and
//! a mark. That of an expression is an index into [`Stage::origins`], or -1 if a macro made it.

use super::stage::Stage;
use nanopass::{Ending, Span, Symbol};
use splc_irs::dynamic::{Kind, Value};
use splc_irs::lang0::TRUTH;
use splc_irs::lang0::expanded::{Expr, ExprForm, Identifier};
use splc_irs::lang0::expanded::{Statement, StatementForm};

type Encoded = Result<Value, Ending>;

impl Stage {
    /// The tree of `expr`.
    pub(super) fn encode(&mut self, expr: &Expr) -> Encoded {
        let (kind, parts) = match &*expr.form {
            ExprForm::Number { value } => ("number", vec![Value::Integer(*value)]),
            ExprForm::Text { text } => {
                ("string", vec![self.interpreter.string(text.clone().into())?])
            }
            ExprForm::Quote { name } => ("symbol", vec![self.symbol(*name)?]),
            ExprForm::Nil => ("nil", vec![Value::FALSE]),
            ExprForm::Variable { name } => ("var", vec![self.symbol(*name)?]),
            ExprForm::Call { function, arguments } => {
                ("apply", vec![self.encode(function)?, self.each(arguments, Self::encode)?])
            }
            ExprForm::Operate { operator, left, right } => {
                ("apply2", vec![self.symbol(*operator)?, self.encode(left)?, self.encode(right)?])
            }
            ExprForm::Lambda { parameters, body } => {
                return self.lambda(parameters, body, expr.span);
            }
            ExprForm::Block { items } => ("seq", vec![self.each(items, Self::encode)?]),
            ExprForm::If { test, then, otherwise } => {
                ("if3", vec![self.encode(test)?, self.encode(then)?, self.encode(otherwise)?])
            }
            ExprForm::IfThen { test, then } => {
                ("if2", vec![self.encode(test)?, self.encode(then)?])
            }
            ExprForm::Let { bindings, body } => {
                ("let", vec![self.each(bindings, Self::binding)?, self.encode(body)?])
            }
            ExprForm::List { items } => ("mklist", vec![self.each(items, Self::encode)?]),
            ExprForm::Lift { statement } => ("toplift", vec![self.statement(statement)?]),
            // This comes of a quasiquote in an argument, which a macro can only pass on.
            ExprForm::BuiltinList { items } => ("$list", vec![self.each(items, Self::encode)?]),
            ExprForm::Primitive { .. } | ExprForm::Invalid { .. } => return Err(invalid()),
        };
        self.expression(kind, parts, expr.span)
    }

    fn statement(&mut self, statement: &Statement) -> Encoded {
        let (kind, parts) = match &*statement.form {
            StatementForm::Define { name, value } => {
                ("define", vec![self.identifier(name)?, self.encode(value)?])
            }
            StatementForm::Macro { name, parameters, body } => (
                "defmacro",
                vec![self.identifier(name)?, self.lambda(parameters, body, statement.span)?],
            ),
            StatementForm::Evaluate { value } => ("expr", vec![self.encode(value)?]),
            StatementForm::Builtin { .. } | StatementForm::Error { .. } => return Err(invalid()),
        };
        let mark = self.symbol("statement".into())?;
        self.tree(kind, parts, mark)
    }

    fn lambda(&mut self, parameters: &[Identifier], body: &Expr, span: Span) -> Encoded {
        let parts = vec![self.each(parameters, Self::identifier)?, self.encode(body)?];
        self.expression("lambda", parts, span)
    }

    fn binding(&mut self, (name, value): &(Identifier, Expr)) -> Encoded {
        let parts = vec![self.identifier(name)?, self.encode(value)?];
        let mark = self.symbol("letpair".into())?;
        self.tree("letpair", parts, mark)
    }

    fn identifier(&mut self, identifier: &Identifier) -> Encoded {
        self.symbol(identifier.text())
    }

    fn symbol(&mut self, name: Symbol) -> Encoded {
        if name == TRUTH { Ok(Value::Boolean(true)) } else { self.interpreter.symbol(name) }
    }

    fn expression(&mut self, kind: &str, parts: Vec<Value>, span: Span) -> Encoded {
        self.origins.push(span);
        self.tree(kind, parts, Value::Integer(self.origins.len() as i32 - 1))
    }

    fn tree(&mut self, kind: &str, parts: Vec<Value>, mark: Value) -> Encoded {
        let fields = vec![self.symbol(kind.into())?, self.list(parts)?, mark];
        self.interpreter.record(Kind::Tree, fields)
    }

    fn each<T>(&mut self, items: &[T], encode: fn(&mut Self, &T) -> Encoded) -> Encoded {
        let items = items.iter().map(|item| encode(self, item)).collect::<Result<_, _>>()?;
        self.list(items)
    }

    fn list(&mut self, items: Vec<Value>) -> Encoded {
        let prepend = |rest, item| self.interpreter.record(Kind::Pair, vec![item, rest]);
        items.into_iter().try_rfold(Value::FALSE, prepend)
    }
}

/// Code with an error in it has no tree.
fn invalid() -> Ending {
    Ending::Fault(crate::lang0::resolve_scopes::INVALID_CODE.to_owned())
}
