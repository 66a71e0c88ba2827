//! What each name in a program refers to.
//!
//! The front end's own passes decide that. A file for each language runs them as far as the IR in
//! which names are resolved, and reads the answers off it. A node's span often covers more than its
//! name, as that of `p->next` does, so the name is then looked up among the [`Tokens`] of the span.

mod lang0;
mod spiral;
mod spl;
mod tokens;

use super::workspace::{Kind, Program};
use crate::{Compiler, Language, Source, Sources, read, syntax};
use nanopass::{AnyIr, FileId, Ir, IrKind, Pipeline, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_passes::Options;
use std::collections::BTreeMap;
use tokens::Tokens;

/// The names of a program. Each definition is known by the span of its name.
#[derive(Default)]
pub(super) struct Names {
    pub sources: Sources,
    /// The type of each definition that has one.
    pub types: FxHashMap<Span, String>,
    /// The types that the source leaves out, each with the token after which it belongs.
    pub hints: BTreeMap<Span, String>,
    /// Which definitions are those of SPL's functions and methods.
    pub functions: FxHashSet<Span>,
    /// The definition of each mention of a name. A definition is a mention too, and the name of
    /// a file leads to an empty span at its start.
    definitions: BTreeMap<Span, Span>,
    tokens: Tokens,
}

/// See [`Names::meanings`].
#[derive(PartialEq, Eq)]
pub(super) enum Meaning {
    /// A definition of the user's, by its position among the mentions. Its span may move.
    Own(usize),
    /// A definition in the library, or a whole file.
    Other(Span),
}

impl Names {
    /// Finds as many as the errors in `program` allow.
    pub(super) fn of(Program { kind, file, mut sources }: Program) -> Names {
        let Kind::Source(language) = kind else {
            let definitions = syntax::ssm::labels(file, sources[file].text()).into_iter().collect();
            return Names { sources, definitions, ..Names::default() };
        };
        let program = read(language, file, &mut sources);
        let includes = sources.includes.iter().map(|&(name, file)| (name, Span::new(file, 0..0)));
        let (definitions, tokens) = (includes.collect(), Tokens::of(language, &sources));
        let mut names = Names { sources, definitions, tokens, ..Names::default() };
        program.ok().and_then(|program| match language {
            Language::Spiral => spiral::link(program, &mut names),
            Language::Lang0 => lang0::link(program, &mut names),
            _ => spl::link(language, program, &mut names),
        });
        names
    }

    /// The mention that `offset` is in or just after, and its definition.
    pub(super) fn at(&self, file: FileId, offset: usize) -> Option<(Span, Span)> {
        let (&mention, &definition) =
            self.definitions.range(..=Span::new(file, offset..usize::MAX)).next_back()?;
        (mention.file == file && offset <= mention.bytes().end).then_some((mention, definition))
    }

    /// In order, and `definition` itself among them.
    pub(super) fn mentions_of(&self, definition: Span) -> impl Iterator<Item = Span> {
        self.definitions
            .iter()
            .filter(move |(_, each)| **each == definition)
            .map(|(&mention, _)| mention)
    }

    pub(super) fn text(&self, span: Span) -> &str {
        &self.sources[span.file].text()[span.bytes()]
    }

    /// The files that are the user's, and not the library's.
    pub(super) fn own_files(&self) -> impl Iterator<Item = (FileId, &Source)> {
        (0..).map(FileId).zip(self.sources.iter()).filter(|(_, source)| !source.is_library())
    }

    /// The places where the user has written `name`, and no definition is known.
    pub(super) fn unlinked(&self, name: &str) -> impl Iterator<Item = Span> {
        let tokens = self
            .own_files()
            .flat_map(|(file, _)| self.tokens.within(Span::new(file, 0..usize::MAX)));
        tokens
            .copied()
            .filter(move |it| self.text(*it) == name && !self.definitions.contains_key(it))
    }

    /// What each of the user's mentions refers to, in terms that a safe rename leaves unchanged.
    pub(super) fn meanings(&self) -> Vec<Meaning> {
        let own = self.definitions.iter().filter(|(it, _)| !self.sources[it.file].is_library());
        let (mentions, definitions): (Vec<Span>, Vec<Span>) = own.unzip();
        let meaning = |it| mentions.binary_search(&it).map_or(Meaning::Other(it), Meaning::Own);
        definitions.into_iter().map(meaning).collect()
    }

    /// Notes what a mention refers to, if both have been found in the text.
    fn link(&mut self, mention: Option<Span>, definition: Option<Span>) {
        self.definitions.extend(mention.zip(definition));
    }

    /// The tokens within `span` that spell `name`. Code that a pass has made up has none.
    fn spellings(&self, span: Span, name: &str) -> impl DoubleEndedIterator<Item = Span> {
        // The builtin that a user calls `print` is `$print` in the IRs and in SPL's library.
        let name = name.trim_start_matches('$');
        let tokens = self.tokens.within(span).iter().copied();
        tokens.filter(move |&token| self.text(token).trim_start_matches('$') == name)
    }

    /// `span`, if it is that of one token, which spells `name`.
    fn spelt(&self, span: Span, name: &str) -> Option<Span> {
        self.tokens.is_one(span).then(|| self.spellings(span, name).next())?
    }
}

/// Takes `program` through the front end of `language`, up to the first pass that gives a `Goal`.
fn advance<Goal: Ir>(language: Language, program: AnyIr) -> Option<Goal> {
    let Compiler { pipeline, context } = Compiler::checker(language, Options::default());
    let passes = pipeline.passes().iter().skip_while(|pass| pass.input() != program.kind());
    let passes =
        Pipeline::new(passes.take_while(|pass| pass.input() != IrKind::of::<Goal>()).cloned());
    passes.run(program, &context, &mut ()).ok()?.downcast().ok()
}
