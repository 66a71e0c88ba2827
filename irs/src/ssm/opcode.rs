//! The instruction set of the Simple Stack Machine: opcodes, registers and trap numbers.

use std::fmt;

/// An array indexed by opcode number. The numbers are so sparse that a `match` would compile to
/// branches, which the machine would pay for on every step.
macro_rules! by_number {
    ($default:expr; $($number:literal => $value:expr),*) => {{
        let mut table = [$default; 256];
        $(table[$number] = $value;)*
        table
    }};
}

/// Declares [`Opcode`] from rows of `Name = number, mnemonic, operand count, kind of label;`.
macro_rules! opcodes {
    ($($(#[$doc:meta])* $name:ident = $number:literal, $mnemonic:literal, $operands:literal, $labels:ident;)*) => {
        /// An operation of the machine. Below, `a` and `b` are its operands, `M` is memory, `R` the
        /// registers, and `S` is SP before it runs. A binary operator pops `y`, then `x`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u8)]
        pub enum Opcode {
            $($(#[$doc])* $name = $number,)*
        }

        impl Opcode {
            /// Every opcode, in order of number.
            pub const ALL: &[Opcode] = &[$(Opcode::$name),*];

            /// The opcode that a word of memory stands for.
            #[inline]
            pub const fn from_number(number: i32) -> Option<Opcode> {
                const OPCODES: [Option<Opcode>; 256] = by_number!(None; $($number => Some(Opcode::$name)),*);
                if 0 <= number && number < 256 { OPCODES[number as usize] } else { None }
            }

            /// The opcode with this lower-case mnemonic.
            pub fn from_mnemonic(mnemonic: &str) -> Option<Opcode> {
                match mnemonic {
                    $($mnemonic => Some(Opcode::$name),)*
                    _ => None,
                }
            }

            /// The name in assembly text, in lower case.
            pub const fn mnemonic(self) -> &'static str {
                match self {
                    $(Opcode::$name => $mnemonic,)*
                }
            }

            /// How many words follow the opcode.
            #[inline]
            pub const fn operand_count(self) -> usize {
                const COUNTS: [u8; 256] = by_number!(0; $($number => $operands),*);
                COUNTS[self as usize] as usize
            }

            /// Whether a label operand means its distance from the next instruction, rather than
            /// its address.
            pub const fn is_relative(self) -> bool {
                const RELATIVE: bool = true;
                const ABSOLUTE: bool = false;
                match self {
                    $(Opcode::$name => $labels,)*
                }
            }
        }
    };
}

opcodes! {
    /// Pushes `x + y`, wrapping.
    Add = 1, "add", 0, ABSOLUTE;
    /// Pushes `x & y`.
    And = 2, "and", 0, ABSOLUTE;
    /// Pushes `x / y`, rounded toward zero; faults if `y` is zero.
    Div = 4, "div", 0, ABSOLUTE;
    /// Pushes `x << y`, using the low five bits of `y`.
    Lsl = 5, "lsl", 0, ABSOLUTE;
    /// Pushes `x >> y`, copying the sign bit and using the low five bits of `y`.
    Lsr = 6, "lsr", 0, ABSOLUTE;
    /// Pushes the remainder, with the sign of `x`; faults if `y` is zero.
    Mod = 7, "mod", 0, ABSOLUTE;
    /// Pushes `x * y`, wrapping.
    Mul = 8, "mul", 0, ABSOLUTE;
    /// Pushes `x | y`.
    Or = 9, "or", 0, ABSOLUTE;
    /// Pushes `x << y | x >> (32 - y)`, where `>>` copies the sign bit.
    Rol = 10, "rol", 0, ABSOLUTE;
    /// Pushes `x >> y | x << (32 - y)`, where `>>` copies the sign bit.
    Ror = 11, "ror", 0, ABSOLUTE;
    /// Pushes `x - y`, wrapping.
    Sub = 12, "sub", 0, ABSOLUTE;
    /// Pushes `x ^ y`.
    Xor = 13, "xor", 0, ABSOLUTE;
    /// Pushes -1 if `x == y`, else 0.
    Eq = 14, "eq", 0, ABSOLUTE;
    /// Pushes -1 if `x != y`, else 0.
    Ne = 15, "ne", 0, ABSOLUTE;
    /// Pushes -1 if `x < y`, else 0.
    Lt = 16, "lt", 0, ABSOLUTE;
    /// Pushes -1 if `x > y`, else 0.
    Gt = 17, "gt", 0, ABSOLUTE;
    /// Pushes -1 if `x <= y`, else 0.
    Le = 18, "le", 0, ABSOLUTE;
    /// Pushes -1 if `x >= y`, else 0.
    Ge = 19, "ge", 0, ABSOLUTE;
    /// Negates the top word.
    Neg = 32, "neg", 0, ABSOLUTE;
    /// Flips every bit of the top word.
    Not = 33, "not", 0, ABSOLUTE;
    /// Adds `a` to SP.
    Ajs = 100, "ajs", 1, ABSOLUTE;
    /// Adds `a` to PC.
    Bra = 104, "bra", 1, RELATIVE;
    /// Pops a word and branches if it is zero.
    Brf = 108, "brf", 1, RELATIVE;
    /// Pops a word and branches unless it is zero.
    Brt = 109, "brt", 1, RELATIVE;
    /// Pushes PC and branches.
    Bsr = 112, "bsr", 1, RELATIVE;
    /// Stops the machine.
    Halt = 116, "halt", 0, ABSOLUTE;
    /// Pops an address, pushes PC and jumps to the address.
    Jsr = 120, "jsr", 0, ABSOLUTE;
    /// Pushes `M[pop + a]`.
    Lda = 124, "lda", 1, ABSOLUTE;
    /// Pushes the `b` words from `pop + a` up.
    Ldma = 126, "ldma", 2, ABSOLUTE;
    /// Pushes `pop + a`.
    Ldaa = 128, "ldaa", 1, ABSOLUTE;
    /// Pushes `a`.
    Ldc = 132, "ldc", 1, ABSOLUTE;
    /// Pushes `M[MP + a]`.
    Ldl = 136, "ldl", 1, ABSOLUTE;
    /// Pushes the `b` words from `MP + a` up.
    Ldml = 138, "ldml", 2, ABSOLUTE;
    /// Pushes `MP + a`.
    Ldla = 140, "ldla", 1, ABSOLUTE;
    /// Pushes `R[a]`.
    Ldr = 144, "ldr", 1, ABSOLUTE;
    /// Copies `R[b]` to `R[a]`.
    Ldrr = 148, "ldrr", 2, ABSOLUTE;
    /// Pushes `M[S + a]`.
    Lds = 152, "lds", 1, ABSOLUTE;
    /// Pushes the `b` words from `S + a` up.
    Ldms = 154, "ldms", 2, ABSOLUTE;
    /// Pushes `S + a`.
    Ldsa = 156, "ldsa", 1, ABSOLUTE;
    /// Pushes MP, points MP at it, and adds `a` to SP.
    Link = 160, "link", 1, ABSOLUTE;
    /// Does nothing.
    Nop = 164, "nop", 0, ABSOLUTE;
    /// Pops PC.
    Ret = 168, "ret", 0, ABSOLUTE;
    /// Pops an address `p`, then pops into `M[p + a]`.
    Sta = 172, "sta", 1, ABSOLUTE;
    /// Pops an address `p`, then moves the top `b` words to `p + a` and up.
    Stma = 174, "stma", 2, ABSOLUTE;
    /// Pops into `M[MP + a]`.
    Stl = 176, "stl", 1, ABSOLUTE;
    /// Moves the top `b` words to `MP + a` and up.
    Stml = 178, "stml", 2, ABSOLUTE;
    /// Pops into `R[a]`.
    Str = 180, "str", 1, ABSOLUTE;
    /// Pops into `M[S + a]`.
    Sts = 184, "sts", 1, ABSOLUTE;
    /// Moves the top `b` words to `S + a` and up.
    Stms = 186, "stms", 2, ABSOLUTE;
    /// Exchanges the top two words.
    Swp = 188, "swp", 0, ABSOLUTE;
    /// Exchanges the top word and `R[a]`.
    Swpr = 192, "swpr", 1, ABSOLUTE;
    /// Exchanges `R[a]` and `R[b]`.
    Swprr = 196, "swprr", 2, ABSOLUTE;
    /// Asks the host for service `a`; see [`trap`].
    Trap = 200, "trap", 1, ABSOLUTE;
    /// Sets SP to MP and pops MP.
    Unlink = 204, "unlink", 0, ABSOLUTE;
    /// The same as `lda`.
    Ldh = 208, "ldh", 1, ABSOLUTE;
    /// Pushes the `b` words that end at `pop - a`.
    Ldmh = 212, "ldmh", 2, ABSOLUTE;
    /// Moves the top word to the heap and pushes its address.
    Sth = 214, "sth", 0, ABSOLUTE;
    /// Moves the top `a` words to the heap and pushes the address of the last.
    Stmh = 216, "stmh", 1, ABSOLUTE;
}

impl Opcode {
    /// The word that stands for this opcode in memory.
    #[inline]
    pub const fn number(self) -> i32 {
        self as i32
    }

    /// The words an instruction takes: the opcode and its operands.
    #[inline]
    pub const fn size(self) -> usize {
        1 + self.operand_count()
    }
}

impl fmt::Display for Opcode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.mnemonic())
    }
}

