//! Files, classes, functions and variables.

use super::grammar::Style;
use super::lexer::Token;
use super::parser::{LONGEST_GUESS, Parsed, Parser};
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::Author;
use splc_irs::spl::Constructor;
use splc_irs::spl::source::*;

impl Parser<'_> {
    /// Reads the `#include` lines, and gives the name in each.
    pub(super) fn includes(&mut self) -> Vec<(String, Span)> {
        let mut includes = Vec::new();
        while self.grammar.style == Style::Pointers
            && self.token() == Token::Include
            && self.second() == Token::Text
        {
            self.advance();
            let span = self.span();
            includes.extend(self.string().ok().map(|name| (name, span)));
        }
        includes
    }

    /// Adds the rest of the file, and its errors, to `program`. Says whether every declaration was found.
    pub(super) fn declarations(mut self, program: &mut Program, mut needs_one: bool) -> bool {
        while std::mem::take(&mut needs_one) || self.token() != Token::End {
            let function = self.function_ahead();
            if self.declaration(program).is_err() {
                // A variable of no type in its place lets the rest be checked.
                let stand_in =
                    |(name, span)| Global::new(name, None, Some(Expr::invalid())).at(span);
                program.globals.extend(function.map(stand_in));
                self.is_lost |= function.is_none();
                self.skip_declaration();
            }
        }
        program.errors.extend(self.errors.into_iter().map(Into::into));
        !self.is_lost
    }

    fn declaration(&mut self, program: &mut Program) -> Parsed<()> {
        match (self.token(), self.second()) {
            (Token::Semicolon, _) => {
                let span = self.advance();
                self.report(Diagnostic::error(span, "this `;` ends nothing; remove it"));
            }
            _ if self.grammar.style == Style::Blocks => {
                program.functions.push(self.typed_function()?)
            }
            (Token::Class, _) | (Token::ClassName, Token::OpenBrace) => {
                program.classes.push(self.class()?)
            }
            (Token::BasicType, _) if self.function_ahead().is_some() => {
                let error =
                    Diagnostic::error(self.span(), "a function's type follows its parameters");
                return self.fail(error.with_note("write `name(x, y) :: Int Int -> Int { ... }`"));
            }
            _ if self.at_declaration() => program.globals.push(self.global()?),
            (Token::Name, Token::OpenParenthesis) => program.functions.push(self.function()?),
            (Token::Include, Token::Invalid) => {
                self.advance();
                return self.unexpected("a file in quotes");
            }
            (Token::Include, _) if self.grammar.style == Style::Pointers => {
                let rule =
                    "an `#include` comes before all declarations, and names a file in quotes";
                return self.fail(Diagnostic::error(self.span(), rule));
            }
            _ => return self.unexpected("a function or a variable declaration"),
        }
        Ok(())
    }

    /// `[ 'class' ] ClassId '{' VarDecl* FunDecl* '}'`
    fn class(&mut self) -> Parsed<Class> {
        self.eat(Token::Class);
        let ((name, span), opening) = (self.class_name()?, self.span());
        self.expect(Token::OpenBrace, "`{`")?;
        let (mut members, mut methods) = (Vec::new(), Vec::new());
        while self.at_declaration() {
            let Global { span, name, annotation, value } = self.global()?;
            members.push(Member { span, name, annotation, value });
        }
        while self.token() == Token::Name && self.second() == Token::OpenParenthesis {
            methods.push(self.function()?);
        }
        if self.at_declaration() {
            return self.fail(Diagnostic::error(self.span(), "members must come before methods"));
        }
        self.close(Token::CloseBrace, "a method or `}`", opening)?;
        Ok(Class::new(name, members, methods).at(span))
    }

    fn global(&mut self) -> Parsed<Global> {
        let (name, span, annotation) = self.variable_header()?;
        let value = self.initialiser().unwrap_or_else(|_| {
            self.skip_statement();
            Some(Expr::invalid())
        });
        Ok(Global::new(name, annotation, value).at(span))
    }

    /// `('var' | Type) id`
    pub(super) fn variable_header(&mut self) -> Parsed<(Symbol, Span, Option<Annotation>)> {
        let annotation = if self.eat(Token::Var) { None } else { Some(self.annotation()?) };
        let (name, span) = self.name()?;
        Ok((name, span, annotation))
    }

    /// `[ '=' Exp ] ';'`. SPL must have the value, and Splb cannot.
    pub(super) fn initialiser(&mut self) -> Parsed<Option<Expr>> {
        let has_value = match self.grammar.style {
            Style::Functional => {
                self.expect(Token::Becomes, "`=` and an initial value").map(|()| true)?
            }
            Style::Pointers => self.eat(Token::Becomes),
            Style::Blocks => false,
        };
        let value = has_value.then(|| self.expression()).transpose()?;
        self.semicolon()?;
        Ok(value)
    }

    /// `id '(' Parameters ')' [ ':' Type | '::' FunType ] Block`
    fn function(&mut self) -> Parsed<Function> {
        let (name, span) = self.name()?;
        let parameters = self.bracketed(Token::CloseParenthesis, |this| {
            let (name, span) = this.name()?;
            Ok(Parameter::new(name, this.inline_annotation()?).at(span))
        })?;
        let result = self.inline_annotation()?;
        let is_annotated =
            result.is_some() || parameters.iter().any(|each| each.annotation.is_some());
        let signature = (!is_annotated && self.eat(Token::DoubleColon))
            .then(|| self.signature())
            .transpose()?;
        Ok(Function::new(name, self.author(), parameters, result, signature, self.body()?).at(span))
    }

    /// `Type id '(' [ Type id { ',' Type id } ] ')' Block`
    fn typed_function(&mut self) -> Parsed<Function> {
        let (name, span, result) = self.variable_header()?;
        if self.token() != Token::OpenParenthesis {
            return self.unexpected("`(` and the parameters of a function");
        }
        let parameters = self.bracketed(Token::CloseParenthesis, |this| {
            let (name, span, annotation) = this.variable_header()?;
            Ok(Parameter::new(name, annotation).at(span))
        })?;
        Ok(Function::new(name, self.author(), parameters, result, None, self.body()?).at(span))
    }

    fn body(&mut self) -> Parsed<Statement> {
        let (errors, harmless) = (self.errors.len(), self.harmless_errors);
        let body = self.block()?;
        let is_empty =
            matches!(&*body.form, StatementForm::Block { statements } if statements.is_empty());
        if is_empty && self.errors.len() == errors && self.grammar.style == Style::Functional {
            let error = Diagnostic::error(body.span, "the body of a function cannot be empty");
            self.report(error.with_note("write `return;` in a function that does nothing"));
        }
        // What is left of a body with errors would only cause more of them.
        Ok(if self.errors.len() - errors > self.harmless_errors - harmless {
            Statement::return_(Some(Expr::invalid()))
        } else {
            body
        })
    }

    fn author(&self) -> Author {
        if self.is_library { Author::Library } else { Author::User }
    }

    fn inline_annotation(&mut self) -> Parsed<Option<Annotation>> {
        (self.grammar.style == Style::Functional && self.eat(Token::Colon))
            .then(|| self.annotation())
            .transpose()
    }

    fn signature(&mut self) -> Parsed<Annotation> {
        let signature = self.any_type()?;
        match *signature.form {
            AnnotationForm::Constructed { constructor: Constructor::Function, .. } => Ok(signature),
            _ => self.unexpected("`->`"),
        }
    }

    /// Whether a function or a class starts here, at the margin.
    pub(super) fn at_function(&self) -> bool {
        self.at_margin()
            && (self.at_base_type() || self.token() == Token::Class)
            && self.has_body_ahead()
    }

    /// The name of the function that seems to start here, even if a type comes first, as in C.
    fn function_ahead(&self) -> Option<(Symbol, Span)> {
        let skipped = usize::from(self.token() == Token::BasicType);
        let mut header = self.ahead().skip(skipped);
        let ((Token::Name, name), (Token::OpenParenthesis, _)) = (header.next()?, header.next()?)
        else {
            return None;
        };
        let is_plain = self.grammar.style != Style::Blocks && self.has_body_ahead();
        is_plain.then(|| (name.into(), self.span()))
    }

    fn has_body_ahead(&self) -> bool {
        use Token::*;
        let mut header = self.ahead().map(|(token, _)| token).take(LONGEST_GUESS);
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
