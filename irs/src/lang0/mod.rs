//! The IRs of lang0, from [`source`] to [`guarded`].
//!
//! Each is a change to the one before it. Those from [`expanded`] on share one interpreter.

pub mod expanded;
pub mod guarded;
pub mod hoisted;
pub mod listless;
pub mod macroless;
pub mod operatorless;
pub mod plain;
pub mod resolved;
pub mod sequenced;
pub mod sorted;
pub mod source;
pub mod two_armed;
pub mod unquoted;

mod interpret;
mod verify;

pub use interpret::interpret;
pub use verify::{verify_names, verify_primitives};

use nanopass::Symbol;

/// `$head` is the builtin `head`, whatever `head` means there. A user cannot write such a name.
pub const BUILTIN_PREFIX: char = '$';

/// The symbol that tests give. At run time it is `dynamic`'s `true`, as nil is its `false`.
pub const TRUTH: &str = "t";

/// The name of the builtin `name` that nothing can hide.
pub fn builtin_name(name: Symbol) -> Symbol {
    if is_builtin(name) { name } else { format!("{BUILTIN_PREFIX}{name}").into() }
}

/// Whether `name` is one that [`builtin_name`] gives.
pub fn is_builtin(name: Symbol) -> bool {
    name.as_str().starts_with(BUILTIN_PREFIX)
}

/// The global that the definition of `name` makes which is this far down, counting from one.
pub fn global_name(name: Symbol, version: usize) -> Symbol {
    if version == 1 { name } else { format!("{name}.{version}").into() }
}

/// The name that `global` has in the source.
pub fn source_name(global: Symbol) -> &'static str {
    let versioned = global.as_str().rsplit_once('.');
    let versioned = versioned.filter(|(_, version)| version.parse::<usize>().is_ok());
    versioned.map_or(global.as_str(), |(name, _)| name)
}

/// The message of the fault of reading `global` too early.
pub fn early_read(global: Symbol) -> String {
    format!("`{}` is read before its definition has run", source_name(global))
}

/// What the interpreter and the verifier are written for. No pass produces it.
mod any {
    nanopass::language! {
        any_lang0 unites super::{
            expanded, hoisted, operatorless, listless, resolved, macroless, two_armed, sequenced,
            sorted, guarded
        };
    }
}
