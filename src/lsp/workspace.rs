//! The documents that are open in the editor, and how the compiler gets to read them.

use super::positions::Lines;
use super::uris::{path_of, uri_of};
use super::{Answer, failure};
use crate::driver::sources::identity;
use crate::workbench::Splc;
use crate::{Language, Source, Sources};
use lsp_server::ErrorCode;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    TextDocumentContentChangeEvent, Uri,
};
use nanopass::FileId;
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

pub(super) struct Workspace<'a> {
    pub splc: &'a Splc,
    documents: BTreeMap<Uri, Document>,
    /// The documents whose diagnostics are out of date.
    unchecked: BTreeSet<Uri>,
    /// Those whose diagnostics are still to be withdrawn.
    closed: Vec<Uri>,
    /// The standard library is built into splc, but an editor can only show files. They go here.
    library: OnceCell<Option<TempDir>>,
}

pub(super) struct Document {
    pub uri: Uri,
    pub path: PathBuf,
    /// As the compiler reads a file: with `\n` for every line end, and no byte-order mark.
    pub text: String,
    pub line_end: &'static str,
    has_mark: bool,
    version: i32,
    /// What the editor calls its language.
    language_id: String,
    /// The identities of the files that its last check included or imported.
    needs: BTreeSet<PathBuf>,
}

/// What a document is written in.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Source(Language),
    Assembly,
}

/// A document that is ready to be read, as the main file of a program.
#[derive(Clone)]
pub(super) struct Program {
    pub kind: Kind,
    pub file: FileId,
    pub sources: Sources,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(splc: &'a Splc) -> Workspace<'a> {
        let (documents, unchecked, closed, library) = Default::default();
        Workspace { splc, documents, unchecked, closed, library }
    }

    pub(super) fn open(&mut self, params: DidOpenTextDocumentParams) {
        let item = params.text_document;
        let mut document = Document {
            path: path_of(&item.uri),
            uri: item.uri.clone(),
            text: String::new(),
            line_end: "\n",
            has_mark: false,
            version: item.version,
            language_id: item.language_id,
            needs: BTreeSet::new(),
        };
        document.set_text(&item.text);
        self.documents.insert(item.uri.clone(), document);
        self.note_change(&item.uri);
    }

    pub(super) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let uri = params.text_document.uri;
        if let Some(document) = self.documents.get_mut(&uri) {
            document.version = params.text_document.version;
            params.content_changes.into_iter().for_each(|change| document.apply(change));
            self.note_change(&uri);
        }
    }

    pub(super) fn close(&mut self, params: DidCloseTextDocumentParams) {
        let uri = params.text_document.uri;
        self.note_change(&uri);
        self.unchecked.remove(&uri);
        self.documents.remove(&uri);
        self.closed.push(uri);
    }

    /// For when files have changed on disk. One that was missing may now be there.
    pub(super) fn check_all_again(&mut self) {
        self.unchecked.extend(self.documents.keys().cloned());
    }

    fn note_change(&mut self, uri: &Uri) {
        let affected: Vec<_> = self.users_of(&path_of(uri)).map(|it| it.uri.clone()).collect();
        self.unchecked.extend(affected);
    }

    /// Remembers which files a check of the document at `uri` has read.
    pub(super) fn note_needs(&mut self, uri: &Uri, sources: &Sources) {
        let others = sources.iter().skip(1).filter(|source| !source.is_library());
        let needs: BTreeSet<_> = others.map(|source| identity(source.path())).collect();
        let Some(document) = self.documents.get_mut(uri) else { return };
        let changed: Vec<_> = needs.symmetric_difference(&document.needs).cloned().collect();
        document.needs = needs;
        // Being included can change the language of a document.
        let included = self.documents.values().filter(|it| changed.contains(&identity(&it.path)));
        self.unchecked.extend(included.map(|it| it.uri.clone()));
    }

    /// A document that is due for a check, and its version.
    pub(super) fn take_unchecked(&mut self) -> Option<(Uri, i32)> {
        let uri = self.unchecked.pop_first()?;
        let version = self.documents.get(&uri)?.version;
        Some((uri, version))
    }

    pub(super) fn take_closed(&mut self) -> Vec<Uri> {
        std::mem::take(&mut self.closed)
    }

