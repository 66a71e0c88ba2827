//! What to say about a name that is not in scope.

use nanopass::{Diagnostic, Diagnostics, FileId, Name, Span, Symbol, nearest};
use rustc_hash::FxHashMap;
use splc_irs::Scope;
use splc_irs::spiral::Identifier;
use splc_irs::spl::Complaint;

/// A suggestion takes a search of the whole scope, so only this many errors get one.
pub(crate) const MOST_SUGGESTIONS: usize = 100;

/// It is a name like any other here, and so are the words after it.
pub(super) const FOREIGN_COMMENT: &str = "//";

const KEYWORDS: [&str; 14] = [
    "if", "cond", "when", "unless", "do", "and", "or", "begin", "let", "lambda", "extern", "fun",
    "var", "import",
];

/// The errors of a program.
#[derive(Default)]
pub(super) struct Errors {
    all: Vec<Diagnostic>,
    /// For library names, a module that exports them.
    homes: FxHashMap<Symbol, Symbol>,
    /// The error of each unbound name. One cure serves all its uses in a file, so it has only one.
    unbound: FxHashMap<(FileId, Symbol), usize>,
}

/// What a list that starts with a wrong keyword was meant to be.
#[derive(Clone, Copy)]
pub(super) enum Mistake {
    Definition,
    Import,
    Expression,
}

/// The candidate that `name` is probably a slip for.
pub(crate) fn similar<'a>(
    name: Symbol,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let name = name.as_str();
    let most_edits = (name.chars().count() / 3).min(3);
    let plausible = |other: &&str| other.len().abs_diff(name.len()) <= 3;
    let (meant, edits) = nearest(name, candidates.into_iter().filter(plausible))?;
    (edits <= most_edits).then_some(meant)
}

impl Errors {
    pub(super) fn new(earlier: Vec<Complaint>, homes: Vec<(Symbol, Symbol)>) -> Errors {
        let all = earlier.into_iter().map(|complaint| complaint.0).collect();
        Errors { all, homes: homes.into_iter().collect(), unbound: FxHashMap::default() }
    }

    pub(super) fn push(&mut self, error: Diagnostic) {
        self.all.push(error);
    }

    /// All the errors, in source order.
    pub(super) fn finish(mut self) -> Diagnostics {
        self.all.sort_by_key(Diagnostic::span);
        Diagnostics(self.all)
    }

    /// Reports a use of `name`, which `scope` lacks.
    pub(super) fn unbound(&mut self, name: Symbol, span: Span, scope: &Scope<Symbol, Name>) {
        if self.unbound.contains_key(&(span.file, name)) {
            return;
        }
        let advice = match (self.homes.get(&name), name.as_str()) {
            (Some(home), _) => format!("it is in the module `{home}`; add `(import {home})`"),
            (_, "else") => "a `cond` has no `else`; write `true`".to_owned(),
            (_, "=") => "numbers are compared with `==`, and other values with `equal?`".to_owned(),
            (_, FOREIGN_COMMENT) => "a comment starts with `;`".to_owned(),
            (_, "nil") => "the empty list is `null`".to_owned(),
            (_, text) if is_negative_number(text) => {
                format!("there are no negative literals; write `(neg {})`", &text[1..])
            }
            _ => self.suggestion(name, scope, &[]).map(did_you_mean).unwrap_or_default(),
        };
        self.unbound.insert((span.file, name), self.all.len());
        self.push(Diagnostic::error(span, format!("`{name}` is not defined")).with_remark(advice));
    }

    /// Adds to the error about `name`, if there is one, that its definition comes too late.
    pub(super) fn note_definition(&mut self, name: Symbol, span: Span) {
        if let Some(&index) = self.unbound.get(&(span.file, name))
            && self.all[index].notes.is_empty()
        {
            let error = self.all[index].clone().with_remark("");
            self.all[index] = error.with_label(span, "it is defined later, here").with_note(
                "a name is in scope after its definition, and within an unbroken run of `fun`s",
            );
        }
    }

    /// Reports `head`, which starts a list and is not in scope, if it was meant as a keyword.
    pub(super) fn wrong_keyword(
        &mut self,
        head: Symbol,
        span: Span,
        scope: &Scope<Symbol, Name>,
    ) -> Option<Mistake> {
        let (keyword, message) = match head.as_str() {
            "export" => ("export", "`export` belongs at the top level of a module".to_owned()),
            word @ ("fun" | "var" | "import") => {
                (word, format!("`{word}` is a statement; put it in a `begin` to use it here"))
            }
            "define" | "defun" | "def" => {
                ("fun", format!("there is no `{head}`; use `fun` or `var`"))
            }
            "let*" | "letrec" => ("let", format!("there is no `{head}`; use `let` or `fun`")),
            "set!" => ("set!", "variables cannot change; use `ref-new` and `ref-set!`".to_owned()),
            _ if self.homes.contains_key(&head) => return None,
            _ => {
                // This spares most heads a search of the whole scope.
                similar(head, KEYWORDS)?;
                let meant = self.suggestion(head, scope, &KEYWORDS)?;
                let keyword = KEYWORDS.into_iter().find(|&keyword| keyword == meant)?;
                (keyword, format!("`{head}` is not defined; {}", did_you_mean(keyword)))
            }
        };
        self.push(Diagnostic::error(span, message));
        Some(match keyword {
            "fun" | "var" => Mistake::Definition,
            "import" => Mistake::Import,
            _ => Mistake::Expression,
        })
    }

    pub(super) fn unknown_extern(&mut self, function: Identifier, known: Vec<&'static str>) {
        let message = format!("there is no external function `{}`", function.text);
        let mut error = Diagnostic::error(function.span, message);
        error = match similar(function.text, known.iter().copied()) {
            Some(meant) => error.with_remark(did_you_mean(meant)),
            None => error.with_note(format!("there are only `{}`", known.join("`, `"))),
        };
        self.push(
            error.with_note("`--link FILE` adds those that a file defines with `SPLC_EXTERN`"),
        );
    }

    fn suggestion(
        &self,
        name: Symbol,
        scope: &Scope<Symbol, Name>,
        keywords: &[&'static str],
    ) -> Option<&'static str> {
        let names = scope.keys().map(|name| name.as_str()).chain(keywords.iter().copied());
        (self.all.len() < MOST_SUGGESTIONS).then(|| similar(name, names)).flatten()
    }
}

fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

fn is_negative_number(text: &str) -> bool {
    matches!(text.as_bytes(), [b'-', b'0'..=b'9', ..])
}
