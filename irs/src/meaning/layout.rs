use crate::middle::core::Statics;
use nanopass::Symbol;
use rustc_hash::FxHashMap;

/// The lowest address, on every target.
///
/// It is far from zero so that a null pointer is a bad address, and so that the collector, which
/// cannot tell a number from an address, seldom meets a number that looks like one.
pub const ORIGIN: i32 = 20_250_624;

/// Where the statics are: from [`ORIGIN`] up, the areas, then the globals, then the records.
///
/// Areas come first because a program can print an address in one, so removing an unused global
/// or record must not move them.
#[derive(Clone, Debug)]
pub struct Layout {
    addresses: FxHashMap<Symbol, i32>,
    end: i32,
}

impl Layout {
    /// The layout of `statics`.
    pub fn of(statics: &Statics) -> Layout {
        let areas = statics.areas.iter().map(|area| (area.name, area.size as usize));
        let globals = statics.globals.iter().map(|&global| (global, 1));
        let records = statics.records.iter().map(|record| (record.name, record.fields.len()));
        let mut layout = Layout { addresses: FxHashMap::default(), end: ORIGIN };
        for (name, size) in areas.chain(globals).chain(records) {
            layout.addresses.insert(name, layout.end);
            layout.end = layout.end.saturating_add(size.try_into().unwrap_or(i32::MAX));
        }
        layout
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
