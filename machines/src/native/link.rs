use super::host::SOURCES;
use super::object_file::object_file;
use super::outcome::c_compiler;
use super::reports::Reports;
use super::{Fault, LinkError, MachineCode, Role};
use nanopass::Span;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

/// Gives the bytes of an executable that needs nothing but libc, with the help of the C compiler
/// that the variable `CC` names, or else of `cc`.
///
/// When it ends in a fault it prints what `report` gives. After the first line of that come the
/// lines that `place` gives for the fault and for the calls that were running.
pub fn link_with_calls(
    code: &MachineCode,
    report: impl Fn(Fault) -> String,
    place: impl Fn(Span, Role) -> Option<String>,
) -> Result<Vec<u8>, LinkError> {
    let folder = tempfile::tempdir()?;
    let path = |name: &str| folder.path().join(name);
    let object = object_file(code, &Reports::of(code, report, place))?;
    fs::write(path("program.o"), object)?;
    for (name, text) in SOURCES {
        fs::write(path(name), text)?;
    }
    let output = compiler_command()
        .args(["-O2", "-fno-omit-frame-pointer", "-pthread", "-o"])
        .args(["program", "program.o"].map(path))
        .args(SOURCES.iter().filter(|(name, _)| name.ends_with(".c")).map(|(name, _)| path(name)))
        .arg("-lm")
        .stdin(Stdio::null())
        .output()
        .map_err(LinkError::NoLinker)?;
    if !output.status.success() {
        let (name, complaint) = (c_compiler(), String::from_utf8_lossy(&output.stderr));
        let (name, status) = (name.display(), output.status);
        return Err(LinkError::Failed(format!("`{name}` ended with {status}\n{complaint}")));
    }
    Ok(fs::read(path("program"))?)
}

/// As in `make`, `CC` may have several words, such as `ccache gcc`. No shell reads them.
fn compiler_command() -> Command {
    let whole = c_compiler();
    let text = whole.to_str().filter(|_| !Path::new(&whole).is_file());
    let mut words = text.unwrap_or_default().split_whitespace();
    let mut command = Command::new(words.next().map_or(&*whole, AsRef::as_ref));
    command.args(words);
    command
}
