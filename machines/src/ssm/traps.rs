//! What `trap` does: every service that the host gives a program.

use splc_irs::runtime::host::Memory;
use splc_irs::ssm::{Opcode, trap};
use splc_irs::{HostCall, Operation, SsmVersion};

use super::ending::Stop;
use super::files::File;
use super::{Dialect, FaultKind, Instruction, Machine, memory};

/// Pops and prints characters up to a zero. Only one version has it.
pub(super) const PRINT_STRING: i32 = 2;

/// Whether `trap number` does anything on this version of the Java machine, or is one of our own.
pub fn knows_trap(version: SsmVersion, number: i32) -> bool {
    use trap::*;
    match number {
        PRINT_INT | PRINT_CHAR | READ_INT..=READ_STRING | OPEN_TO_READ..=CLOSE_FILE => true,
        PRINT_STRING => version == SsmVersion::Radboud24,
        _ => number == FAULT_MESSAGE || private_call(number).is_some(),
    }
}

/// What `trap number` prints before it reads a line. It is empty if the trap reads none.
pub(super) fn prompt(number: i32) -> &'static str {
    match number {
        trap::READ_INT => "Please enter an integer: ",
        trap::READ_CHAR => "Please enter a character: ",
        trap::READ_STRING => "Please enter a string: ",
        _ => "",
    }
}

/// The host call that our machine makes for `trap number`.
pub(super) fn private_call(number: i32) -> Option<HostCall> {
    HostCall::ALL.iter().copied().find(|call| call.private_trap() == number && call.is_private())
}

/// Whether the code at `address` only pushes constants and jumps, until it announces a fault.
pub(super) fn starts_report(words: &[i32], mut address: i32) -> bool {
    // The jumps might form a loop.
    const LONGEST: usize = 256;
    for _ in 0..LONGEST {
        let Some(instruction) = Instruction::decode(words, address) else { break };
        match instruction.opcode {
            Opcode::Trap => return instruction.operands[0] == trap::FAULT_MESSAGE,
            Opcode::Ldc | Opcode::Bra => {
                address = instruction.target(address).unwrap_or(address + 2)
            }
            _ => break,
        }
    }
    false
}

