//! Types.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use splc_irs::spl::Constructor;
use splc_irs::spl::source::Annotation;

impl Parser<'_> {
    /// `Type = BaseType | BaseType* '->' Type`
    pub fn annotation(&mut self) -> Parsed<Annotation> {
        self.nested(|this| {
            let (start, mut parts) = (this.span(), Vec::new());
            while this.at_base_type() && (parts.is_empty() || !this.at_declared_name()) {
                parts.push(this.base_type()?);
            }
            if !this.eat(Token::Arrow) {
                return match parts.len() {
                    0 => this.unexpected("a type"),
                    1 => Ok(parts.remove(0)),
                    _ => this.unexpected("`->`"),
                };
            }
            parts.push(this.annotation()?);
            Ok(Annotation::constructed(Constructor::Function, parts).at(this.since(start)))
        })
    }

    /// Whether a variable is declared here: whether a type comes next, and then a name.
    pub fn at_declaration(&self) -> bool {
        use Token::*;
        if matches!(self.token(), Var | BasicType) {
            return true;
        }
        let (mut last_two, mut has_arrow) = ([End; 2], false);
        for (token, _) in self.ahead() {
            match token {
                Name | BasicType | Comma | Arrow => has_arrow |= token == Arrow,
                OpenParenthesis | CloseParenthesis | OpenBracket | CloseBracket => {}
                Becomes | Semicolon => break,
                _ => return false,
            }
            last_two = [last_two[1], token];
        }
        // `f(x) y = 1` is more likely to lack a semicolon than an arrow.
        let is_call = self.token() == Name && self.second() == OpenParenthesis && !has_arrow;
        matches!(last_two, [Name | BasicType | CloseParenthesis | CloseBracket, Name]) && !is_call
    }

    fn at_base_type(&self) -> bool {
        use Token::*;
        matches!(self.token(), Name | BasicType | OpenParenthesis | OpenBracket)
    }

    fn at_declared_name(&self) -> bool {
        self.token() == Token::Name && matches!(self.second(), Token::Becomes | Token::Semicolon)
    }

    fn base_type(&mut self) -> Parsed<Annotation> {
        let start = self.span();
        let (constructor, parts) = match self.token() {
            Token::BasicType => (self.basic_type(), Vec::new()),
            Token::OpenBracket => {
                self.advance();
                let item = self.annotation()?;
                self.close(Token::CloseBracket, "`]`", start)?;
                (Constructor::List, vec![item])
            }
            Token::OpenParenthesis => {
                self.advance();
                let first = self.annotation()?;
                let second = self.eat(Token::Comma).then(|| self.annotation()).transpose()?;
                self.close(Token::CloseParenthesis, "`)`", start)?;
                let Some(second) = second else { return Ok(first) };
                (Constructor::Tuple, vec![first, second])
            }
            _ => return Ok(Annotation::type_variable(self.name()?.0).at(start)),
        };
        Ok(Annotation::constructed(constructor, parts).at(self.since(start)))
    }

    fn basic_type(&mut self) -> Constructor {
        let (text, _) = (self.text(), self.advance());
        match text {
            "Int" => Constructor::Int,
            "Bool" => Constructor::Bool,
            "Char" => Constructor::Char,
            _ => Constructor::Void,
        }
    }
}
