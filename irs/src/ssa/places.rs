//! Where in the source a function's blocks and loops are.
//!
//! Only instructions have spans, and the optimiser may leave a loop with none. So the span of each
//! loop is also kept in an [`Operation::Names`] that stands in no block.

use super::{BlockId, Definition, Function, Terminator};
use crate::Operation;
use nanopass::Span;

impl Function {
    /// The source of the first thing in `block` that has one.
    pub fn span_of(&self, block: BlockId) -> Option<Span> {
        let tail_call = match self.blocks[block].terminator {
            Terminator::TailCall(_, span) => Some(span),
            _ => None,
        };
        let spans = self.instructions_in(block).map(|(_, each)| each.span);
        spans.chain(tail_call).find(|span| !span.is_none())
    }

    /// Notes that the source has a loop at `span`.
    pub fn add_loop_span(&mut self, span: Span) {
        if !span.is_none() {
            self.define(Operation::Names, &[], span);
        }
    }

    /// The notes of [`Self::add_loop_span`].
    pub fn loop_spans(&self) -> impl Iterator<Item = Span> {
        self.values.values().filter_map(|definition| match definition {
            Definition::Instruction(note) if note.operation == Operation::Names => {
                Some(note.span).filter(|span| !span.is_none())
            }
            _ => None,
        })
    }
}
