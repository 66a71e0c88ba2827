//! The names on which the passes, the interpreter and the run-time library agree.

use nanopass::Symbol;

/// The function that a program calls once its globals have their values.
pub const MAIN: &str = "main";

/// What the names of the run-time library start with. No name of a user's can.
pub const LIBRARY_PREFIX: char = '$';

/// The library function that prints the result of `main`, in a dialect that does so.
pub const PRINT_RESULT: &str = "$print";

/// The library function that takes a size, and gives the memory for a `new`.
pub const ALLOCATE: &str = "$allocate";

/// Tells the allocator that there is an object at an address, which need not be in its arena.
pub const ADOPT: &str = "$adopt";

/// The area that holds objects, and the variables whose address is taken.
pub const SIDE_STACK: &str = "$stack";

/// The message of the fault when a variable is read before it is assigned.
pub const UNASSIGNED_FAULT: &str = "_EXCEPTION_UninitiatedVar";

/// The function that a method becomes.
pub fn method(class: Symbol, name: &str) -> Symbol {
    format!("{class}.{name}").into()
}

/// The area that holds a global whose address is taken.
pub fn cell(global: Symbol) -> Symbol {
    format!("{global}.cell").into()
}

nanopass::keywords! {
    /// A method that every class is given, for the compiler to call. Each takes pointers.
    pub enum Hook {
        /// Gets new memory ready for `__init__`.
        Prepare = "$prepare",
        /// Makes new memory a copy of the second object.
        Clone = "$clone",
        /// Makes an object a copy of the second.
        Assign = "$assign",
        /// Destructs.
        Destroy = "$destroy",
        /// Destructs and frees.
        Delete = "$delete",
    }
}

impl Hook {
    /// Its function in `class`.
    pub fn of(self, class: Symbol) -> Symbol {
        method(class, self.keyword())
    }
}
