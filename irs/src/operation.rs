//! The primitive operations that every IR from `core` down computes with.

use crate::{Binary, Effects, Real, Unary, fault};
use nanopass::{Diagnostic, Symbol, Syntax, Term, TermKind};
use std::fmt;

/// A primitive operation on words.
///
/// A *record* is a run of words, on the heap or among the statics, and stands for its address.
/// Its fields are reached by [`Load`](Self::Load), [`Store`](Self::Store) and [`Field`](Self::Field),
/// whose operand must be a record: a front end checks that first, with [`Require`](Self::Require).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// `left, right`. A divisor must have been checked; the pass `guard-divisions` sees to that.
    Binary(Binary),
    /// `operand`
    Unary(Unary),
    /// `fields...`: a new record. In a heap of [cells](crate::Heap::Cells) it has two fields.
    Allocate,
    /// `header, length, count`: a new *block*, which is a record of those two fields and then `count`
    /// elements. These may hold anything, and must be set before the next allocation.
    AllocateBlock,
    /// `block, index`: an element. The second field counts as element -1.
    Element,
    /// `block, index`: an element that is no reference, whatever it looks like.
    Bits,
    /// `value, block, index`: changes an element.
    SetElement,
    /// An operation on doubles.
    Real(Real),
    /// `record`: the field with this index.
    Load(u32),
    /// `value, record`: changes the field with this index.
    Store(u32),
    /// `record`: the field with this index, which nothing ever changes.
    Field(u32),
    /// `closure`: the code of a function object, which has been checked to take this many arguments.
    Code(u32),
    /// `address`: the word there. A bad address is a fault.
    Peek,
    /// `value, address`: changes the word there, which may be a field. A bad address is a fault.
    Poke,
    /// The value of a global.
    ReadGlobal(Symbol),
    /// `value`: changes a global.
    WriteGlobal(Symbol),
    /// `condition`: faults with this message if the condition is zero.
    Require(Symbol),
    /// Something that a program cannot do for itself.
    Host(HostCall),
    /// Something that the garbage collector asks of the back end.
    Intrinsic(Intrinsic),
    /// `function, arguments...`. Trees have a form for calls instead.
    Call,
    /// `value, name, value, name...`: the table behind [`Function::names`](crate::ssa::Function::names).
    /// It is never run, so no block or tree may hold it.
    Names,
    /// `pointer, count`: the address that many words on. It is a sum that must not be regrouped, since
    /// only an address in a record keeps the collector off it, and a partial sum may lie outside.
    Offset,
}

nanopass::keywords! {
    /// A service of the machine that runs the program.
    #[non_exhaustive]
    pub enum HostCall {
        /// Prints a word in decimal.
        PrintInt = "print-int",
        /// Prints a Unicode code point.
        PrintChar = "print-char",
        /// Prompts for a line, and gives the number on it.
        ReadInt = "read-int",
        /// Prompts for a line, and gives its first character.
        ReadChar = "read-char",
        /// `path, mode`. This and the next four do what the [builtins](crate::dynamic::Builtin) of
        /// the same names do, but on words and truths.
        Open = "open",
        /// `handle`
        Close = "close",
        /// `handle`
        Flush = "flush",
        /// `handle, string`
        Write = "write",
        /// `handle`
        ReadByte = "read-byte",
        /// `index`. This and the next three get a text ready, and give its length or else -1.
        Argument = "argument",
        /// `name`
        Variable = "variable",
        /// `word`
        IntegerText = "integer-text",
        /// `double`
        DoubleText = "double-text",
        /// `string`: stores that text in a string of its length.
        TakeText = "take-text",
        /// `position, left, right, result`: does the [`Real`] at this position. If that gives a
        /// double, it is stored in the record `result`.
        Compute = "compute",
        /// `string`: faults with this message.
        Fail = "fail",
        /// `start, end`: says that the words between these addresses are needed no longer.
        Release = "release",
        /// `name, tuple, double`: calls the user's C. `callExtern` in `stdlib/` explains the result.
        Extern = "extern",
        /// `key, key, string, count`, all as values: the [builtin](crate::dynamic::Builtin::SipHash), as a word.
        SipHash = "sip-hash",
    }
}

