//! A chain of tests of one word against numbers becomes a jump table.

use super::Translator;
use cranelift_codegen::ir::{InstBuilder, JumpTableData};
use nanopass::Diagnostic;
use slotmap::SecondaryMap;
use splc_irs::Binary;
use splc_irs::ssa::{BlockId, Edge, Flow, Function, Operand, Terminator, Value};
use std::collections::BTreeMap;

/// A shorter chain is as fast as a table.
const FEWEST_CASES: usize = 5;
/// How many entries a table may have for each case.
const MOST_ENTRIES: usize = 4;

/// The chains of a function.
#[derive(Default)]
pub(super) struct Switches<'a> {
    /// By the block that has the first test.
    switches: SecondaryMap<BlockId, Switch<'a>>,
    /// The blocks of the later tests.
    absorbed: SecondaryMap<BlockId, ()>,
}

pub(super) struct Switch<'a> {
    subject: Value,
    cases: BTreeMap<i32, &'a Edge>,
    default: &'a Edge,
}

impl<'a> Switches<'a> {
    pub(super) fn of(function: &'a Function, flow: &Flow) -> Switches<'a> {
        let (mut found, uses) = (Switches::default(), function.use_counts());
        // The test that the block behind `edge` makes, if it does nothing else.
        let only_test = |edge: &Edge| {
            let block = &function.blocks[edge.target];
            let is_private = |&value| {
                uses.get(value) == Some(&1) && block.terminator.own_operands() == [value.into()]
            };
            let is_bare = block.parameters.is_empty() && block.instructions.iter().all(is_private);
            test_in(function, edge.target)
                .filter(|_| is_bare && flow.predecessors(edge.target).len() == 1)
        };
        let mut seen = SecondaryMap::new();
        for &head in flow.order() {
            let Some(mut switch) = test_in(function, head).filter(|_| !seen.contains_key(head))
            else {
                continue;
            };
            let mut links = Vec::new();
            while let Some(next) =
                only_test(switch.default).filter(|it| it.subject == switch.subject)
            {
                links.push((std::mem::replace(&mut switch.default, next.default).target, ()));
                next.cases
                    .into_iter()
                    .for_each(|(number, edge)| _ = switch.cases.entry(number).or_insert(edge));
            }
            seen.extend(links.iter().copied());
            if switch.is_dense() {
                found.absorbed.extend(links);
                found.switches.insert(head, switch);
            }
        }
        found
    }

    pub(super) fn ending(&self, block: BlockId) -> Option<&Switch<'a>> {
        self.switches.get(block)
    }

    pub(super) fn absorbs(&self, block: BlockId) -> bool {
        self.absorbed.contains_key(block)
    }
}

/// The branch that ends `block`, as a switch with one case.
fn test_in(function: &Function, block: BlockId) -> Option<Switch<'_>> {
    let Terminator::Branch(condition, [then, otherwise]) = &function.blocks[block].terminator
    else {
        return None;
    };
    let (subject, number, equal, default) = match function
        .defining(*condition)
        .map(|it| it.as_binary())
    {
        Some(Some((Binary::Equal, left, Operand::Word(number)))) => (left, number, then, otherwise),
        Some(Some((Binary::NotEqual, left, Operand::Word(number)))) => {
            (left, number, otherwise, then)
        }
        _ => (*condition, 0, otherwise, then),
    };
    Some(Switch { subject: subject.value()?, cases: BTreeMap::from([(number, equal)]), default })
}

impl Switch<'_> {
    fn bounds(&self) -> (i32, i32) {
        let mut numbers = self.cases.keys().copied();
        let least = numbers.next().unwrap_or(0);
        (least, numbers.next_back().unwrap_or(least))
    }

    fn is_dense(&self) -> bool {
        let (least, most) = self.bounds();
        self.cases.len() >= FEWEST_CASES
            && (most.abs_diff(least) as usize) < MOST_ENTRIES * self.cases.len()
    }
}

impl Translator<'_, '_> {
    pub(super) fn switch(&mut self, switch: &Switch) -> Result<(), Diagnostic> {
        let (least, most) = switch.bounds();
        let mut call = |edge| {
            let (target, arguments) = self.edge(edge)?;
            Ok(self.builder.func.dfg.block_call(target, &arguments))
        };
        let edges =
            (least..=most).map(|number| *switch.cases.get(&number).unwrap_or(&switch.default));
        let entries = edges.map(&mut call).collect::<Result<Vec<_>, Diagnostic>>()?;
        let table = JumpTableData::new(call(switch.default)?, &entries);
        let (table, subject) =
            (self.builder.create_jump_table(table), self.read(switch.subject.into())?);
        let index = self.builder.ins().iadd_imm_s(subject, i64::from(least.wrapping_neg()));
        self.builder.ins().br_table(index, table);
        Ok(())
    }
}
