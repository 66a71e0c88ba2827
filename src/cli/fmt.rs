//! `splc fmt`.

use super::Session;
use crate::{format, format_with_types};
use nanopass::{Diagnostic, Span};
use nanopass_workbench::cli::{Failure, Status, rewrite, to_stdout};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Formatting {
    #[arg(required = true)]
    files: Vec<PathBuf>,

    /// Also write in the types that inference finds
    #[arg(long)]
    types: bool,

    /// Fail at the first difference if a file would change, in place of printing it
    #[arg(long, conflicts_with = "write")]
    check: bool,

    /// Replace each file, whole or not at all, in place of printing it
    #[arg(long)]
    write: bool,
}

pub(super) fn format_files(session: &mut Session, flags: &Formatting) -> Result<(), Failure> {
    session.for_each_file(&flags.files, |session, path| format_file(session, flags, path))
}

fn format_file(session: &mut Session, flags: &Formatting, path: &Path) -> Result<(), Failure> {
    let (language, file) = session.open(path)?;
    let formatted = session.with_sources(|sources| match flags.types {
        true => format_with_types(language, file, sources),
        false => format(language, file, sources),
    })?;
    let original = session.bench.sources[file].text();
    if flags.check && formatted != original {
        let same = original
            .char_indices()
            .zip(formatted.chars())
            .take_while(|&((_, old), new)| old == new);
        let offset = same.last().map_or(0, |((offset, last), _)| offset + last.len_utf8());
        let error =
            Diagnostic::error(Span::new(file, offset..offset), "this file is not formatted");
        Err(Failure::new(Status::Rejected, error.with_remark("the first difference is here")))
    } else if !flags.check && (!flags.write || path == "-") {
        to_stdout(formatted.as_bytes())
    } else if formatted != original {
        rewrite(path, &formatted)
    } else {
        Ok(())
    }
}
