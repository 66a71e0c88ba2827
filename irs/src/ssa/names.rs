//! Which variable of the source each value stands for.
//!
//! Names are only for the reader of a dump, so they are kept where no pass has to mind them: in one
//! [`Operation::Names`], which is a function's first value and stands in no block. A value keeps
//! its name for as long as it keeps its key, and the helpers that replace or copy values pass the
//! name on.

use super::{Definition, Function, Operand, Operands, Value};
use crate::Operation;
use nanopass::Symbol;
use slotmap::SecondaryMap;

impl Function {
    /// Notes that `value` stands for the variable `name`. Of several names, the first counts.
    pub fn add_name(&mut self, value: Value, name: Symbol) {
        if let Some(table) = self.name_table_mut() {
            table.extend([Operand::Value(value), Operand::Address(name)]);
        }
    }

    /// The name of each value that has one.
    pub fn names(&self) -> SecondaryMap<Value, Symbol> {
        self.named_values().rev().collect()
    }

    /// Gives the names in `original` to the values that `copy_of` finds for them here.
    pub fn copy_names(&mut self, original: &Function, copy_of: impl Fn(Value) -> Option<Operand>) {
        for (value, &name) in &original.names() {
            if let Some(Operand::Value(copy)) = copy_of(value) {
                self.add_name(copy, name);
            }
        }
    }

    /// Every note of [`Self::add_name`] whose value still exists, in order.
    pub(super) fn named_values(&self) -> impl DoubleEndedIterator<Item = (Value, Symbol)> {
        let table = match self.values.values().next() {
            Some(Definition::Instruction(first)) if first.operation == Operation::Names => {
                &first.operands[..]
            }
            _ => &[],
        };
        let pairs = table.chunks_exact(2);
        let notes = pairs.filter_map(|pair| Some((pair[0].value()?, pair[1].address()?)));
        notes.filter(|&(value, _)| self.values.contains_key(value))
    }

    /// Hands each value's name to what `successor` says takes its place.
    pub(super) fn move_names(&mut self, mut successor: impl FnMut(Operand) -> Operand) {
        for named in self.name_table_mut().into_iter().flatten().step_by(2) {
            *named = successor(*named);
        }
    }

    /// A function that was not made by [`Function::new`] has none.
    fn name_table_mut(&mut self) -> Option<&mut Operands> {
        match self.values.values_mut().next()? {
            Definition::Instruction(first) if first.operation == Operation::Names => {
                Some(&mut first.operands)
            }
            _ => None,
        }
    }
}
