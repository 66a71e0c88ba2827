//! Where each variable holds something that is still needed.
//!
//! The statements and exits of a function are numbered in the order of the text. Each is a
//! [`Step`] with three moments, and a variable is live during some ranges of moments.

use smallvec::SmallVec;
use splc_irs::Operation;
use splc_irs::stack::Variable;
use splc_irs::stack::trees::{Expr, Function};
use std::collections::BTreeMap;
use std::ops::Range;

/// How many edges the search follows for one variable. One that needs more is taken to be live
/// everywhere, which wastes a slot but keeps the analysis linear.
const EDGES_PER_VARIABLE: usize = 400;

/// How many more it follows for each mention of the variable.
const EDGES_PER_MENTION: usize = 16;

pub(crate) type Moment = u32;

type Ranges = SmallVec<[Range<Moment>; 2]>;

/// A statement or an exit, by its position in the function.
#[derive(Clone, Copy)]
pub(crate) struct Step(pub u32);

impl Step {
    /// When it reads its variables.
    pub(crate) fn reading(self) -> Moment {
        3 * self.0
    }

    /// When the operations at the roots of its trees run.
    pub(crate) fn working(self) -> Moment {
        3 * self.0 + 1
    }

    /// When it changes its targets.
    pub(crate) fn writing(self) -> Moment {
        3 * self.0 + 2
    }
}

pub(crate) struct Liveness {
    /// The ranges of each variable, in order.
    ranges: Vec<Ranges>,
    /// The first step of each block, and then the number of steps.
    starts: Vec<Step>,
    /// When a call runs, in order.
    calls: Vec<Moment>,
}

/// A read or a write.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Mention {
    variable: Variable,
    moment: Moment,
    block: u32,
}

impl Mention {
    fn is_read(self) -> bool {
        self.moment == Step(self.moment / 3).reading()
    }
}

impl Liveness {
    pub(crate) fn of(function: &Function) -> Liveness {
        let ranges = vec![SmallVec::new(); function.variable_count()];
        let mut liveness = Liveness { ranges, starts: Vec::new(), calls: Vec::new() };
        let mut mentions = liveness.number_steps(function);
        mentions.sort_unstable();
        let mut search = Search::new(function);
        for mentions in mentions.chunk_by(|one, other| one.variable == other.variable) {
            liveness.ranges[mentions[0].variable.index()] = match search.run(mentions) {
                Some(()) => search.ranges(mentions, &liveness.starts),
                None => SmallVec::from_elem(liveness.whole(), 1),
            };
        }
        liveness
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.ranges.len() as u32).map(Variable)
    }

    pub(crate) fn ranges(&self, variable: Variable) -> &[Range<Moment>] {
        &self.ranges[variable.index()]
    }

    pub(crate) fn first_step(&self, block: usize) -> Step {
        self.starts[block]
    }

    /// Every moment of the function.
    pub(crate) fn whole(&self) -> Range<Moment> {
        0..self.starts.last().map_or(0, |end| end.reading())
    }

    pub(crate) fn is_live_during_a_call(&self, variable: Variable) -> bool {
        self.ranges(variable).iter().any(|range| {
            let next = self.calls.partition_point(|&call| call < range.start);
            self.calls.get(next).is_some_and(|call| range.contains(call))
        })
    }

    fn number_steps(&mut self, function: &Function) -> Vec<Mention> {
        let is_call = |node: &Expr| node.operation() == Some(Operation::Call);
        let (mut mentions, mut step) = (Vec::new(), Step(0));
        for (block, contents) in (0..).zip(&function.blocks) {
            self.starts.push(step);
            for (targets, values) in contents.steps() {
                let mut mention =
                    |variable, moment| mentions.push(Mention { variable, moment, block });
                values
                    .iter()
                    .for_each(|value| value.for_each_local(|read| mention(read, step.reading())));
                targets.iter().for_each(|&target| mention(target, step.writing()));
                let before_the_root = if let [only] = values { only.operands() } else { values };
                if before_the_root.iter().any(|value| value.any(&is_call)) {
                    self.calls.push(step.reading());
                } else if values.iter().any(is_call) {
                    self.calls.push(step.working());
                }
                step.0 += 1;
            }
        }
        self.starts.push(step);
        mentions
    }
}

