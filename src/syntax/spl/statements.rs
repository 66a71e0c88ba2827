//! Statements, and recovery from an error in one.

use super::grammar::Style;
use super::lexer::Token;
use super::parser::{LONGEST_GUESS, Parsed, Parser, Reported};
use nanopass::{Diagnostic, nearest};
use splc_irs::spl::source::{Expr, ExprForm, Statement, StatementForm};

impl Parser<'_> {
    /// `'{' Stmt* '}'`. A statement with an error is left out.
    pub(super) fn block(&mut self) -> Parsed<Statement> {
        let start = self.span();
        self.expect(Token::OpenBrace, "`{`")?;
        self.nested(|this| {
            let mut statements = Vec::new();
            while !matches!(this.token(), Token::CloseBrace | Token::End) && !this.at_function() {
                match this.statement() {
                    Ok(statement) => {
                        this.check_position(&statement, statements.last());
                        statements.push(statement);
                    }
                    Err(Reported) => this.skip_statement(),
                }
            }
            // If it is missing, the function that follows can still be read.
            let _ = this.close(Token::CloseBrace, "`}`", start);
            Ok(Statement::block(statements).at(this.since(start)))
        })
    }

    fn check_position(&mut self, statement: &Statement, previous: Option<&Statement>) {
        let declares =
            |statement: &Statement| matches!(*statement.form, StatementForm::Declare { .. });
        if self.grammar.style == Style::Blocks
            && declares(statement)
            && !previous.is_none_or(declares)
        {
            self.report(Diagnostic::error(
                statement.span,
                "declarations must come first in a block",
            ));
        }
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let start = self.span();
        let statement = match self.token() {
            Token::OpenBrace => self.block()?,
            Token::If => {
                let (test, then) = (self.condition()?, self.branch()?);
                Statement::if_(
                    test,
                    then,
                    self.eat(Token::Else).then(|| self.branch()).transpose()?,
                )
            }
            Token::While => Statement::while_(self.condition()?, self.branch()?),
            Token::Return => {
                self.advance();
                let has_value = !matches!(self.token(), Token::Semicolon | Token::CloseBrace);
                let value = has_value.then(|| self.expression()).transpose()?;
                self.semicolon()?;
                Statement::return_(value)
            }
            Token::Skip => {
                self.advance();
                self.semicolon()?;
                Statement::block(Vec::new())
            }
            Token::Delete => {
                self.advance();
                let pointer = self.expression()?;
                self.semicolon()?;
                Statement::delete(pointer)
            }
            Token::Name if let Some(length) = self.header_of_for() => {
                self.report(Diagnostic::error(start, "there is no `for`; write a `while` loop"));
                (0..length).for_each(|_| _ = self.advance());
                return Err(Reported);
            }
            _ if self.at_declaration() => {
                let (name, span, annotation) = self.variable_header()?;
                return Ok(Statement::declare(name, annotation, self.initialiser()?).at(span));
            }
            Token::Else | Token::Semicolon => return self.unexpected("a statement"),
            _ => self.assignment_or_call()?,
        };
        Ok(statement.at(self.since(start)))
    }

    /// How many tokens there are in the `for (...; ...)` that starts here, if one does.
    fn header_of_for(&self) -> Option<usize> {
        let (mut depth, mut has_semicolon) = (0, false);
        let header = (self.text() == "for").then(|| self.ahead().skip(1).take(LONGEST_GUESS))?;
        let last = header.map(|(token, _)| token).position(|token| {
            depth += i32::from(token == Token::OpenParenthesis);
            depth -= i32::from(token == Token::CloseParenthesis);
            has_semicolon |= token == Token::Semicolon && depth > 0;
            depth <= 0
        })?;
        has_semicolon.then_some(last + 2)
    }

    fn branch(&mut self) -> Parsed<Statement> {
        match self.grammar.style {
            Style::Blocks => self.block(),
            _ => self.chained(Self::statement),
        }
    }

    /// A keyword, and the test in parentheses after it.
    fn condition(&mut self) -> Parsed<Expr> {
        self.advance();
        let opening = self.span();
        self.expect(Token::OpenParenthesis, "`(` and a condition")?;
        let test = self.expression()?;
        if self.token() == Token::Becomes {
            return self.fail(self.expected("`)`").with_remark("to compare, write `==`"));
        }
        self.close(Token::CloseParenthesis, "`)`", opening)?;
        Ok(test)
    }

    fn assignment_or_call(&mut self) -> Parsed<Statement> {
        let (first_word, start) = (self.text(), self.span());
        let expr = self.expression()?;
        let statement = match *expr.form {
            _ if self.eat(Token::Becomes) => Statement::assign(expr, self.expression()?),
            _ if self.token() != Token::Semicolon
                && let Some(keyword) = misspelt_keyword(first_word) =>
            {
                return self.fail(
                    self.expected("`;`").with_label(start, format!("did you mean `{keyword}`?")),
                );
            }
            ExprForm::Call { .. }
            | ExprForm::Construct { .. }
            | ExprForm::New { .. }
            | ExprForm::Primitive { .. }
            | ExprForm::Print { .. } => Statement::evaluate(expr),
            _ if self.token() == Token::Semicolon => {
                let error = Diagnostic::error(expr.span, "this expression is not a statement");
                return self.fail(error.with_note("only a call or an assignment can stand alone"));
            }
            _ => return self.unexpected(&format!("`{}`", self.grammar.becomes())),
        };
        self.semicolon()?;
        Ok(statement)
    }

    /// Goes past the end of a statement that has an error, reading any blocks in it for theirs.
    pub(super) fn skip_statement(&mut self) {
        loop {
            match self.token() {
                Token::End | Token::CloseBrace => return,
                _ if self.at_function() => return,
                Token::OpenBrace => _ = self.block(),
                Token::Semicolon => _ = self.advance(),
                _ => {
                    self.advance();
                    continue;
                }
            }
            if !self.eat(Token::Else) {
                return;
            }
        }
    }
}

fn misspelt_keyword(word: &str) -> Option<&'static str> {
    let (keyword, edits) = nearest(word, ["if", "else", "while", "return"])?;
    (edits == 1 && (word.len() > 2 || word == "fi")).then_some(keyword)
}
