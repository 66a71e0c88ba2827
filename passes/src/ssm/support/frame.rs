//! Fits one statement to the frame that it finds, with as few loads and stores as possible.
//!
//! The frame is the top of the machine's stack, and operands are pushed right above it. Done
//! plainly, `s2 = s2 + s0` loads two slots and stores one. But `s2` is on top already, so it can be
//! *taken*: used up as an operand where it lies. The sum then *stays* where it was computed, which
//! is the slot that it was meant for. Four instructions become two:
//!
//! ```text
//!          before           lds -2             add
//!                          +--------+
//!                          |   n    |
//!        +--------+        +--------+       +---------+
//!     s2 |  sum   |        |  sum   |       | sum + n |
//!     s1 | return |        | return |       | return  |
//!     s0 |   n    |        |   n    |       |    n    |
//!        +--------+        +--------+       +---------+
//!         height 3         1 is taken         1 stays
//! ```
//!
//! A [`Plan`] says how many slots are taken and how many values stay. For each statement a few
//! plans are tried, after swapping operands so that the top slots are read first.

use nanopass::Span;
use splc_irs::stack::Place;
use splc_irs::stack::slots::{Expr, ExprForm, Statement};
use splc_irs::{Effects, Operation};
use std::cmp::Reverse;

/// How many of the top slots operands are exchanged for.
const MOST_REARRANGED: u32 = 4;

/// A block that is being written.
pub(crate) struct Frame {
    /// How many slots there are after the statements so far. Those at the top may be dead.
    pub height: u32,
    pub statements: Vec<Statement>,
}

/// How many slots a statement needs the frame to have.
#[derive(Clone, Copy)]
pub(crate) struct Heights {
    /// While it reads.
    pub before: u32,
    /// Once it has read. It may use up the slots above these.
    pub after: u32,
}

/// One way to evaluate some values and put them in their places.
#[derive(Clone, Copy)]
struct Plan {
    /// The height to start from.
    height: u32,
    /// How many slots become operands where they lie.
    taken: u32,
    /// How many values then come to lie in their own slots.
    staying: u32,
}

impl Frame {
    /// Assigns the values to the places, all at once.
    pub(crate) fn assign(&mut self, mut moves: Vec<(Place, Expr)>, needs: Heights, span: Span) {
        if moves.len() > 1 && can_reorder(moves.iter().map(|(_, value)| value)) {
            if let Some(position) = update_of_top(&moves, needs) {
                let last = moves.remove(position);
                self.assign(moves, Heights { after: needs.before, ..needs }, span);
                return self.assign(vec![last], Heights { after: needs.before - 1, ..needs }, span);
            }
            // New slots first, as only the lowest values can stay. Neighbours share an instruction.
            moves.sort_by_key(|&(place, _)| {
                (place < Place::Slot(needs.after) || place == Place::Mp, place)
            });
        }
        let (places, mut values): (Vec<_>, Vec<_>) = moves.into_iter().unzip();
        let staying = self.prepare(&mut values, &places, needs);
        let computed =
            values.into_iter().filter(|value| !matches!(*value.form, ExprForm::Take { .. }));
        self.statements.extend(computed.map(|value| Statement::push(value).at(span)));
        let stored = places[staying as usize..].iter().rev();
        self.statements.extend(stored.map(|&place| Statement::pop(place).at(span)));
    }

    /// Gets ready for values that are used at once, rather than assigned.
    pub(crate) fn prepare_operands(&mut self, values: &mut [Expr], needs: Heights) {
        self.prepare(values, &[], needs);
    }

    fn resize(&mut self, height: u32) {
        if std::mem::replace(&mut self.height, height) != height {
            self.statements.push(Statement::resize(height));
        }
    }

    /// Follows the best plan as far as evaluation, and gives how many of the values stay.
    fn prepare(&mut self, values: &mut [Expr], places: &[Place], needs: Heights) -> u32 {
        rearrange(values, needs);
        let slots = || places.iter().filter_map(|place| slot_of(*place));
        let room_for_all = slots().map(|slot| slot + 1).fold(needs.before, u32::max);
        let heights = [self.height, needs.before, slots().next().unwrap_or(0), room_for_all];
        let plans =
            heights.into_iter().filter(|&height| height >= needs.before).flat_map(|height| {
                [takeable(values, height, needs.after), 0]
                    .map(|taken| Plan::new(height, taken, places))
            });
        let best = plans.flatten().max_by_key(|plan| {
            (plan.taken + plan.staying + u32::from(plan.height == self.height), Reverse(plan.end()))
        });
        let plan = best.expect("with room for all, the values can at least be stored");

        self.resize(plan.height);
        let mut slots = plan.height - plan.taken..plan.height;
        for value in values.iter_mut().take(plan.taken as usize) {
            value.for_each_mut(&mut |leaf| {
                if let Some(slot) = slots.next() {
                    *leaf.form = ExprForm::Take { slot };
                }
            });
        }
        self.height = plan.end();
        plan.staying
    }
}