/// Walks backwards from the reads of one variable to its writes.
struct Search {
    predecessors: Vec<SmallVec<[u32; 2]>>,
    /// For each block, the last variable of which these were true. So nothing is ever cleared.
    marks: Vec<Marks>,
    /// The blocks that do not mention the variable, but that it is live in.
    crossed: Vec<u32>,
    pending: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Marks {
    mentions: Option<Variable>,
    live_at_end: Option<Variable>,
}

impl Search {
    fn new(function: &Function) -> Search {
        let mut predecessors = vec![SmallVec::new(); function.blocks.len()];
        for block in &function.blocks {
            for target in block.exit.targets() {
                predecessors[target.index()].push(block.label.0);
            }
        }
        let marks = vec![Marks::default(); function.blocks.len()];
        Search { predecessors, marks, crossed: Vec::new(), pending: Vec::new() }
    }

    /// Finds the blocks at whose end the variable is live. Fails if that takes too many edges.
    fn run(&mut self, mentions: &[Mention]) -> Option<()> {
        let variable = Some(mentions[0].variable);
        self.crossed.clear();
        self.pending.clear();
        for in_block in mentions.chunk_by(|one, other| one.block == other.block) {
            self.marks[in_block[0].block as usize].mentions = variable;
            if in_block[0].is_read() {
                self.pending.push(in_block[0].block);
            }
        }
        let mut edges_left = EDGES_PER_VARIABLE + EDGES_PER_MENTION * mentions.len();
        while let Some(block) = self.pending.pop() {
            for &source in &self.predecessors[block as usize] {
                edges_left = edges_left.checked_sub(1)?;
                let marks = &mut self.marks[source as usize];
                if marks.live_at_end != variable && marks.mentions != variable {
                    self.crossed.push(source);
                    self.pending.push(source);
                }
                marks.live_at_end = variable;
            }
        }
        Some(())
    }

    fn ranges(&self, mentions: &[Mention], starts: &[Step]) -> Ranges {
        let extent =
            |block: u32| starts[block as usize].reading()..starts[block as usize + 1].reading();
        let mut ranges: Ranges = self.crossed.iter().map(|&block| extent(block)).collect();
        for in_block in mentions.chunk_by(|one, other| one.block == other.block) {
            let Mention { variable, block, .. } = in_block[0];
            let mut current = extent(block).start..extent(block).start;
            for mention in in_block {
                if !mention.is_read() {
                    ranges.extend(Some(current).filter(|range| !range.is_empty()));
                    current = mention.moment..mention.moment;
                }
                current.end = mention.moment + 1;
            }
            if self.marks[block as usize].live_at_end == Some(variable) {
                current.end = extent(block).end;
            }
            ranges.push(current);
        }
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|next, last| {
            let touches = last.end == next.start;
            if touches {
                last.end = next.end;
            }
            touches
        });
        ranges
    }
}

/// The moments at which one place is in use.
#[derive(Default)]
pub(crate) struct Occupancy {
    /// The end of each range, by its start.
    ends: BTreeMap<Moment, Moment>,
}

impl Occupancy {
    pub(crate) fn is_free(&self, ranges: impl IntoIterator<Item = Range<Moment>>) -> bool {
        ranges.into_iter().all(|range| {
            self.ends.range(..range.end).next_back().is_none_or(|(_, &end)| end <= range.start)
        })
    }

    pub(crate) fn occupy(&mut self, ranges: impl IntoIterator<Item = Range<Moment>>) {
        self.ends.extend(ranges.into_iter().map(|range| (range.start, range.end)));
    }

    pub(crate) fn ranges(&self) -> impl ExactSizeIterator<Item = Range<Moment>> {
        self.ends.iter().map(|(&start, &end)| start..end)
    }
}
