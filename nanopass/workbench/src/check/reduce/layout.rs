//! Comments and white space.

use super::tokens::{Gap, Tokens, token_length};

/// Each removes one style of comment. In a language without that style, it breaks the program.
pub(super) const UNCOMMENTERS: [fn(&str) -> String; 4] = [
    |source| without_comments(source, &[("/*", "*/"), ("//", "\n")]),
    |source| without_comments(source, &[("//", "\n")]),
    |source| without_comments(source, &[(";", "\n")]),
    |source| without_comments(source, &[("#", "\n")]),
];

/// Gives each statement a line, and spaces the tokens evenly. Text without braces keeps its lines.
pub(super) fn tidy(mut tokens: Tokens) -> Tokens {
    let has_braces = tokens.items.iter().any(|token| &*token.text == "{");
    let mut depth = 0;
    for position in 1..tokens.len() {
        depth += usize::from(tokens.opens(position - 1));
        depth -= usize::from(tokens.closes(position));
        let old = tokens.items[position].gap;
        tokens.items[position].gap = match (tokens.before(position), tokens.at(position)) {
            ("(" | "[", _) | (_, ")" | "]") => Gap::None,
            _ if !has_braces => old.min(Gap::Line),
            (_, "," | ";") | ("{", "}") => Gap::None,
            ("}", "else") => Gap::Space,
            ("}", next) if depth == 0 && next != "}" => Gap::BlankLine,
            (";" | "{" | "}", _) | (_, "}") => Gap::Line,
            // Directives, such as `#include "file"`, end with their line.
            (last, _) if depth == 0 && last.starts_with('"') => old.min(Gap::Line),
            ("," | "=" | ":=" | "return", _) | (_, "{" | "=" | ":=") => Gap::Space,
            _ => old.min(Gap::Space),
        };
    }
    tokens
}

fn without_comments(source: &str, styles: &[(&str, &str)]) -> String {
    let (mut kept, mut rest) = (String::new(), source);
    while !rest.is_empty() {
        let token;
        if let Some((start, end)) = styles.iter().find(|(start, _)| rest.starts_with(start)) {
            rest = rest[start.len()..].split_once(end).map_or("", |(_, after)| after);
            token = if *end == "\n" { "\n" } else { " " };
        } else {
            (token, rest) = rest.split_at(token_length(rest));
        }
        kept.push_str(token);
    }
    kept
}
