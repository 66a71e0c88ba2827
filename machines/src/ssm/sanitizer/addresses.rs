//! Loads, stores and allocation: where each kind of address may lead.

use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::{Hp, Sp};

use super::Flag::Local;
use super::Kind::*;
use super::values::Use;
use super::{Checked, Finding, Mistake, Sanitizer, Word};
use crate::ssm::Machine;

/// The word to which an instruction adds its offset.
#[derive(Clone, Copy)]
pub(super) struct Pointer {
    pub(super) word: Word,
    pub(super) value: i32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read,
    Write,
}

impl Sanitizer<'_> {
    #[inline]
    pub(super) fn pop_pointer(&mut self, machine: &Machine<'_>) -> Checked<Pointer> {
        Ok(Pointer { value: self.top(machine), word: self.pop_for(Use::Address)? })
    }

    /// Pushes `count` words.
    #[inline]
    pub(super) fn load(
        &mut self,
        machine: &Machine<'_>,
        pointer: Pointer,
        offset: i32,
        count: i32,
    ) -> Checked {
        let (from, to) = (pointer.value.wrapping_add(offset), self.sp.wrapping_add(1));
        for index in copying_order(machine, from, to, count) {
            let address = from.wrapping_add(index);
            self.check_access(machine, pointer, address, Access::Read)?;
            self.check_local_survived(machine, address)?;
            let word = self.memory.read(address);
            let word = match (pointer.word.kind(), word.kind()) {
                (Number | Unknown | CodeAddress, Untouched | Unset | ReturnAddress | SavedMp)
                | (Cell | HeapAddress, Untouched) => self.make(Unknown),
                (_, Untouched) => Word::initial(Unset).copied_by(self.pc),
                _ => word.copied_by(self.pc),
            };
            self.memory.set(to.wrapping_add(index), word);
        }
        self.sp = self.sp.wrapping_add(count);
        Ok(())
    }

    /// Pops `count` words.
    #[inline]
    pub(super) fn store(
        &mut self,
        machine: &Machine<'_>,
        pointer: Pointer,
        offset: i32,
        count: i32,
    ) -> Checked {
        let (from, to) = (self.pop_several(count)?, pointer.value.wrapping_add(offset));
        for index in copying_order(machine, from, to, count) {
            let (source, address) = (from.wrapping_add(index), to.wrapping_add(index));
            if !matches!(self.instruction.opcode, Sts | Stms) && source != address {
                self.check_frame_is_kept(source)?;
            }
            self.check_access(machine, pointer, address, Access::Write)?;
            let (word, old) = (self.memory.read(source), self.memory.get(address));
            self.check_overwrite(machine, address, old)?;
            self.note_store(machine, pointer, address, source);
            self.memory.set(address, word.copied_by(self.pc).with(Local, old.is(Local)));
        }
        Ok(())
    }

    pub(super) fn allocate(&mut self, machine: &Machine<'_>, count: i32) -> Checked {
        let (from, to) = (self.pop_several(count)?, machine.registers[Hp]);
        if count > 0 && (0..self.code.end()).contains(&to) {
            let mut finding = self
                .mistake(Mistake::StoreIntoCode, format!("allocates at address {to}, in the code"));
            finding.notes.push(format!(
                "the code takes {} words, and the heap does not make way; set HP before the first allocation",
                self.code.end() + 1
            ));
            return Err(finding);
        }
        for index in copying_order(machine, from, to, count) {
            let source = from.wrapping_add(index);
            self.check_frame_is_kept(source)?;
            self.memory.set(to.wrapping_add(index), self.memory.get(source).copied_by(self.pc));
        }
        self.heap.end = to.wrapping_add(count);
        self.cells.allocate(to..self.heap.end);
        self.push(self.make(Cell));
        Ok(())
    }

    #[inline]
    fn check_access(
        &mut self,
        machine: &Machine<'_>,
        pointer: Pointer,
        address: i32,
        access: Access,
    ) -> Checked {
        match pointer.word.kind() {
            _ if address <= self.code.end() || !machine.memory.contains(address) => {
                self.check_unusual_access(machine, pointer, address, access)
            }
            Cell | HeapAddress => self.check_heap_access(machine, pointer, address, access),
            _ => Ok(()),
        }
    }

    #[inline]
    fn check_heap_access(
        &self,
        machine: &Machine<'_>,
        pointer: Pointer,
        address: i32,
        access: Access,
    ) -> Checked {
        let Some(allocation) = self.code.at(pointer.word.made_by()).instruction else {
            return Ok(());
        };
        let size = if allocation.opcode == Stmh { allocation.operands[0] } else { 1 };
        let is_exact = pointer.word.kind() == Cell;
        if is_exact && (0..size).contains(&pointer.value.wrapping_sub(address)) {
            return Ok(());
        }
        // A program may reserve words by moving HP, or fill them first and move HP afterwards.
        if allocation.opcode != Sth && allocation.opcode != Stmh && access == Access::Write {
            return Ok(());
        }
        let is_free = address >= machine.registers[Hp] || address < self.heap_start;
        let is_unallocated = is_free && self.memory.get(address).kind() == Untouched;
        // One object may be built from single words, or from a header and a body.
        let is_neighbour =
            || self.cells.cell_at(address).is_some_and(|cell| cell.len() == size as usize);
        let (kind, place) = match () {
            () if is_unallocated => (Mistake::UnallocatedWord, "which was never allocated"),
            () if is_exact && size > 1 && is_neighbour() => {
                (Mistake::OutsideCell, "which is in another cell")
            }
            () => return Ok(()),
        };
        let mut finding = self.bad_access(kind, pointer, address, access, place);
        if allocation.opcode == Stmh && size > 1 {
            finding.notes.push(format!(
                "`stmh {size}` gives the address of the last word of its cell, so the offsets are {} to 0",
                1 - size
            ));
        }
        Err(finding)
    }

    /// An access to the code, or to no memory at all.
    #[cold]
    fn check_unusual_access(
        &mut self,
        machine: &Machine<'_>,
        pointer: Pointer,
        address: i32,
        access: Access,
    ) -> Checked {
        let is_null = pointer.value == 0 && matches!(pointer.word.kind(), Number | Unknown);
        let is_in_memory = machine.memory.contains(address);
        let is_by_label = pointer.word.kind() == CodeAddress;
        let is_data = self.code.is_filler(address)
            || is_by_label && (access == Access::Read || !self.code.at(address).is_reachable);
        if is_data && is_in_memory {
            self.code.is_patched |= access == Access::Write;
            return Ok(());
        }
        let (kind, place) = match access {
            _ if is_null => (Mistake::NullPointer, "through a null pointer"),
            _ if !is_in_memory => (Mistake::Fault, "which is outside memory"),
            Access::Read => (Mistake::ReadOfCode, "which holds code"),
            Access::Write => (Mistake::StoreIntoCode, "which holds code"),
        };
        let mut finding = self.bad_access(kind, pointer, address, access, place);
        if is_null && is_in_memory {
            finding.notes.push(
                "the code starts at address 0, so the machine itself sees nothing wrong".into(),
            );
        }
        if is_in_memory {
            return Err(finding);
        }
        // The stack's own overflow is better explained by what made it grow.
        if !(0..=machine.registers[Sp]).contains(&address) {
            self.foreseen.get_or_insert(finding);
        }
        Ok(())
    }

    #[cold]
    fn bad_access(
        &self,
        kind: Mistake,
        pointer: Pointer,
        address: i32,
        access: Access,
        place: &str,
    ) -> Box<Finding> {
        let verb = if access == Access::Read { "reads" } else { "writes to" };
        let comma = if kind == Mistake::NullPointer { "" } else { "," };
        self.with_origin(
            self.mistake(kind, format!("{verb} address {address}{comma} {place}")),
            pointer.word,
        )
    }
}

/// The offsets of a copy of `count` words, so that each is read before it is overwritten.
/// There are none if the machine is going to refuse the copy.
#[inline]
fn copying_order(
    machine: &Machine<'_>,
    from: i32,
    to: i32,
    count: i32,
) -> impl Iterator<Item = i32> + use<> {
    let count = if count > machine.memory.size() as i32 { 0 } else { count };
    (0..count).map(move |done| if from < to { count - 1 - done } else { done })
}
