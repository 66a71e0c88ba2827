//! Edits that remove or simplify one stretch of a program.

use super::tokens::{Edit, Token, Tokens, is_operator};
use super::{Tactic, inlining};
use std::ops::Range;

/// Tactics that remove much for few attempts.
pub(super) const COARSE: &[Tactic] =
    &[remove_statements::<32>, remove_statements::<4>, remove_statements::<1>, unwrap_block];

/// Tactics for when no whole statement can go.
pub(super) const FINE: &[Tactic] = &[
    replace_by_literal,
    remove_statements::<1>,
    replace_by_part,
    remove_signature,
    inlining::drop_argument,
    inlining::inline_call,
    inlining::inline_variable,
    remove_neighbours,
    remove_statements::<2>,
];

/// A simple value of each common type, in each language's spelling.
const LITERALS: [&str; 9] = ["0", "1", "-1", "True", "true", "'a'", "[]", "[0]", "(0, 0)"];

fn replace(range: Range<usize>, replacement: Vec<Token>) -> Edit {
    vec![(range, replacement)]
}

fn remove_statements<const COUNT: usize>(tokens: &Tokens, position: usize) -> Vec<Edit> {
    // Long runs overlap, so it is enough to try some of them.
    if !tokens.starts_statement(position) || COUNT > 2 && !position.is_multiple_of(COUNT / 2) {
        return Vec::new();
    }
    vec![replace(tokens.statements(position, COUNT), Vec::new())]
}

/// Puts the contents of one of its blocks in place of a statement.
fn unwrap_block(tokens: &Tokens, position: usize) -> Vec<Edit> {
    if !tokens.starts_statement(position) {
        return Vec::new();
    }
    let statement = tokens.statements(position, 1);
    let parts = tokens.siblings(position).take_while(|part| statement.contains(part));
    let blocks = parts.filter(|&part| tokens.at(part) == "{" && tokens.opens(part));
    blocks.map(|block| replace(statement.clone(), tokens.copy(tokens.inside(block)))).collect()
}

fn replace_by_literal(tokens: &Tokens, position: usize) -> Vec<Edit> {
    let each_literal = |range: Range<usize>| {
        LITERALS.map(|literal| replace(range.clone(), Tokens::of(literal).items))
    };
    expressions_at(tokens, position).into_iter().flat_map(each_literal).collect()
}

/// Puts an argument in place of a call, or the contents of brackets in place of what holds them.
fn replace_by_part(tokens: &Tokens, position: usize) -> Vec<Edit> {
    let mut edits = Vec::new();
    for expression in expressions_at(tokens, position) {
        let parts = tokens.siblings(position).take_while(|part| expression.contains(part));
        for bracket in parts.filter(|&part| tokens.opens(part)) {
            let arguments = tokens.arguments(bracket).into_iter();
            let nested = tokens.siblings(bracket + 1).filter(|&it| tokens.opens(it));
            let inner = arguments.chain(nested.map(|it| it..tokens.skip(it)));
            edits.extend(inner.map(|part| replace(expression.clone(), tokens.copy(part))));
        }
    }
    edits
}

/// Removes what stands between a function's parameters and its body.
fn remove_signature(tokens: &Tokens, position: usize) -> Vec<Edit> {
    let signature = tokens.phrase(position);
    let is_signature = tokens.before(position) == ")" && tokens.at(signature.end) == "{";
    is_signature.then(|| replace(signature, Vec::new())).into_iter().collect()
}

/// Removes a few tokens or brackets in a row, such as an operator with one of its operands.
fn remove_neighbours(tokens: &Tokens, position: usize) -> Vec<Edit> {
    let lasts: Vec<usize> = tokens.siblings(position).take(4).collect();
    lasts.iter().rev().map(|&last| replace(position..tokens.skip(last), Vec::new())).collect()
}

/// The stretches from `position` that may be an expression, longest first.
fn expressions_at(tokens: &Tokens, position: usize) -> Vec<Range<usize>> {
    let is_punctuation = matches!(tokens.at(position), "," | ";" | "{" | ".");
    if tokens.closes(position) || is_punctuation || tokens.before(position) == "." {
        return Vec::new();
    }
    let mut operand = position..tokens.skip(position);
    while !tokens.closes(operand.end) && matches!(tokens.at(operand.end), "(" | "[" | ".") {
        let is_field = tokens.at(operand.end) == "." && !tokens.closes(operand.end + 1);
        operand.end = tokens.skip(operand.end + usize::from(is_field));
    }
    let starts_phrase = matches!(tokens.before(position), "(" | "[" | "," | "=" | ":=" | "return");
    let mut stretches = Vec::from_iter(starts_phrase.then(|| tokens.phrase(position)));
    if !tokens.at(position).starts_with(is_operator) {
        stretches.extend([operand, position..tokens.skip(position)]);
    }
    stretches.dedup();
    stretches
}
