//! Finds and reads the modules that a program needs.

use super::datum;
use super::parser::{File, parse};
use crate::Sources;
use crate::driver::stdlib;
use nanopass::{Diagnostic, Diagnostics, FileId, Node, Symbol, nearest};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::Author;
use splc_irs::spiral::spiral_source::{
    Expr, ExprForm, ImportSet, ImportSetForm, Module, Program, Visit, walk_expr,
};
use splc_irs::spiral::{EXTERN_MODULE, Identifier};
use std::path::{Path, PathBuf};

/// Sets a user's module apart from the library's of the same name, which the library still needs.
const OWN_PREFIX: &str = "own:";

pub(super) struct Loader<'a> {
    main: FileId,
    sources: &'a mut Sources,
    /// Where to look before the library, in order.
    folders: Vec<PathBuf>,
    /// The modules that have been asked for, whether or not they were found.
    seen: FxHashSet<Symbol>,
    /// The modules being loaded, each imported by the one before.
    path: Vec<Symbol>,
    modules: Vec<Module>,
    /// The variables in the user's files.
    mentions: Mentions,
    errors: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    pub(super) fn new(main: FileId, sources: &'a mut Sources) -> Loader<'a> {
        let beside = sources[main].path().parent().unwrap_or(Path::new("")).to_owned();
        let folders = std::iter::once(beside).chain(sources.include_folders.clone()).collect();
        Loader {
            main,
            sources,
            folders,
            seen: FxHashSet::default(),
            path: Vec::new(),
            modules: Vec::new(),
            mentions: Mentions::default(),
            errors: Vec::new(),
        }
    }

    pub(super) fn program(mut self) -> Result<Program, Diagnostics> {
        let Some(file) = self.parse(self.main) else {
            self.errors.sort_by_key(Diagnostic::span);
            return Err(Diagnostics(self.errors));
        };
        let span = file.span;
        let body = match file.module {
            Some(header) => {
                let name = as_users(header.text);
                self.seen.insert(name);
                self.add_module(name, file);
                Vec::new()
            }
            None => {
                file.imports.into_iter().for_each(|import| self.load(import));
                file.body
            }
        };
        let errors = self.errors.into_iter().map(Into::into).collect();
        Ok(Program::new(errors, homes(&self.mentions.0), self.modules, body).at(span))
    }

    /// Adds the module that `import` names, after those that it needs, or reports why it cannot.
    fn load(&mut self, import: Identifier) {
        let name = import.text;
        if !self.seen.insert(name) {
            if let Some(start) = self.path.iter().position(|&each| each == name) {
                self.errors.push(cycle(import, &self.path[start..]));
            }
            return;
        }
        let found = self.find(import).map_err(|error| self.errors.push(error));
        let Some(file) = found.ok().and_then(|file| self.parse(file)) else { return };
        let written = name.as_str().trim_start_matches(OWN_PREFIX);
        if file.module.is_some_and(|header| header.text == written) {
            return self.add_module(name, file);
        }
        let start = nanopass::Span { end: file.span.start + 1, ..file.span };
        let header = file.module.map_or(start, |header| header.span);
        let error =
            Diagnostic::error(header, format!("this file must start with `(module {written}`"));
        self.errors.push(error.with_label(import.span, "because it is imported here"));
    }

    fn add_module(&mut self, name: Symbol, file: File) {
        self.path.push(name);
        file.imports.into_iter().for_each(|import| self.load(import));
        self.path.pop();
        self.modules.push(Module::new(name, file.body).at(file.span));
    }

    fn find(&mut self, import: Identifier) -> Result<FileId, Diagnostic> {
        if let Some(file) = self.sources.add_library(&library_path(import.text)) {
            return Ok(file);
        }
        let name = import.text.as_str().trim_start_matches(OWN_PREFIX);
        let path = self.users_file(name).ok_or_else(|| missing(import))?;
        self.sources.load(&path).map_err(|error| {
            Diagnostic::error(import.span, format!("cannot read {}: {error}", path.display()))
        })
    }

    fn users_file(&self, module: &str) -> Option<PathBuf> {
        let path_in = |folder: &PathBuf| folder.join(format!("{module}.spiral"));
        let is_passed_over = |folder| is_standard(module) && has_original_library(folder);
        let mut folders = self.folders.iter();
        folders.find(|&it| path_in(it).exists() && !is_passed_over(it)).map(path_in)
    }

    /// Makes the imports in a user's file mean the user's modules, where the library has one too.
    /// A misspelt one is reported and then corrected, so that the names after it can be checked.
    fn settle_imports(&mut self, file: &mut File) {
        let mut renamed = FxHashMap::default();
        for statement in &mut file.body {
            statement.rewrite(|set: &mut ImportSet| {
                let ImportSetForm::All { module } = &mut *set.form else { return };
                if self.users_file(module.as_str()).is_some() {
                    *module = as_users(*module);
                } else if stdlib::file(&library_path(*module)).is_none()
                    && let Some(meant) = intended(*module)
                {
                    let error = missing(Identifier { text: *module, span: set.span });
                    self.errors.push(error.with_remark(format!("did you mean `{meant}`?")));
                    *module = meant.into();
                }
                renamed.insert(set.span, *module);
            });
        }
        for import in &mut file.imports {
            import.text = renamed.get(&import.span).copied().unwrap_or(import.text);
        }
    }

    fn parse(&mut self, file: FileId) -> Option<File> {
        let source = &self.sources[file];
        let author = if source.is_library() { Author::Library } else { Author::User };
        let document = datum::read(source.text(), file, &mut self.errors)?;
        let mut file = parse(&document.datum, author, &mut self.errors)?;
        if author == Author::User {
            self.settle_imports(&mut file);
            file.body.iter().for_each(|statement| self.mentions.visit_statement(statement));
        }
        Some(file)
    }
}

