use nanopass::Symbol;
use rustc_hash::FxHashMap;
use splc_irs::middle::core::Statics;

/// Makes names for new functions and statics.
#[derive(Default)]
pub struct FreshSymbols {
    /// Each name in use, with the last number that was put after it.
    taken: FxHashMap<Symbol, u32>,
}

impl FreshSymbols {
    /// Avoids the names that a program has already.
    pub fn avoiding(
        statics: &Statics,
        functions: impl IntoIterator<Item = Symbol>,
    ) -> FreshSymbols {
        let areas = statics.areas.iter().map(|area| area.name);
        let records = statics.records.iter().map(|record| record.name);
        let names = statics.globals.iter().copied().chain(areas).chain(records).chain(functions);
        FreshSymbols { taken: names.map(|name| (name, 1)).collect() }
    }

    /// `wanted`, with a number after it if it is taken.
    pub fn fresh(&mut self, wanted: impl Into<Symbol>) -> Symbol {
        let wanted = wanted.into();
        let mut name = wanted;
        while self.taken.contains_key(&name) {
            let number = self.taken.entry(wanted).and_modify(|number| *number += 1).or_default();
            name = format!("{wanted}.{number}").into();
        }
        self.taken.insert(name, 1);
        name
    }
}
