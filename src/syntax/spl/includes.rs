//! Reads the files of a program, each once, and each after those that it includes.

use super::grammar::Grammar;
use super::parser::Parser;
use crate::Sources;
use crate::driver::sources::identity;
use nanopass::{Diagnostic, FileId, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::spl::source::Program;
use std::path::{Path, PathBuf};

pub(super) struct Reader<'a> {
    pub program: Program,
    /// Whether every declaration has been found.
    pub is_complete: bool,
    grammar: &'static Grammar,
    sources: &'a mut Sources,
    /// The files that have been begun, by their identity.
    files: FxHashMap<PathBuf, FileId>,
    /// Those of them that wait for the files that they include.
    unfinished: FxHashSet<FileId>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        grammar: &'static Grammar,
        sources: &'a mut Sources,
        program: Program,
    ) -> Reader<'a> {
        let (files, unfinished) = Default::default();
        Reader { program, is_complete: true, grammar, sources, files, unfinished }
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

        self.files.insert(identity, file);
        self.unfinished.insert(file);
        for (name, span) in includes {
            let included = self.include(&name, span);
            self.sources.includes.extend(included.map(|included| (span, included)));
        }
        self.unfinished.remove(&file);

        self.program.errors.append(&mut own.errors);
        self.program.classes.append(&mut own.classes);
        self.program.globals.append(&mut own.globals);
        self.program.functions.append(&mut own.functions);
    }

    /// Reads the file that is called `name` at `span`, unless that has been done.
    pub(super) fn include(&mut self, name: &str, span: Span) -> Option<FileId> {
        let found = self.find_and_read(name, span);
        self.is_complete &= found.is_ok();
        found.map_err(|error| self.program.errors.push(error.into())).ok()
    }

    fn find_and_read(&mut self, name: &str, span: Span) -> Result<FileId, Diagnostic> {
        if let Some(inner) = name.strip_prefix("stdlib/") {
            if let Some(&file) = self.files.get(Path::new(name)) {
                return Ok(file);
            }
            if let Some(file) = self.sources.add_library(inner) {
                self.read(file);
                return Ok(file);
            }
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
            Some(file) if self.unfinished.contains(file) => {
                Err(Diagnostic::error(span, format!("`{name}` would include itself")))
            }
            Some(&file) => Ok(file),
            None => (self.sources.load(&path).inspect(|&file| self.read(file)))
                .map_err(|error| Diagnostic::error(span, format!("cannot read `{name}`: {error}"))),
        }
    }
}
