//! Writes a program in the standard layout.

mod comments;
#[cfg(test)]
mod tests;

use super::operators::{Operator, operators};
use super::parser::Parser;
use comments::{Comments, Doc};
use nanopass::{Diagnostics, FileId, Symbol, Term, with_deep_stack};
use pretty::{Arena, DocAllocator};
use splc_irs::lang0::source::{Expr, ExprForm, Identifier, IdentifierForm};
use splc_irs::lang0::source::{Statement, StatementForm};

const WIDTH: usize = 100;

/// The standard layout of `text`, with its comments, and with only the parentheses that it needs.
///
/// Fails if there is a syntax error. Its span points into `file`.
pub(crate) fn format(text: &str, file: FileId) -> Result<String, Diagnostics> {
    with_deep_stack(|| {
        let mut parser = Parser::new(text, file, false);
        let statements = parser.file()?;
        Diagnostics(parser.errors).or_value(())?;
        let arena = Arena::new();
        let comments = Comments::new(&arena, text, parser.comments);
        let document = Formatter { arena: &arena, text, comments, depth: 0 }.file(&statements);
        let laid_out = document.1.pretty(WIDTH).to_string();
        Ok(laid_out.trim().lines().flat_map(|line| [line.trim_end(), "\n"]).collect())
    })
}

struct Formatter<'a> {
    arena: &'a Arena<'a>,
    text: &'a str,
    comments: Comments<'a>,
    depth: usize,
}

/// Where an expression stands, as far as its need for parentheses goes.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    /// The loosest level of operator that may stand here.
    level: usize,
    before_operator: bool,
    before_else: bool,
}

