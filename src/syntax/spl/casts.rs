//! Tells casts from expressions in parentheses, in one sweep, so that nesting costs nothing extra.

use super::lexer::Token;
use rustc_hash::FxHashSet;

/// The positions of the `(`s that start a cast.
///
/// Those enclose a type that cannot be an expression as well, as `(a)` and `(a, b)` can.
pub(super) fn find<'a>(tokens: impl Iterator<Item = (Token, &'a str)>) -> FxHashSet<usize> {
    use Token::*;
    let (mut casts, mut open) = (FxHashSet::default(), Vec::new());
    // The last token that cannot follow its predecessor in a type, and the last that suggests one.
    let (mut misfit, mut evidence) = (0, 0);
    let mut is_after_type = false;
    for (position, (token, text)) in tokens.enumerate() {
        let is_star = text == "*";
        let fits = match token {
            Name | ClassName | BasicType | OpenParenthesis | OpenBracket => !is_after_type,
            CloseParenthesis | CloseBracket | Comma => is_after_type,
            _ => is_star && is_after_type,
        };
        if !fits {
            misfit = position;
        }
        if is_star || matches!(token, ClassName | BasicType | OpenBracket) {
            evidence = position;
        }
        is_after_type = is_star
            || matches!(token, Name | ClassName | BasicType | CloseParenthesis | CloseBracket);
        match token {
            OpenParenthesis => open.push(position),
            CloseParenthesis => {
                casts.extend(open.pop().filter(|&start| misfit <= start && start < evidence))
            }
            _ => {}
        }
    }
    casts
}