impl Machine<'_> {
    pub(super) fn trap(&mut self, number: i32) -> Result<(), Stop> {
        match number {
            trap::PRINT_INT => {
                let value = self.pop()?;
                self.console.print(|text| text.push_number(value))?;
                if self.version.ends_numbers_with_newline() {
                    self.console.print(|text| text.push_str("\n"))?;
                }
                Ok(())
            }
            PRINT_STRING if self.version == SsmVersion::Radboud24 => {
                while let character = self.pop()?
                    && character != 0
                {
                    self.console.print(|text| text.push_code_point(character))?;
                }
                Ok(())
            }
            trap::PRINT_CHAR => {
                let value = self.pop()?;
                Ok(self.console.print(|text| text.push_code_point(value))?)
            }
            trap::READ_INT => self.read_int(),
            trap::READ_CHAR => self.read_char(),
            trap::READ_STRING => self.read_string(),
            trap::OPEN_TO_READ => self.open_file(File::open),
            trap::OPEN_TO_WRITE => self.open_file(File::create),
            trap::READ_FILE => {
                let handle = self.pop()?;
                let read = self.files.get(handle).map(File::read);
                self.file_result(read)?.map_or(Ok(()), |code_point| self.push(code_point))
            }
            trap::WRITE_FILE => {
                let (code_point, handle) = (self.pop()?, self.pop()?);
                let written = self.files.get(handle).map(|file| file.write(code_point));
                self.file_result(written)?.map_or(Ok(()), |()| self.push(handle))
            }
            trap::CLOSE_FILE => {
                let handle = self.pop()?;
                let closed = self.files.remove(handle).map(File::close);
                self.file_result(closed).map(drop)
            }
            _ if self.config.dialect == Dialect::Splc => self.private_trap(number),
            _ => Ok(()),
        }
    }

    /// The traps that only our machine has.
    fn private_trap(&mut self, number: i32) -> Result<(), Stop> {
        if number == trap::FAULT_MESSAGE {
            self.reporting_at.get_or_insert(self.current);
            self.console.begin_message();
        }
        private_call(number).map_or(Ok(()), |call| self.call_host(call))
    }

    fn call_host(&mut self, call: HostCall) -> Result<(), Stop> {
        let shift = self.pop()?;
        let mut operands = (0..call.arity()).map(|_| self.pop()).collect::<Result<Vec<_>, _>>()?;
        operands.reverse();
        if call == HostCall::Open && !self.config.allow_files {
            return self.push(-1);
        }
        let mut memory = Shifted { words: &self.memory, shift, writes: Vec::new() };
        let result = self.host.call(call, &operands, &mut memory, &mut self.console);
        memory.writes.into_iter().try_for_each(|(address, word)| self.write(address, word))?;
        let result = result.or_else(|message| {
            // This leaves the same trace of its place as a failed check does.
            self.push(self.current + 1)?;
            Err(self.fault(FaultKind::Reported(message)))
        })?;
        self.console.check()?;
        if Operation::Host(call).has_result() { self.push(result) } else { Ok(()) }
    }

    fn read_int(&mut self) -> Result<(), Stop> {
        let line = self.ask(trap::READ_INT)?;
        let value = line.parse().map_err(|_| self.bad_input("a 32-bit integer", &line))?;
        self.push(value)
    }

    fn read_char(&mut self) -> Result<(), Stop> {
        let line = self.ask(trap::READ_CHAR)?;
        let unit =
            line.encode_utf16().next().ok_or_else(|| self.bad_input("a character", &line))?;
        self.push(unit.into())
    }

    fn read_string(&mut self) -> Result<(), Stop> {
        let line = self.ask(trap::READ_STRING)?;
        self.push(0)?;
        for character in line.chars().rev() {
            // The Java machine yields a word for each UTF-16 unit, so a low surrogate comes extra.
            if let [_, low_surrogate] = *character.encode_utf16(&mut [0; 2]) {
                self.push(low_surrogate.into())?;
            }
            self.push(character as i32)?;
        }
        Ok(())
    }

    fn ask(&mut self, number: i32) -> Result<String, Stop> {
        self.console.print(|text| text.push_str(prompt(number)))?;
        self.console.flush()?;
        match self.console.read_line() {
            Ok(Some(line)) => Ok(line),
            Ok(None) => Err(self.fault(FaultKind::EndOfInput)),
            Err(error) => Err(self.fault(FaultKind::Io(format!("cannot read the input: {error}")))),
        }
    }

    fn bad_input(&self, expected: &str, line: &str) -> Stop {
        self.fault(FaultKind::Io(format!("expected {expected} in the input, but read {line:?}")))
    }

    fn open_file(&mut self, open: fn(&str) -> Option<File>) -> Result<(), Stop> {
        let mut name = String::new();
        while let word = self.pop()?
            && word != 0
        {
            name.push(char::from_u32(word.cast_unsigned()).unwrap_or(char::REPLACEMENT_CHARACTER));
        }
        // Opening a pipe waits for its other end.
        self.console.flush()?;
        match self.config.allow_files.then(|| open(&name)).flatten() {
            Some(file) => {
                let handle = self.files.insert(file);
                self.push(handle)
            }
            None => self.notice(&format!("Error: file {name} not found")),
        }
    }

    /// An unknown handle, shown by `None`, earns only a notice; a failed operation is a fault.
    fn file_result<T>(&mut self, result: Option<Result<T, FaultKind>>) -> Result<Option<T>, Stop> {
        if result.is_none() {
            self.notice("Error: invalid file pointer.")?;
        }
        result.transpose().map_err(|kind| self.fault(kind))
    }
}

/// The memory, by the addresses that the program uses.
struct Shifted<'a> {
    words: &'a memory::Memory,
    shift: i32,
    /// What the machine is to store afterwards. No host call reads what it has written itself.
    writes: Vec<(i32, i32)>,
}

impl Memory for Shifted<'_> {
    fn read(&self, address: i32) -> Option<i32> {
        self.words.word(address.wrapping_add(self.shift))
    }

    fn write(&mut self, address: i32, word: i32) -> Option<()> {
        let address = address.wrapping_add(self.shift);
        self.words.contains(address).then(|| self.writes.push((address, word)))
    }
}
