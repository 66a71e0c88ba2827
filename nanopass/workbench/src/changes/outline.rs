//! A program's functions, under names that tell them apart.

use nanopass::{AnyIr, Section};
use rustc_hash::FxHashMap;

/// The name of the part that holds what no function does.
const REST: &str = "(program)";

/// A whole program.
#[derive(Default)]
pub(crate) struct Outline {
    pub ir: &'static str,
    pub parts: Vec<Part>,
}

/// A function, or the rest.
pub(crate) struct Part {
    /// No two parts of an outline share one.
    pub name: String,
    pub section: Section,
}

impl Outline {
    pub(crate) fn of(program: &AnyIr) -> Outline {
        let mut seen = FxHashMap::default();
        let part = |section: Section| {
            let name = section.name.clone().unwrap_or_else(|| REST.to_owned());
            match *seen.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
                1 => Part { name, section },
                count => Part { name: format!("{name} ({count})"), section },
            }
        };
        Outline {
            ir: program.kind().name(),
            parts: program.outline().into_iter().map(part).collect(),
        }
    }
}

impl Part {
    pub(crate) fn lines(&self) -> impl Iterator<Item = &str> {
        self.section.lines.iter().map(|line| line.text.as_str())
    }
}
