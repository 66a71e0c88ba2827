//! The past of a run, cut into segments that can each be undone at once.

use super::Recording;
use super::annotations::Note;
use super::journal::Changes;
use crate::ssm::Call;
use crate::ssm::cells::Run;
use crate::ssm::machine::Registers;
use crate::ssm::undoable::Undo;

/// The steps of a new segment. Going back one step takes up to twice this many again.
pub(super) const SEGMENT_STEPS: u64 = 1 << 18;
/// When the segments take more bytes than this, old ones are merged...
const MOST_BYTES: usize = 48 << 20;
/// ...but this many always stay.
const FEWEST_SEGMENTS: usize = 24;

/// The way back from the end of some steps to their start, and a summary of them that lets a search
/// pass them by.
pub(super) struct Segment {
    pub(super) start: Checkpoint,
    pub(super) changes: Changes,
    pub(super) visited: AddressSet,
    pub(super) calls: Undo<Call>,
    cells: Undo<Run>,
    notes: [Undo<Note>; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub(super) steps: u64,
    pub(super) registers: Registers,
}

impl Segment {
    fn bytes(&self) -> usize {
        let stacks = self.calls.bytes()
            + self.cells.bytes()
            + self.notes.iter().map(Undo::bytes).sum::<usize>();
        size_of::<Segment>() + self.changes.bytes() + size_of_val(&*self.visited.0) + stacks
    }

    fn absorb(&mut self, later: Segment) {
        self.changes.absorb(later.changes);
        self.visited.0.iter_mut().zip(later.visited.0).for_each(|(bits, more)| *bits |= more);
        self.calls.absorb(later.calls);
        self.cells.absorb(later.cells);
        self.notes.iter_mut().zip(later.notes).for_each(|(notes, more)| notes.absorb(more));
    }
}

impl Recording {
    /// Makes a segment of the steps since the last checkpoint, if there are any.
    pub(super) fn close_segment(&mut self) {
        if self.steps() == self.checkpoint.steps {
            return;
        }
        let now = Checkpoint { steps: self.steps(), registers: self.machine.registers };
        let segment = Segment {
            start: std::mem::replace(&mut self.checkpoint, now),
            changes: std::mem::take(&mut self.journal().changes),
            visited: std::mem::replace(&mut self.visited, AddressSet::below(self.code_size)),
            calls: self.calls.checkpoint(),
            cells: self.cells.checkpoint(),
            notes: self.annotations.notes.each_mut().map(|notes| notes.checkpoint()),
        };
        self.segment_bytes += segment.bytes();
        self.segments.push(segment);
    }

    /// Goes back to the start of the last segment, from its end.
    pub(super) fn undo_segment(&mut self) {
        let segment = self.segments.pop().expect("every step is in a segment");
        self.segment_bytes -= segment.bytes();
        self.checkpoint = segment.start;
        (self.machine.steps, self.machine.registers) =
            (segment.start.steps, segment.start.registers);
        segment.changes.undo(&mut self.machine.memory);
        self.calls.restore(segment.calls);
        self.cells.restore(segment.cells);
        self.annotations
            .notes
            .iter_mut()
            .zip(segment.notes)
            .for_each(|(notes, undo)| notes.restore(undo));
    }

    /// Merges the neighbours that are shortest for their age, so the recent past stays quick to reach.
    pub(super) fn limit_segments(&mut self) {
        while self.segment_bytes > MOST_BYTES && self.segments.len() > FEWEST_SEGMENTS {
            let now = self.steps();
            let cost = |three: &[Segment]| {
                let (start, end) = (three[0].start.steps, three[2].start.steps);
                (end - start) as f64 / (now - end) as f64
            };
            let costs = self.segments.windows(3).map(cost).enumerate();
            let Some((index, _)) = costs.min_by(|(_, one), (_, other)| one.total_cmp(other)) else {
                return;
            };
            let later = self.segments.remove(index + 1);
            self.segment_bytes -= self.segments[index].bytes() + later.bytes();
            self.segments[index].absorb(later);
            self.segment_bytes += self.segments[index].bytes();
        }
    }
}

/// A set of addresses in the code.
#[derive(Clone, Debug, Default)]
pub struct AddressSet(Vec<u64>);

impl AddressSet {
    pub(super) fn below(end: usize) -> AddressSet {
        AddressSet(vec![0; end.div_ceil(64)])
    }

    /// Whether `address` is in the set.
    #[inline]
    pub fn contains(&self, address: i32) -> bool {
        self.0
            .get(address.cast_unsigned() as usize / 64)
            .is_some_and(|bits| bits >> (address & 63) & 1 != 0)
    }

    /// Adds an address, unless it is beyond those for which the set was made.
    #[inline]
    pub(super) fn insert(&mut self, address: i32) {
        if let Some(bits) = self.0.get_mut(address.cast_unsigned() as usize / 64) {
            *bits |= 1 << (address & 63);
        }
    }

    pub(super) fn meets(&self, other: &AddressSet) -> bool {
        self.0.iter().zip(&other.0).any(|(one, other)| one & other != 0)
    }
}

impl FromIterator<i32> for AddressSet {
    fn from_iter<I: IntoIterator<Item = i32>>(addresses: I) -> AddressSet {
        let addresses: Vec<i32> = addresses.into_iter().collect();
        let mut set =
            AddressSet::below(addresses.iter().max().map_or(0, |&last| last.max(0) as usize + 1));
        addresses.into_iter().for_each(|address| set.insert(address));
        set
    }
}
