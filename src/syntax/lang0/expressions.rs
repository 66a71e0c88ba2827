//! Expressions, by precedence climbing.

use super::lexer::Token;
use super::operators::{Operator, operators};
use super::parser::Parser;
use crate::syntax::parsing::Parsed;
use nanopass::{Diagnostic, Span, Syntax};
use splc_irs::dynamic::Primitive;
use splc_irs::lang0::source::{Expr, ExprForm, Identifier};

/// How the name of a primitive starts in the library.
pub(super) const PRIMITIVE_PREFIX: &str = "__";

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| parser.operation(0))
    }

    /// Reads operands for as long as the operators between them have at least the level `lowest`.
    fn operation(&mut self, lowest: usize) -> Parsed<Expr> {
        let start = self.span();
        let mut left = self.operand()?;
        while let Some(operator) = self.operator().filter(|operator| operator.level >= lowest) {
            self.advance();
            let right = self.operation(operator.level + 1)?;
            self.link()?;
            left = Expr::operate(operator.function.into(), left, right).at(self.since(start));
        }
        Ok(left)
    }

    fn operator(&self) -> Option<Operator> {
        let text = Some(self.text()).filter(|_| self.token() == Token::Operator)?;
        operators().find(|operator| operator.spelling == text)
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let mut expr = match self.token() {
            Token::Name if self.is_library && self.text().starts_with(PRIMITIVE_PREFIX) => {
                self.primitive()?
            }
            Token::Name | Token::Backslash | Token::OpenParenthesis => self.callable()?,
            Token::Number => self.number(start, ""),
            Token::Text => self.string(),
            Token::Quote => self.symbol()?,
            Token::OpenBracket => self.list()?,
            Token::OpenBrace => self.block()?,
            Token::Backquote => self.quasiquote()?,
            Token::If => self.conditional()?,
            Token::Let => self.let_()?,
            Token::Operator => self.prefixed()?,
            Token::Fun => {
                self.advance();
                Expr::lambda(self.parameters()?, self.expression()?)
            }
            Token::Return => {
                self.advance();
                Expr::return_(self.expression()?)
            }
            _ => return self.fail(self.expected("an expression")),
        };
        expr.inherit_span(self.since(start));
        Ok(expr)
    }

    /// A variable or an expression in parentheses, and the arguments that may follow.
    fn callable(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let mut function = match self.token() {
            Token::OpenParenthesis => self.parenthesised()?,
            Token::Backslash => Expr::computed_variable(self.unquoted()?),
            _ => Expr::variable(self.name()?),
        };
        if let ExprForm::Variable { name } = *function.form
            && self.misspelt.contains(name.as_str())
        {
            function = Expr::invalid(Vec::new());
        }
        function.inherit_span(self.since(start));
        if self.token() != Token::OpenParenthesis {
            return Ok(function);
        }
        Ok(Expr::call(function, self.items(Token::Comma)?))
    }

    fn parenthesised(&mut self) -> Parsed<Expr> {
        let inside = self.bracketed(None, Self::expression, Some(Expr::invalid))?.pop();
        Ok(inside.expect("brackets without a separator hold one item"))
    }

    fn items(&mut self, separator: Token) -> Parsed<Vec<Expr>> {
        self.bracketed(Some(separator), Self::expression, Some(Expr::invalid))
    }

    fn primitive(&mut self) -> Parsed<Expr> {
        let keyword = self.text()[PRIMITIVE_PREFIX.len()..].replace('_', "-");
        let Some(primitive) = Primitive::from_keyword(&keyword) else {
            return self.fail(self.expected("a primitive"));
        };
        self.advance();
        Ok(Expr::primitive(primitive, self.items(Token::Comma)?))
    }

    /// What starts with an operator: a negative number, `::expr` or `::lift`.
    fn prefixed(&mut self) -> Parsed<Expr> {
        let (start, (second, span)) = (self.span(), self.peek(1));
        let word = self.text_at(span);
        let is_joined = span.start == start.end;
        match (self.text(), word) {
            ("-", _) if is_joined && second == Token::Number => {
                self.advance();
                Ok(self.number(start, "-"))
            }
            ("::", "expr" | "lift") if is_joined => {
                self.advance();
                self.advance();
                match word {
                    "expr" => Ok(Expr::unquote(self.unquoted()?)),
                    _ => Ok(Expr::lift(self.statement()?)),
                }
            }
            ("-", _) => {
                let error = self.expected("an expression");
                self.fail(error.with_note("there is no unary minus: write `0 - x`"))
            }
            _ => self.fail(self.expected("an expression")),
        }
    }

    /// `\expression\`
    pub(super) fn unquoted(&mut self) -> Parsed<Expr> {
        let opening = self.span();
        self.expect(Token::Backslash, "`\\`")?;
        let value = self.expression()?;
        self.close(Token::Backslash, "`\\`", opening)?;
        Ok(value)
    }

    fn quasiquote(&mut self) -> Parsed<Expr> {
        let (opening, quoted) = (self.advance(), self.expression()?);
        self.close(Token::Backquote, "a backquote", opening)?;
        Ok(Expr::quasiquote(quoted))
    }

    fn conditional(&mut self) -> Parsed<Expr> {
        self.advance();
        if self.token() != Token::OpenParenthesis {
            return self.fail(self.expected("`(`"));
        }
        let (test, then) = (self.parenthesised()?, self.expression()?);
        match self.eat(Token::Else) {
            true => Ok(Expr::if_(test, then, self.expression()?)),
            false => Ok(Expr::if_then(test, then)),
        }
    }

    fn let_(&mut self) -> Parsed<Expr> {
        let (opening, mut bindings) = (self.advance(), vec![self.binding()?]);
        while self.eat(Token::Comma) {
            bindings.push(self.binding()?);
        }
        self.close(Token::In, "`,` or `in`", opening)?;
        Ok(Expr::let_(bindings, self.expression()?))
    }

    fn binding(&mut self) -> Parsed<(Identifier, Expr)> {
        let name = self.identifier()?;
        self.expect(Token::Becomes, "`=`")?;
        Ok((name, self.expression()?))
    }

    fn block(&mut self) -> Parsed<Expr> {
        let (start, items) = (self.span(), self.items(Token::Semicolon)?);
        if items.is_empty() {
            let error = Diagnostic::error(self.since(start), "a block may not be empty");
            self.errors.push(error.with_remark("write `[]` for nil"));
        }
        Ok(Expr::block(items))
    }

    fn list(&mut self) -> Parsed<Expr> {
        let items = self.items(Token::Semicolon)?;
        if let (Token::Semicolon, span) = self.peek(-2) {
            self.errors.push(Diagnostic::error(span, "a list may not end in `;`"));
        }
        Ok(if items.is_empty() { Expr::nil() } else { Expr::list(items) })
    }

    fn symbol(&mut self) -> Parsed<Expr> {
        self.advance();
        match self.token() {
            Token::Backslash => Ok(Expr::computed_quote(self.unquoted()?)),
            _ => Ok(Expr::quote(self.name()?)),
        }
    }

    fn number(&mut self, start: Span, sign: &str) -> Expr {
        let value = format!("{sign}{}", self.text()).parse();
        let span = start.to(self.advance());
        Expr::number(value.unwrap_or_else(|_| {
            let note = format!("an integer is between {} and {}", i32::MIN, i32::MAX);
            let error = Diagnostic::error(span, "this number does not fit 32 bits");
            self.errors.push(error.with_note(note));
            1
        }))
    }

    fn string(&mut self) -> Expr {
        let (literal, span) = (self.text(), self.advance());
        let mut characters = literal[..literal.len() - 1].char_indices().skip(1);
        let mut text = String::new();
        while let Some((offset, character)) = characters.next() {
            let escaped = if character == '\\' { characters.next() } else { None };
            text.push(match escaped {
                None => character,
                Some((_, 'n')) => '\n',
                Some((_, 't')) => '\t',
                Some((_, same @ ('\\' | '"'))) => same,
                Some((_, other)) => {
                    let start = span.bytes().start + offset;
                    let escape = Span::new(span.file, start..start + 1 + other.len_utf8());
                    let error = Diagnostic::error(escape, "there is no such escape");
                    self.errors
                        .push(error.with_note(r#"the escapes are `\\`, `\"`, `\n` and `\t`"#));
                    other
                }
            });
        }
        Expr::text(text)
    }
}
