//! What an executable says about its faults.

use super::{Ending, Fault, MachineCode, Role};
use nanopass::Span;
use rustc_hash::FxHashMap;
use splc_irs::fault;

/// The tables that main.c declares.
#[derive(Default)]
pub(super) struct Reports {
    /// The `struct report`s.
    pub traps: Vec<[u32; 2]>,
    /// The `struct place`s.
    pub places: Vec<[u32; 2]>,
    pub chains: Vec<u32>,
    /// The strings that the reports and places point into.
    pub texts: Vec<u8>,
    positions: FxHashMap<String, u32>,
}

impl Reports {
    /// See [`Linker::link`](super::Linker::link).
    pub(super) fn of(
        code: &MachineCode,
        report: impl Fn(Fault) -> String,
        place: impl Fn(Span, Role) -> Option<String>,
    ) -> Reports {
        let mut reports = Reports::default();
        reports.add_traps(code, report);
        reports.add_sites(code, place);
        reports
    }

    fn add_traps(&mut self, code: &MachineCode, report: impl Fn(Fault) -> String) {
        let nowhere = |message: &str| Fault { message: message.into(), span: Span::NONE };
        let places = &code.source.places;
        let faults = code.traps.iter().map(|trap| {
            match places.explain(trap.code, trap.place, places.span(trap.place)) {
                Ending::Fault(fault) => (trap.offset, fault),
                _ => (trap.offset, nowhere("unreachable code is reached")),
            }
        });
        let others = [(u32::MAX - 1, fault::BAD_ADDRESS), (u32::MAX, fault::STACK_OVERFLOW)];
        for (offset, fault) in faults.chain(others.map(|(offset, it)| (offset, nowhere(it)))) {
            let text = self.add_text(report(fault));
            self.traps.push([offset, text]);
        }
    }

    fn add_sites(&mut self, code: &MachineCode, place: impl Fn(Span, Role) -> Option<String>) {
        // Zero ends a chain, so no place has that number.
        self.places.push([0; 2]);
        self.chains.resize(1 + code.sites.len(), 0);
        let mut numbers = FxHashMap::default();
        let sites = [Span::NONE].into_iter().chain(code.sites.iter().map(|site| site.span));
        for (site, span) in sites.enumerate() {
            self.chains[site] = self.chains.len() as u32;
            for span in span.with_inlined_calls() {
                let number = *numbers.entry(span).or_insert_with(|| {
                    let line =
                        |role| place(span, role).map_or(String::new(), |it| format!("\n{it}"));
                    let texts = [Role::Fault, Role::Caller].map(|role| self.add_text(line(role)));
                    self.places.push(texts);
                    self.places.len() as u32 - 1
                });
                self.chains.push(number);
            }
            self.chains.push(0);
        }
    }

    fn add_text(&mut self, text: String) -> u32 {
        *self.positions.entry(text).or_insert_with_key(|text| {
            let position = self.texts.len() as u32;
            self.texts.extend(text.bytes().chain([0]));
            position
        })
    }
}
