//! What an executable says about its faults.

use super::{Ending, MachineCode};
use nanopass::{Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::fault;

/// The tables that main.c declares.
#[derive(Default)]
pub(super) struct Reports {
    /// The `struct report`s.
    pub traps: Vec<[u32; 2]>,
    pub places: Vec<u32>,
    /// The strings that the other two point into.
    pub texts: Vec<u8>,
    positions: FxHashMap<String, u32>,
}

impl Reports {
    /// See [`link`](super::link).
    pub(super) fn of(
        code: &MachineCode,
        report: impl Fn(Symbol) -> String,
        place: impl Fn(Span) -> Option<String>,
    ) -> Reports {
        let mut reports = Reports::default();
        let messages = code.traps.iter().map(|trap| {
            match code.source.places.explain(trap.code, trap.place, Span::NONE) {
                Ending::Fault(fault) => (trap.offset, fault.message),
                _ => (trap.offset, "unreachable code is reached".into()),
            }
        });
        let others = [(u32::MAX - 1, fault::BAD_ADDRESS), (u32::MAX, fault::STACK_OVERFLOW)];
        for (offset, message) in messages.chain(others.map(|(offset, it)| (offset, it.into()))) {
            let text = reports.add(report(message));
            reports.traps.push([offset, text]);
        }
        for span in [Span::NONE].into_iter().chain(code.sites.iter().map(|site| site.span)) {
            let text = reports.add(place(span).map_or(String::new(), |line| format!("\n{line}")));
            reports.places.push(text);
        }
        reports
    }

    fn add(&mut self, text: String) -> u32 {
        *self.positions.entry(text).or_insert_with_key(|text| {
            let position = self.texts.len() as u32;
            self.texts.extend(text.bytes().chain([0]));
            position
        })
    }
}
