//! Expressions, by precedence climbing.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use nanopass::{Diagnostic, Span, Symbol};
use splc_irs::Operation;
use splc_irs::spl::source::{Expr, ExprForm};
use splc_irs::spl::{Field, Infix, Prefix};

/// How tightly an operator binds, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Lowest,
    Or,
    And,
    Equality,
    Order,
    Cons,
    Sum,
    Product,
}

fn precedence(operator: Infix) -> Precedence {
    use Infix::*;
    match operator {
        Or => Precedence::Or,
        And => Precedence::And,
        Equal | NotEqual => Precedence::Equality,
        Less | LessOrEqual | Greater | GreaterOrEqual => Precedence::Order,
        Add | Subtract => Precedence::Sum,
        Multiply | Divide | Remainder | Power => Precedence::Product,
    }
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|this| this.tighter_than(Precedence::Lowest))
    }

    /// Reads operands, and the operators between them that bind tighter than `limit`.
    fn tighter_than(&mut self, limit: Precedence) -> Parsed<Expr> {
        let start = self.span();
        let mut left = self.prefixed()?;
        loop {
            left = match self.infix() {
                Some(operator) if precedence(operator) > limit => self.binary(left, operator)?,
                None if self.token() == Token::Colon && Precedence::Cons > limit => {
                    self.cons(left)?
                }
                _ => return Ok(left),
            };
            left.span = self.since(start);
            self.link()?;
        }
    }

    fn infix(&self) -> Option<Infix> {
        (self.token() == Token::Operator).then(|| Infix::from_keyword(self.text()))?
    }

    fn binary(&mut self, left: Expr, operator: Infix) -> Parsed<Expr> {
        self.advance();
        let level = precedence(operator);
        let right = self.chained(|this| this.tighter_than(level))?;
        if matches!(level, Precedence::Equality | Precedence::Order)
            && self.infix().map(precedence) == Some(level)
        {
            let error = Diagnostic::error(self.span(), "comparisons cannot be chained");
            return self.fail(error.with_note("join them with `&&`, or add parentheses"));
        }
        Ok(Expr::binary(operator, left, right))
    }

    fn cons(&mut self, mut last: Expr) -> Parsed<Expr> {
        let mut heads = Vec::new();
        while self.eat(Token::Colon) {
            heads.push(last);
            last = self.chained(|this| this.tighter_than(Precedence::Cons))?;
        }
        Ok(Expr::cons(heads, last))
    }

    fn prefixed(&mut self) -> Parsed<Expr> {
        let operator = (self.token() == Token::Operator).then(|| Prefix::from_keyword(self.text()));
        let Some(operator) = operator.flatten() else { return self.postfixed() };
        let start = self.advance();
        let expr = match (operator, self.token()) {
            (Prefix::Negate, Token::Number) => Expr::integer(self.integer(true)?),
            _ => Expr::unary(operator, self.chained(Self::prefixed)?),
        };
        Ok(expr.at(self.since(start)))
    }

    fn postfixed(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let mut expr = self.primary()?;
        loop {
            expr = match self.token() {
                Token::Dot => Expr::select(expr, self.field()?),
                Token::OpenParenthesis => {
                    let arguments = self.bracketed(Token::CloseParenthesis, Self::expression)?;
                    self.call(expr, arguments)?
                }
                _ => return Ok(expr),
            };
            expr.span = self.since(start);
            self.link()?;
        }
    }

    fn field(&mut self) -> Parsed<Field> {
        self.advance();
        let Some(field) = Field::from_keyword(self.text()) else {
            return self.unexpected("`hd`, `tl`, `fst` or `snd`");
        };
        self.advance();
        Ok(field)
    }

    fn call(&mut self, function: Expr, arguments: Vec<Expr>) -> Parsed<Expr> {
        if let (true, ExprForm::Identifier { name }) = (self.is_library, &*function.form)
            && let Some(intrinsic) = name.as_str().strip_prefix("__")
        {
            return self.intrinsic(intrinsic, arguments, function.span);
        }
        Ok(Expr::call(function, arguments))
    }

    /// Any operation that has a keyword, `__require(condition, "message")`, or `__print(value)`.
    fn intrinsic(&mut self, name: &str, mut operands: Vec<Expr>, span: Span) -> Parsed<Expr> {
        let operation = match (name, operands.as_slice()) {
            ("print", [_]) => return Ok(Expr::print(operands.remove(0))),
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

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let expr = match self.token() {
            Token::Number => Expr::integer(self.integer(false)?),
            Token::Character => Expr::character(self.character()?),
            Token::Text => Expr::text(self.string()?),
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
                self.close(Token::CloseParenthesis, "`)`", start)?;
                let Some(second) = second else { return Ok(first) };
                Expr::tuple(first, second)
            }
            _ => return self.unexpected("an expression"),
        };
        Ok(expr.at(self.since(start)))
    }
}
