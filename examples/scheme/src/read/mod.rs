//! From Scheme text to `source`. Definitions and the derived forms are spelt out on the way.

mod datum;

use crate::Primitive;
use crate::irs::source::{self, Expr, Program};
use datum::{Datum, Kind};
use nanopass::{Diagnostic, FileId, Ir, Span, Symbol, Syntax, build};

type Result<T> = std::result::Result<T, Diagnostic>;

/// Reads a program: any number of definitions and expressions. Every variable must be bound.
pub fn read(text: &str, file: FileId) -> Result<Program> {
    nanopass::with_deep_stack(|| {
        let mut program = Program::new(Expander::default().body(&datum::read_all(text, file)?)?);
        program.inherit_span(Span::new(file, 0..text.len()));
        program.verify().map(|()| program)
    })
}

#[derive(Default)]
struct Expander {
    /// The variables in scope. They hide the keywords and the primitives.
    bound: Vec<Symbol>,
}

/// `(define name rest)`, or `(define (name parameters) rest)`.
struct Definition<'a> {
    name: &'a Datum,
    parameters: Option<&'a [Datum]>,
    rest: &'a [Datum],
}

impl Expander {
    /// Definitions and expressions. They mean what they would in a `letrec`, in this order.
    fn body(&mut self, data: &[Datum]) -> Result<Expr> {
        let definitions: Vec<_> =
            data.iter().map(|datum| self.definition(datum)).collect::<Result<_>>()?;
        let count = definitions.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let names = distinct(definitions.iter().flatten().map(|definition| definition.name))?;
        self.within(&names, |this| {
            let mut bindings = Vec::new();
            for (datum, definition) in data.iter().zip(&definitions).take(count) {
                bindings.push(match *definition {
                    Some(Definition { name, parameters: Some(parameters), rest }) => {
                        (variable(name)?, this.lambda(parameters, rest)?.at(datum.span))
                    }
                    Some(Definition { name, rest, .. }) => (variable(name)?, this.sequence(rest)?),
                    None => (hidden("effect", bindings.len()), this.expr(datum)?),
                });
            }
            let rest = this.sequence(&data[count..])?;
            Ok(if bindings.is_empty() { rest } else { Expr::letrec(bindings, rest) })
        })
    }