/// One of the machine's eight registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(u8)]
pub enum Register {
    /// The program counter.
    Pc,
    /// The stack pointer, which points at the top word.
    Sp,
    /// The mark pointer, the base of `ldl` and `stl`.
    Mp,
    /// The heap pointer, which points at the first free word.
    Hp,
    /// The return register, special only by convention.
    Rr,
    /// A spare register.
    R5,
    /// A spare register.
    R6,
    /// A spare register.
    R7,
}

impl Register {
    /// Every register, in order of number.
    pub const ALL: [Register; 8] =
        [Self::Pc, Self::Sp, Self::Mp, Self::Hp, Self::Rr, Self::R5, Self::R6, Self::R7];

    /// The register that an operand stands for.
    #[inline]
    pub const fn from_number(number: i32) -> Option<Register> {
        if 0 <= number && number < 8 { Some(Self::ALL[number as usize]) } else { None }
    }

    /// The register with this upper-case name; `R0` to `R4` also name the first five.
    pub fn from_name(name: &str) -> Option<Register> {
        match name.as_bytes() {
            [b'R', digit @ b'0'..=b'7'] => Self::from_number(i32::from(digit - b'0')),
            _ => Self::ALL.into_iter().find(|register| register.name() == name),
        }
    }

    /// The operand that stands for this register.
    #[inline]
    pub const fn number(self) -> i32 {
        self as i32
    }

