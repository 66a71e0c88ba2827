//! Code generation. [`schemes`] has the code for each form, and is the part to read.

mod listing;
mod memory;
mod operations;
mod runtime;
mod schemes;

pub(super) use memory::MemoryMap;

use crate::Options;
use crate::ssm::place_data;
use indexmap::IndexMap;
use listing::Code;
use nanopass::{Diagnostic, Name, Node, Symbol, pass};
use rustc_hash::{FxBuildHasher, FxHashMap};
use splc_irs::ssm::{self, Assembly};
use splc_irs::textbook::framed::{Expr, ExprForm, Program};
use splc_irs::{Author, ENTRY, Layout};
use std::ops::Range;

/// Writes the instructions for each form, with a comment that names each variable.
#[pass]
pub(super) fn emit_code(program: Program, options: &Options) -> Result<Assembly, Diagnostic> {
    Ok(emit(&program, options)?.assembly)
}

/// The code, and what a debugger needs to know of it.
pub(super) struct Emitted {
    pub assembly: Assembly,
    pub memory: MemoryMap,
    pub addresses: Addresses,
}

/// Where things have ended up in the code.
#[derive(Default)]
pub(super) struct Addresses {
    /// For each function, its code, and the end of its prologue.
    pub functions: Vec<(Range<i32>, i32)>,
    /// For each local, the code in which it has a value.
    pub scopes: FxHashMap<Name, Range<i32>>,
}

pub(super) fn emit(program: &Program, options: &Options) -> Result<Emitted, Diagnostic> {
    program.check_each(|expr: &Expr| match &*expr.form {
        ExprForm::Primitive { operation, operands } => {
            operations::check(*operation, operands.len())
        }
        _ => Ok(()),
    })?;
    // The code mentions where the heap starts, and that depends on the size of the code.
    let draft = Emitter::run(program, MemoryMap::new(program, options, 0, 0));
    let memory = MemoryMap::new(program, options, draft.code.address(), draft.most_operands);
    let Emitter { code, memory, addresses, .. } = Emitter::run(program, memory);
    let (lines, remarks) = code.finish();
    let code = ssm::Program { memory: options.memory, statics: memory.statics, lines };
    Ok(Emitted { assembly: place_data(code)?.with_remarks(remarks), memory, addresses })
}

struct Emitter {
    code: Code,
    memory: MemoryMap,
    areas: Layout,
    /// The label of each function.
    labels: FxHashMap<Symbol, Symbol>,
    /// The offset of each global from `R5`.
    globals: FxHashMap<Symbol, i32>,
    /// The label of the routine for each fault that can happen.
    faults: IndexMap<Symbol, Symbol, FxBuildHasher>,
    check_stack: Symbol,

    /// The label of the current function.
    current: Symbol,
    /// The offset of each of its variables from `MP`.
    frame: FxHashMap<Name, i32>,
    /// How many words lie above its locals now, and the most that any function has had there.
    operands: i32,
    most_operands: i32,
    addresses: Addresses,
}

impl Emitter {
    fn run(program: &Program, memory: MemoryMap) -> Emitter {
        let mut code = Code::default();
        // The user's functions have the first choice of labels.
        let mut functions: Vec<_> = program.functions.iter().collect();
        functions.sort_by_key(|function| function.name == ENTRY || function.author != Author::User);
        let labels = functions.iter().map(|it| (it.name, code.fresh_label(it.name.as_str())));
        let mut emitter = Emitter {
            labels: labels.collect(),
            check_stack: code.fresh_label("check_stack"),
            code,
            memory,
            areas: Layout::of(&program.statics),
            globals: program.statics.globals.iter().copied().zip(1..).collect(),
            faults: IndexMap::default(),
            current: ENTRY.into(),
            frame: FxHashMap::default(),
            operands: 0,
            most_operands: 0,
            addresses: Addresses::default(),
        };
        emitter.start_up(&program.statics.globals);
        program.functions.iter().for_each(|function| emitter.function(function));
        emitter.fault_routines();
        emitter
    }

    /// A new label in the current function, such as `main_else`.
    fn label(&mut self, role: &str) -> Symbol {
        self.code.fresh_label(&format!("{}_{role}", self.current))
    }
}