/// Whether `folder` has the standard library of the original Spiral compiler, which is a thin layer
/// over the `spiral_std_` functions of that compiler's run-time. Ours is used in its place.
pub(crate) fn has_original_library(folder: &Path) -> bool {
    let core = std::fs::read_to_string(folder.join("std.core.spiral")).unwrap_or_default();
    let mut externs = core.split(|it: char| it.is_whitespace() || it == ')');
    let ours = stdlib::file(&library_path(EXTERN_MODULE.into())).unwrap_or_default();
    externs.any(|word| word.starts_with("spiral_") && !ours.contains(word))
}

fn is_standard(module: &str) -> bool {
    module.split('.').next() == Some("std")
}

/// The name in the IR of the user's `module`.
fn as_users(module: Symbol) -> Symbol {
    match stdlib::file(&library_path(module)) {
        Some(_) => format!("{OWN_PREFIX}{module}").into(),
        None => module,
    }
}

fn library_path(module: Symbol) -> String {
    format!("spiral/{module}.spiral")
}

fn cycle(import: Identifier, ring: &[Symbol]) -> Diagnostic {
    let names: Vec<_> = ring.iter().chain(&ring[..1]).map(|name| format!("`{name}`")).collect();
    Diagnostic::error(import.span, format!("the module `{}` imports itself", import.text))
        .with_note(format!("{} imports {}", names[0], names[1..].join(", which imports ")))
}

fn missing(import: Identifier) -> Diagnostic {
    let name = import.text;
    Diagnostic::error(import.span, format!("there is no module `{name}`")).with_note(format!(
        "{name}.spiral is not beside the program, in an `-I` folder or in the library"
    ))
}

/// The module of the library that `name` is probably a slip for.
fn intended(name: Symbol) -> Option<&'static str> {
    let names = || library().map(|(module, _)| module);
    let unqualified = names().find(|module| module.strip_prefix("std.") == Some(name.as_str()));
    let misspelt = || nearest(name.as_str(), names()).filter(|&(_, edits)| edits <= 2);
    unqualified.or_else(|| Some(misspelt()?.0))
}

/// The name and the text of each module of the standard library.
fn library() -> impl Iterator<Item = (&'static str, &'static str)> {
    let modules = stdlib::files().filter_map(|(path, text)| {
        Some((path.strip_prefix("spiral/")?.strip_suffix(".spiral")?, text))
    });
    modules.filter(|(name, _)| name.starts_with("std"))
}

/// For each of `names` that the library exports, the module with the shortest name that does.
///
/// Every run pays for this, so it searches the library's text instead of parsing it.
fn homes(names: &FxHashSet<&'static str>) -> Vec<(Symbol, Symbol)> {
    let mut modules: Vec<_> = library().collect();
    modules.sort_by_key(|&(module, _)| std::cmp::Reverse((module.len(), module)));
    let mut homes = FxHashMap::default();
    for (module, text) in modules {
        let lists = text.split("(export").skip(1).filter_map(|rest| rest.split(')').next());
        let exports = lists.flat_map(str::split_ascii_whitespace);
        homes.extend(exports.filter(|name| names.contains(name)).map(|name| (name, module)));
    }
    let mut homes: Vec<_> =
        homes.into_iter().map(|(name, home)| (name.into(), home.into())).collect();
    homes.sort();
    homes
}

#[derive(Default)]
struct Mentions(FxHashSet<&'static str>);

impl Visit<'_> for Mentions {
    fn visit_expr(&mut self, expr: &Expr) {
        match *expr.form {
            ExprForm::Variable { name } => _ = self.0.insert(name.as_str()),
            _ => walk_expr(self, expr),
        }
    }
}
