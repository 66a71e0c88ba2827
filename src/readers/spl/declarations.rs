//! Files, functions and variables.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::Author;
use splc_irs::spl::Constructor;
use splc_irs::spl::source::*;

impl Parser<'_> {
    /// Adds the declarations and the errors of a file to `program`.
    /// Says whether every declaration was found.
    pub fn file(mut self, program: &mut Program) -> bool {
        loop {
            if self.declaration(program).is_err() {
                self.is_lost = true;
                self.skip_declaration();
            }
            if self.token() == Token::End {
                program.errors.extend(self.errors.into_iter().map(Into::into));
                return !self.is_lost;
            }
        }
    }

    fn declaration(&mut self, program: &mut Program) -> Parsed<()> {
        if self.at_declaration() {
            let (name, span, annotation) = self.variable_header()?;
            let value = self.initialiser().unwrap_or_else(|_| {
                self.skip_statement();
                Expr::invalid()
            });
            program.globals.push(Global::new(name, annotation, value).at(span));
        } else if self.token() == Token::Name && self.second() == Token::OpenParenthesis {
            program.functions.push(self.function()?);
        } else {
            return self.unexpected("a function or a variable declaration");
        }
        Ok(())
    }

    /// `('var' | Type) id`
    pub fn variable_header(&mut self) -> Parsed<(Symbol, Span, Option<Annotation>)> {
        let annotation = if self.eat(Token::Var) { None } else { Some(self.annotation()?) };
        let (name, span) = self.name()?;
        Ok((name, span, annotation))
    }

    /// `'=' Exp ';'`
    pub fn initialiser(&mut self) -> Parsed<Expr> {
        self.expect(Token::Becomes, "`=` and an initial value")?;
        let value = self.expression()?;
        self.semicolon()?;
        Ok(value)
    }

    /// `id '(' Parameters ')' [ ':' Type | '::' FunType ] Block`
    fn function(&mut self) -> Parsed<Function> {
        let (name, span) = self.name()?;
        let parameters = self.bracketed(Token::CloseParenthesis, Self::parameter)?;
        let result = self.eat(Token::Colon).then(|| self.annotation()).transpose()?;
        let is_annotated =
            result.is_some() || parameters.iter().any(|each| each.annotation.is_some());
        let signature = match !is_annotated && self.eat(Token::DoubleColon) {
            true => Some(self.signature()?),
            false => None,
        };
        let errors = self.errors.len();
        let mut body = self.block()?;
        if self.errors.len() > errors {
            // What is left of the body would only cause more errors.
            body = Statement::return_(Some(Expr::invalid()));
        } else if matches!(&*body.form, StatementForm::Block { statements } if statements.is_empty())
        {
            let error = Diagnostic::error(body.span, "the body of a function cannot be empty");
            self.report(error.with_note("write `return;` in a function that does nothing"));
        }
        let author = if self.is_library { Author::Library } else { Author::User };
        Ok(Function::new(name, author, parameters, result, signature, body).at(span))
    }

    fn parameter(&mut self) -> Parsed<Parameter> {
        let (name, span) = self.name()?;
        let annotation = self.eat(Token::Colon).then(|| self.annotation()).transpose()?;
        Ok(Parameter::new(name, annotation).at(span))
    }

    fn signature(&mut self) -> Parsed<Annotation> {
        let signature = self.annotation()?;
        match *signature.form {
            AnnotationForm::Constructed { constructor: Constructor::Function, .. } => Ok(signature),
            _ => self.unexpected("`->`"),
        }
    }

    /// Whether a function starts here, at the margin.
    pub fn at_function(&self) -> bool {
        use Token::*;
        if self.token() != Name || self.second() != OpenParenthesis || !self.at_margin() {
            return false;
        }
        let mut header = self.ahead().map(|(token, _)| token);
        header.find(|token| matches!(token, OpenBrace | CloseBrace | Semicolon | End))
            == Some(OpenBrace)
    }

    /// Goes on to what is probably the next declaration, reading any body on the way for its errors.
    fn skip_declaration(&mut self) {
        loop {
            match self.token() {
                Token::End => return,
                Token::OpenBrace => _ = self.block(),
                _ => _ = self.advance(),
            }
            if self.at_function()
                || self.at_margin() && matches!(self.token(), Token::Var | Token::BasicType)
            {
                return;
            }
        }
    }
}