    fn definition<'a>(&self, datum: &'a Datum) -> Result<Option<Definition<'a>>> {
        let Some([head, rest @ ..]) = datum.list() else { return Ok(None) };
        match (self.keyword(head), rest) {
            (Some("define"), [subject, rest @ ..])
                if let Some([name, parameters @ ..]) = subject.list() =>
            {
                Ok(Some(Definition { name, parameters: Some(parameters), rest }))
            }
            (Some("define"), [name, _]) => {
                Ok(Some(Definition { name, parameters: None, rest: &rest[1..] }))
            }
            (Some("define"), _) => Err(malformed("define", datum.span)),
            _ => Ok(None),
        }
    }

    fn expr(&mut self, datum: &Datum) -> Result<Expr> {
        let mut expr = match &datum.kind {
            Kind::Symbol(_) if let Some(primitive) = self.keyword(datum).and_then(as_procedure) => {
                primitive
            }
            Kind::Symbol(text) => Expr::variable(text.as_str().into()),
            Kind::List(items) => match items.split_first() {
                Some((head, rest)) => self.form(head, rest, datum.span)?,
                None => {
                    return Err(Diagnostic::error(datum.span, "the empty list is written `'()`"));
                }
            },
            _ => quote(datum),
        };
        expr.inherit_span(datum.span);
        Ok(expr)
    }

    fn form(&mut self, head: &Datum, rest: &[Datum], span: Span) -> Result<Expr> {
        const KEYWORDS: &str =
            "quote if when unless not set! lambda let let* letrec letrec* define";
        Ok(match (self.keyword(head).unwrap_or_default(), rest) {
            ("quote", [datum]) => quote(datum),
            ("if", [test, then, otherwise @ ..]) if otherwise.len() < 2 => {
                Expr::if_(self.expr(test)?, self.expr(then)?, self.sequence(otherwise)?)
            }
            ("when", [test, body @ ..]) => {
                build!(source::If(self.expr(test)?, self.sequence(body)?, Void))
            }
            ("unless", [test, body @ ..]) => {
                build!(source::If(self.expr(test)?, Void, self.sequence(body)?))
            }
            ("cond", clauses) => self.cond(clauses)?,
            ("and", operands) => Expr::and(self.exprs(operands)?),
            ("or", operands) => Expr::or(self.exprs(operands)?),
            ("not", [operand]) => Expr::not(self.expr(operand)?),
            ("begin", body) => self.sequence(body)?,
            ("set!", [name, value]) => Expr::set(variable(name)?, self.expr(value)?),
            ("lambda", [parameters, body @ ..]) if let Some(parameters) = parameters.list() => {
                self.lambda(parameters, body)?
            }
            ("let", [name, bindings, body @ ..]) if name.symbol().is_some() => {
                self.named_let(variable(name)?, bindings, body)?
            }
            ("let", [bindings, body @ ..]) => self.let_(bindings, body)?,
            ("let*", [bindings, body @ ..]) => self.sequential(&pairs(bindings)?, body)?,
            ("letrec" | "letrec*", [bindings, body @ ..]) => self.letrec(bindings, body)?,
            (word, _) if KEYWORDS.split(' ').any(|keyword| keyword == word) => {
                return Err(malformed(word, span));
            }
            ("void", []) => Expr::void(),
            ("list", items) => list(self.exprs(items)?, Expr::null()),
            ("zero?", [operand]) => {
                build!(source::Primitive(Primitive::Equal, [self.expr(operand)?, 0]))
            }
            (word, _) if let Some(operation) = Primitive::from_keyword(word) => {
                primitive(operation, self.exprs(rest)?, span)?
            }
            _ => Expr::apply(self.expr(head)?, self.exprs(rest)?),
        })
    }

    fn cond(&mut self, clauses: &[Datum]) -> Result<Expr> {
        clauses.iter().try_rfold(Expr::void(), |otherwise, clause| match clause.list() {
            Some([test, body @ ..]) if self.keyword(test) == Some("else") => self.sequence(body),
            Some([test]) => Ok(Expr::or(vec![self.expr(test)?, otherwise])),
            Some([test, body @ ..]) => {
                Ok(Expr::if_(self.expr(test)?, self.sequence(body)?, otherwise))
            }
            _ => Err(malformed("cond", clause.span)),
        })
    }

    fn lambda<'a>(
        &mut self,
        parameters: impl IntoIterator<Item = &'a Datum>,
        body: &[Datum],
    ) -> Result<Expr> {
        let parameters = distinct(parameters)?;
        Ok(Expr::lambda(parameters.clone(), self.within(&parameters, |this| this.body(body))?))
    }

    /// No value sees any of the names, so with several that is a call.
    fn let_(&mut self, bindings: &Datum, body: &[Datum]) -> Result<Expr> {
        let bindings = pairs(bindings)?;
        if bindings.len() < 2 {
            return self.sequential(&bindings, body);
        }
        let (names, values): (Vec<_>, Vec<_>) = bindings.into_iter().unzip();
        Ok(Expr::apply(self.lambda(names, body)?, self.exprs(values)?))
    }

    fn named_let(&mut self, name: Symbol, bindings: &Datum, body: &[Datum]) -> Result<Expr> {
        let (names, values): (Vec<_>, Vec<_>) = pairs(bindings)?.into_iter().unzip();
        let turn = self.within(&[name], |this| this.lambda(names, body))?;
        Ok(build!(source::Apply(Letrec([(name, turn)], name), self.exprs(values)?)))
    }

    fn sequential(&mut self, bindings: &[(&Datum, &Datum)], body: &[Datum]) -> Result<Expr> {
        let [(name, value), rest @ ..] = bindings else { return self.body(body) };
        let (name, value) = (variable(name)?, self.expr(value)?);
        Ok(Expr::let_(name, value, self.within(&[name], |this| this.sequential(rest, body))?))
    }

    fn letrec(&mut self, bindings: &Datum, body: &[Datum]) -> Result<Expr> {
        let (names, values): (Vec<_>, Vec<_>) = pairs(bindings)?.into_iter().unzip();
        let names = distinct(names)?;
        self.within(&names, |this| {
            let bindings = names.iter().copied().zip(this.exprs(values)?).collect();
            Ok(Expr::letrec(bindings, this.body(body)?))
        })
    }

    fn sequence(&mut self, data: &[Datum]) -> Result<Expr> {
        let exprs = self.exprs(data)?.into_iter();
        Ok(exprs
            .rev()
            .reduce(|value, effect| Expr::begin(effect, value))
            .unwrap_or_else(Expr::void))
    }

    fn exprs<'a>(&mut self, data: impl IntoIterator<Item = &'a Datum>) -> Result<Vec<Expr>> {
        data.into_iter().map(|datum| self.expr(datum)).collect()
    }

    /// The text of a symbol that no variable hides.
    fn keyword<'a>(&self, datum: &'a Datum) -> Option<&'a str> {
        datum.symbol().filter(|text| !self.bound.iter().any(|name| name == text))
    }

    fn within<T>(&mut self, names: &[Symbol], work: impl FnOnce(&mut Self) -> T) -> T {
        self.bound.extend(names);
        let result = work(self);
        self.bound.truncate(self.bound.len() - names.len());
        result
    }
}