impl<'a> Formatter<'a> {
    fn file(&mut self, statements: &[Statement]) -> Doc<'a> {
        let mut document = self.arena.nil();
        for (index, statement) in statements.iter().enumerate() {
            let next = statements.get(index + 1);
            document += self.comments.blank_line(statement.span.start);
            document += self.statement(statement, Surroundings::default());
            if let Some(StatementForm::Evaluate { value }) = next.map(|next| &*next.form)
                && could_continue(value, Surroundings::default())
            {
                document += ";";
            }
            let limit = next.map_or(u32::MAX, |next| next.span.start);
            document += self.comments.trailing(statement.span.end, limit) + self.arena.hardline();
        }
        document + self.comments.blank_line(u32::MAX) + self.comments.leading(u32::MAX)
    }

    fn statement(&mut self, statement: &Statement, around: Surroundings) -> Doc<'a> {
        let (keyword, name, parameters, body) = match &*statement.form {
            StatementForm::Evaluate { value } => return self.expr(value, around),
            StatementForm::Define { name, value } => ("define ", name, None, value),
            StatementForm::Function { name, parameters, body } => {
                ("function ", name, Some(parameters), body)
            }
            StatementForm::Macro { name, parameters, body } => {
                ("macro ", name, Some(parameters), body)
            }
            StatementForm::Builtin { .. } | StatementForm::Error { .. } => {
                unreachable!("{INVALID}")
            }
        };
        let head = self.comments.leading(statement.span.start) + keyword + self.identifier(name);
        let middle = match parameters {
            Some(parameters) => self.parameters(parameters),
            None => self.arena.text(" ="),
        };
        head + middle + self.body(body, around).group()
    }

    fn expr(&mut self, expr: &Expr, around: Surroundings) -> Doc<'a> {
        let comments = self.comments.leading(start(expr));
        self.depth += 1;
        let document = match needs_parentheses(expr, around) {
            true => self.form(expr, Surroundings::default()).parens(),
            false => self.form(expr, around),
        };
        self.depth -= 1;
        comments + document
    }

    fn form(&mut self, expr: &Expr, around: Surroundings) -> Doc<'a> {
        let (arena, end) = (self.arena, expr.span.end);
        match &*expr.form {
            ExprForm::Number { value } => arena.as_string(value),
            ExprForm::Text { text } => arena.text(escaped(text)).double_quotes(),
            ExprForm::Variable { name } => arena.text(name.as_str()),
            ExprForm::Quote { name } => arena.text("'") + name.as_str(),
            ExprForm::Nil => arena.text("[]"),
            ExprForm::Call { function, arguments } => {
                let callee = self.expr(function, Surroundings::default());
                let callee = if is_name(function) { callee } else { callee.parens() };
                callee + self.items(arguments, ",", arena.line_(), end).parens().group()
            }
            ExprForm::Operate { .. } => self.chain(expr, around),
            ExprForm::Lambda { parameters, body } => {
                arena.text("fun") + self.parameters(parameters) + self.body(body, around).group()
            }
            ExprForm::Block { items } => {
                // Whoever started the block on a line of its own wants it to stay that way.
                let inside = &self.text[expr.span.bytes()][1..];
                let is_open = inside.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
                let padding = if is_open { arena.hardline() } else { arena.line() };
                self.items(items, ";", padding, end).braces().group()
            }
            ExprForm::List { items } => {
                self.items(items, ";", arena.line_(), end).brackets().group()
            }
            ExprForm::If { .. } | ExprForm::IfThen { .. } => self.conditional(expr, around).group(),
            ExprForm::Let { bindings, body } => {
                let bindings = self.bindings(bindings).nest(2 * self.indentation());
                let head = (arena.text("let ") + bindings + " in").group();
                (head + arena.line() + self.expr(body, around.at_level(0))).group()
            }
            ExprForm::Return { value } => {
                arena.text("return ") + self.expr(value, around.at_level(0))
            }
            ExprForm::Lift { statement } => {
                arena.text("::lift ") + self.statement(statement, around.at_level(0))
            }
            ExprForm::Quasiquote { quoted } => {
                self.expr(quoted, Surroundings::default()).enclose("`", "`")
            }
            ExprForm::Unquote { value } => arena.text("::expr ") + self.unquoted(value),
            ExprForm::ComputedVariable { value } => self.unquoted(value),
            ExprForm::ComputedQuote { value } => arena.text("'") + self.unquoted(value),
            ExprForm::Primitive { .. } | ExprForm::Invalid { .. } => unreachable!("{INVALID}"),
        }
    }

    /// What follows a head: a block on the same line, and anything else on the next if need be.
    fn body(&mut self, body: &Expr, around: Surroundings) -> Doc<'a> {
        let hugs = matches!(*body.form, ExprForm::Block { .. }) && !self.comments.any(start(body));
        let document = self.expr(body, around.at_level(0));
        match hugs {
            true => self.arena.space() + document,
            false => (self.arena.line() + document).nest(self.indentation()),
        }
    }

    /// An `if`, with any that follow its `else`.
    fn conditional(&mut self, expr: &Expr, around: Surroundings) -> Doc<'a> {
        let (test, then, otherwise) = match &*expr.form {
            ExprForm::If { test, then, otherwise } => (test, then, Some(otherwise)),
            ExprForm::IfThen { test, then } => (test, then, None),
            _ => return self.body(expr, around).group(),
        };
        let head = self.arena.text("if ") + self.expr(test, Surroundings::default()).parens();
        let Some(otherwise) = otherwise else { return head + self.body(then, around).group() };
        let arm =
            self.body(then, Surroundings { before_else: true, ..Surroundings::default() }).group();
        let remark = self.comments.trailing(then.span.end, start(otherwise));
        let is_chained = matches!(*otherwise.form, ExprForm::If { .. } | ExprForm::IfThen { .. })
            && !needs_parentheses(otherwise, around)
            && !self.comments.any(start(otherwise));
        let rest = match is_chained {
            true => self.arena.space() + self.conditional(otherwise, around),
            false => self.body(otherwise, around).group(),
        };
        head + arm + remark + self.arena.line() + "else" + rest
    }

    /// The operands of operators of one level.
    fn chain(&mut self, expr: &Expr, around: Surroundings) -> Doc<'a> {
        let (mut first, mut links) = (expr, Vec::<(Operator, &Expr)>::new());
        while let ExprForm::Operate { operator: name, left, right } = &*first.form
            && links.last().is_none_or(|(last, _)| last.level == operator(*name).level)
        {
            links.push((operator(*name), right));
            first = left;
        }
        let inner = |level| Surroundings { level, before_operator: true, before_else: false };
        let (mut previous, mut rest) = (first, self.arena.nil());
        let document = self.expr(first, inner(links[0].0.level));
        for (remaining, &(operator, operand)) in links.iter().enumerate().rev() {
            let level = operator.level + 1;
            rest += self.arena.space() + operator.spelling;
            rest += self.comments.trailing(previous.span.end, start(operand)) + self.arena.line();
            rest += self
                .expr(operand, if remaining > 0 { inner(level) } else { around.at_level(level) });
            previous = operand;
        }
        (document + rest.nest(self.indentation())).group()
    }

    /// What stands between brackets, of which the second ends at `end`.
    fn items(&mut self, items: &[Expr], separator: &'a str, padding: Doc<'a>, end: u32) -> Doc<'a> {
        if items.is_empty() && !self.comments.any(end) {
            return self.arena.nil();
        }
        let is_constant =
            |item: &Expr| matches!(*item.form, ExprForm::Number { .. } | ExprForm::Quote { .. });
        let fills = !self.comments.any(end) && items.iter().all(is_constant);
        let mut document = padding.clone();
        for (index, item) in items.iter().enumerate() {
            document += self.expr(item, Surroundings::default());
            let Some(next) = items.get(index + 1).map(start) else {
                document += self.comments.trailing(item.span.end, end);
                break;
            };
            document += self.arena.text(separator) + self.comments.trailing(item.span.end, next);
            document += match fills {
                true => self.arena.softline(),
                false => self.comments.blank_line(next) + self.arena.line(),
            };
        }
        if !items.is_empty() && self.comments.any(end) {
            document += self.arena.line();
        }
        (document + self.comments.dangling(end)).nest(self.indentation()) + padding
    }

    fn bindings(&mut self, bindings: &[(Identifier, Expr)]) -> Doc<'a> {
        let mut document = self.arena.nil();
        for (index, (name, value)) in bindings.iter().enumerate() {
            document +=
                self.identifier(name) + " =" + self.body(value, Surroundings::default()).group();
            if let Some((next, _)) = bindings.get(index + 1) {
                let remark = self.comments.trailing(value.span.end, next.span.start);
                document += self.arena.text(",") + remark + self.arena.line();
            }
        }
        document
    }

    fn parameters(&mut self, parameters: &[Identifier]) -> Doc<'a> {
        let names: Vec<_> = parameters.iter().map(|name| self.identifier(name)).collect();
        let names = self.arena.intersperse(names, self.arena.text(",") + self.arena.softline());
        names.nest(2 * self.indentation()).parens()
    }

    fn identifier(&mut self, identifier: &Identifier) -> Doc<'a> {
        let comments = self.comments.leading(identifier.span.start);
        match &*identifier.form {
            IdentifierForm::Word { text } => comments + text.as_str(),
            IdentifierForm::Computed { value } => comments + self.unquoted(value),
        }
    }

    fn unquoted(&mut self, value: &Expr) -> Doc<'a> {
        self.expr(value, Surroundings::default()).enclose("\\", "\\")
    }

    fn indentation(&self) -> isize {
        if self.depth < Term::INDENTED_LEVELS { 2 } else { 0 }
    }
}

