//! From s-expressions to expressions.

use super::datum::{Datum, DatumKind};
use super::literals::Literal;
use super::parser::{Parser, name_in};
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::Author;
use splc_irs::dynamic::{Bytes, Double, Primitive};
use splc_irs::spiral::spiral_source::Expr;
use splc_irs::spiral::{EXTERN_MODULE, Identifier};

/// The arms of a `cond` and the operands of `and` and `or` will nest, so they need a limit too.
const MAX_LINKS: usize = 125_000;

impl Parser<'_> {
    pub(super) fn expr(&mut self, datum: &Datum) -> Expr {
        let expr = match &datum.kind {
            DatumKind::Identifier(name) => Expr::variable(*name),
            DatumKind::Literal(Literal::Integer(value)) => Expr::integer(*value),
            DatumKind::Literal(Literal::Double(value)) => Expr::double(Double(*value)),
            DatumKind::Literal(Literal::String(bytes)) => Expr::text(Bytes(bytes.clone())),
            DatumKind::Invalid => Expr::invalid(),
            DatumKind::List(items) => match items.split_first() {
                None => Expr::empty(),
                Some((head, parts)) => self
                    .form(head, parts, datum.span)
                    .unwrap_or_else(|shape| self.invalid(shape, datum)),
            },
        };
        expr.at(datum.span)
    }

    /// A list of statements as an expression. `span` is that of the form that they are in.
    pub(super) fn body(&mut self, statements: &[Datum], span: Span) -> Expr {
        match statements {
            [only] if !matches!(only.form(), Some(("fun" | "var" | "import", _))) => {
                self.expr(only)
            }
            _ => Expr::begin(self.statements(statements)).at(span),
        }
    }

    /// A special form or a call, or else the shape that it should have had.
    fn form(&mut self, head: &Datum, parts: &[Datum], span: Span) -> Result<Expr, &'static str> {
        Ok(match (head.identifier().map_or("", Symbol::as_str), parts) {
            ("if", [test, then, otherwise]) => {
                Expr::if_(self.expr(test), self.expr(then), self.expr(otherwise))
            }
            ("if", [_, _]) => return Err("`(if TEST THEN ELSE)`; without an ELSE, write `when`"),
            ("if", _) => return Err("`(if TEST THEN ELSE)`"),
            ("cond", arms) => Expr::cond(self.chain(arms, Self::arm)),
            ("when", [test, body @ ..]) => Expr::when(self.expr(test), self.body(body, span)),
            ("when", _) => return Err("`(when TEST STATEMENT ...)`"),
            ("unless", [test, body @ ..]) => Expr::unless(self.expr(test), self.body(body, span)),
            ("unless", _) => return Err("`(unless TEST STATEMENT ...)`"),
            ("and", operands) => Expr::and(self.chain(operands, Self::expr)),
            ("or", operands) => Expr::or(self.chain(operands, Self::expr)),
            ("begin", body) => Expr::begin(self.statements(body)),
            ("do", [variables, exit, body @ ..]) if let Some(variables) = lists(variables) => {
                let variables = variables.iter().map(|each| self.loop_variable(each)).collect();
                let (until, result) = self.arm(exit);
                Expr::do_(variables, until, result, self.body(body, span))
            }
            ("do", _) => {
                return Err("`(do ((NAME FIRST NEXT) ...) (TEST STATEMENT ...) STATEMENT ...)`");
            }
            ("let", [variables, body @ ..]) if let Some(variables) = lists(variables) => {
                let variables = variables.iter().map(|each| self.let_variable(each)).collect();
                Expr::let_(variables, self.body(body, span))
            }
            ("let", _) => return Err("`(let ((NAME VALUE) ...) STATEMENT ...)`"),
            ("lambda", [parameters, body @ ..]) if let Some(parameters) = parameters.items() => {
                let (parameters, body) = self.abstraction(parameters, body, span);
                Expr::lambda(parameters, body)
            }
            ("lambda", _) => return Err("`(lambda (PARAMETER ...) STATEMENT ...)`"),
            ("extern", [name, arguments @ ..]) if let Some(text) = name.identifier() => {
                self.imports.push(Identifier { text: EXTERN_MODULE.into(), span: head.span });
                Expr::extern_(Identifier { text, span: name.span }, self.exprs(arguments))
            }
            ("extern", _) => return Err("`(extern NAME ARGUMENT ...)`"),
            (word, operands) if self.author == Author::Library && word.starts_with('%') => {
                let primitive = Primitive::from_keyword(&word[1..]);
                let primitive = primitive.filter(|primitive| primitive.takes(operands.len()));
                Expr::primitive(
                    primitive.ok_or("a primitive and its operands")?,
                    self.exprs(operands),
                )
            }
            (_, arguments) => Expr::call(self.expr(head), self.exprs(arguments)),
        })
    }

    fn exprs(&mut self, data: &[Datum]) -> Vec<Expr> {
        data.iter().map(|datum| self.expr(datum)).collect()
    }

    /// A test and its statements, in a `cond` or as the exit of a `do`.
    fn arm(&mut self, datum: &Datum) -> (Expr, Expr) {
        match datum.items() {
            Some([test, body @ ..]) => (self.expr(test), self.body(body, datum.span)),
            _ => (self.invalid("`(TEST STATEMENT ...)`", datum), Expr::invalid()),
        }
    }

    fn let_variable(&mut self, datum: &Datum) -> (Symbol, Expr) {
        let (name, value) =
            self.variable("`(NAME VALUE)`", datum, datum.items().unwrap_or_default());
        (name.text, value)
    }

    fn loop_variable(&mut self, datum: &Datum) -> (Symbol, Expr, Expr) {
        match datum.items().unwrap_or_default() {
            [name, first, next] if let Some(name) = name.identifier() => {
                (name, self.expr(first), self.expr(next))
            }
            parts => {
                let first = self.invalid("`(NAME FIRST NEXT)`", datum);
                (name_in(datum, parts).text, first, Expr::invalid())
            }
        }
    }

    fn chain<T>(&mut self, links: &[Datum], parse: fn(&mut Self, &Datum) -> T) -> Vec<T> {
        let outer = self.links;
        let room = MAX_LINKS - outer;
        if let Some(surplus) = links.get(room) {
            let note = format!("the limit is {MAX_LINKS} arms or operands");
            self.errors
                .push(Diagnostic::error(surplus.span, "this chain is too long").with_note(note));
        }
        let parsed = links.iter().take(room).map(|link| {
            self.links += 1;
            parse(self, link)
        });
        let parsed = parsed.collect();
        self.links = outer;
        parsed
    }
}

/// The items of `datum`, if it is a list of lists.
fn lists(datum: &Datum) -> Option<&[Datum]> {
    datum.items().filter(|items| items.iter().all(|item| item.items().is_some()))
}
