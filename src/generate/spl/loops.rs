//! Loops whose bodies may hold any statement.

use super::fragment::{Fragment, Role, fill, joined, operation, optional, text};
use super::generator::{Access, Generator};
use super::types::Type;
use crate::generate::Feature;

/// The work that one round of a loop should be able to afford.
const ROUND_WORK: usize = 15;

impl Generator {
    pub(super) fn counting_loop(&mut self) -> Option<Fragment> {
        let rounds = self.rounds()?;
        let also = self.random.percent(20).then(|| self.repeated(rounds, Generator::condition));
        let first = self.frame.places.len();
        let whole = self.at_most(rounds, also, |this| this.statements(1..=4));
        Some(fill("@@", [whole, self.print_places(first)]))
    }

    /// Walks along a list. It counts as well, since the body may make the list longer.
    pub(super) fn list_loop(&mut self) -> Option<Fragment> {
        let (rounds, list) = (self.rounds()?, self.place(|it| it.is_list() && it.type_.is_data())?);
        let name = self.fresh("xs");
        let start = self.declare(&name, &list.type_, list.read(), false);
        let goes_on = operation(&format!("!isEmpty({name})"), []);
        let walk = self.at_most(rounds, Some(goes_on), |this| {
            let cursor = this.bind(&name, &list.type_, Access::ReadOnly);
            let first = this.frame.places.len();
            this.frame.places.extend(cursor.head_and_tail().into_iter().skip(1));
            let (printing, body) = (this.print_places(first), this.statements(0..=2));
            let step = this.assign(cursor.path, text(&format!("{name}.tl")));
            joined(vec![printing, body, step.with(Role::Optional)], "")
        });
        Some(fill("@@", [start, walk]))
    }

    /// A loop that carries its own variables round: a pair that it rebuilds, or two that it swaps.
    pub(super) fn carrying_loop(&mut self) -> Option<Fragment> {
        let (rounds, part, first) = (self.rounds()?, self.data_type(0), self.frame.places.len());
        let pair = Type::Pair(part.clone().into(), part.clone().into());
        let (start, round) = if self.has(Feature::Tuples) && self.random.percent(50) {
            let (start, carried) = self.local(&pair)?;
            let value = self.repeated(rounds, |this| this.expression(&part, 1));
            let value = fill("($.snd, @)", [carried.path.clone(), value]);
            (
                start,
                self.at_most(rounds, None, |this| {
                    fill("@@", [this.statements(0..=1), this.assign(carried.path, value)])
                }),
            )
        } else {
            let ((one_start, one), (other_start, other)) = (self.local(&part)?, self.local(&part)?);
            (
                fill("@@", [one_start, other_start]),
                self.at_most(rounds, None, |this| {
                    fill("@@", [this.statements(0..=1), this.rotate(&[one, other])])
                }),
            )
        };
        Some(joined(vec![start, round, self.print_places(first)], ""))
    }

    /// Euclid's algorithm, which has no counter. It ends because a remainder is less than its divisor.
    pub(super) fn euclid_loop(&mut self) -> Option<Fragment> {
        self.needs(&[Feature::Division])?;
        let rounds = self.rounds()?;
        self.frame.spend(rounds * ROUND_WORK);
        let [a, b, rest] = ["a", "b", "t"].map(|prefix| self.fresh(prefix));
        let [first, second] = [&a, &b].map(|name| {
            let value = self.divisible_int(1);
            self.declare(name, &Type::Int, self.hidden(value, &Type::Int), false)
        });
        let round = self.block(|this| {
            let remainder = this.declare(&rest, &Type::Int, text(&format!("{a} % {b}")), false);
            let moves = [this.assign(text(&a), text(&b)), this.assign(text(&b), text(&rest))];
            fill("@@", [remainder, fill("@@", moves)])
        });
        let result = self.bind(&a, &Type::Int, Access::Writable).read();
        let whole = optional(&format!("while ({b} != 0) @\n"), [round]);
        Some(joined(vec![first, second, whole, self.print(result)], ""))
    }

