//! The addresses of functions, and the values that serve as addresses of data.

use crate::native::roots::Calls;
use nanopass::Symbol;
use rustc_hash::FxHashMap;
use slotmap::SecondaryMap;
use splc_irs::ssa::{Function, Program, Value};
use splc_irs::{Operation, Real};
use std::ops::Range;

/// The address of the first function, as in the interpreters. The others follow, one word apart.
pub(super) const FIRST_FUNCTION: i32 = 4096;

/// The functions that may be called through their address.
///
/// They are numbered in the order of their arities, so that one comparison tells whether any word,
/// even from a cast, is a function that takes so many arguments.
pub(super) struct Callees {
    /// The arity of each, and its position in the program.
    sorted: Vec<(usize, usize)>,
    numbers: FxHashMap<Symbol, usize>,
}

impl Callees {
    pub(super) fn of(program: &Program, calls: &Calls) -> Callees {
        let escaping =
            program.functions.iter().zip(0..).filter(|((name, _), _)| calls.escapes(**name));
        let mut sorted: Vec<_> =
            escaping.map(|((_, it), position)| (it.parameters().len(), position)).collect();
        sorted.sort_unstable();
        let names = sorted.iter().map(|&(_, position)| program.functions.keys()[position]);
        Callees { numbers: names.zip(0..).collect(), sorted }
    }

    pub(super) fn count(&self) -> usize {
        self.sorted.len()
    }

    /// A function that is only ever called directly has none.
    pub(super) fn address(&self, name: Symbol) -> Option<i32> {
        self.numbers.get(&name).map(|&number| FIRST_FUNCTION + number as i32)
    }

    pub(super) fn numbers_with(&self, arity: usize) -> Range<usize> {
        let below = |limit| self.sorted.partition_point(|&(arity, _)| arity < limit);
        below(arity)..below(arity + 1)
    }

    pub(super) fn positions(&self) -> Vec<usize> {
        self.sorted.iter().map(|&(_, position)| position).collect()
    }
}

/// The values that are read or written through, and those that are passed to such a parameter.
///
/// These are kept zero-extended to 64 bits. Otherwise each step along a list would wait for an
/// instruction that extends the address.
pub(super) fn pointers(function: &Function) -> SecondaryMap<Value, ()> {
    use Operation::*;
    let records = function.instructions().filter_map(|(_, each)| match each.operation {
        Load(_) | Field(_) | Code(_) | Peek | Store(_) | Poke | Real(self::Real::Unbox) => {
            each.operands.last()?.value()
        }
        _ => None,
    });
    let mut passed: FxHashMap<Value, Vec<Value>> = FxHashMap::default();
    for (parameter, argument) in function.arguments() {
        passed.entry(parameter).or_default().extend(argument.value());
    }
    let (mut pending, mut pointers) = (Vec::from_iter(records), SecondaryMap::new());
    while let Some(value) = pending.pop() {
        pointers.insert(value, ());
        pending.extend(passed.remove(&value).into_iter().flatten());
    }
    pointers
}
