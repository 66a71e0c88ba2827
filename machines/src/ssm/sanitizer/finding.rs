//! What the sanitizer reports.

use std::fmt;

use nanopass::{Diagnostic, Span};

nanopass::keywords! {
    /// The kinds of [`Finding`].
    #[non_exhaustive]
    pub enum Mistake {
        /// A word that was never set is computed with, tested, printed or followed.
        UnsetWord = "unset-word",
        /// So is a return address.
        ReturnAddressAsNumber = "return-address-as-number",
        /// A saved MP is computed with, tested or printed.
        SavedMpAsNumber = "saved-mp-as-number",
        /// The only copy of a return address is destroyed.
        ReturnAddressOverwritten = "return-address-overwritten",
        /// The only copy of a saved MP is destroyed.
        SavedMpOverwritten = "saved-mp-overwritten",
        /// More is popped than the program, or the function, has pushed.
        StackUnderflow = "stack-underflow",
        /// A function returns with too many or too few words on the stack.
        UnbalancedStack = "unbalanced-stack",
        /// A loop leaves words on the stack to no purpose.
        GrowingStack = "growing-stack",
        /// A local has no room in its frame, and a push overwrites it.
        LocalAboveStack = "local-above-stack",
        /// The stack and the heap share a word.
        StackMeetsHeap = "stack-meets-heap",
        /// A function returns with its frame open.
        MissingUnlink = "missing-unlink",
        /// A function closes a frame that it has not opened.
        UnlinkWithoutLink = "unlink-without-link",
        /// A function runs on into the next, or off the end of the code.
        MissingReturn = "missing-return",
        /// `ret` runs outside any call.
        ReturnWithoutCall = "return-without-call",
        /// A jump goes to something that is no instruction, or by a word that is no address of one.
        WildJump = "wild-jump",
        /// Address 0 is followed.
        NullPointer = "null-pointer",
        /// An address in the heap leads to a word that was never allocated.
        UnallocatedWord = "unallocated-word",
        /// The address of one cell leads into another.
        OutsideCell = "outside-cell",
        /// A number is used as an address, and leads into the code.
        ReadOfCode = "read-of-code",
        /// An instruction is overwritten.
        StoreIntoCode = "store-into-code",
        /// Some other fault, which the machine finds without the sanitizer too.
        Fault = "fault",
    }
}

/// A mistake in a program, with what led to it. It displays as several lines of plain text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// What kind of mistake it is.
    pub kind: Mistake,
    /// The address of the instruction to blame.
    pub pc: i32,
    /// The step at which it was found, counted from 1.
    pub step: u64,
    /// One sentence that says what is wrong.
    pub message: String,
    pub(super) line: Option<u32>,
    /// Other lines that play a part.
    pub(super) remarks: Vec<(u32, String)>,
    pub(super) notes: Vec<String>,
}

impl Finding {
    /// The line of the instruction to blame, counted from 1.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    /// The finding as an error in the file whose lines `span_of_line` knows.
    pub fn diagnostic(&self, span_of_line: impl Fn(u32) -> Span) -> Diagnostic {
        let mut error =
            Diagnostic::error(self.line.map_or(Span::NONE, &span_of_line), &self.message);
        for (line, remark) in &self.remarks {
            error = error.with_label(span_of_line(*line), remark);
        }
        error.notes.clone_from(&self.notes);
        error
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)?;
        self.remarks.iter().try_for_each(|(line, remark)| write!(f, "\nline {line}: {remark}"))?;
        self.notes.iter().try_for_each(|note| write!(f, "\n{note}"))
    }
}
