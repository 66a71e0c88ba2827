//! Keeps track of the words that `annote` has described.

use splc_irs::ssm::Opcode::{Neg, Not};
use splc_irs::ssm::Register::{Hp, Sp};

use super::AddressSet;
use crate::ssm::image::Annotation;
use crate::ssm::undoable::UndoableStack;
use crate::ssm::{Image, Instruction, Machine, arithmetic};

pub(super) struct Annotations {
    /// Those of the image, in order of address.
    written: Vec<Annotation>,
    addresses: AddressSet,
    /// The notes on the stack, in order of their last word, and those elsewhere, oldest first.
    pub(super) notes: [UndoableStack<Note>; 2],
}

/// An annotation that has been applied to some words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Note {
    first: i32,
    last: i32,
    annotation: u32,
}

impl Annotations {
    pub(super) fn of(image: &Image) -> Annotations {
        let addresses = image.annotations.iter().map(|annotation| annotation.address).collect();
        Annotations { written: image.annotations.clone(), addresses, notes: Default::default() }
    }

    /// Takes note of `instruction`, which `machine` has just executed.
    #[inline]
    pub(super) fn follow(&mut self, instruction: Instruction, machine: &Machine<'_>) {
        if self.written.is_empty() {
            return;
        }
        let [on_stack, elsewhere] = &mut self.notes;
        let sp = machine.registers[Sp];
        // A note goes when its word is popped, even if a result takes that place at once.
        let replaces_top =
            arithmetic::is_binary(instruction.opcode) || matches!(instruction.opcode, Neg | Not);
        while on_stack.pop_if(|note| note.last > sp || note.first == sp && replaces_top).is_some() {
        }

        let address = instruction.following(machine.current);
        if !self.addresses.contains(address) {
            return;
        }
        let start = self.written.partition_point(|annotation| annotation.address < address);
        let due =
            self.written[start..].iter().take_while(|annotation| annotation.address == address);
        for (Annotation { register, offsets, .. }, annotation) in due.zip(start as u32..) {
            let [first, last] =
                offsets.map(|offset| machine.registers[*register].wrapping_add(offset));
            let note = Note { first: first.min(last), last: first.max(last), annotation };
            if *register == Hp || note.last > sp && *register != Sp {
                elsewhere.pop_if(|other| (other.first, other.last) == (note.first, note.last));
                elsewhere.push(note);
            } else {
                let higher: Vec<_> =
                    std::iter::from_fn(|| on_stack.pop_if(|it| it.last > note.last)).collect();
                on_stack.pop_if(|other| (other.first, other.last) == (note.first, note.last));
                [note]
                    .into_iter()
                    .chain(higher.into_iter().rev())
                    .for_each(|note| on_stack.push(note));
            }
        }
    }

    /// The texts, with their first and last word: the top of the stack first, and then the newest.
    pub(super) fn all(&self) -> impl Iterator<Item = (&str, i32, i32)> {
        let notes = self.notes.iter().flat_map(|notes| notes.iter().rev());
        notes.map(|note| (&*self.written[note.annotation as usize].text, note.first, note.last))
    }
}
