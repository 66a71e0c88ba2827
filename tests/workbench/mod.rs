//! Replay, plug-ins, fuzzing and the explorer.

mod explorer;
mod fuzzing;
mod narrowing;
mod pass_files;
mod plugins;
mod reference;
mod released;
mod replay;
mod tutorial;

use crate::support::Run;
use std::path::{Path, PathBuf};

/// Has a loop, a division, and a call that is worth inlining.
const PROGRAM: &str = "\
half(n) { return n / 2; }
main() {
    var n = 20;
    while (n > 0) {
        print(n);
        n = half(n);
    }
}
";

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The standard output of a run that must have succeeded.
#[track_caller]
fn succeeds(run: Run) -> String {
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}

#[track_caller]
fn fails(run: Run, status: i32, complaint: &str) {
    assert!(run.stderr.contains(complaint), "no {complaint:?} in: {}", run.stderr);
    assert_eq!((run.status, &*run.stdout), (status, ""), "{}", run.stderr);
}