/// `+`, `-` and `*` take any number of operands.
fn primitive(operation: Primitive, mut operands: Vec<Expr>, span: Span) -> Result<Expr> {
    use Primitive::{Add, Multiply, Subtract};
    let (arity, count) = (operation.arity(), operands.len());
    match operation {
        Add | Subtract | Multiply => {
            let start = if count < 2 {
                Expr::integer((operation == Multiply).into())
            } else {
                operands.remove(0)
            };
            Ok(operands
                .into_iter()
                .fold(start, |left, right| Expr::primitive(operation, vec![left, right])))
        }
        _ if count == arity => Ok(Expr::primitive(operation, operands)),
        _ => Err(Diagnostic::error(
            span,
            format!("the number of operands of `{operation}` is {arity}, not {count}"),
        )),
    }
}

/// A primitive as a value.
fn as_procedure(word: &str) -> Option<Expr> {
    let operation = Primitive::from_keyword(word)?;
    let parameters: Vec<_> = (0..operation.arity()).map(|at| hidden("operand", at)).collect();
    Some(build!(source::Lambda(parameters.clone(), Primitive(operation, [..parameters]))))
}

fn quote(datum: &Datum) -> Expr {
    match &datum.kind {
        Kind::Integer(value) => Expr::integer(*value),
        Kind::Real(value) => Expr::real(*value),
        Kind::Boolean(value) => Expr::boolean(*value),
        Kind::Text(text) => Expr::text(text.clone()),
        Kind::Symbol(text) => Expr::quote(text.clone()),
        Kind::List(items) => match &items[..] {
            [items @ .., dot, last] if dot.symbol() == Some(".") => {
                list(items.iter().map(quote).collect(), quote(last))
            }
            items => list(items.iter().map(quote).collect(), Expr::null()),
        },
    }
}

fn list(items: Vec<Expr>, tail: Expr) -> Expr {
    items.into_iter().rfold(tail, |rest, item| Expr::primitive(Primitive::Cons, vec![item, rest]))
}

fn pairs(bindings: &Datum) -> Result<Vec<(&Datum, &Datum)>> {
    let refused =
        |datum: &Datum| Diagnostic::error(datum.span, "bindings are written `((name value) ...)`");
    let pair = |binding| match Datum::list(binding) {
        Some([name, value]) => Ok((name, value)),
        _ => Err(refused(binding)),
    };
    bindings.list().ok_or_else(|| refused(bindings))?.iter().map(pair).collect()
}

fn distinct<'a>(data: impl IntoIterator<Item = &'a Datum>) -> Result<Vec<Symbol>> {
    let mut names = Vec::new();
    for datum in data {
        let name = variable(datum)?;
        if names.contains(&name) {
            return Err(Diagnostic::error(datum.span, format!("`{name}` is bound twice here")));
        }
        names.push(name);
    }
    Ok(names)
}

fn variable(datum: &Datum) -> Result<Symbol> {
    let name = datum.symbol().filter(|&text| text != ".");
    name.map(Symbol::new).ok_or_else(|| Diagnostic::error(datum.span, "expected a variable"))
}

/// A variable that no program can mention.
fn hidden(purpose: &str, number: usize) -> Symbol {
    format!("{purpose} {number}").into()
}

fn malformed(keyword: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("this `{keyword}` is malformed, or cannot stand here"))
}