    /// The usual name in assembly text.
    pub const fn name(self) -> &'static str {
        ["PC", "SP", "MP", "HP", "RR", "R5", "R6", "R7"][self as usize]
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The operands of `trap`. A machine ignores numbers it does not know.
pub mod trap {
    /// Pops a word and prints it in decimal, with no newline.
    pub const PRINT_INT: i32 = 0;
    /// Pops a code point and prints it.
    pub const PRINT_CHAR: i32 = 1;
    /// Prompts, reads a line and pushes its value as a decimal number.
    pub const READ_INT: i32 = 10;
    /// Prompts, reads a line and pushes its first character.
    pub const READ_CHAR: i32 = 11;
    /// Prompts, reads a line, and pushes 0 and then its characters, the first on top.
    pub const READ_STRING: i32 = 12;
    /// Pops a zero-ended file name, opens the file to read, and pushes a handle.
    pub const OPEN_TO_READ: i32 = 20;
    /// Pops a zero-ended file name, empties or creates the file, and pushes a handle.
    pub const OPEN_TO_WRITE: i32 = 21;
    /// Pops a handle and pushes the file's next code point, or -1 at its end.
    pub const READ_FILE: i32 = 22;
    /// Pops a code point and a handle, writes the character, and pushes the handle.
    pub const WRITE_FILE: i32 = 23;
    /// Pops a handle and closes its file.
    pub const CLOSE_FILE: i32 = 24;
    /// Private to splc: what is printed from now on is a fault's message, and `halt` ends the run
    /// with that fault.
    pub const FAULT_MESSAGE: i32 = 100;
}
