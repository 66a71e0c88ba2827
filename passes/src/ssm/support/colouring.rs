//! Chooses a place for each variable, as a register allocator colours its interference graph.
//! Variables that are never live together may share a place.
//!
//! Reading a register takes a step, just as reading a slot does, so only two places are special:
//!
//! - `MP`, from which `ldl`, `stl` and `ldla` reach a field or add a constant in the same step;
//! - the top of the frame, where a value is left without a store and used up without a load.
//!
//! So a variable goes right above those that are live when it is first written. Here is
//! the frame of a function as time goes by:
//!
//! ```text
//!     f(n) {   a = g(n);    b = g(a);    print(b);    c = g(a);    return c + n;  }
//!
//!                          +--------+
//!     s3      +--------+   |   b    |   +--------+   +--------+
//!     s2      |   a    |   |   a    |   |   a    |   |   c    |
//!     s1      | return |   | return |   | return |   | return |
//!     s0      |   n    |   |   n    |   |   n    |   |   n    |
//!             +--------+   +--------+   +--------+   +--------+
//! ```
//!
//! `b` interferes with `a`, so it goes above it. `c` is written after the last use of `a`, so it gets
//! that slot. A variable that dies below a live one leaves a *hole*, which is reused only once
//! there are several.

use super::liveness::{Liveness, Moment, Occupancy};
use splc_irs::stack::trees::{ExitForm, Expr, Function};
use splc_irs::stack::{Place, Variable};
use splc_irs::{Binary, Operation};
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// How many dead slots a frame may have below its top before they are used again, at the cost of
/// a store.
const MAX_HOLES: usize = 3;

/// How many slots are tried for a variable before it gets a new one.
const ATTEMPTS: usize = 8;

pub(crate) struct Colouring {
    places: Vec<Option<Place>>,
    /// For each moment, one more than the highest slot that is live.
    heights: Vec<u32>,
}

impl Colouring {
    pub(crate) fn of(function: &Function, liveness: &Liveness) -> Colouring {
        let gains = gains(function);
        let mut places = vec![None; gains.len()];
        let mut frame = Slots::default();
        for slot in 0..function.arity {
            places[slot as usize] = Some(Place::Slot(slot));
            frame.occupancy(slot).occupy(liveness.ranges(Variable(slot)).iter().cloned());
        }
        frame.occupancy(function.arity).occupy([liveness.whole()]);
        frame.live.insert(function.arity);
        give_out_mp(&gains, liveness, &mut places);

        let in_frame =
            liveness.variables().filter(|variable| places[variable.index()] != Some(Place::Mp));
        let mut starts = Vec::from_iter(in_frame.flat_map(|variable| {
            let ranges = liveness.ranges(variable).iter();
            let gain = gains[variable.index()].on_top;
            ranges.map(move |range| (range.start, gain, variable, range.end))
        }));
        starts.sort_unstable();
        let mut starts = starts.into_iter().peekable();
        let mut heights = Vec::with_capacity(liveness.whole().len());
        for moment in liveness.whole() {
            frame.release(moment);
            while let Some((_, _, variable, end)) = starts.next_if(|start| start.0 == moment) {
                let choose = || Place::Slot(frame.choose(variable, liveness, function.arity));
                if let Place::Slot(slot) = *places[variable.index()].get_or_insert_with(choose) {
                    frame.hold(slot, end);
                }
            }
            heights.push(frame.height());
        }
        Colouring { places, heights }
    }

    pub(crate) fn place(&self, variable: Variable) -> Place {
        self.places[variable.index()].expect("a variable that is mentioned is live somewhere")
    }

    /// How many slots the frame needs at `moment`.
    pub(crate) fn height(&self, moment: Moment) -> u32 {
        self.heights[moment as usize]
    }
}

/// The slots of the frame, as the function is swept from its first moment to its last.
#[derive(Default)]
struct Slots {
    occupancies: Vec<Occupancy>,
    live: BTreeSet<u32>,
    dead: BTreeSet<u32>,
    endings: BinaryHeap<Reverse<(Moment, u32)>>,
}

impl Slots {
    fn height(&self) -> u32 {
        self.live.last().map_or(0, |top| top + 1)
    }

    fn occupancy(&mut self, slot: u32) -> &mut Occupancy {
        if self.occupancies.len() <= slot as usize {
            self.occupancies.resize_with(slot as usize + 1, Occupancy::default);
        }
        &mut self.occupancies[slot as usize]
    }

    fn hold(&mut self, slot: u32, end: Moment) {
        self.live.insert(slot);
        self.dead.remove(&slot);
        self.endings.push(Reverse((end, slot)));
    }

