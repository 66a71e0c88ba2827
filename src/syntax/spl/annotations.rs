//! Types.

use super::grammar::Style;
use super::lexer::Token;
use super::parser::{LONGEST_GUESS, Parser};
use crate::syntax::parsing::Parsed;
use splc_irs::spl::Constructor;
use splc_irs::spl::source::Annotation;

impl Parser<'_> {
    /// The type of a variable.
    pub(super) fn annotation(&mut self) -> Parsed<Annotation> {
        match self.grammar.style {
            Style::Functional => self.any_type(),
            _ => self.nested(Self::pointer_type),
        }
    }

    /// `Type = BaseType | BaseType* '->' Type`
    pub(super) fn any_type(&mut self) -> Parsed<Annotation> {
        self.nested(|this| {
            let (start, mut parts) = (this.span(), Vec::new());
            while this.at_base_type() && (parts.is_empty() || !this.at_declared_name()) {
                parts.push(this.pointer_type()?);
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
    pub(super) fn at_declaration(&self) -> bool {
        use Token::*;
        if !self.at_base_type() && self.token() != Arrow || self.token() == BasicType {
            return matches!(self.token(), Var | BasicType);
        }
        let (mut last_two, mut has_arrow) = ([End; 2], false);
        let starts_like_call =
            matches!(self.token(), Name | ClassName) && self.second() == OpenParenthesis;
        for (count, (token, text)) in self.ahead().enumerate() {
            match token {
                _ if starts_like_call && !has_arrow && count > LONGEST_GUESS => return false,
                Arrow if self.grammar.style == Style::Functional => has_arrow = true,
                Operator if text == "*" && self.grammar.style == Style::Pointers => {}
                Name | ClassName | BasicType | Comma => {}
                OpenParenthesis | CloseParenthesis | OpenBracket | CloseBracket => {}
                Becomes | Semicolon => break,
                _ => return false,
            }
            last_two = [last_two[1], token];
        }
        // `f(x) y = 1` is more likely to lack a semicolon than an arrow.
        let is_call = starts_like_call && !has_arrow;
        !is_call
            && matches!(
                last_two,
                [Name | ClassName | BasicType | CloseParenthesis | CloseBracket | Operator, Name]
            )
    }

    pub(super) fn at_base_type(&self) -> bool {
        use Token::*;
        matches!(self.token(), Name | ClassName | BasicType | OpenParenthesis | OpenBracket)
    }

    fn at_declared_name(&self) -> bool {
        self.token() == Token::Name && matches!(self.second(), Token::Becomes | Token::Semicolon)
    }

    fn pointer_type(&mut self) -> Parsed<Annotation> {
        let start = self.span();
        let mut annotation = self.base_type()?;
        while self.grammar.style == Style::Pointers && self.text() == "*" {
            self.advance();
            annotation = Annotation::constructed(Constructor::Pointer, vec![annotation])
                .at(self.since(start));
            self.link()?;
        }
        Ok(annotation)
    }

    pub(super) fn base_type(&mut self) -> Parsed<Annotation> {
        let start = self.span();
        let (constructor, parts) = match self.token() {
            Token::BasicType => (self.basic_type(), Vec::new()),
            Token::ClassName => (Constructor::Class(self.class_name()?.0), Vec::new()),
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
                self.close_tuple(start, "(Int, (Int, Int))")?;
                let Some(second) = second else { return Ok(first) };
                (Constructor::Tuple, vec![first, second])
            }
            Token::Name => return Ok(Annotation::type_variable(self.name()?.0).at(start)),
            _ => return self.unexpected("a type"),
        };
        Ok(Annotation::constructed(constructor, parts).at(self.since(start)))
    }

    fn basic_type(&mut self) -> Constructor {
        let (text, _) = (self.text(), self.advance());
        match text {
            "Int" | "int" => Constructor::Int,
            "Bool" | "bool" => Constructor::Bool,
            "Char" => Constructor::Char,
            _ => Constructor::Void,
        }
    }
}
