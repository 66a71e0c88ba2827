//! From s-expressions to a file's header and statements.
//!
//! A form of the wrong shape is reported and replaced by something that causes no further errors.

use super::datum::{Datum, DatumKind};
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::Author;
use splc_irs::spiral::Identifier;
use splc_irs::spiral::spiral_source::{Expr, Function, ImportSet, Statement};

/// A program or a module.
pub(super) struct File {
    pub span: Span,
    /// The name in its header, if it is a module.
    pub module: Option<Identifier>,
    pub body: Vec<Statement>,
    /// The modules that it needs, in order of mention.
    pub imports: Vec<Identifier>,
}

pub(super) struct Parser<'a> {
    pub author: Author,
    pub imports: Vec<Identifier>,
    /// How many arms and operands come before this point in the chains that it is part of.
    pub links: usize,
    pub errors: &'a mut Vec<Diagnostic>,
}

/// The file that `datum` is, unless its header is wrong.
pub(super) fn parse(datum: &Datum, author: Author, errors: &mut Vec<Diagnostic>) -> Option<File> {
    let mut parser = Parser { author, imports: Vec::new(), links: 0, errors };
    let (module, body) = match datum.form() {
        Some(("program", body)) => (None, parser.statements(body)),
        Some(("module", [name, body @ ..])) => {
            let name = parser.identifier(name)?;
            (Some(name), body.iter().map(|each| parser.declaration(each)).collect())
        }
        _ => return parser.expected("`(program ...)` or `(module NAME ...)`", datum),
    };
    Some(File { span: datum.span, module, body, imports: parser.imports })
}

impl Parser<'_> {
    fn declaration(&mut self, datum: &Datum) -> Statement {
        match datum.form() {
            Some(("export", names)) => Statement::export(self.identifiers(names)).at(datum.span),
            _ => self.statement(datum),
        }
    }

    pub(super) fn statements(&mut self, data: &[Datum]) -> Vec<Statement> {
        data.iter().map(|datum| self.statement(datum)).collect()
    }

    fn statement(&mut self, datum: &Datum) -> Statement {
        let statement = match datum.form() {
            Some(("import", sets)) => {
                Statement::import(sets.iter().map(|set| self.import_set(set)).collect())
            }
            Some(("fun", parts)) => return self.function(datum, parts),
            Some(("var", parts)) => {
                let (name, value) = self.variable("`(var NAME VALUE)`", datum, parts);
                return Statement::var(name.text, value).at(name.span);
            }
            _ => Statement::evaluate(self.expr(datum)),
        };
        statement.at(datum.span)
    }

    fn function(&mut self, datum: &Datum, parts: &[Datum]) -> Statement {
        let name = name_in(datum, parts);
        let (parameters, body) = match parts {
            [head, list, body @ ..]
                if let (Some(_), Some(parameters)) = (head.identifier(), list.items()) =>
            {
                self.abstraction(parameters, body, datum.span)
            }
            _ => (Vec::new(), self.invalid("`(fun NAME (PARAMETER ...) STATEMENT ...)`", datum)),
        };
        let function = Function::new(name.text, self.author, parameters, body);
        Statement::fun(function.at(name.span)).at(name.span)
    }

    /// The parameters and the body of a function.
    pub(super) fn abstraction(
        &mut self,
        parameters: &[Datum],
        body: &[Datum],
        span: Span,
    ) -> (Vec<Symbol>, Expr) {
        let names: Vec<_> = self.identifiers(parameters).iter().map(|name| name.text).collect();
        let is_sound = names.len() == parameters.len();
        (names, if is_sound { self.body(body, span) } else { Expr::invalid() })
    }

    /// The name and the value in `parts`, which belong to `datum`.
    pub(super) fn variable(
        &mut self,
        shape: &str,
        datum: &Datum,
        parts: &[Datum],
    ) -> (Identifier, Expr) {
        let value = match parts {
            [name, value] if name.identifier().is_some() => self.expr(value),
            _ => self.invalid(shape, datum),
        };
        (name_in(datum, parts), value)
    }

    fn import_set(&mut self, datum: &Datum) -> ImportSet {
        let set = match (datum.identifier(), datum.form()) {
            (Some(module), _) => {
                self.imports.push(Identifier { text: module, span: datum.span });
                Some(ImportSet::all(module))
            }
            (_, Some(("only", [set, names @ ..]))) => {
                Some(ImportSet::only(self.import_set(set), self.identifiers(names)))
            }
            (_, Some(("except", [set, names @ ..]))) => {
                Some(ImportSet::except(self.import_set(set), self.identifiers(names)))
            }
            (_, Some(("prefix", [set, prefix]))) => {
                let set = self.import_set(set);
                self.identifier(prefix).map(|prefix| ImportSet::prefix(set, prefix.text))
            }
            _ => self.expected(
                "a module, `(only SET NAME ...)`, `(except SET NAME ...)` or `(prefix SET TEXT)`",
                datum,
            ),
        };
        set.unwrap_or_else(ImportSet::unreadable).at(datum.span)
    }

    fn identifiers(&mut self, data: &[Datum]) -> Vec<Identifier> {
        data.iter().filter_map(|datum| self.identifier(datum)).collect()
    }

    pub(super) fn identifier(&mut self, datum: &Datum) -> Option<Identifier> {
        let name = datum.identifier().or_else(|| self.expected("a name", datum))?;
        Some(Identifier { text: name, span: datum.span })
    }

    /// Reports that `datum` lacks the `shape`, and gives a stand-in.
    pub(super) fn invalid(&mut self, shape: &str, datum: &Datum) -> Expr {
        self.expected(shape, datum).unwrap_or_else(Expr::invalid).at(datum.span)
    }

    /// Reports that `datum` lacks the `shape`, unless the lexer has objected to a part of it.
    pub(super) fn expected<T>(&mut self, shape: &str, datum: &Datum) -> Option<T> {
        let mut parts = datum.items().unwrap_or_default().iter().chain([datum]);
        if !parts.any(|part| matches!(part.kind, DatumKind::Invalid)) {
            self.errors.push(Diagnostic::error(datum.span, format!("expected {shape}")));
        }
        None
    }
}

/// The name that a definition with these parts is meant to bind, however wrong the rest is.
pub(super) fn name_in(datum: &Datum, parts: &[Datum]) -> Identifier {
    let subject = parts.first().unwrap_or(datum);
    let name =
        subject.items().filter(|_| !parts.is_empty()).and_then(<[_]>::first).unwrap_or(subject);
    Identifier { text: name.identifier().unwrap_or_else(|| "".into()), span: name.span }
}