    fn release(&mut self, now: Moment) {
        while let Some(&Reverse((end, slot))) = self.endings.peek()
            && end <= now
        {
            self.endings.pop();
            self.live.remove(&slot);
            self.dead.insert(slot);
        }
    }

    fn choose(&mut self, variable: Variable, liveness: &Liveness, arity: u32) -> u32 {
        let ranges = || liveness.ranges(variable).iter().cloned();
        let holes = self.dead.range(arity..self.height());
        let is_sparse = holes.clone().nth(MAX_HOLES).is_some();
        let holes = holes.copied().take(if is_sparse { ATTEMPTS } else { 0 });
        let fits =
            |&slot: &u32| self.occupancies.get(slot as usize).is_none_or(|it| it.is_free(ranges()));
        let found = holes.chain((self.height()..).take(ATTEMPTS)).find(fits);
        let slot = found.unwrap_or(self.occupancies.len() as u32);
        self.occupancy(slot).occupy(ranges());
        slot
    }
}

/// How many steps a variable would save in each special place, times their weights.
#[derive(Clone, Copy, Default)]
struct Gain {
    in_mp: i64,
    on_top: i64,
}

fn gains(function: &Function) -> Vec<Gain> {
    let mut gains = vec![Gain::default(); function.variable_count()];
    for block in &function.blocks {
        let weight = i64::from(block.weight);
        let mut credit =
            |base: Option<Variable>| base.inspect(|base| gains[base.index()].in_mp += weight);
        block.values().for_each(|value| value.for_each(&mut |node| _ = credit(base_of(node))));
        if let ExitForm::Branch { test, .. } = &*block.exit.form {
            credit(compared_with_constant(test));
        }
        for (&target, value) in
            block.steps().flat_map(|(targets, values)| targets.iter().zip(values))
        {
            let gain = &mut gains[target.index()];
            if value.reads(target) {
                gain.on_top += 2 * weight;
            } else {
                // A new value would have stayed where it was computed.
                gain.in_mp -= weight;
            }
        }
    }
    gains
}

/// The variable to which `node` adds a constant, perhaps to reach a field.
fn base_of(node: &Expr) -> Option<Variable> {
    match (node.operation()?, node.operands()) {
        (Operation::Load(_) | Operation::Field(_) | Operation::Peek, [base])
        | (Operation::Store(_) | Operation::Poke, [_, base]) => base.as_local(),
        (Operation::Binary(Binary::Add | Binary::Subtract), [base, offset]) => {
            offset.as_word().and(base.as_local())
        }
        _ => None,
    }
}

/// Such a test becomes a subtraction.
fn compared_with_constant(test: &Expr) -> Option<Variable> {
    match (test.operation()?, test.operands()) {
        (Operation::Binary(Binary::Equal | Binary::NotEqual), [left, right]) => {
            right.as_word().filter(|&word| word != 0).and(left.as_local())
        }
        _ => None,
    }
}

/// Decides which variables live in `MP`, as in an auction.
///
/// Each variable bids the steps that it would save in `MP`, and again those that it would save on top
/// of the frame. A bid counts less if the other place is nearly as good. The highest bids are served
/// first, if the place is free throughout the variable's life. Winning the top gives no slot yet: it
/// only keeps the variable out of `MP`.
fn give_out_mp(gains: &[Gain], liveness: &Liveness, places: &mut [Option<Place>]) {
    let mut bids = Vec::new();
    for variable in liveness.variables().filter(|variable| places[variable.index()].is_none()) {
        let Gain { in_mp, on_top } = gains[variable.index()];
        if !liveness.is_live_during_a_call(variable) {
            let offers = [(in_mp, on_top, true), (on_top, in_mp, false)];
            for (gain, otherwise, is_for_mp) in offers.into_iter().filter(|&(gain, ..)| gain > 0) {
                bids.push((Reverse(2 * gain - otherwise.clamp(0, gain)), is_for_mp, variable));
            }
        }
    }
    bids.sort_unstable();
    let (mut mp, mut top) = (Occupancy::default(), Occupancy::default());
    let mut served = vec![false; places.len()];
    for (_, is_for_mp, variable) in bids {
        let ranges = || liveness.ranges(variable).iter().cloned();
        let wanted = if is_for_mp { &mut mp } else { &mut top };
        if !served[variable.index()] && wanted.is_free(ranges()) {
            wanted.occupy(ranges());
            served[variable.index()] = true;
            places[variable.index()] = is_for_mp.then_some(Place::Mp);
        }
    }
}
