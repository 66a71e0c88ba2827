//! Expressions, by precedence climbing.

use super::grammar::Style;
use super::lexer::Token;
use super::parser::Parser;
use crate::syntax::parsing::Parsed;
use nanopass::Diagnostic;

use splc_irs::spl::source::Expr;
use splc_irs::spl::{Infix, Prefix};

/// How tightly an operator binds, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Lowest,
    /// That of `:` in Splb.
    LooseCons,
    Or,
    And,
    Equality,
    Order,
    Cons,
    Shift,
    Sum,
    Product,
}

pub(super) fn precedence(operator: Infix) -> Precedence {
    use Infix::*;
    match operator {
        Or | BitOr => Precedence::Or,
        And | BitAnd => Precedence::And,
        Equal | NotEqual => Precedence::Equality,
        Less | LessOrEqual | Greater | GreaterOrEqual => Precedence::Order,
        ShiftLeft | ShiftRight | Advance | Retreat | Distance => Precedence::Shift,
        Add | Subtract => Precedence::Sum,
        Multiply | Divide | Remainder | Power => Precedence::Product,
    }
}

pub(super) fn cons_precedence(style: Style) -> Precedence {
    if style == Style::Blocks { Precedence::LooseCons } else { Precedence::Cons }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|this| this.tighter_than(Precedence::Lowest))
    }

    /// Reads operands, and the operators between them that bind tighter than `limit`.
    fn tighter_than(&mut self, limit: Precedence) -> Parsed<Expr> {
        let start = self.span();
        let mut left = self.prefixed()?;
        loop {
            left = match self.infix() {
                Some(operator) if precedence(operator) > limit => self.binary(left, operator)?,
                None if self.token() == Token::Colon
                    && cons_precedence(self.grammar.style) > limit =>
                {
                    self.cons(left)?
                }
                _ => return Ok(left),
            };
            left.span = self.since(start);
            self.link()?;
        }
    }

    fn infix(&self) -> Option<Infix> {
        let operator =
            (self.token() == Token::Operator).then(|| Infix::from_keyword(self.text()))?;
        operator.filter(|&operator| self.grammar.has(operator))
    }

    fn prefix(&self) -> Option<Prefix> {
        let operator =
            (self.token() == Token::Operator).then(|| Prefix::from_keyword(self.text()))?;
        operator.filter(|operator| {
            matches!(operator, Prefix::Not | Prefix::Negate)
                || self.grammar.style == Style::Pointers
        })
    }

    fn binary(&mut self, left: Expr, operator: Infix) -> Parsed<Expr> {
        self.advance();
        let level = precedence(operator);
        let right = self.chained(|this| this.tighter_than(level))?;
        if self.grammar.style == Style::Functional
            && matches!(level, Precedence::Equality | Precedence::Order)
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
            last = self.chained(|this| this.tighter_than(cons_precedence(this.grammar.style)))?;
        }
        Ok(Expr::cons(heads, last))
    }

    fn prefixed(&mut self) -> Parsed<Expr> {
        if self.at_cast() {
            let start = self.advance();
            let annotation = self.annotation()?;
            self.close(Token::CloseParenthesis, "`)`", start)?;
            return Ok(Expr::cast(annotation, self.chained(Self::prefixed)?).at(self.since(start)));
        }
        let Some(operator) = self.prefix() else { return self.postfixed() };
        let start = self.advance();
        let expr = match (operator, self.token()) {
            (Prefix::Negate, Token::Number) => Expr::integer(self.integer(true)?),
            _ => Expr::unary(operator, self.chained(Self::prefixed)?),
        };
        Ok(expr.at(self.since(start)))
    }
}
