//! Renaming, for the SPL family.
//!
//! No rule here says which new names are safe. The rename is tried on a copy of the program, and is
//! refused if any name then refers to something else, or if the compiler has more to complain of.

use super::diagnostics::check;
use super::names::Names;
use super::requests::{Cursor, locations};
use super::workspace::{Document, Kind, Program, Workspace};
use super::{Answer, failure};
use crate::driver::sources::identity;
use crate::syntax;
use lsp_server::{ErrorCode, ResponseError};
use lsp_types::{
    Location, PrepareRenameResponse, RenameParams, TextDocumentPositionParams, TextEdit,
    WorkspaceEdit,
};
use nanopass::{Diagnostic, Span};
use splc_irs::spl::Dialect;
use splc_irs::spl::names::MAIN;
use std::collections::BTreeMap;
use std::path::Path;

/// The functions and methods that are called for their name alone.
const SPECIAL_FUNCTIONS: [&str; 4] = [MAIN, "__init__", "__copy__", "__destruct__"];

/// The name that a rename at the cursor would change.
pub(super) fn prepare(
    workspace: &Workspace,
    at: TextDocumentPositionParams,
) -> Answer<Option<PrepareRenameResponse>> {
    let lines = workspace.document(&at.text_document.uri)?.lines();
    let (cursor, _) = subject(workspace, &at)?;
    Ok(Some(PrepareRenameResponse::Range(lines.range(cursor.mention.bytes()))))
}

/// Renames in every open program that has the definition, and in the files that those include.
#[expect(clippy::mutable_key_type, reason = "a `Uri` is compared by its text, which cannot change")]
pub(super) fn rename(workspace: &Workspace, params: RenameParams) -> Answer<Option<WorkspaceEdit>> {
    let (Cursor { names, definition, .. }, dialect) =
        subject(workspace, &params.text_document_position)?;
    let new_name = params.new_name.as_str();
    if !syntax::is_name(dialect, new_name) {
        return Err(refusal(format!("`{new_name}` is not a name")));
    }
    refuse_special(&names, definition, new_name)?;

    let path = names.sources[definition.file].path();
    let mut edits = BTreeMap::<_, Vec<_>>::new();
    for document in workspace.users_of(path) {
        for Location { uri, range } in rename_in(workspace, document, (path, definition), new_name)?
        {
            edits.entry(uri).or_default().push(TextEdit::new(range, new_name.to_owned()));
        }
    }
    for edits in edits.values_mut() {
        edits.sort_by_key(|edit| edit.range.start);
        edits.dedup();
    }
    Ok(Some(WorkspaceEdit::new(edits.into_iter().collect())))
}

/// The name at the cursor, if it can be renamed at all.
fn subject(workspace: &Workspace, at: &TextDocumentPositionParams) -> Answer<(Cursor, Dialect)> {
    let dialect = match workspace.program(workspace.document(&at.text_document.uri)?).kind {
        Kind::Source(language) => syntax::dialect(language),
        Kind::Assembly => None,
    };
    let dialect =
        dialect.ok_or_else(|| refusal("splc renames only in SPL, MySPL, &SPL and Splb"))?;
    let cursor = Cursor::at(workspace, at)?.filter(|it| !it.definition.bytes().is_empty());
    let cursor =
        cursor.ok_or_else(|| refusal("there is no name here whose definition is known"))?;
    let name = cursor.names.text(cursor.mention);
    if cursor.names.sources[cursor.definition.file].is_library() {
        return Err(refusal(format!("`{name}` belongs to the standard library")));
    }
    refuse_special(&cursor.names, cursor.definition, name)?;
    Ok((cursor, dialect))
}

fn refuse_special(names: &Names, definition: Span, name: &str) -> Answer<()> {
    if names.functions.contains(&definition) && SPECIAL_FUNCTIONS.contains(&name) {
        return Err(refusal(format!("the name `{name}` decides when a function runs")));
    }
    Ok(())
}

/// The places to change in the program of `document`. The definition is in the file at `path`.
fn rename_in(
    workspace: &Workspace,
    document: &Document,
    (path, definition): (&Path, Span),
    new_name: &str,
) -> Answer<Vec<Location>> {
    let program = workspace.program(document);
    let names = Names::of(program.clone());
    let Some((file, source)) =
        names.own_files().find(|(_, it)| identity(it.path()) == identity(path))
    else {
        return Ok(Vec::new());
    };
    let mentions: Vec<_> = names.mentions_of(Span { file, ..definition }).collect();
    let renamed = with_replaced(&program, &names, &mentions, new_name);

    let before = check(workspace.splc, &mut program.clone());
    let old_name = &source.text()[definition.bytes()];
    if before.is_err()
        && let Some(unknown) = names.unlinked(old_name).chain(names.unlinked(new_name)).next()
        && let Some(place) = names.sources.locate(unknown)
    {
        return Err(refusal(format!("an error hides what the name at {place} refers to")));
    }
    let complaint = match (before, check(workspace.splc, &mut renamed.clone())) {
        (Ok(_), Err(errors)) => first_new(&[], errors.0),
        (Ok(before), Ok(after)) => first_new(&before, after),
        (Err(before), Err(after)) => first_new(&before.0, after.0),
        (Err(_), Ok(_)) => None,
    };
    if Names::of(renamed).meanings() != names.meanings() || complaint.is_some() {
        let reason =
            complaint.unwrap_or_else(|| "a use would refer to another definition".to_owned());
        return Err(refusal(format!("with the name `{new_name}`, {reason}")));
    }
    Ok(locations(workspace, &names, &mentions))
}

/// `program` with `new_name` at each of `mentions`, which are in order.
fn with_replaced(program: &Program, names: &Names, mentions: &[Span], new_name: &str) -> Program {
    let mut sources = crate::Sources::default();
    sources.include_folders.clone_from(&program.sources.include_folders);
    for (file, source) in names.own_files() {
        let (mut text, mut copied) = (String::new(), 0);
        for bytes in mentions.iter().filter(|it| it.file == file).map(|it| it.bytes()) {
            text.extend([&source.text()[copied..bytes.start], new_name]);
            copied = bytes.end;
        }
        text += &source.text()[copied..];
        if file == program.file {
            sources.add(source.path(), &text);
        }
        sources.unsaved.insert(identity(source.path()), text);
    }
    Program { sources, ..*program }
}

/// The message of a further problem, if there are more `after` than `before`.
fn first_new(before: &[Diagnostic], after: Vec<Diagnostic>) -> Option<String> {
    let after = Some(after).filter(|after| after.len() > before.len())?;
    let is_old = |message: &String| before.iter().any(|old| old.message == *message);
    after.into_iter().map(|it| it.message).min_by_key(is_old)
}

fn refusal(reason: impl ToString) -> ResponseError {
    failure(ErrorCode::RequestFailed, reason)
}
