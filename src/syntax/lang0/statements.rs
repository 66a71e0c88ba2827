//! Statements, and the names that they and expressions bind.

use super::lexer::Token;
use super::parser::Parser;
use crate::syntax::parsing::Parsed;
use nanopass::{Diagnostic, Diagnostics, Symbol};
use splc_irs::lang0::source::{Expr, Identifier, IdentifierForm, Statement, StatementForm};

impl Parser<'_> {
    /// Reads the whole text. Errors are left in `self.errors`, unless the parser has to give up.
    pub(super) fn file(&mut self) -> Result<Vec<Statement>, Diagnostics> {
        let mut statements = Vec::new();
        while self.token() != Token::End {
            let (keyword, (second, span)) = (self.token(), self.peek(1));
            let name = Identifier::word(self.text_at(span).into()).at(span);
            let statement = self.recovering(Self::top_statement).unwrap_or_else(|names| {
                match (keyword, second, Expr::invalid(names)) {
                    (Token::Macro, Token::Name, body) => Statement::macro_(name, Vec::new(), body),
                    (Token::Define | Token::Function, Token::Name, value) => {
                        Statement::define(name, value)
                    }
                    (.., value) => Statement::evaluate(value),
                }
            });
            statements.push(if self.is_library { builtin(statement) } else { statement });
        }
        self.errors.sort_by_key(Diagnostic::span);
        if self.has_given_up { Err(Diagnostics(self.errors.clone())) } else { Ok(statements) }
    }

    fn top_statement(&mut self) -> Parsed<Statement> {
        if self.token() == Token::Name && self.second() == Token::Becomes {
            let message = format!("a definition is written `define {} = ...`", self.text());
            return self.fail(Diagnostic::error(self.span(), message));
        }
        let statement = self.statement()?;
        self.eat(Token::Semicolon);
        Ok(statement)
    }

    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        let (keyword, start) = (self.token(), self.span());
        if !matches!(keyword, Token::Define | Token::Function | Token::Macro) {
            return Ok(Statement::evaluate(self.expression()?).at(self.since(start)));
        }
        self.advance();
        let name = self.identifier()?;
        let statement = match keyword {
            Token::Function => Statement::function(name, self.parameters()?, self.expression()?),
            Token::Macro => Statement::macro_(name, self.parameters()?, self.expression()?),
            _ => {
                self.expect(Token::Becomes, "`=`")?;
                Statement::define(name, self.expression()?)
            }
        };
        Ok(statement.at(self.since(start)))
    }

    pub(super) fn parameters(&mut self) -> Parsed<Vec<Identifier>> {
        if self.token() != Token::OpenParenthesis {
            return self.fail(self.expected("`(`"));
        }
        self.bracketed(Some(Token::Comma), Self::identifier, None)
    }

    pub(super) fn identifier(&mut self) -> Parsed<Identifier> {
        let start = self.span();
        let identifier = match self.token() {
            Token::Backslash => Identifier::computed(self.unquoted()?),
            _ => Identifier::word(self.name()?),
        };
        Ok(identifier.at(self.since(start)))
    }

    pub(super) fn name(&mut self) -> Parsed<Symbol> {
        let text = self.text();
        if self.token() != Token::Name {
            let error = self.expected("a name");
            let is_keyword = text.starts_with(char::is_alphabetic);
            return self.fail(if is_keyword {
                error.with_remark("this is reserved")
            } else {
                error
            });
        }
        let is_valid = text.is_ascii() && text.starts_with(char::is_alphabetic) || self.is_library;
        if !is_valid && self.misspelt.insert(text) {
            let message = "a name is an ASCII letter, and then such letters, digits and `_`";
            self.errors.push(Diagnostic::error(self.span(), message));
        }
        self.advance();
        Ok(text.into())
    }
}

/// A function of the library as a builtin.
fn builtin(statement: Statement) -> Statement {
    match *statement.form {
        StatementForm::Function { name, parameters, body } => match *name.form {
            IdentifierForm::Word { text } => {
                Statement::builtin(text, Expr::lambda(parameters, body)).at(statement.span)
            }
            IdentifierForm::Computed { value } => Statement::evaluate(value),
        },
        _ => statement,
    }
}