nanopass::keywords! {
    /// What a back end does for the garbage collector. Interpreters never collect, so they give
    /// these no meaning. Every range of addresses leaves out its end.
    #[non_exhaustive]
    pub enum Intrinsic {
        /// The first address of the statics.
        StaticsStart = "statics-start",
        /// The end of the statics, where the heap starts. The heap is empty at first.
        StaticsEnd = "statics-end",
        /// The first address of the words that hold what the running functions still need.
        StackStart = "stack-start",
        /// The end of those words.
        StackEnd = "stack-end",
        /// How many more words the heap could have. This may be negative.
        SpareMemory = "spare-memory",
        /// `words`: makes the heap that much longer. The new words may hold anything.
        ExtendHeap = "extend-heap",
        /// `start, end`: has `allocate` use these words next, in order.
        AllocateFrom = "allocate-from",
        /// The first address of the globals.
        GlobalsStart = "globals-start",
        /// The end of the globals.
        GlobalsEnd = "globals-end",
        /// The first address of a heap of objects, which has all its words from the start.
        HeapStart = "heap-start",
        /// The end of that heap.
        HeapEnd = "heap-end",
    }
}

impl HostCall {
    /// How many operands it takes.
    pub fn arity(self) -> usize {
        match self {
            HostCall::ReadInt | HostCall::ReadChar => 0,
            HostCall::Open | HostCall::Write | HostCall::Release => 2,
            HostCall::Extern => 3,
            HostCall::Compute | HostCall::SipHash => 4,
            _ => 1,
        }
    }

    /// Whether only splc's own machines offer it.
    pub fn is_private(self) -> bool {
        self > HostCall::ReadChar
    }

    /// The trap that makes a private call on our Simple Stack Machine. It pops what must be added to
    /// the program's addresses, then the operands, and pushes any result.
    pub fn private_trap(self) -> i32 {
        200 + self as i32
    }
}

impl Operation {
    /// What it does besides computing its result.
    pub fn effects(self) -> Effects {
        match self {
            Operation::Binary(operator) if operator.divides() => Effects::GUARDED,
            Operation::Binary(_) | Operation::Unary(_) | Operation::Offset | Operation::Names => {
                Effects::PURE
            }
            Operation::Allocate | Operation::AllocateBlock => Effects::ALLOCATES,
            Operation::Element | Operation::Bits => Effects::GUARDED | Effects::READS,
            Operation::SetElement => Effects::GUARDED | Effects::WRITES,
            Operation::Real(_) => Effects::GUARDED,
            Operation::Load(_) => Effects::GUARDED | Effects::READS,
            Operation::Store(_) => Effects::GUARDED | Effects::WRITES,
            Operation::Field(_) | Operation::Code(_) => Effects::GUARDED,
            Operation::Peek => Effects::READS | Effects::FAULTS,
            Operation::Poke => Effects::WRITES | Effects::FAULTS,
            Operation::ReadGlobal(_) => Effects::READS,
            Operation::WriteGlobal(_) => Effects::WRITES,
            Operation::Require(_) => Effects::FAULTS,
            Operation::Host(HostCall::PrintInt | HostCall::PrintChar) => Effects::IO,
            Operation::Host(HostCall::ReadInt | HostCall::ReadChar) => {
                Effects::IO | Effects::FAULTS
            }
            Operation::Host(HostCall::TakeText | HostCall::Compute | HostCall::Release) => {
                Effects::GUARDED | Effects::IO | Effects::READS | Effects::WRITES
            }
            Operation::Host(HostCall::Fail) => Effects::IO | Effects::READS | Effects::FAULTS,
            Operation::Host(HostCall::SipHash) => Effects::GUARDED | Effects::READS,
            Operation::Host(HostCall::Extern) => Effects::ANY,
            Operation::Host(_) => Effects::GUARDED | Effects::IO | Effects::READS,
            Operation::Intrinsic(Intrinsic::StaticsStart | Intrinsic::StaticsEnd) => Effects::PURE,
            Operation::Intrinsic(Intrinsic::ExtendHeap | Intrinsic::AllocateFrom) => Effects::ANY,
            Operation::Intrinsic(_) => Effects::READS,
            Operation::Call => Effects::ANY,
        }
    }

    /// Whether it can take this many operands.
    pub fn takes(self, operands: usize) -> bool {
        use Operation::*;
        match self {
            ReadGlobal(_) => operands == 0,
            Unary(_) | Load(_) | Field(_) | Code(_) | Peek | WriteGlobal(_) | Require(_) => {
                operands == 1
            }
            Host(call) => operands == call.arity(),
            Real(real) => operands == real.arity(),
            Binary(_) | Offset | Element | Bits | Store(_) | Poke => operands == 2,
            AllocateBlock | SetElement => operands == 3,
            Intrinsic(self::Intrinsic::ExtendHeap) => operands == 1,
            Intrinsic(self::Intrinsic::AllocateFrom) => operands == 2,
            Intrinsic(_) => operands == 0,
            Allocate | Call => operands >= 1,
            Names => false,
        }
    }

