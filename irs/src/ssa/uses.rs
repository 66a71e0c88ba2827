use super::{BlockId, Function, Value};
use slotmap::SecondaryMap;

/// Where each value is used. Changing an operand outdates it.
pub struct Uses {
    /// The lists of all values share one vector: each use has the index of the one before it.
    uses: Vec<(Use, Option<u32>)>,
    last: SecondaryMap<Value, u32>,
}

/// One place where a value is an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    /// In the instruction `user`, which stands in `block`, at `index` among its operands.
    #[allow(missing_docs)]
    Instruction { block: BlockId, user: Value, index: usize },
    /// In the terminator of `block`, at `index` among its own operands.
    #[allow(missing_docs)]
    Terminator { block: BlockId, index: usize },
    /// On an `edge` of `block`, given by its position, as the argument for `parameter`.
    #[allow(missing_docs)]
    Argument { block: BlockId, edge: usize, parameter: Value },
}

impl Uses {
    /// Finds the uses in `function`.
    pub fn of(function: &Function) -> Uses {
        let mut uses = Vec::with_capacity(function.values.len() * 2);
        let mut last = SecondaryMap::with_capacity(function.values.capacity());
        let mut add = |operand: &super::Operand, place: Use| {
            if let Some(value) = operand.value() {
                uses.push((place, last.insert(value, uses.len() as u32)));
            }
        };
        for (block, data) in &function.blocks {
            for (user, instruction) in function.instructions_in(block) {
                for (index, operand) in instruction.operands.iter().enumerate() {
                    add(operand, Use::Instruction { block, user, index });
                }
            }
            for (index, operand) in data.terminator.own_operands().iter().enumerate() {
                add(operand, Use::Terminator { block, index });
            }
            for (edge, to) in data.terminator.edges().iter().enumerate() {
                for (operand, &parameter) in
                    to.arguments.iter().zip(&function.blocks[to.target].parameters)
                {
                    add(operand, Use::Argument { block, edge, parameter });
                }
            }
        }
        Uses { uses, last }
    }

    /// The uses of `value`.
    pub fn of_value(&self, value: Value) -> impl Iterator<Item = Use> {
        let entry = |index: u32| self.uses[index as usize];
        let newest = self.last.get(value).copied().map(entry);
        std::iter::successors(newest, move |&(_, earlier)| earlier.map(entry))
            .map(|(place, _)| place)
    }
}
