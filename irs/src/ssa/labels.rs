//! What blocks and values are called in a dump, and in the verifier's complaints.

use super::{BlockId, Dominators, Flow, Function, Loops, Value};
use nanopass::Symbol;
use slotmap::SecondaryMap;
use std::fmt::{self, Display};

/// How the blocks and values of one function print. They are numbered afresh, so that equal
/// functions print alike.
///
/// | Text | Is |
/// |---|---|
/// | `%3` | value 3 |
/// | `%sum.3` | value 3, which the source calls `sum` |
/// | `b2` | block 2 |
/// | `loop1` | block 1, which is the header of a loop |
/// | `loop1.b2` | block 2, which is in that loop |
/// | `loop1.loop3` | block 3, the header of a loop that is nested in that loop |
pub struct Labels {
    order: Vec<BlockId>,
    blocks: SecondaryMap<BlockId, usize>,
    values: SecondaryMap<Value, usize>,
    names: SecondaryMap<Value, Symbol>,
    loops: Option<Loops>,
}

impl Function {
    /// How its blocks and values print.
    pub fn labels(&self) -> Labels {
        let flow = Flow::of(self);
        let loops = flow.has_cycle().then(|| Loops::of(&flow, &Dominators::of(&flow)));
        Labels { names: self.names(), loops, ..Labels::numbers(self, &flow) }
    }
}

impl Labels {
    /// Labels that show no variables and no loops.
    pub(super) fn numbers(function: &Function, flow: &Flow) -> Labels {
        let unreachable = function.blocks.keys().filter(|&block| !flow.is_reachable(block));
        let order: Vec<BlockId> = flow.order().iter().copied().chain(unreachable).collect();
        let blocks = order.iter().map(|&block| &function.blocks[block]);
        let values = blocks.flat_map(|block| block.parameters.iter().chain(&block.instructions));
        Labels {
            blocks: order.iter().copied().zip(0..).collect(),
            values: values.copied().filter(|&value| function.has_result(value)).zip(0..).collect(),
            names: SecondaryMap::new(),
            loops: None,
            order,
        }
    }

    /// The blocks as they are listed: in reverse postorder, and then those that cannot be reached.
    pub fn order(&self) -> &[BlockId] {
        &self.order
    }

    /// The label of `block`, or `b?` if the function has no such block.
    pub fn block(&self, block: BlockId) -> impl Display {
        fmt::from_fn(move |f| {
            let Some(number) = self.blocks.get(block) else { return f.write_str("b?") };
            let innermost =
                self.loops.as_ref().and_then(|loops| Some((loops, loops.around(block)?)));
            let (enclosing, kind) = match innermost {
                Some((loops, own)) if own.header == block => (loops.outer(own), "loop"),
                other => (other.map(|(_, around)| around), "b"),
            };
            if let Some(enclosing) = enclosing {
                write!(f, "loop{}.", self.blocks[enclosing.header])?;
            }
            write!(f, "{kind}{number}")
        })
    }

    /// The label of `value`, with `?` for its number if no block defines it.
    pub fn value(&self, value: Value) -> impl Display {
        fmt::from_fn(move |f| {
            f.write_str("%")?;
            // What is left of a name such as `$done?` must read back as one word.
            let name = self.names.get(value).map_or("", |name| name.as_str());
            if let Some(word) = name.split(|next| !is_in_word(next)).find(|word| !word.is_empty()) {
                f.write_str(word)?;
                f.write_str(".")?;
            }
            match self.values.get(value) {
                Some(number) => write!(f, "{number}"),
                None => f.write_str("?"),
            }
        })
    }
}

/// Whether `character` can be part of a label's words, between its dots.
pub(super) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-')
}

/// The variable in the label of a value, if any. Both `sum.3` and plain `sum` name `sum`.
pub(super) fn variable_in(label: &str) -> Option<&str> {
    match label.split_once('.') {
        Some((variable, _)) => Some(variable),
        None => label.parse::<u64>().is_err().then_some(label),
    }
}