    /// Whether it computes anything. In a tree, one that does not has the value zero.
    pub fn has_result(self) -> bool {
        use Operation::*;
        !matches!(
            self,
            Store(_)
                | Poke
                | WriteGlobal(_)
                | Require(_)
                | SetElement
                | Names
                | Host(HostCall::PrintInt | HostCall::PrintChar)
                | Host(HostCall::TakeText | HostCall::Fail | HostCall::Release)
                | Intrinsic(self::Intrinsic::ExtendHeap | self::Intrinsic::AllocateFrom)
        )
    }

    /// Whether it takes room on the heap, and so may collect garbage.
    pub fn allocates(self) -> bool {
        matches!(self, Operation::Allocate | Operation::AllocateBlock | Operation::Real(Real::Box))
    }

    /// The operation that is written as this one word, such as `add` or `print-int`.
    pub fn from_keyword(keyword: &str) -> Option<Operation> {
        match keyword {
            "allocate" => Some(Operation::Allocate),
            "allocate-block" => Some(Operation::AllocateBlock),
            "element" => Some(Operation::Element),
            "bits" => Some(Operation::Bits),
            "set-element" => Some(Operation::SetElement),
            "offset" => Some(Operation::Offset),
            "peek" => Some(Operation::Peek),
            "poke" => Some(Operation::Poke),
            "call" => Some(Operation::Call),
            "require-memory" => Some(Operation::Require(fault::OUT_OF_MEMORY.into())),
            _ => (Binary::from_keyword(keyword).map(Operation::Binary))
                .or_else(|| Unary::from_keyword(keyword).map(Operation::Unary))
                .or_else(|| Real::from_keyword(keyword).map(Operation::Real))
                .or_else(|| HostCall::from_keyword(keyword).map(Operation::Host))
                .or_else(|| Intrinsic::from_keyword(keyword).map(Operation::Intrinsic)),
        }
    }
}

impl Syntax for Operation {
    fn to_term(&self) -> Term {
        let word = |keyword| Symbol::constant(keyword).to_term();
        let form = |head, field| TermKind::Form(Symbol::constant(head), vec![field]).into();
        match self {
            Operation::Binary(operator) => operator.to_term(),
            Operation::Unary(operator) => operator.to_term(),
            Operation::Host(call) => call.to_term(),
            Operation::Intrinsic(intrinsic) => intrinsic.to_term(),
            Operation::Allocate => word("allocate"),
            Operation::AllocateBlock => word("allocate-block"),
            Operation::Element => word("element"),
            Operation::Bits => word("bits"),
            Operation::SetElement => word("set-element"),
            Operation::Real(real) => real.to_term(),
            Operation::Offset => word("offset"),
            Operation::Peek => word("peek"),
            Operation::Poke => word("poke"),
            Operation::Call => word("call"),
            Operation::Names => word("names"),
            Operation::Load(index) => form("load", index.to_term()),
            Operation::Store(index) => form("store", index.to_term()),
            Operation::Field(index) => form("field", index.to_term()),
            Operation::Code(arity) => form("code", arity.to_term()),
            Operation::ReadGlobal(global) => form("read", global.to_term()),
            Operation::WriteGlobal(global) => form("write", global.to_term()),
            Operation::Require(message) => form("require", message.to_string().to_term()),
        }
    }

    fn from_term(term: &Term) -> Result<Operation, Diagnostic> {
        let operation = match (&term.kind, term.children()) {
            (TermKind::Symbol(keyword), _) => Operation::from_keyword(keyword.as_str()),
            (TermKind::Form(head, _), [field]) => match head.as_str() {
                "load" => Some(Operation::Load(u32::from_term(field)?)),
                "store" => Some(Operation::Store(u32::from_term(field)?)),
                "field" => Some(Operation::Field(u32::from_term(field)?)),
                "code" => Some(Operation::Code(u32::from_term(field)?)),
                "read" => Some(Operation::ReadGlobal(Symbol::from_term(field)?)),
                "write" => Some(Operation::WriteGlobal(Symbol::from_term(field)?)),
                "require" => Some(Operation::Require(String::from_term(field)?.into())),
                _ => None,
            },
            _ => None,
        };
        operation.ok_or_else(|| Diagnostic::error(term.span, "expected an operation"))
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_term().fmt(f)
    }
}

impl From<Binary> for Operation {
    fn from(operator: Binary) -> Operation {
        Operation::Binary(operator)
    }
}

impl From<Unary> for Operation {
    fn from(operator: Unary) -> Operation {
        Operation::Unary(operator)
    }
}

impl From<HostCall> for Operation {
    fn from(call: HostCall) -> Operation {
        Operation::Host(call)
    }
}

impl From<Real> for Operation {
    fn from(real: Real) -> Operation {
        Operation::Real(real)
    }
}
