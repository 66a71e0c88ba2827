use super::host::SOURCES;
use super::object_file::object_file;
use super::outcome::c_compiler;
use super::reports::Reports;
use super::{Fault, HEADER, LinkError, MachineCode, Role};
use nanopass::{Span, Symbol};
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

/// What `SPLC_EXTERN` in splc.h puts before a name.
const EXTERN_PREFIX: &str = "splc_extern_";

/// Makes executables that need nothing but libc, with the help of a C compiler.
#[derive(Default)]
pub struct Linker {
    command: Option<OsString>,
    /// The user's files, each as the path and the bytes of an object or an archive.
    objects: Vec<(PathBuf, Vec<u8>)>,
}

impl Linker {
    /// Without a `command` it uses what the variable `CC` names, or else `cc`.
    pub fn new(command: Option<OsString>) -> Linker {
        Linker { command, objects: Vec::new() }
    }

    /// Adds a file for `extern` to call: C, which is compiled now, or an object or an archive.
    pub fn add(&mut self, file: &Path) -> Result<(), LinkError> {
        let unreadable =
            |error| LinkError::Failed(format!("cannot read {}: {error}", file.display()));
        let mut bytes = fs::read(file).map_err(unreadable)?;
        let mut file = path::absolute(file)?;
        if file.extension().is_some_and(|extension| extension == "c") {
            let folder = tempfile::tempdir()?;
            let object = folder.path().join("user.o");
            fs::write(folder.path().join("splc.h"), HEADER)?;
            self.run(|cc| {
                cc.arg("-I").arg(folder.path()).arg("-c").arg(&file).arg("-o").arg(&object)
            })?;
            bytes = fs::read(object)?;
            file.set_extension("o");
        }
        self.objects.push((file, bytes));
        Ok(())
    }

    /// The functions in those files, in order. Every format keeps a symbol as plain text that ends
    /// in a zero byte, so none has to be parsed.
    pub fn externs(&self) -> Vec<Symbol> {
        let texts = self.objects.iter().flat_map(|(_, bytes)| bytes.split(|&byte| byte == 0));
        let names = texts.filter_map(|text| {
            let start = text.iter().rposition(|&it| !it.is_ascii_alphanumeric() && it != b'_');
            let word = str::from_utf8(&text[start.map_or(0, |start| start + 1)..]).ok()?;
            Some(word.split_once(EXTERN_PREFIX)?.1)
        });
        BTreeSet::from_iter(names).into_iter().map(Symbol::new).collect()
    }

    /// Gives the bytes of the executable.
    ///
    /// When it ends in a fault it prints what `report` gives. After the first line of that come the
    /// lines that `place` gives for the fault and for the calls that were running.
    pub fn link(
        &self,
        code: &MachineCode,
        report: impl Fn(Fault) -> String,
        place: impl Fn(Span, Role) -> Option<String>,
    ) -> Result<Vec<u8>, LinkError> {
        let (object, table) = (object_file(code, &Reports::of(code, report, place))?, self.table());
        let own = [("program.o", &object[..]), ("linked.c", table.as_bytes())];
        let own = own.into_iter().chain(SOURCES.map(|(name, text)| (name, text.as_bytes())));
        // Archives come last, since a linker takes from one only what is wanted by then.
        let users = self.objects.iter().zip(1..).map(|((path, bytes), number)| {
            (format!("user{number}-{}", path.file_name().unwrap_or_default().display()), &bytes[..])
        });

        let (folder, mut inputs) = (tempfile::tempdir()?, Vec::new());
        for (name, bytes) in own.map(|(name, bytes)| (name.to_owned(), bytes)).chain(users) {
            fs::write(folder.path().join(&name), bytes)?;
            inputs.extend((!name.ends_with(".h")).then(|| folder.path().join(name)));
        }
        let executable = folder.path().join("program");
        self.run(|cc| cc.arg("-pthread").arg("-o").arg(&executable).args(&inputs).arg("-lm"))?;
        Ok(fs::read(executable)?)
    }

    /// The C that lists the user's functions for the host.
    fn table(&self) -> String {
        let names = self.externs();
        let each = |line: fn(Symbol) -> String| names.iter().copied().map(line).collect::<String>();
        let declarations = each(|name| format!("SPLC_EXTERN({name});\n"));
        let rows = each(|name| format!("{{\"{name}\", {EXTERN_PREFIX}{name}}},\n"));
        format!(
            "#include \"host.h\"\n#include \"splc.h\"\n{declarations}\
             static const struct external ALL[] = {{{rows}{{0, 0}}}};\n\
             const struct externals splc_linked = {{ALL, {}}};\n",
            names.len()
        )
    }

    /// As in `make`, the command may have several words, such as `ccache gcc`. No shell reads them.
    fn run(&self, arguments: impl FnOnce(&mut Command) -> &mut Command) -> Result<(), LinkError> {
        let whole = self.command.clone().unwrap_or_else(c_compiler);
        let text = whole.to_str().filter(|_| !Path::new(&whole).is_file());
        let mut words = text.unwrap_or_default().split_whitespace();
        let mut command = Command::new(words.next().map_or(&*whole, AsRef::as_ref));
        command.args(words).args(["-O2", "-fno-omit-frame-pointer"]).stdin(Stdio::null());

        let name = whole.display();
        let output = arguments(&mut command).output().map_err(|error| match self.command {
            Some(_) => LinkError::Failed(format!("cannot run `{name}`: {error}")),
            None => LinkError::NoLinker(error),
        })?;
        let (status, complaint) = (output.status, String::from_utf8_lossy(&output.stderr));
        let failure = || LinkError::Failed(format!("`{name}` ended with {status}\n{complaint}"));
        status.success().then_some(()).ok_or_else(failure)
    }
}
