//! The program under the debugger: its code, and the lines that the code comes from.

use super::Reply;
use crate::running::assemble_compiled;
use crate::workbench::{Choices, Splc};
use crate::{Sources, Target};
use nanopass::{FileId, Symbol};
use nanopass_workbench::cli::Failure;
use nanopass_workbench::{Compiler, Driver};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::ssm::Opcode;
use splc_irs::{Author, ENTRY};
use splc_machines::ssm::recording::AddressSet;
use splc_machines::ssm::{Functions, Image};
use splc_passes::textbook::{DebugInfo, Routine, compile_for_debugging};
use splc_passes::{Options, Style, Warnings};
use std::path::Path;

/// Code for a [`Debugger`](super::Debugger), with its text.
pub struct Program {
    pub(super) image: Image,
    /// The functions and variables, if it is compiled from source.
    pub(super) info: Option<DebugInfo>,
    pub(super) main_file: FileId,
    files: FxHashMap<FileId, File>,
    /// For each address, its line and the name of its function.
    lines: Vec<Option<Line>>,
    functions: Vec<Symbol>,
    /// The addresses at which the code of a line is entered, in order.
    line_starts: Vec<i32>,
}

struct File {
    name: String,
    lines: Vec<String>,
}

/// A line of the user's, counted from 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Line {
    pub file: FileId,
    pub number: usize,
}

impl Program {
    /// The assembly in `file`, which has given `image`.
    pub fn assembly(image: Image, file: FileId, sources: &Sources) -> Program {
        let (addresses, functions) = (0..image.code().len() as i32, Functions::of(&image));
        let line = |address| Some(Line { file, number: image.line_at(address)? as usize });
        let lines: Vec<_> = addresses.clone().map(line).collect();
        Program {
            info: None,
            main_file: file,
            files: files(file, &lines, sources),
            lines,
            functions: addresses.map(|address| Symbol::new(&functions.name(address))).collect(),
            line_starts: image.instructions().map(|(address, _)| address).collect(),
            image,
        }
    }

    /// The source program in `file`. `image` and `info` come from
    /// [`compile_for_debugging`].
    pub fn source(image: Image, info: DebugInfo, file: FileId, sources: &Sources) -> Program {
        let addresses = 0..image.code().len() as i32;
        let line = |address| {
            let span = info
                .routine_at(address)
                .filter(|it| is_users(it))
                .map(|_| info.span_at(address))?;
            let source = sources.get(span.file).filter(|source| !source.is_library())?;
            Some(Line { file: span.file, number: source.line_of(span)? })
        };
        let name =
            |address| info.routine_at(address).map(|it| it.name).filter(|&name| name != ENTRY);
        let lines: Vec<_> = addresses.clone().map(line).collect();
        Program {
            main_file: file,
            files: files(file, &lines, sources),
            functions: addresses.map(|address| name(address).unwrap_or("(start)".into())).collect(),
            line_starts: line_starts(&image, &info, &lines),
            lines,
            image,
            info: Some(info),
        }
    }

    /// Compiles the source program in `file`, and gives its words of memory too.
    pub(crate) fn compile(
        splc: &Splc,
        file: FileId,
        files: &mut nanopass_workbench::Sources,
        warnings: &Warnings,
    ) -> Result<(Program, usize), Failure> {
        let language = splc.language_of(&files[file]);
        if language.is_dynamic() || splc.target == Some(Target::Native) {
            return Err(Failure::usage(
                "the debugger takes assembly, and the SPL family on `--target ssm`",
            ));
        }
        let source = splc.read(file, files)?;
        let choices = Choices { style: Some(Style::Textbook), ..splc.choices };
        let compiler = splc.compiler_for(language, choices, Options::PLENTY_OF_MEMORY);
        let Compiler { pipeline, context } = compiler.map_err(Failure::of_setup)?;
        let (assembly, info) =
            compile_for_debugging(&pipeline, &context.with(warnings.clone()), source)?;
        let image = assemble_compiled(&assembly)?;
        let program =
            Sources::lend(files, &[], |sources| Program::source(image, info, file, sources));
        Ok((program, assembly.memory() as usize))
    }

    pub(super) fn line_at(&self, address: i32) -> Option<Line> {
        *self.lines.get(usize::try_from(address).ok()?)?
    }

    pub(super) fn function_at(&self, address: i32) -> Option<Symbol> {
        self.functions.get(usize::try_from(address).ok()?).copied()
    }

    pub(super) fn routine_at(&self, address: i32) -> Option<&Routine> {
        self.info.as_ref()?.routine_at(address)
    }

    pub(super) fn line_starts(&self) -> AddressSet {
        self.line_starts.iter().copied().collect()
    }