impl Plan {
    /// There is none if a value would have to be stored above the frame.
    fn new(height: u32, taken: u32, places: &[Place]) -> Option<Plan> {
        let in_place = places.iter().zip(height - taken..);
        let staying = in_place.take_while(|&(&place, slot)| place == Place::Slot(slot)).count();
        let plan = Plan { height, taken, staying: staying as u32 };
        places
            .iter()
            .filter_map(|&place| slot_of(place))
            .all(|slot| slot < plan.end())
            .then_some(plan)
    }

    fn end(self) -> u32 {
        self.height - self.taken + self.staying
    }
}

/// A move that changes the top slot, and could do so in place if the others, which read it, went first.
fn update_of_top(moves: &[(Place, Expr)], needs: Heights) -> Option<usize> {
    let top = Place::Slot(needs.before - 1);
    let reads = |value: &Expr, read| {
        value.any(&|node| matches!(*node.form, ExprForm::Local { place } if place == read))
    };
    let position = moves.iter().position(|(place, value)| *place == top && reads(value, top))?;
    let others = || moves.iter().filter(|(place, _)| *place != top);
    // A call would overwrite what another move has put in `MP` by then.
    let keeps_mp = !moves[position].1.any(&|node| node.operation() == Some(Operation::Call));
    let can_wait = others().all(|&(place, _)| {
        (if place == Place::Mp { keeps_mp } else { place < top })
            && !reads(&moves[position].1, place)
    });
    (can_wait && others().any(|(_, value)| reads(value, top))).then_some(position)
}

fn can_reorder<'a>(values: impl Iterator<Item = &'a Expr>) -> bool {
    let add =
        |earlier: Effects, next: Effects| earlier.commutes_with(next).then_some(earlier | next);
    values.map(Expr::effects).try_fold(Effects::PURE, add).is_some()
}

fn slot_of(place: Place) -> Option<u32> {
    match place {
        Place::Slot(slot) => Some(slot),
        Place::Mp => None,
    }
}

fn slot_read_by(expr: &Expr) -> Option<u32> {
    match *expr.form {
        ExprForm::Local { place } => slot_of(place),
        _ => None,
    }
}

/// Exchanges operands so that as many slots as possible can be taken.
fn rearrange(values: &mut [Expr], needs: Heights) {
    for count in (1..=needs.before.saturating_sub(needs.after).min(MOST_REARRANGED)).rev() {
        if takeable(values, needs.before, needs.after) >= count {
            return;
        }
        bring_forward(values, needs.before - count);
    }
}

/// Tries to make `slot`, and then the slots above it, the first things that `values` evaluate.
fn bring_forward(values: &mut [Expr], slot: u32) {
    let in_place =
        values.iter().zip(slot..).take_while(|&(value, slot)| slot_read_by(value) == Some(slot));
    let count = in_place.count();
    let (Some(next), slot) = (values.get_mut(count), slot + count as u32) else { return };
    let is_slot = |node: &Expr| slot_read_by(node) == Some(slot);
    if let [left, right] = next.operands()
        && if left.any(&is_slot) { is_slot(right) } else { right.any(&is_slot) }
    {
        next.commute();
    }
    bring_forward(next.operands_mut(), slot);
}

/// How many slots at the top of a frame of this height can be taken. They must be above `floor`,
/// be the first operands and in order, and not be read again after an operation has replaced them.
fn takeable(values: &[Expr], height: u32, floor: u32) -> u32 {
    let first_leaf = std::iter::successors(values.first(), |expr| expr.operands().first()).last();
    let Some(base) = first_leaf.and_then(slot_read_by).filter(|&slot| slot >= floor) else {
        return 0;
    };
    let mut trial = Trial { intact: height, taken: 0 };
    let works = trial.evaluate(values, base) && trial.taken == height - base;
    if works { trial.taken } else { 0 }
}

/// A dry run of an evaluation, which checks that it overwrites no slot that it has yet to read.
struct Trial {
    /// The slots below this still hold what they did before.
    intact: u32,
    taken: u32,
}

impl Trial {
    /// Follows the values as they go to the slots from `base` up.
    fn evaluate(&mut self, values: &[Expr], base: u32) -> bool {
        values.iter().zip(base..).all(|(value, at)| match slot_read_by(value) {
            Some(slot) if slot >= self.intact => false,
            Some(slot) if slot == at => {
                self.taken += 1;
                true
            }
            _ => {
                let works = self.evaluate(value.operands(), at);
                self.intact = self.intact.min(at);
                works
            }
        })
    }
}
