//! `splc verify` and `splc reduce`.

use super::Session;
use super::failure::Failure;

#[derive(clap::Subcommand)]
pub enum Command {}

pub fn dispatch(_session: &mut Session, command: &Command) -> Result<(), Failure> {
    match *command {}
}
