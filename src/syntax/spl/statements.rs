//! Statements, and recovery from an error in one.

use super::grammar::Style;
use super::lexer::Token;
use super::parser::Parser;
use super::slips::{Reading, Recovery, misspelt_keyword};
use crate::syntax::parsing::{Parsed, Reported};
use nanopass::{Diagnostic, Span};
use splc_irs::spl::Infix;
use splc_irs::spl::source::{Expr, ExprForm, Statement, StatementForm};

impl Parser<'_> {
    /// `'{' Stmt* '}'`. A statement with an error is left out.
    pub(super) fn block(&mut self) -> Parsed<Statement> {
        let start = self.span();
        self.expect(Token::OpenBrace, "`{`")?;
        self.nested(|this| {
            let mut statements = Vec::new();
            while !matches!(this.token(), Token::CloseBrace | Token::End) && !this.has_run_over() {
                match this.statement() {
                    Ok(statement) => {
                        this.check_position(&statement, statements.last());
                        statements.push(statement);
                    }
                    Err(Reported) => this.skip_statement(),
                }
            }
            // If it is missing, the function that follows can still be read.
            if !this.eat(Token::CloseBrace) {
                this.report(this.expected("`}`").with_label(start, "to close this"));
            }
            Ok(Statement::block(statements).at(this.since(start)))
        })
    }

    /// Whether the next function starts here, because a `}` is missing.
    fn has_run_over(&self) -> bool {
        self.open_braces > 0 && self.at_function() && misspelt_keyword(self.text()).is_none()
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
        self.starting(Reading::Statement, Self::any_statement)
    }

    fn any_statement(&mut self) -> Parsed<Statement> {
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
            _ if self.at_declaration() => {
                let (name, span, annotation) = self.variable_header()?;
                return Ok(Statement::declare(name, annotation, self.initialiser()?).at(span));
            }
            Token::Else | Token::Semicolon => return self.unexpected("a statement"),
            _ => self.assignment_or_call()?,
        };
        Ok(statement.at(self.since(start)))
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
            return self.refuse(self.expected("`)`").with_remark("to compare, write `==`"));
        }
        self.close(Token::CloseParenthesis, "`)`", opening)?;
        Ok(test)
    }

    fn assignment_or_call(&mut self) -> Parsed<Statement> {
        let start = self.span();
        let expr = self.expression()?;
        let statement = match *expr.form {
            _ if self.eat(Token::Becomes) => Statement::assign(expr, self.expression()?),
            ExprForm::Call { .. }
            | ExprForm::Construct { .. }
            | ExprForm::New { .. }
            | ExprForm::Primitive { .. }
            | ExprForm::Print { .. } => Statement::evaluate(expr),
            _ if matches!(self.token(), Token::Semicolon | Token::CloseBrace) => {
                return self.refuse(self.lone_expression(&expr, self.since(start)));
            }
            _ => return self.unexpected(&format!("`{}`", self.grammar.becomes())),
        };
        self.semicolon()?;
        Ok(statement)
    }

    fn lone_expression(&self, expr: &Expr, span: Span) -> Diagnostic {
        let text = Some(self.text_at(span)).filter(|it| it.len() < 40 && !it.contains('\n'));
        let (text, becomes) = (text.unwrap_or("..."), self.grammar.becomes());
        let error = Diagnostic::error(expr.span, "this expression is not a statement")
            .with_remark(format!("to make it the result, write `return {text};`"))
            .with_note("only a call or an assignment can stand alone");
        match *expr.form {
            ExprForm::Binary { operator: Infix::Equal, .. } => {
                error.with_note(format!("`==` compares; to assign, write `{becomes}`"))
            }
            ExprForm::Identifier { name } => {
                error.with_note(format!("to call it, write `{name}()`"))
            }
            _ => error,
        }
    }

    /// Goes past the end of a statement that has an error, reading any blocks in it for theirs.
    pub(super) fn skip_statement(&mut self) {
        if self.skip_slip() {
            return;
        }
        loop {
            match self.token() {
                Token::End | Token::CloseBrace => return,
                _ if self.has_run_over() => return,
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

    /// Goes past a construct of another language without reading it. Says whether there was one.
    pub(super) fn skip_slip(&mut self) -> bool {
        let Some(recovery) = self.recovery.take() else { return false };
        self.rewind();
        let is_do = matches!(self.text(), "do" | "repeat");
        let (mut braces, mut parentheses) = (0, 0);
        loop {
            let token = self.token();
            self.advance();
            match token {
                Token::OpenBrace => braces += 1,
                Token::CloseBrace => braces -= 1,
                Token::OpenParenthesis => parentheses += 1,
                Token::CloseParenthesis => parentheses -= 1,
                _ => {}
            }
            let goes_on = matches!(self.text(), "else" | "catch" | "finally")
                || is_do && token == Token::CloseBrace && matches!(self.text(), "while" | "until");
            let is_over = match recovery {
                Recovery::SkipLine => self.at_line_start(),
                Recovery::SkipConstruct if braces > 0 => self.has_run_over(),
                Recovery::SkipConstruct => match token {
                    _ if self.token() == Token::CloseBrace => true,
                    Token::Semicolon => parentheses <= 0 && !goes_on,
                    Token::CloseBrace => !goes_on && self.token() != Token::Semicolon,
                    _ => self.has_run_over(),
                },
            };
            if is_over || self.token() == Token::End {
                return true;
            }
        }
    }
}