    pub(super) fn document(&self, uri: &Uri) -> Answer<&Document> {
        let not_open =
            || failure(ErrorCode::InvalidParams, format!("{} is not open", uri.as_str()));
        self.documents.get(uri).ok_or_else(not_open)
    }

    /// The open documents that are the file at `path`, or that need it.
    pub(super) fn users_of(&self, path: &Path) -> impl Iterator<Item = &Document> + use<'_> {
        let path = identity(path);
        self.documents
            .values()
            .filter(move |it| it.needs.contains(&path) || identity(&it.path) == path)
    }

    pub(super) fn program(&self, document: &Document) -> Program {
        let mut sources = Sources::default();
        sources.include_folders.clone_from(&self.splc.include_folders);
        sources.unsaved =
            self.documents.values().map(|it| (identity(&it.path), it.text.clone())).collect();
        let library = self.library_name(document).and_then(|name| sources.add_library(&name));
        let file = library.unwrap_or_else(|| sources.add(&document.path, &document.text));
        Program { kind: self.kind(document), file, sources }
    }

    fn kind(&self, document: &Document) -> Kind {
        let extension = document.path.extension().unwrap_or_default();
        if document.language_id == "ssm" || extension.eq_ignore_ascii_case("ssm") {
            return Kind::Assembly;
        }
        // An editor says `spl` of every `.spl` file, whatever its dialect.
        let named = Language::from_keyword(&document.language_id).filter(|&it| it != Language::Spl);
        let apparent = Language::of_file(&document.path, &document.text);
        Kind::Source(named.unwrap_or_else(|| match (apparent, self.splc.language) {
            (Language::Spl, Some(chosen)) => chosen,
            (Language::Spl, None) if self.is_included(document) => Language::AndSpl,
            _ => apparent,
        }))
    }

    /// Of the files that look like SPL, only those of &SPL are ever included.
    fn is_included(&self, document: &Document) -> bool {
        self.users_of(&document.path).any(|user| user.uri != document.uri)
            || self.library_name(document).is_some_and(|name| !name.starts_with("spl/"))
    }

    /// The name within `stdlib/` of a document that is our copy of such a file.
    fn library_name(&self, document: &Document) -> Option<String> {
        let folder = identity(self.library.get()?.as_ref()?.path()).join("stdlib");
        let name = identity(&document.path).strip_prefix(folder).ok()?.to_str()?.replace('\\', "/");
        Some(name)
    }

    /// How the editor knows `source`, and how it counts the places in it.
    pub(super) fn view<'s>(&self, source: &'s Source) -> Option<(Uri, Lines<'s>)> {
        let path =
            if source.is_library() { self.copy_of(source)? } else { source.path().to_owned() };
        let wanted = identity(&path);
        Some(match self.documents.values().find(|it| identity(&it.path) == wanted) {
            Some(open) => (open.uri.clone(), Lines::new(source.text(), open.has_mark)),
            None => (uri_of(&path)?, Lines::new(source.text(), false)),
        })
    }

    fn copy_of(&self, library: &Source) -> Option<PathBuf> {
        let folder = self.library.get_or_init(|| TempDir::with_prefix("splc-").ok()).as_ref()?;
        let path = folder.path().join(library.path());
        if !path.exists() {
            fs::create_dir_all(path.parent()?)
                .and_then(|()| fs::write(&path, library.text()))
                .ok()?;
            let mut permissions = path.metadata().ok()?.permissions();
            permissions.set_readonly(true);
            fs::set_permissions(&path, permissions).ok()?;
        }
        Some(path)
    }
}

impl Document {
    pub(super) fn lines(&self) -> Lines<'_> {
        Lines::new(&self.text, self.has_mark)
    }

    /// The server asks for whole texts. But if it mistook a part for one, formatting would lose the rest.
    fn apply(&mut self, change: TextDocumentContentChangeEvent) {
        let Some(range) = change.range else { return self.set_text(&change.text) };
        let lines = self.lines();
        let (start, end) = (lines.offset(range.start), lines.offset(range.end));
        self.text.replace_range(start..end.max(start), &with_newlines(&change.text));
    }

    fn set_text(&mut self, text: &str) {
        let unmarked = text.strip_prefix('\u{FEFF}');
        self.has_mark = unmarked.is_some();
        self.line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        self.text = with_newlines(unmarked.unwrap_or(text));
    }
}

fn with_newlines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