    pub(super) fn text(&self, line: Line) -> Option<&str> {
        self.files.get(&line.file)?.lines.get(line.number.checked_sub(1)?).map(String::as_str)
    }

    /// `FILE:LINE`, or the address itself if it has no line.
    pub(super) fn place(&self, address: i32) -> String {
        match self.line_at(address) {
            Some(Line { file, number }) => format!("{}:{number}", self.files[&file].name),
            None => format!("address {address}"),
        }
    }

    /// The line that `LINE` or `FILE:LINE` names, if `text` has that form.
    pub(super) fn line_named(&self, text: &str) -> Option<Reply<Line>> {
        let (name, number) = text.rsplit_once(':').unwrap_or(("", text));
        let number = number.parse().ok()?;
        if name.is_empty() {
            return Some(Ok(Line { file: self.main_file, number }));
        }
        let files = self.files.iter().filter(|(_, file)| Path::new(&file.name).ends_with(name));
        let file = files.map(|(&file, _)| file).min_by_key(|file| file.0);
        Some(
            file.map(|file| Line { file, number })
                .ok_or_else(|| format!("the program has no file `{name}`")),
        )
    }

    /// Where `line` starts, or else the next line that has code. Several functions may share a line.
    pub(super) fn addresses_of(&self, line: Line) -> Reply<Vec<i32>> {
        let number_at =
            |address| self.line_at(address).filter(|it| it.file == line.file).map(|it| it.number);
        let numbers = self.line_starts.iter().filter_map(|&address| number_at(address));
        let number = numbers.filter(|&number| number >= line.number).min();
        let number = number
            .ok_or_else(|| format!("there is no code on line {} or after it", line.number))?;
        let mut addresses: Vec<_> =
            self.line_starts.iter().copied().filter(|&it| number_at(it) == Some(number)).collect();
        addresses.dedup_by_key(|address| self.function_at(*address));
        Ok(addresses)
    }

    /// Where the function or label of this name starts.
    pub(super) fn address_named(&self, name: &str) -> Reply<i32> {
        let (noun, mut known): (_, Vec<(&str, i32)>) = match &self.info {
            Some(info) => {
                let routines = info.routines.iter().filter(|routine| is_users(routine));
                (
                    "function",
                    routines.map(|routine| (routine.name.as_str(), routine.body)).collect(),
                )
            }
            None => (
                "label",
                self.image.labels().iter().map(|label| (&*label.name, label.address)).collect(),
            ),
        };
        known.retain(|&(name, _)| name != ENTRY);
        let found = known.iter().find(|(other, _)| *other == name).map(|&(_, address)| address);
        found.ok_or_else(|| unknown(noun, name, known.iter().map(|&(name, _)| name)))
    }
}

/// The complaint about a name that is none of those `known`.
pub(super) fn unknown<'a>(noun: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    match nanopass::nearest(name, known) {
        Some((meant, ..=2)) if name.len() > 2 => {
            format!("there is no {noun} `{name}`; did you mean `{meant}`?")
        }
        _ => format!("there is no {noun} `{name}`"),
    }
}

/// Whether the user wrote it. The entry has the initialisers of their globals.
fn is_users(routine: &Routine) -> bool {
    routine.author == Author::User || routine.name == ENTRY
}

fn files(main: FileId, lines: &[Option<Line>], sources: &Sources) -> FxHashMap<FileId, File> {
    let used: FxHashSet<_> = lines.iter().flatten().map(|line| line.file).chain([main]).collect();
    let copy = |file| {
        let (name, text) = sources
            .get(file)
            .map_or((String::new(), ""), |it| (it.path().display().to_string(), it.text()));
        (file, File { name, lines: text.lines().map(String::from).collect() })
    };
    used.into_iter().map(copy).collect()
}

/// Where the line changes, and where a body or a turn of a loop begins. A prologue has no start, nor
/// has the jump that closes a block.
fn line_starts(image: &Image, info: &DebugInfo, lines: &[Option<Line>]) -> Vec<i32> {
    let jumps = image.instructions().filter(|(_, instruction)| instruction.opcode == Opcode::Bra);
    let loops: FxHashSet<i32> =
        jumps.filter_map(|(at, jump)| jump.target(at).filter(|&target| target <= at)).collect();
    let mut previous = None;
    let starts = image.instructions().filter(|&(address, instruction)| {
        let line = lines[address as usize];
        let Some(body) = info.routine_at(address).map(|routine| routine.body) else { return false };
        let is_new =
            std::mem::replace(&mut previous, line) != line && instruction.opcode != Opcode::Bra;
        line.is_some()
            && (address == body || address > body && (is_new || loops.contains(&address)))
    });
    starts.map(|(address, _)| address).collect()
}
