//! Changes to a function that many passes make.

use super::{BlockId, Flow, Function, Operand, Terminator, Value};
use slotmap::SecondaryMap;

/// Values that are to be replaced by other operands.
///
/// There are no use lists, so a pass collects its replacements and applies them in one sweep.
#[derive(Default)]
pub struct Substitution {
    replacements: SecondaryMap<Value, Operand>,
}

impl Substitution {
    /// Notes that `value` is the same as `operand`, which must be available wherever `value` is.
    pub fn replace(&mut self, value: Value, operand: Operand) {
        let operand = self.resolve(operand);
        if operand != value.into() {
            self.replacements.insert(value, operand);
        }
    }

    /// What `operand` will become.
    pub fn resolve(&mut self, operand: Operand) -> Operand {
        let mut result = operand;
        while let Some(&next) = result.value().and_then(|value| self.replacements.get(value)) {
            result = next;
        }
        // Shortens the chain, so that a long one is followed only once.
        let mut link = operand;
        while let Some(next) = link.value().and_then(|value| self.replacements.get_mut(value)) {
            link = std::mem::replace(next, result);
        }
        result
    }

    /// Rewrites the operands of one instruction now, so that it can be looked at.
    pub fn update(&mut self, function: &mut Function, instruction: Value) {
        for operand in &mut function.instruction_mut(instruction).operands {
            *operand = self.resolve(*operand);
        }
    }

    /// Rewrites every use, and removes the replaced values, except for the function's parameters.
    pub fn apply(mut self, function: &mut Function) {
        if !self.replacements.is_empty() {
            function.retain_values(|value| !self.replacements.contains_key(value));
            function.change_operands(|operand| *operand = self.resolve(*operand));
            function.move_names(|operand| self.resolve(operand));
        }
    }
}

impl Function {
    /// Removes the instructions and block parameters that `keep` refuses, with the arguments for
    /// those parameters. The function's own parameters stay.
    pub fn retain_values(&mut self, keep: impl Fn(Value) -> bool) {
        let mut kept_parameters: SecondaryMap<BlockId, Vec<bool>> = SecondaryMap::new();
        for (id, block) in &mut self.blocks {
            if id != self.entry && !block.parameters.iter().all(|&parameter| keep(parameter)) {
                kept_parameters
                    .insert(id, block.parameters.iter().map(|&each| keep(each)).collect());
                block
                    .parameters
                    .retain(|&value| keep(value) || self.values.remove(value).is_none());
            }
            block.instructions.retain(|&value| keep(value) || self.values.remove(value).is_none());
        }
        if kept_parameters.is_empty() {
            return;
        }
        for edge in self.blocks.values_mut().flat_map(|block| block.terminator.edges_mut()) {
            if let Some(mut kept) = kept_parameters.get(edge.target).map(|kept| kept.iter()) {
                edge.arguments.retain(|_| kept.next() == Some(&true));
            }
        }
    }

    /// Removes the blocks that `flow` did not reach. It stays valid.
    pub fn remove_unreachable(&mut self, flow: &Flow) {
        if flow.order().len() < self.blocks.len() {
            self.blocks.retain(|block, _| flow.is_reachable(block));
        }
    }

    /// Adds a block with as many parameters as `target`, which only passes them on to it.
    pub fn add_block_before(&mut self, target: BlockId) -> BlockId {
        let block = self.add_block();
        let count = self.blocks[target].parameters.len();
        let arguments = (0..count).map(|_| self.add_parameter(block).into()).collect();
        self.blocks[block].terminator = Terminator::jump(target, arguments);
        block
    }

    /// Puts a new entry before the old one, which can then be jumped to, and gives the old one.
    pub fn add_entry(&mut self) -> BlockId {
        let (entry, names) = (self.add_block_before(self.entry), self.names());
        for index in 0..self.parameters().len() {
            if let Some(&name) = names.get(self.parameters()[index]) {
                self.add_name(self.blocks[entry].parameters[index], name);
            }
        }
        std::mem::replace(&mut self.entry, entry)
    }

    /// Makes the edges from `source` to `old` lead to `new`, which must take the same arguments.
    pub fn redirect(&mut self, source: BlockId, old: BlockId, new: BlockId) {
        for edge in self.blocks[source].terminator.edges_mut() {
            if edge.target == old {
                edge.target = new;
            }
        }
    }

    /// The block that defines each value.
    pub fn homes(&self) -> SecondaryMap<Value, BlockId> {
        let mut homes = SecondaryMap::with_capacity(self.values.capacity());
        for (id, block) in &self.blocks {
            homes.extend(
                block.parameters.iter().chain(&block.instructions).map(|&value| (value, id)),
            );
        }
        homes
    }

    /// How often each value is an operand. A value that never is has no entry.
    pub fn use_counts(&self) -> SecondaryMap<Value, u32> {
        let mut counts = SecondaryMap::with_capacity(self.values.capacity());
        self.operands().filter_map(Operand::value).for_each(|value| {
            counts.insert(value, counts.get(value).map_or(1, |count| count + 1));
        });
        counts
    }
}
