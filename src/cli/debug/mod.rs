//! `splc debug`.

use super::Session;
use nanopass_workbench::cli::Failure;

#[derive(clap::Subcommand)]
pub(super) enum Command {}

pub(super) fn dispatch(_: &mut Session, command: &Command) -> Result<(), Failure> {
    match *command {}
}
