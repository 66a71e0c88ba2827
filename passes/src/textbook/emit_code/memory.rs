//! How the machine's memory is shared out.
//!
//! ```text
//! | code | globals | stack ->        | areas | heap ->        |
//! ```

use crate::Options;
use nanopass::Node;
use splc_irs::textbook::framed::{Expr, ExprForm, Program};
use splc_irs::{Layout, ORIGIN, Operation};

/// The machine puts the bottom of the stack this far above the code, after a `halt` of its own.
const STACK_GAP: i32 = 17;

/// What a function pushes besides its operands, and what a call then does before it is checked.
const SPARE_WORDS: i32 = 8;

#[derive(Clone, Copy)]
pub(in crate::textbook) struct MemoryMap {
    /// Without a heap, the stack has all the memory, and the machine itself notices its overflow.
    pub has_heap: bool,
    /// No frame may end above this address.
    pub stack_limit: i32,
    pub first_hp: i32,
    /// The words that the globals and the areas take.
    pub statics: u32,
    /// From the value of a cell or a pointer to the address of its first word.
    ///
    /// It is -1, as `stmh 2` has it. But &SPL can print a pointer, and those count from [`ORIGIN`]
    /// on every machine. So a program with pointers has a greater shift in a small memory.
    pub shift: i32,
}

impl MemoryMap {
    pub(super) fn new(
        program: &Program,
        options: &Options,
        code_size: i32,
        most_operands: i32,
    ) -> MemoryMap {
        let (mut allocates, mut has_pointers) = (false, false);
        program.walk(|expr: &Expr| {
            if let ExprForm::Primitive { operation, .. } = *expr.form {
                allocates |= operation == Operation::Allocate;
                has_pointers |= matches!(operation, Operation::Peek | Operation::Poke);
            }
        });
        let layout = Layout::of(&program.statics);
        let (areas, globals) = (layout.globals().start - ORIGIN, layout.globals().len() as i32);

        // The heap stays where the machine has it, unless the stack would get under a quarter.
        let (memory, usual) = (options.memory.cast_signed(), options.machine.first_hp());
        let stack = MemoryMap::first_global(code_size) + globals;
        let fair = stack + (memory - stack - areas).max(0) / 4;
        let end_of_stack = if memory >= options.machine.memory().cast_signed() {
            fair.max(usual).min(ORIGIN - 1)
        } else {
            fair
        };
        MemoryMap {
            has_heap: allocates || has_pointers,
            stack_limit: end_of_stack - most_operands - SPARE_WORDS,
            first_hp: end_of_stack + areas,
            statics: (areas + globals).cast_unsigned(),
            shift: if has_pointers { end_of_stack - ORIGIN } else { -1 },
        }
    }

    /// The address of the first global, after code of this many words.
    pub(in crate::textbook) fn first_global(code_size: i32) -> i32 {
        code_size + STACK_GAP
    }
}
