//! What can be wrong with names, and which errors only follow from others.

use super::Locals;
use indexmap::IndexMap;
use nanopass::{Diagnostic, Diagnostics, Span, Symbol, nearest};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::lang0::BUILTIN_PREFIX;

/// A suggestion takes a look at every name, so only this many errors get one.
const MAX_SUGGESTIONS: usize = 20;

/// How many further uses of an undefined name its error shows.
const MAX_FURTHER_USES: usize = 5;

/// A misspelt keyword is read as a name.
const KEYWORDS: [&str; 7] = ["define", "function", "macro", "else", "fun", "let", "return"];

#[derive(Default)]
pub(super) struct Errors {
    pub reported: Vec<Diagnostic>,
    /// The names that invalid code may have defined.
    pub excused: FxHashSet<Symbol>,
    pub macros: FxHashSet<Symbol>,
    expected: IndexMap<(Symbol, usize), Uses>,
}

/// A use of a name that only a definition further down can give a meaning.
pub(super) struct Unseen {
    pub name: Symbol,
    /// Which of the name's definitions that has to be.
    pub version: usize,
    pub span: Span,
    pub locals: Locals,
}

struct Uses {
    first: Unseen,
    further: Vec<Span>,
}

impl Errors {
    pub(super) fn expect(&mut self, first: Unseen) {
        let (span, uses) = (first.span, self.expected.entry((first.name, first.version)));
        uses.and_modify(|it| it.further.push(span)).or_insert(Uses { first, further: Vec::new() });
    }

    pub(super) fn forbid_repeats(&mut self, names: impl Iterator<Item = (Symbol, Span)>) {
        let mut seen = FxHashMap::default();
        for (name, span) in names {
            if let Some(earlier) = seen.insert(name, span) {
                let error = Diagnostic::error(span, format!("`{name}` is bound twice here"));
                self.reported.push(error.with_label(earlier, "the first time"));
            }
        }
    }

    /// Every error, in source order, given how often each name was defined in the end.
    pub(super) fn conclude(
        mut self,
        versions: &FxHashMap<Symbol, usize>,
        builtins: &FxHashSet<Symbol>,
    ) -> Diagnostics {
        self.expected.retain(|(name, version), _| versions.get(name) < Some(version));
        // A macro that reached an undefined name has failed for that reason alone.
        let spans = |uses: &Uses| [vec![uses.first.span], uses.further.clone()].concat();
        let undefined: FxHashSet<Span> = self.expected.values().flat_map(spans).collect();
        let mut errors = std::mem::take(&mut self.reported);
        errors.retain(|error| {
            let reached = error.labels.get(1).filter(|label| label.span != error.span());
            !reached.is_some_and(|label| undefined.contains(&label.span))
        });

        let unexcused = self.expected.values().filter(|it| !self.excused.contains(&it.first.name));
        for (count, uses) in unexcused.enumerate() {
            let globals = versions.keys().chain(builtins).chain(&self.macros);
            let globals = globals.take(if count < MAX_SUGGESTIONS { usize::MAX } else { 0 });
            errors.push(self.undefined(uses, globals));
        }
        errors.sort_by_key(Diagnostic::span);
        errors.dedup();
        Diagnostics(errors)
    }

    fn undefined<'a>(
        &self,
        uses: &'a Uses,
        globals: impl Iterator<Item = &'a Symbol>,
    ) -> Diagnostic {
        let Unseen { name, version, span, ref locals } = uses.first;
        let mut error = Diagnostic::error(span, format!("`{name}` is not defined"));
        for &further in uses.further.iter().filter(|&&it| it != span).take(MAX_FURTHER_USES) {
            error = error.with_label(further, "also used here");
        }
        if let Some(&binder) = locals.not_yet_bound.lookup(&name) {
            return error.with_label(binder, "this is in scope only after `in`");
        }
        if self.macros.contains(&name) {
            return error
                .with_note("a macro is not a value, and is called only below its definition");
        }
        if version > 1 {
            return error.with_note("only the definition of a function can mention itself");
        }
        let mut globals: Vec<_> = globals.map(|name| name.as_str()).collect();
        if globals.is_empty() {
            return error;
        }
        globals.sort_unstable();
        let candidates =
            locals.names.keys().map(|name| name.as_str()).chain(globals).chain(KEYWORDS);
        let (name, length) = (name.as_str(), name.as_str().len());
        let candidates = candidates
            .filter(|it| !it.contains(BUILTIN_PREFIX) && it.len().abs_diff(length) <= length / 3);
        match nearest(name, candidates).filter(|&(_, edits)| edits <= length / 3) {
            Some((meant, _)) => error.with_remark(format!("did you mean `{meant}`?")),
            None => error,
        }
    }
}