const INVALID: &str = "a user's text without errors has no such form";

impl Surroundings {
    /// The surroundings of the last part of what stands here.
    fn at_level(self, level: usize) -> Surroundings {
        Surroundings { level, ..self }
    }
}

fn needs_parentheses(expr: &Expr, around: Surroundings) -> bool {
    use ExprForm::*;
    match *expr.form {
        Operate { operator: name, .. } => operator(name).level < around.level,
        IfThen { .. } => around.before_operator || around.before_else,
        If { .. } | Lambda { .. } | Let { .. } | Return { .. } | Lift { .. } => {
            around.before_operator
        }
        _ => false,
    }
}

/// Whether `expr` starts with something that could be taken for more of the statement before it.
fn could_continue(expr: &Expr, around: Surroundings) -> bool {
    match &*expr.form {
        _ if needs_parentheses(expr, around) => true,
        ExprForm::Operate { operator: name, left, .. } => could_continue(
            left,
            Surroundings { level: operator(*name).level, before_operator: true, ..around },
        ),
        ExprForm::Call { function, .. } => !is_name(function),
        ExprForm::Number { value } => *value < 0,
        form => matches!(form, ExprForm::Unquote { .. } | ExprForm::Lift { .. }),
    }
}

/// Where the first token of `expr` is that is not a parenthesis.
fn start(expr: &Expr) -> u32 {
    match &*expr.form {
        ExprForm::Operate { left: first, .. } | ExprForm::Call { function: first, .. } => {
            start(first)
        }
        _ => expr.span.start,
    }
}

fn is_name(expr: &Expr) -> bool {
    matches!(*expr.form, ExprForm::Variable { .. } | ExprForm::ComputedVariable { .. })
}

fn operator(function: Symbol) -> Operator {
    operators().find(|operator| function == operator.function).expect(INVALID)
}

fn escaped(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n").replace('\t', r"\t")
}
