//! When to give up on a macro. Each limit is on one call in the source, with all that it leads to.

use nanopass::{Diagnostic, Ending, Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::fault;

/// How many expressions the interpreter may evaluate.
pub(super) const STEPS: u64 = 30_000_000;

/// How many nodes the expansion may have.
const NODES: usize = 2_000_000;

/// How deep it may reach. A macro call in a macro's result is a level too.
const DEPTH: usize = 200_000;

/// A call of a macro.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub name: Symbol,
    pub span: Span,
}

/// What an expansion has used so far.
#[derive(Default)]
pub(super) struct Budget {
    pub depth: usize,
    /// The calls that are being expanded, outermost first.
    pub calls: Vec<Call>,
    nodes: usize,
}

/// What an expansion ran out of.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Limit {
    Steps,
    Stack,
    Memory,
    Nodes,
    Depth,
    /// No limit at all: the interpreter was given code that has no meaning.
    Bug(String),
}

impl Budget {
    pub(super) fn at_depth(depth: usize) -> Budget {
        Budget { depth, ..Budget::default() }
    }

    pub(super) fn spend_node(&mut self) -> Result<(), Limit> {
        self.nodes += 1;
        match () {
            _ if self.nodes > NODES => Err(Limit::Nodes),
            _ if self.depth > DEPTH => Err(Limit::Depth),
            _ => Ok(()),
        }
    }

    /// The first call of the macro that recurses most, or else the innermost call, and whether
    /// it recurses at all.
    pub(super) fn culprit(&self) -> Option<(Call, bool)> {
        let mut counts: FxHashMap<Symbol, usize> = FxHashMap::default();
        self.calls.iter().for_each(|call| *counts.entry(call.name).or_default() += 1);
        let name = self.calls.iter().max_by_key(|call| counts[&call.name])?.name;
        Some((*self.calls.iter().find(|call| call.name == name)?, counts[&name] > 1))
    }
}

impl Limit {
    /// The error for a `call` that ran into this, and that may have led to further calls of its macro.
    pub(super) fn error(&self, Call { name, span }: Call, recurses: bool) -> Diagnostic {
        let (problem, limit) = match self {
            Limit::Steps if recurses => ("expands without end", format!("{STEPS} steps")),
            Limit::Steps => ("runs without end", format!("{STEPS} steps")),
            Limit::Stack => ("recurses without end", "the interpreter's stack".to_owned()),
            Limit::Memory => ("runs out of memory", "the interpreter's heap".to_owned()),
            Limit::Nodes => ("expands without end", format!("a tree of {NODES} nodes")),
            Limit::Depth => ("expands without end", format!("a depth of {DEPTH} levels")),
            Limit::Bug(message) => return Diagnostic::bug(format!("the macro `{name}` {message}")),
        };
        Diagnostic::error(span, format!("the macro `{name}` {problem}"))
            .with_remark("in this call")
            .with_note(format!("it was stopped at the limit, which is {limit}"))
    }
}

impl From<Ending> for Limit {
    fn from(ending: Ending) -> Limit {
        match ending {
            Ending::Exhausted(reason) if reason == fault::STACK_OVERFLOW => Limit::Stack,
            Ending::Exhausted(reason) if reason == fault::OUT_OF_MEMORY => Limit::Memory,
            Ending::Exhausted(_) => Limit::Steps,
            other => Limit::Bug(other.to_string()),
        }
    }
}
