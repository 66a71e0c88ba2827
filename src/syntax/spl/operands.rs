//! What operators work on: literals, names and brackets, with any fields, calls and subscripts.

use super::grammar::Style;
use super::lexer::Token;
use super::parser::Parser;
use crate::syntax::parsing::Parsed;
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::Operation;
use splc_irs::spl::Field;
use splc_irs::spl::source::{Expr, ExprForm};

impl Parser<'_> {
    pub(super) fn postfixed(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let (style, starts_with_name) = (self.grammar.style, self.token() == Token::Name);
        let mut expr = self.primary()?;
        loop {
            let is_name = matches!(*expr.form, ExprForm::Identifier { .. });
            expr = match (self.token(), style) {
                // In Splb, only a name can be called or have fields.
                (_, Style::Blocks)
                    if !starts_with_name || matches!(*expr.form, ExprForm::Call { .. }) =>
                {
                    return Ok(expr);
                }
                (Token::OpenParenthesis, Style::Blocks) if !is_name => return Ok(expr),
                (Token::Dot, _) => self.dot(expr)?,
                (Token::Arrow, Style::Pointers) => {
                    self.advance();
                    Expr::arrow(expr, self.name()?.0)
                }
                (Token::OpenBracket, Style::Pointers) => {
                    let (opening, index) = (self.advance(), self.expression()?);
                    self.close(Token::CloseBracket, "`]`", opening)?;
                    Expr::subscript(expr, index)
                }
                (Token::OpenParenthesis, _) => {
                    let arguments = self.bracketed(Token::CloseParenthesis, Self::expression)?;
                    self.call(expr, arguments)?
                }
                _ => return Ok(expr),
            };
            expr.span = self.since(start);
            self.link()?;
        }
    }

    fn dot(&mut self, record: Expr) -> Parsed<Expr> {
        self.advance();
        match Field::from_keyword(self.text()) {
            Some(field) => {
                self.advance();
                Ok(Expr::select(record, field))
            }
            None if self.grammar.style == Style::Pointers => Ok(Expr::dot(record, self.name()?.0)),
            None => self.unexpected("`hd`, `tl`, `fst` or `snd`"),
        }
    }

    fn call(&mut self, function: Expr, arguments: Vec<Expr>) -> Parsed<Expr> {
        if let (true, ExprForm::Identifier { name }) = (self.is_library, &*function.form)
            && let Some(intrinsic) = name.as_str().strip_prefix("__")
        {
            return self.intrinsic(intrinsic, arguments, function.span);
        }
        Ok(Expr::call(function, arguments))
    }

    /// Any operation that has a keyword, `__require(condition, "message")`, `__print(value)`,
    /// `__area(name)` or `__area_size(name)`.
    fn intrinsic(&mut self, name: &str, mut operands: Vec<Expr>, span: Span) -> Parsed<Expr> {
        let operation = match (name, operands.as_slice()) {
            ("print", [_]) => return Ok(Expr::print(operands.remove(0))),
            ("area", [area]) if let ExprForm::Identifier { name } = *area.form => {
                return Ok(Expr::area_address(name));
            }
            ("area_size", [area]) if let ExprForm::Identifier { name } = *area.form => {
                return Ok(Expr::area_size(name));
            }
            ("require", [_, message]) if let ExprForm::Text { text } = &*message.form => {
                let require = Operation::Require(Symbol::new(text));
                operands.pop();
                Some(require)
            }
            _ => Operation::from_keyword(&name.replace('_', "-")),
        };
        match operation.filter(|operation| operation.takes(operands.len())) {
            Some(operation) => Ok(Expr::primitive(operation, operands)),
            None => {
                self.fail(Diagnostic::error(span, "no intrinsic has this name and these operands"))
            }
        }
    }

    /// `'let' id ':=' Expr 'in' Expr`
    fn let_(&mut self) -> Parsed<Expr> {
        self.advance();
        let (name, _) = self.name()?;
        self.expect(Token::Becomes, "`:=`")?;
        let value = self.expression()?;
        self.expect(Token::In, "`in`")?;
        Ok(Expr::let_(name, value, self.expression()?))
    }

    /// Reads the `)` of a tuple or its type. A third part is told to nest, as in `example`.
    pub(super) fn close_tuple(&mut self, opening: Span, example: &str) -> Parsed<()> {
        if self.token() == Token::Comma {
            let error = Diagnostic::error(self.span(), "a tuple has two parts");
            return self
                .refuse(error.with_remark(format!("nest them for more, as in `{example}`")));
        }
        self.close(Token::CloseParenthesis, "`)`", opening)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let (start, style) = (self.span(), self.grammar.style);
        let expr = match self.token() {
            Token::Number => Expr::integer(self.integer(false)?),
            Token::Character if style != Style::Blocks => Expr::character(self.character()?),
            Token::Text if style == Style::Functional || self.is_library => {
                Expr::text(self.string()?)
            }
            Token::Text => {
                return self.fail(Diagnostic::error(start, "this dialect has no string literals"));
            }
            Token::ClassName if self.second() == Token::OpenParenthesis => {
                let (class, _) = self.class_name()?;
                Expr::construct(class, self.bracketed(Token::CloseParenthesis, Self::expression)?)
            }
            Token::New => {
                self.advance();
                Expr::new(self.expression()?)
            }
            Token::Let => self.let_()?,
            Token::Hash if style == Style::Blocks => {
                self.advance();
                Expr::unit()
            }
            Token::OpenParenthesis
                if style == Style::Blocks && self.second() == Token::CloseParenthesis =>
            {
                self.advance();
                self.advance();
                Expr::unit()
            }
            Token::OpenBracket
                if style != Style::Functional && self.second() != Token::CloseBracket =>
            {
                let error = Diagnostic::error(start, "this dialect has no list literals");
                return self.fail(error.with_note("build a list with `:`, as in `1 : 2 : []`"));
            }
            Token::Name => Expr::identifier(self.name()?.0),
            token @ (Token::True | Token::False) => {
                self.advance();
                Expr::boolean(token == Token::True)
            }
            Token::OpenBracket => {
                Expr::list(self.bracketed(Token::CloseBracket, Self::expression)?)
            }
            Token::OpenParenthesis => {
                self.advance();
                let first = self.expression()?;
                let second = self.eat(Token::Comma).then(|| self.expression()).transpose()?;
                self.close_tuple(start, "(1, (2, 3))")?;
                let Some(second) = second else { return Ok(first) };
                Expr::tuple(first, second)
            }
            _ => return self.unexpected("an expression"),
        };
        Ok(expr.at(self.since(start)))
    }
}
