//! What the course needs: every year's spellings, advice for beginners, and code for a lecture.

mod editions;
mod machines;
mod slips;
mod textbook;

use crate::support::Folder;

/// What `splc run` prints for `source` with these flags. It must succeed without a warning.
fn output(source: &str, flags: &str) -> String {
    let run = Folder::with(&[("a.spl", source)]).splc(&format!("run a.spl {flags}"));
    assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{source}");
    run.stdout
}
