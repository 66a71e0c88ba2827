//! Finds the functions of an image. Assembly has only labels, so this goes by how they are used.

use std::borrow::Cow;
use std::collections::BTreeSet;

use splc_irs::ssm::Opcode;

use super::{Image, Instruction};

/// The function that each address of an image belongs to.
///
/// A function starts where a call can go, and has all that its branches reach from there.
pub struct Functions<'a> {
    image: &'a Image,
    /// For each address, the entry of its function.
    entries: Vec<i32>,
}

impl<'a> Functions<'a> {
    /// The functions of `image`. The code at address 0 counts as one.
    pub fn of(image: &'a Image) -> Self {
        // What no branch reaches, such as the operands, goes with the word before it.
        let entries = reach(image, &entries(image)).into_iter().scan(0, |entry, reached_from| {
            *entry = reached_from.unwrap_or(*entry);
            Some(*entry)
        });
        Functions { image, entries: entries.collect() }
    }

    /// Where the function starts that `address` is part of.
    pub fn entry(&self, address: i32) -> Option<i32> {
        self.entries.get(usize::try_from(address).ok()?).copied()
    }

    /// The name of the function that `address` is part of.
    pub fn name(&self, address: i32) -> Cow<'a, str> {
        match self.entry(address).map(|entry| (entry, self.image.label_at(entry))) {
            Some((_, Some(label))) => label.into(),
            Some((0, None)) => "(start)".into(),
            Some((entry, None)) => format!("(address {entry})").into(),
            None => "(outside the code)".into(),
        }
    }
}

fn entries(image: &Image) -> BTreeSet<i32> {
    let mut entries = BTreeSet::from([0]);
    let mut previous: Option<Instruction> = None;
    // After `ldc back; bra f; back:` the code goes on in the same function.
    let mut return_point = None;
    for (address, instruction) in image.instructions() {
        let Instruction { opcode, operands: [operand, _] } = instruction;
        match opcode {
            Opcode::Bsr => entries.extend(instruction.target(address)),
            Opcode::Ldc if image.has_label_operand(address) => {
                return_point = entries.insert(operand).then_some(operand);
            }
            Opcode::Bra if return_point.take() == Some(instruction.following(address)) => {
                entries.remove(&instruction.following(address));
            }
            _ => {}
        }
        let opens_frame = opcode == Opcode::Link && previous.is_some_and(|it| !it.falls_through());
        if image.label_at(address).is_some_and(|label| opens_frame || label == "main") {
            entries.insert(address);
        }
        previous = Some(instruction);
    }
    // Our own files reach some functions only by tail calls, but set each apart with an empty line.
    if image.requested_memory().is_some() {
        entries.extend(&image.paragraphs);
    }
    entries
}

/// For the address of each instruction, the first of `starts` that reaches it by branches, with no
/// other start on the way.
pub(super) fn reach(image: &Image, starts: &BTreeSet<i32>) -> Vec<Option<i32>> {
    let mut reached_from = vec![None; image.code().len()];
    for &start in starts {
        let mut pending = vec![start];
        while let Some(address) = pending.pop() {
            if let Some(instruction) = Instruction::decode(image.code(), address)
                && (address == start || !starts.contains(&address))
                && reached_from[address as usize].is_none()
            {
                reached_from[address as usize] = Some(start);
                pending.extend(instruction.target(address));
                pending.extend(instruction.falls_through().then(|| instruction.following(address)));
            }
        }
    }
    reached_from
}
