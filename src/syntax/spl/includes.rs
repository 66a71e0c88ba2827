//! Reads the files of a program, each once, and each after those that it includes.

use super::grammar::Grammar;
use super::parser::Parser;
use crate::Sources;
use nanopass::{Diagnostic, FileId, Span};
use rustc_hash::FxHashMap;
use splc_irs::spl::source::Program;
use std::path::{Path, PathBuf};

pub(super) struct Reader<'a> {
    pub program: Program,
    /// Whether every declaration has been found.
    pub is_complete: bool,
    grammar: &'static Grammar,
    sources: &'a mut Sources,
    /// For each file that has been begun, whether it is finished.
    files: FxHashMap<PathBuf, bool>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        grammar: &'static Grammar,
        sources: &'a mut Sources,
        program: Program,
    ) -> Reader<'a> {
        Reader { program, is_complete: true, grammar, sources, files: FxHashMap::default() }
    }

    /// Adds the declarations of `file` to the program.
    pub(super) fn read(&mut self, file: FileId) {
        let source = &self.sources[file];
        let identity =
            if source.is_library() { source.path().to_owned() } else { identity(source.path()) };
        let mut own =
            Program::new(self.program.dialect, Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut parser = Parser::new(self.grammar, file, source);
        let includes = parser.includes();
        self.is_complete &= parser.declarations(&mut own, includes.is_empty());

        self.files.insert(identity.clone(), false);
        includes.iter().for_each(|(name, span)| self.include(name, *span));
        self.files.insert(identity, true);

        self.program.errors.append(&mut own.errors);
        self.program.classes.append(&mut own.classes);
        self.program.globals.append(&mut own.globals);
        self.program.functions.append(&mut own.functions);
    }

    /// Reads the file that is called `name` at `span`, unless that has been done.
    pub(super) fn include(&mut self, name: &str, span: Span) {
        match self.open(name, span) {
            Ok(file) => file.into_iter().for_each(|file| self.read(file)),
            Err(error) => {
                self.program.errors.push(error.into());
                self.is_complete = false;
            }
        }
    }

    /// Gives no file if it has been read before.
    fn open(&mut self, name: &str, span: Span) -> Result<Option<FileId>, Diagnostic> {
        if let Some(inner) = name
            .strip_prefix("stdlib/")
            .filter(|inner| crate::driver::stdlib::file(inner).is_some())
        {
            let is_new = !self.files.contains_key(Path::new(name));
            return Ok(is_new.then(|| self.sources.add_library(inner)).flatten());
        }
        let beside = self.sources[span.file].path().parent();
        let folders =
            beside.into_iter().chain(self.sources.include_folders.iter().map(PathBuf::as_path));
        let Some(path) = folders.map(|folder| folder.join(name)).find(|path| path.is_file()) else {
            let error = Diagnostic::error(span, format!("there is no file `{name}` to include"));
            return Err(error.with_note(
                "it is looked for beside this file, and in the folders given with `-I`",
            ));
        };
        match self.files.get(&identity(&path)) {
            Some(true) => Ok(None),
            Some(false) => Err(Diagnostic::error(span, format!("`{name}` would include itself"))),
            None => (self.sources.load(&path).map(Some))
                .map_err(|error| Diagnostic::error(span, format!("cannot read `{name}`: {error}"))),
        }
    }
}

/// The same for every path to one file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
