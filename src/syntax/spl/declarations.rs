//! Files, classes, functions and variables.

use super::grammar::Style;
use super::lexer::Token;
use super::parser::{LONGEST_GUESS, Parser};
use super::slips::{FUNCTION_KEYWORDS, Reading, Recovery};
use crate::syntax::parsing::Parsed;
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::Author;
use splc_irs::spl::source::*;
use splc_irs::spl::{Constructor, Field};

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
            if self.starting(Reading::TopLevel, |this| this.declaration(program)).is_err() {
                if self.recovery == Some(Recovery::SkipLine) {
                    self.skip_slip();
                    continue;
                }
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
            _ if self.grammar.style == Style::Functional && self.at_typed_function() => {
                program.functions.push(self.function_after_type()?)
            }
            (Token::BasicType, _) if self.function_ahead().is_some() => {
                let error =
                    Diagnostic::error(self.span(), "a function's type follows its parameters");
                return self.fail(error.with_note("write `name(x, y) :: Int Int -> Int { ... }`"));
            }
            (Token::Name, Token::Name) if self.at_equation() => {
                let (name, span) = (self.text(), self.span());
                let advice = format!("a function is written `{name}(x) {{ return ...; }}`");
                return self.fail(Diagnostic::error(span, advice));
            }
            _ if self.at_declaration() => program.globals.push(self.global()?),
            (Token::Name, Token::OpenParenthesis)
                if self.open_braces >= 0 || self.at_margin() || self.has_body_ahead() =>
            {
                program.functions.push(self.function(None)?)
            }
            _ if self.open_braces < 0 && !self.at_margin() => {
                let error = Diagnostic::error(self.span(), "this is outside any function");
                return self
                    .fail(error.with_note("there is one `}` too many above, or a `{` too few"));
            }
            (Token::Include, Token::Invalid) => {
                self.advance();
                return self.unexpected("a file in quotes");
            }
            (Token::Include, _) if self.grammar.style == Style::Pointers => {
                let rule =
                    "an `#include` comes before all declarations, and names a file in quotes";
                return self.refuse(Diagnostic::error(self.span(), rule));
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
            let Global { span, name, annotation, value } =
                self.starting(Reading::TopLevel, Self::global)?;
            members.push(Member { span, name, annotation, value });
        }
        while self.token() == Token::Name && self.second() == Token::OpenParenthesis {
            methods.push(self.starting(Reading::TopLevel, |this| this.function(None))?);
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

    /// The older spelling of SPL: `Base id '(' Parameters ')' Block`
    fn function_after_type(&mut self) -> Parsed<Function> {
        self.refuse_function_keyword()?;
        let result = self.nested(Self::base_type)?;
        self.function(Some(result))
    }

    /// In `def f() { }`, the keyword would pass for a type variable.
    fn refuse_function_keyword(&mut self) -> Parsed<()> {
        let is_keyword = FUNCTION_KEYWORDS.contains(&self.text());
        if is_keyword { self.unexpected("a function") } else { Ok(()) }
    }

    /// `id '(' Parameters ')' [ ':' Type | '::' Type ] Block`, of which `result` has been read if the
    /// type came first.
    fn function(&mut self, mut result: Option<Annotation>) -> Parsed<Function> {
        let (name, span) = self.name()?;
        let is_type_first = result.is_some();
        let parameters =
            self.bracketed(Token::CloseParenthesis, |this| this.parameter(is_type_first))?;
        if !is_type_first {
            result = self.inline_annotation()?;
        }
        let is_annotated =
            result.is_some() || parameters.iter().any(|each| each.annotation.is_some());
        let mut signature = None;
        if !is_annotated && self.eat(Token::DoubleColon) {
            let type_ = self.any_type()?;
            match *type_.form {
                AnnotationForm::Constructed { constructor: Constructor::Function, .. } => {
                    signature = Some(type_)
                }
                _ if parameters.is_empty() && self.grammar.style == Style::Functional => {
                    result = Some(type_)
                }
                _ => return self.unexpected("`->`"),
            }
        }
        Ok(Function::new(name, self.author(), parameters, result, signature, self.body()?).at(span))
    }

    /// `id [ ':' Type ] | Base id`. Unless the result's type came first too, `x y` lacks a comma.
    fn parameter(&mut self, is_type_first: bool) -> Parsed<Parameter> {
        let has_type = self.grammar.style == Style::Functional
            && match self.token() {
                Token::Name => is_type_first && self.second() == Token::Name,
                _ => self.at_base_type(),
            };
        let before = has_type.then(|| self.nested(Self::base_type)).transpose()?;
        let (name, span) = self.name()?;
        let annotation = if has_type { before } else { self.inline_annotation()? };
        Ok(Parameter::new(name, annotation).at(span))
    }

    /// `Type id '(' [ Type id { ',' Type id } ] ')' Block`
    fn typed_function(&mut self) -> Parsed<Function> {
        self.refuse_function_keyword()?;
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

    /// Whether this is like Haskell's `twice n = n + n`, which would be a global that needs itself.
    fn at_equation(&self) -> bool {
        let tokens = self.ahead().skip(1).take(LONGEST_GUESS);
        let mut tokens = tokens.take_while(|&(token, _)| token != Token::Semicolon);
        let (Some(parameter), Some((Token::Becomes, _))) = (tokens.next(), tokens.next()) else {
            return false;
        };
        // The name may also be that of a field.
        let is_field = Field::from_keyword(parameter.1).is_some();
        self.grammar.style == Style::Functional && !is_field && tokens.any(|it| it == parameter)
    }

    /// Whether a type, a name and `(` come next, and it is not the type of a variable.
    fn at_typed_function(&self) -> bool {
        use Token::*;
        let (mut ahead, mut depth) = (self.ahead().take(LONGEST_GUESS).map(|(token, _)| token), 0);
        let ends_header =
            |token| matches!(token, OpenBrace | CloseBrace | Semicolon | Becomes | End);
        let end_of_type = ahead.find(|&token| {
            depth += i32::from(matches!(token, OpenParenthesis | OpenBracket));
            depth -= i32::from(matches!(token, CloseParenthesis | CloseBracket));
            depth <= 0 || ends_header(token)
        });
        matches!(end_of_type, Some(Name | BasicType | CloseParenthesis | CloseBracket))
            && (ahead.next(), ahead.next()) == (Some(Name), Some(OpenParenthesis))
            && ahead.find(|&token| ends_header(token)) != Some(Becomes)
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
        let is_foreign = self.recovery.take().is_some();
        loop {
            match self.token() {
                Token::End => return,
                Token::OpenBrace if is_foreign => _ = self.advance(),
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
