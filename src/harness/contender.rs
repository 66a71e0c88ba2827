//! The compiler under test, as a command.

use super::{Case, error};
use nanopass::Diagnostic;
use nanopass_workbench::Sources;
use nanopass_workbench::process::{self, CommandLine, Mishap};
use std::path::Path;
use std::process::ExitStatus;
use std::time::Duration;
use std::{fs, io, path};

/// What stands for the source's path in the command.
pub(crate) const INPUT: &str = "{input}";

/// What stands for the path of the code. A command without it prints its code.
const OUTPUT: &str = "{output}";

const MAX_CODE_BYTES: u64 = 64 << 20;

#[derive(Clone)]
pub(crate) struct Contender {
    pub command: CommandLine,
    pub timeout: Duration,
}

/// What became of a program. Each but the first comes with what the compiler said.
pub(super) enum Compiled {
    Code(String),
    Refused(String),
    Crashed(String),
    Hung(String),
}

impl Contender {
    pub(super) fn prints_its_code(&self) -> bool {
        !self.command.mentions(OUTPUT)
    }

    pub(super) fn compile(&self, case: &Case) -> Result<Compiled, Diagnostic> {
        let no_room = |why: io::Error| error(format!("cannot write a temporary file: {why}"));
        let folder = tempfile::Builder::new().prefix("splc-test-").tempdir().map_err(no_room)?;
        let name = Path::new(case.path.file_name().unwrap_or_default());
        // A path that is absolute cannot be taken for a flag.
        let source = match case.is_saved {
            true => path::absolute(&case.path).map_err(no_room)?,
            false => folder.path().join(name),
        };
        if !case.is_saved {
            fs::write(&source, &case.text).map_err(no_room)?;
        }
        let code = folder.path().join(name).with_extension("ssm");

        let command = self.command.command(&[(INPUT, source.as_ref()), (OUTPUT, code.as_ref())]);
        let output = match process::run(command, self.timeout) {
            Ok(output) => output,
            Err(hang @ Mishap::Hang(_)) => return Ok(Compiled::Hung(format!("it {hang}"))),
            Err(flood @ Mishap::Flood(_)) => return Ok(Compiled::Crashed(format!("it {flood}"))),
            Err(other) => return Err(error(format!("the compiler `{}` {other}", self.command))),
        };
        let [stdout, stderr] =
            [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
        // The folder has another name in each run, which must not make a message seem new.
        let said = if stderr.trim().is_empty() { &stdout } else { &stderr };
        let said = uncoloured(said).replace(&*source.to_string_lossy(), &name.to_string_lossy());
        let said = said.replace(&*folder.path().to_string_lossy(), ".").trim().to_owned();
        let or = |otherwise: String| if said.is_empty() { otherwise } else { said.clone() };

        Ok(match output.status {
            status if is_crash(status) => {
                Compiled::Crashed(format!("{said}\n({status})").trim().into())
            }
            status if !status.success() => Compiled::Refused(or(format!("({status})"))),
            _ => match if self.prints_its_code() { Some(stdout.into_owned()) } else { read(&code) }
            {
                Some(code) if !code.trim().is_empty() => Compiled::Code(code),
                _ => Compiled::Refused(or("(it wrote no code)".to_owned())),
            },
        })
    }
}

/// A signal, a panic of Rust, a signal that a script passes on, or an exception of Windows. Many
/// compilers refuse a program by throwing an exception, or with the status -1, so those do not count.
fn is_crash(status: ExitStatus) -> bool {
    matches!(status.code(), None | Some(101 | 129..=159 | ..-1))
}

/// Many compilers colour their errors even if no terminal is there to see it.
fn uncoloured(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| {
        piece
            .trim_start_matches(|it| matches!(it, '0'..='9' | ';'))
            .strip_prefix('m')
            .unwrap_or(piece)
    });
    [first].into_iter().chain(rest).collect()
}

fn read(path: &Path) -> Option<String> {
    fs::metadata(path).ok().filter(|it| it.is_file() && it.len() <= MAX_CODE_BYTES)?;
    let mut sources = Sources::default();
    let file = sources.load(path).ok()?;
    Some(sources[file].text().to_owned())
}
