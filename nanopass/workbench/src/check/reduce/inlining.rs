//! Edits that must change a definition and its uses at once.

use super::tokens::{Edit, Token, Tokens};
use std::ops::Range;

/// Removes one parameter of the function defined at `position`, and that argument of every call.
/// If the body needs the parameter, one of those arguments stands in for it.
pub(super) fn drop_argument(tokens: &Tokens, position: usize) -> Vec<Edit> {
    let Some(function) = Function::at(tokens, position) else { return Vec::new() };
    let mut edits = Vec::new();
    for (index, parameter) in function.parameters.iter().enumerate() {
        let lists = || function.calls.iter().chain([&position]).map(|&it| tokens.arguments(it + 1));
        let mut dropping: Edit = lists().filter_map(|list| remove_item(&list, index)).collect();
        dropping.push((function.signature.clone(), Vec::new()));
        edits.push(dropping.clone());
        for argument in lists().filter_map(|list| list.get(index).cloned()).take(3) {
            let value = bracketed(tokens, argument);
            let inlining = substitute(tokens, function.body.clone(), parameter, &value);
            edits.push([dropping.clone(), inlining].concat());
        }
    }
    edits
}

/// Puts the body of the function defined at `position` in place of its only call: either what it
/// returns in place of the expression, or its statements in place of the whole statement.
pub(super) fn inline_call(tokens: &Tokens, position: usize) -> Vec<Edit> {
    let Some(function) = Function::at(tokens, position) else { return Vec::new() };
    let Function { calls, body, parameters, whole, .. } = &function;
    let &[call] = &calls[..] else { return Vec::new() };
    let arguments = parameters.iter().zip(tokens.arguments(call + 1));
    let values: Vec<_> = arguments.map(|(name, it)| (*name, bracketed(tokens, it))).collect();
    let instantiate = |range: Range<usize>| -> Vec<Token> {
        let value_of = |token: &Token| values.iter().find(|(name, _)| **name == *token.text);
        let each = |token: &Token| match value_of(token) {
            Some((_, value)) => with_gap_of(token, value),
            None => vec![token.clone()],
        };
        tokens.items[range].iter().flat_map(each).collect()
    };

    let last_return = tokens.siblings(body.start).filter(|&it| tokens.at(it) == "return").last();
    let statements = instantiate(body.start..last_return.unwrap_or(body.end));
    let start = statement_start(tokens, call);
    let mut edits = vec![vec![(tokens.statements(start, 1), statements.clone())]];
    if let Some(result) = last_return.map(|it| instantiate(tokens.phrase(it + 1))) {
        let result = with_gap_of(&tokens.items[call], &in_brackets(result));
        let replacement = [statements, tokens.copy(start..call), result].concat();
        edits.push(vec![(start..tokens.skip(call + 1), replacement)]);
    }
    edits.iter_mut().for_each(|edit| edit.push((whole.clone(), Vec::new())));
    edits
}

/// Removes the statement that gives the variable at `position` a value, which its uses get instead.
pub(super) fn inline_variable(tokens: &Tokens, position: usize) -> Vec<Edit> {
    if !tokens.items[position].is_name() || !matches!(tokens.at(position + 1), "=" | ":=") {
        return Vec::new();
    }
    let statement = tokens.statements(statement_start(tokens, position), 1);
    let value = bracketed(tokens, tokens.phrase(position + 2));
    let end_of_scope = tokens.statements(statement.start, usize::MAX).end;
    let mut edit = substitute(tokens, statement.end..end_of_scope, tokens.at(position), &value);
    edit.push((statement, Vec::new()));
    vec![edit]
}

/// Something of the shape `name(parameters) signature { body }`.
struct Function<'a> {
    whole: Range<usize>,
    parameters: Vec<&'a str>,
    signature: Range<usize>,
    body: Range<usize>,
    /// Where else its name stands before a bracket.
    calls: Vec<usize>,
}

impl Function<'_> {
    fn at(tokens: &Tokens, position: usize) -> Option<Function<'_>> {
        let is_applied = |name: usize| tokens.at(name + 1) == "(" && tokens.opens(name + 1);
        let is_keyword = matches!(tokens.at(position), "if" | "while");
        (tokens.items[position].is_name() && is_applied(position) && !is_keyword).then_some(())?;
        let signature = tokens.phrase(tokens.skip(position + 1));
        (tokens.at(signature.end) == "{" && tokens.opens(signature.end)).then_some(())?;
        // A parameter's type comes before its name, or after a colon.
        let name_in = |parameter: Range<usize>| {
            let colon = parameter.clone().find(|&it| tokens.at(it) == ":");
            tokens.before(colon.unwrap_or(parameter.end))
        };
        let is_call = |&it: &usize| it != position && tokens.at(it) == tokens.at(position);
        Some(Function {
            whole: statement_start(tokens, position)..tokens.skip(signature.end),
            parameters: tokens.arguments(position + 1).into_iter().map(name_in).collect(),
            body: tokens.inside(signature.end),
            signature,
            calls: (0..tokens.len()).filter(is_call).filter(|&it| is_applied(it)).collect(),
        })
    }
}

fn statement_start(tokens: &Tokens, position: usize) -> usize {
    (0..=position).rfind(|&it| tokens.starts_statement(it)).unwrap_or(position)
}

/// Removes the item with this index from a list, together with one comma.
fn remove_item(list: &[Range<usize>], index: usize) -> Option<(Range<usize>, Vec<Token>)> {
    let item = list.get(index)?;
    let range = match (list.get(index + 1), index) {
        (Some(next), _) => item.start..next.start,
        (None, 0) => item.clone(),
        (None, _) => item.start - 1..item.end,
    };
    Some((range, Vec::new()))
}

fn substitute(tokens: &Tokens, scope: Range<usize>, name: &str, value: &[Token]) -> Edit {
    scope.filter(|&it| tokens.at(it) == name).map(|it| (it..it + 1, value.to_vec())).collect()
}

fn bracketed(tokens: &Tokens, expression: Range<usize>) -> Vec<Token> {
    in_brackets(tokens.copy(expression))
}

fn in_brackets(expression: Vec<Token>) -> Vec<Token> {
    if expression.len() == 1 {
        return expression;
    }
    [Tokens::of("(").items, expression, Tokens::of(")").items].concat()
}

fn with_gap_of(old: &Token, new: &[Token]) -> Vec<Token> {
    let mut new = new.to_vec();
    new[0].gap = old.gap;
    new
}
