use super::Spread;
use nanopass::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::ssa::{Instruction, Operand, Program};
use splc_irs::{Intrinsic, Operation};

/// Which calls may collect garbage. Only those are told where the shadow stack ends.
pub(crate) struct Calls {
    /// The functions whose address is used other than to call them.
    escaping: FxHashSet<Symbol>,
    /// `None` stands for any function that is called through its address.
    collecting: FxHashSet<Option<Symbol>>,
}

impl Calls {
    pub(crate) fn of(program: &Program) -> Calls {
        let mut other_mentions: FxHashMap<Symbol, isize> = FxHashMap::default();
        let mut collecting = Spread::new();
        for (&name, function) in &program.functions {
            for mentioned in function.operands().filter_map(Operand::address) {
                *other_mentions.entry(mentioned).or_default() += 1;
            }
            for callee in function.calls().map(|call| call[0].address()) {
                collecting.add_edge(callee, Some(name));
                callee.inspect(|&callee| *other_mentions.entry(callee).or_default() -= 1);
            }
            let mut operations = function.instructions().map(|(_, each)| each.operation);
            if operations.any(|operation| {
                operation.allocates() || operation == Operation::Intrinsic(Intrinsic::StackEnd)
            }) {
                collecting.sources.push(Some(name));
            }
        }
        other_mentions.retain(|_, count| *count > 0);
        other_mentions.keys().for_each(|&name| collecting.add_edge(Some(name), None));
        Calls { escaping: other_mentions.into_keys().collect(), collecting: collecting.finish() }
    }

    /// Whether `function` may be called through its address.
    pub(crate) fn escapes(&self, function: Symbol) -> bool {
        self.escaping.contains(&function)
    }

    /// Whether calls of `callee` pass the end of the shadow stack. All functions that escape agree.
    pub(crate) fn passes_frame(&self, callee: Operand) -> bool {
        self.collecting.contains(&callee.address().filter(|&name| !self.escapes(name)))
    }

    pub(crate) fn is_safepoint(&self, instruction: &Instruction) -> bool {
        match instruction.operation {
            Operation::Call => self.collecting.contains(&instruction.operands[0].address()),
            operation => operation.allocates(),
        }
    }
}
