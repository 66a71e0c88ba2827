use super::objects::BOOLEANS;
use crate::middle::core::Statics;
use nanopass::Symbol;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The lowest address, on every target.
///
/// It is far from zero so that a null pointer is a bad address, and so that the collector, which
/// cannot tell a number from an address, seldom meets a number that looks like one.
pub const ORIGIN: i32 = 20_250_624;

/// What a program keeps on its heap. That decides which collector it gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heap {
    /// Records of two fields, which never move. Any word may be the address of one.
    Cells,
    /// Records with [headers](super::objects), which move. They start at odd addresses,
    /// as do the areas and the static records.
    Objects,
}

impl Statics {
    /// A program has objects if its first area holds their booleans.
    pub fn heap(&self) -> Heap {
        let has_booleans = self.areas.first().is_some_and(|area| area.name == BOOLEANS);
        if has_booleans { Heap::Objects } else { Heap::Cells }
    }
}

/// Where the statics are: from [`ORIGIN`] up, the areas, then the globals, then the records.
///
/// Areas come first because a program can print an address in one, so removing an unused global
/// or record must not move them.
#[derive(Clone, Debug)]
pub struct Layout {
    addresses: FxHashMap<Symbol, i32>,
    globals: Range<i32>,
    end: i32,
}

impl Layout {
    /// The layout of `statics`.
    pub fn of(statics: &Statics) -> Layout {
        let odd = i32::from(statics.heap() == Heap::Objects);
        let mut layout =
            Layout { addresses: FxHashMap::default(), globals: 0..0, end: ORIGIN | odd };
        statics.areas.iter().for_each(|area| layout.place(area.name, area.size as usize, odd));
        let first_global = layout.end;
        statics.globals.iter().for_each(|&global| layout.place(global, 1, 0));
        layout.globals = first_global..layout.end;
        layout.end |= odd;
        statics.records.iter().for_each(|it| layout.place(it.name, it.fields.len(), odd));
        layout
    }

    fn place(&mut self, name: Symbol, size: usize, odd: i32) {
        self.addresses.insert(name, self.end);
        self.end = self.end.saturating_add(size.try_into().unwrap_or(i32::MAX)) | odd;
    }

    /// The addresses of the globals.
    pub fn globals(&self) -> Range<i32> {
        self.globals.clone()
    }

    /// The address of an area, global or record.
    pub fn address(&self, name: Symbol) -> Option<i32> {
        self.addresses.get(&name).copied()
    }

    /// The first address after the statics.
    pub fn end(&self) -> i32 {
        self.end
    }
}
