//! What the tree says about each token.

use super::Tokens;
use crate::syntax::spl::expressions::{Precedence, cons_precedence, precedence};
use crate::syntax::spl::grammar::Style;
use crate::syntax::spl::lexer::Token;
use nanopass::Span;
use rustc_hash::FxHashMap;
use splc_irs::spl::Prefix;
use splc_irs::spl::source::*;

/// How a token differs from others of its kind.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A parenthesis that changes nothing.
    Needless,
    /// An operator before its operand.
    Prefix,
    /// Part of a type, or the end of a cast. A bracket after it starts no call or subscript.
    Type,
}

/// The roles of the tokens that have one, by their offsets.
pub(super) fn find(program: &Program, tokens: &Tokens, style: Style) -> FxHashMap<usize, Role> {
    let tokens = tokens.iter().filter(|(token, _)| *token != Token::Comment).cloned().collect();
    let mut finder = Finder { tokens, style, roles: FxHashMap::default() };
    finder.visit_program(program);
    finder.roles
}

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// Between delimiters, where any expression can.
    Free,
    /// Alone in the parentheses of a call or a condition.
    Enclosed,
    /// Beside an operator, which it must bind tighter than, or as tightly if it may `tie`.
    Operand {
        level: Precedence,
        tie: bool,
    },
    After(Prefix),
    AfterCast,
    /// Before a field, a subscript or arguments.
    Base,
}

struct Finder {
    tokens: Tokens,
    style: Style,
    roles: FxHashMap<usize, Role>,
}

impl Visit<'_> for Finder {
    fn visit_annotation(&mut self, annotation: &Annotation) {
        let (first, last) = self.extent(annotation.span);
        self.roles
            .extend(self.tokens[first..=last].iter().map(|(_, bytes)| (bytes.start, Role::Type)));
    }

    fn visit_statement(&mut self, statement: &Statement) {
        match &*statement.form {
            StatementForm::If { test, then, otherwise } => {
                self.expr(test, Position::Enclosed);
                [then].into_iter().chain(otherwise).for_each(|arm| self.visit_statement(arm));
            }
            StatementForm::While { test, body } => {
                self.expr(test, Position::Enclosed);
                self.visit_statement(body);
            }
            _ => walk_statement(self, statement),
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.expr(expr, Position::Free);
    }
}

impl Finder {
    fn expr(&mut self, expr: &Expr, position: Position) {
        let (first, last) = self.extent(expr.span);
        let before = self.tokens[..first]
            .iter()
            .rev()
            .take_while(|(token, _)| *token == Token::OpenParenthesis);
        let after = self.tokens[last + 1..]
            .iter()
            .take_while(|(token, _)| *token == Token::CloseParenthesis);
        let mut pairs = before.zip(after).peekable();
        let keeps_one = pairs.peek().is_some()
            && (position == Position::Enclosed || self.needs_parentheses(expr, position));
        let needless = pairs.skip(usize::from(keeps_one));
        let needless = needless.flat_map(|(open, close)| [open.1.start, close.1.start]);
        self.roles.extend(needless.map(|offset| (offset, Role::Needless)));

        let start = self.tokens[first].1.start;
        match &*expr.form {
            ExprForm::Integer { .. } if first < last => _ = self.roles.insert(start, Role::Prefix),
            ExprForm::Unary { operator, operand } => {
                self.roles.insert(start, Role::Prefix);
                self.expr(operand, Position::After(*operator));
            }
            ExprForm::Binary { operator, left, right } => {
                let level = precedence(*operator);
                let tie = self.style != Style::Functional
                    || !matches!(level, Precedence::Equality | Precedence::Order);
                self.expr(left, Position::Operand { level, tie });
                self.expr(right, Position::Operand { level, tie: false });
            }
            ExprForm::Cons { heads, tail } => {
                let level = cons_precedence(self.style);
                heads
                    .iter()
                    .for_each(|head| self.expr(head, Position::Operand { level, tie: false }));
                self.expr(tail, Position::Operand { level, tie: true });
            }
            ExprForm::Cast { annotation, value } => {
                self.visit_annotation(annotation);
                let closing = self.extent(annotation.span).1 + 1;
                self.roles.insert(self.tokens[closing].1.start, Role::Type);
                self.expr(value, Position::AfterCast);
            }
            ExprForm::Select { record: base, .. }
            | ExprForm::Dot { object: base, .. }
            | ExprForm::Arrow { pointer: base, .. } => {
                self.expr(base, Position::Base);
            }
            ExprForm::Subscript { pointer, index } => {
                self.expr(pointer, Position::Base);
                self.expr(index, Position::Free);
            }
            ExprForm::Call { function, arguments } => {
                self.expr(function, Position::Base);
                self.arguments(arguments);
            }
            ExprForm::Construct { arguments, .. } => self.arguments(arguments),
            _ => walk_expr(self, expr),
        }
    }

    fn arguments(&mut self, arguments: &[Expr]) {
        let position = if arguments.len() == 1 { Position::Enclosed } else { Position::Free };
        arguments.iter().for_each(|argument| self.expr(argument, position));
    }

    fn needs_parentheses(&self, expr: &Expr, position: Position) -> bool {
        use ExprForm::*;
        let own_level = match &*expr.form {
            _ if is_open_ended(expr) => Some(Precedence::Lowest),
            Binary { operator, .. } => Some(precedence(*operator)),
            Cons { .. } => Some(cons_precedence(self.style)),
            _ => None,
        };
        match (position, &*expr.form) {
            (Position::Free | Position::Enclosed, _) => false,
            (Position::Operand { level, tie }, _) => {
                own_level.is_some_and(|own| own < level || (own == level && !tie))
            }
            // Other compilers take `(f(x)).fst` but not `f(x).fst`.
            (Position::Base, form) => !matches!(
                form,
                Identifier { .. }
                    | Select { .. }
                    | Dot { .. }
                    | Arrow { .. }
                    | Subscript { .. }
                    | List { .. }
                    | Tuple { .. }
            ),
            // `&&` and `&-` are other operators, and a minus sign joins the digits after it.
            (Position::After(Prefix::AddressOf), Unary { .. })
            | (Position::After(_), Integer { .. }) => true,
            (Position::After(_) | Position::AfterCast, _) => own_level.is_some(),
        }
    }

    /// The positions of the first and the last token of `span`.
    fn extent(&self, span: Span) -> (usize, usize) {
        let starting_before =
            |offset| self.tokens.partition_point(|(_, bytes)| bytes.start < offset);
        (starting_before(span.bytes().start), starting_before(span.bytes().end) - 1)
    }
}

/// Whether `expr` ends in a `let` or a `new`, which reach as far right as they can.
fn is_open_ended(expr: &Expr) -> bool {
    use ExprForm::*;
    match &*expr.form {
        Let { .. } | New { .. } => true,
        Unary { operand: last, .. }
        | Binary { right: last, .. }
        | Cons { tail: last, .. }
        | Cast { value: last, .. } => last.span.end == expr.span.end && is_open_ended(last),
        _ => false,
    }
}
