//! Puts tokens on lines. The source has parsed, so its brackets match and its statements end.

use super::Tokens;
use super::roles::Role;
use crate::syntax::spl::lexer::Token;
use nanopass::Term;
use rustc_hash::FxHashMap;

const WIDTH: usize = 100;
const INDENT: &str = "    ";

pub(super) fn lay_out(text: &str, tokens: &Tokens, roles: &FxHashMap<usize, Role>) -> String {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut end = 0;
    for (token, bytes) in tokens {
        let newlines = text[end..bytes.start].matches('\n').count();
        let role = roles.get(&bytes.start).copied();
        if role != Some(Role::Needless) {
            pieces.push(Piece {
                token: *token,
                text: text[bytes.clone()].trim_end(),
                role,
                newlines,
            });
            end = bytes.end;
        }
    }
    let mut writer = Writer { pieces: &pieces, ..Writer::default() };
    while writer.peek() != Token::End {
        writer.start_line();
        writer.statement();
    }
    writer.start_line();
    writer.comments();
    writer.output + if pieces.is_empty() { "" } else { "\n" }
}

#[derive(Clone, Copy)]
struct Piece<'a> {
    token: Token,
    text: &'a str,
    role: Option<Role>,
    /// How many line ends come between it and the piece before it.
    newlines: usize,
}

#[derive(Default)]
struct Writer<'a> {
    /// Those that are still to be written.
    pieces: &'a [Piece<'a>],
    previous: Option<Piece<'a>>,
    output: String,
    depth: usize,
    /// Whether the next token is the first of a statement, and so of a line.
    at_statement: bool,
    line_start: usize,
    /// The last space on this line at which it could be broken.
    break_at: Option<usize>,
}

impl<'a> Writer<'a> {
    /// Writes a statement, or a declaration at any level.
    fn statement(&mut self) {
        match self.peek() {
            Token::Include => (0..2).for_each(|_| _ = self.write()),
            keyword @ (Token::If | Token::While) => {
                self.write();
                self.condition();
                let had_braces = self.branch();
                if keyword == Token::If && self.peek() == Token::Else {
                    self.start_line();
                    self.comments();
                    self.at_statement = !had_braces;
                    self.write();
                    if self.peek() == Token::If { self.statement() } else { _ = self.branch() }
                }
            }
            _ => loop {
                if self.peek() == Token::OpenBrace {
                    return self.block();
                }
                if matches!(self.write(), Token::Semicolon | Token::End) {
                    return;
                }
            },
        }
    }

    fn condition(&mut self) {
        let mut open = 0;
        loop {
            match self.write() {
                Token::OpenParenthesis => open += 1,
                Token::CloseParenthesis if open > 1 => open -= 1,
                Token::CloseParenthesis | Token::End => return,
                _ => {}
            }
        }
    }

    /// Says whether the branch has braces.
    fn branch(&mut self) -> bool {
        let has_braces = self.peek() == Token::OpenBrace;
        if has_braces {
            self.block();
        } else {
            self.depth += 1;
            self.start_line();
            self.statement();
            self.depth -= 1;
        }
        has_braces
    }

    fn block(&mut self) {
        self.write();
        self.depth += 1;
        while !matches!(self.peek(), Token::CloseBrace | Token::End) {
            self.start_line();
            self.statement();
        }
        self.start_line();
        self.comments();
        self.depth -= 1;
        self.at_statement =
            self.previous.is_some_and(|previous| previous.token != Token::OpenBrace);
        self.write();
    }

    fn start_line(&mut self) {
        self.at_statement = true;
    }

    fn peek(&self) -> Token {
        self.pieces
            .iter()
            .map(|piece| piece.token)
            .find(|&token| token != Token::Comment)
            .unwrap_or(Token::End)
    }

    /// Writes the next token, after any comments, and says what it was.
    fn write(&mut self) -> Token {
        self.comments();
        let Some(&piece) = self.pieces.split_off_first() else { return Token::End };
        self.put(piece, self.at_statement);
        self.at_statement = false;
        piece.token
    }

    fn comments(&mut self) {
        while let [comment @ Piece { token: Token::Comment, .. }, rest @ ..] = self.pieces {
            self.pieces = rest;
            self.put(*comment, comment.newlines > 0);
        }
    }

    fn put(&mut self, piece: Piece<'a>, on_new_line: bool) {
        if let Some(previous) = self.previous.replace(piece) {
            if on_new_line || (previous.token == Token::Comment && piece.newlines > 0) {
                self.break_line(previous, piece);
            } else if needs_space(previous, piece) {
                let is_infix =
                    matches!(piece.token, Token::Operator | Token::Colon) && piece.role.is_none();
                let beside_comment =
                    previous.token == Token::Comment || piece.token == Token::Comment;
                if (previous.token == Token::Comma || is_infix) && !beside_comment {
                    self.break_at = Some(self.output.len());
                }
                self.output.push(' ');
            }
        }
        self.output += piece.text;
        if piece.token != Token::Comment
            && self.output.len() - self.line_start > WIDTH
            && let Some(space) = self.break_at.take()
        {
            self.output.replace_range(space..=space, &format!("\n{}", self.indentation(1)));
            self.line_start = space + 1;
        }
    }

    fn break_line(&mut self, previous: Piece, next: Piece) {
        let ends_declaration = previous.token == Token::CloseBrace && self.depth == 0;
        let at_edge = previous.token == Token::OpenBrace
            || matches!(next.token, Token::CloseBrace | Token::Else);
        if self.at_statement && !at_edge && (next.newlines > 1 || ends_declaration) {
            self.output.push('\n');
        }
        self.output.push('\n');
        (self.line_start, self.break_at) = (self.output.len(), None);
        let continues = !self.at_statement && !matches!(next.token, Token::OpenBrace | Token::Else);
        self.output += &self.indentation(usize::from(continues));
    }

    fn indentation(&self, extra: usize) -> String {
        INDENT.repeat(self.depth.min(Term::INDENTED_LEVELS) + extra)
    }
}

fn needs_space(left: Piece, right: Piece) -> bool {
    use Token::*;
    match (left.token, right.token) {
        (_, Comment) => true,
        (_, CloseParenthesis | CloseBracket | Comma | Semicolon | Dot)
        | (OpenBrace, CloseBrace) => false,
        (OpenParenthesis | OpenBracket | Dot, _) => false,
        (Comment, _) => true,
        // Outside a type, an arrow selects a member.
        (Arrow, _) => left.role == Some(Role::Type),
        (_, Arrow) => right.role == Some(Role::Type),
        // In a type, an operator is the star of a pointer.
        (_, Operator) if right.role == Some(Role::Type) => false,
        (Name | ClassName | CloseParenthesis | CloseBracket, OpenParenthesis | OpenBracket) => {
            left.role == Some(Role::Type) || right.role == Some(Role::Type)
        }
        // Two prefix operators can spell another operator.
        _ => left.role != Some(Role::Prefix) || (left.text == "&" && right.token == Operator),
    }
}