    /// A loop that computes nothing of use, but may fault.
    pub(super) fn idle_loop(&mut self) -> Option<Fragment> {
        let rounds = self.rounds().filter(|_| self.may_fault && self.has(Feature::Division))?;
        let ((limit, count), name) = (self.count(rounds), self.fresh("unused"));
        let whole = self.scoped(|this| {
            this.counted(&count, None, |this, counter| {
                this.declare(&name, &Type::Int, text(&format!("100 / ({counter} % 3)")), false)
            })
        });
        Some(fill("@@", [limit, whole]))
    }

    /// Prints an identity of algebra for values at which the arithmetic wraps or changes sign.
    pub(super) fn edge_loop(&mut self) -> Option<Fragment> {
        self.needs(&[Feature::Overflow])?;
        self.rounds()?;
        let (name, first) =
            (self.fresh("v"), self.random.one_of(&[i32::MAX - 1, -2, (1 << 30) - 1]));
        let start = self.declare(&name, &Type::Int, self.number(first), false);
        let sweep = self.at_most(4, None, |this| {
            let identities = this.several(1..=3, |this| {
                let type_ = if this.random.percent(50) { Type::Int } else { Type::Bool };
                let identity = this.identity_of(&type_, text(&name)).typed(&type_);
                this.print(identity)
            });
            fill(
                "@@",
                [joined(identities, ""), this.assign(text(&name), text(&format!("{name} + 1")))],
            )
        });
        Some(fill("@@", [start, sweep]))
    }

    /// A long loop that makes garbage, while a few of its records stay alive.
    pub(super) fn allocating_loop(&mut self) -> Option<Fragment> {
        use Feature::*;
        self.needs(&[Large, Loops, Lists, Tuples, Mutation, Division])?;
        let (kept, made, first) = (self.fresh("kept"), self.fresh("made"), self.frame.places.len());
        let element = Type::Pair(Type::Int.into(), Type::list(Type::Int).into());
        let list = Type::list(element.clone());
        let start = self.declare(&kept, &list, operation("(0, 0 : []) : []", []), false);
        let rounds = self.random.within(150..=250);
        let churn = self.at_most(rounds, None, |this| {
            let counter = this.frame.places.last().expect("a loop binds its counter").path.clone();
            let record = fill("(@, $ : 2 : 3 : 4 : [])", [counter.clone(), this.int(0)]);
            let make = this.declare(&made, &element, record, false);
            let replace = this.assign(text(&format!("{kept}.hd")), text(&made));
            let keep = this.assign(text(&kept), text(&format!("{made} : {kept}")));
            let sometimes = optional("if (@ % 40 == 7) {\n@}\n", [this.divisible(counter), keep]);
            joined(vec![make, replace, sometimes], "")
        });
        self.bind(&kept, &list, Access::NeverEmpty);
        Some(joined(vec![start, churn, self.print_places(first)], ""))
    }

    pub(super) fn rounds(&mut self) -> Option<usize> {
        self.needs(&[Feature::Loops])?;
        let rounds = self.random.within(2..=5);
        self.may_nest().filter(|()| self.frame.affords(rounds * ROUND_WORK)).map(|()| rounds)
    }

    pub(super) fn repeated<T>(
        &mut self,
        times: usize,
        inside: impl FnOnce(&mut Generator) -> T,
    ) -> T {
        self.frame.repeats *= times;
        let result = inside(self);
        self.frame.repeats /= times;
        result
    }

    /// A loop that goes round at most `rounds` times, and only while `also` holds.
    fn at_most(
        &mut self,
        rounds: usize,
        also: Option<Fragment>,
        body: impl FnOnce(&mut Generator) -> Fragment,
    ) -> Fragment {
        let (limit, count) = self.count(rounds);
        fill("@@", [limit, self.counted(&count, also, |this, _| body(this))])
    }
}
