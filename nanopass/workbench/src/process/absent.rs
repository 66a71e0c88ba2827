//! A system without processes, such as a browser.

use std::io;
use std::process::{Child, Command};

/// There is never one.
pub(super) struct Family {
    pub child: Child,
}

impl Family {
    pub(super) fn start(_: &mut Command) -> io::Result<Family> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
