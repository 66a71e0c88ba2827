//! The ways in which a loop counts. Its body can read the counter, but not change it.

use super::fragment::{Fragment, fill, operation, optional, text};
use super::generator::{Access, Generator};
use super::types::Type;
use crate::generate::Feature;

/// Only a loop with at most so many rounds may count irregularly.
const FEW_ROUNDS: usize = 9;

/// How a counter gets to its bound, as in `i = start; while (i comparison bound) { i = i step; }`.
#[derive(Clone)]
pub(super) struct Count {
    /// The most rounds that this takes.
    pub rounds: usize,
    /// A variable that is the start or the bound. The loop does not go round if it is zero.
    pub limit: Option<String>,
    start: Fragment,
    comparison: &'static str,
    bound: Fragment,
    step: String,
    /// A step that some rounds may take instead, and that gets there sooner.
    leap: Option<String>,
}

impl Generator {
    /// A way to go round at most `rounds` times, after the declarations that it needs.
    pub(super) fn count(&mut self, rounds: usize) -> (Fragment, Count) {
        let (most, wraps) = (rounds as i32, self.has(Feature::Overflow));
        let divides = rounds <= FEW_ROUNDS && self.has(Feature::Division);
        let (start, comparison, bound, step) = match self.random.within(0..=22) {
            // These two end only because the counter wraps.
            0 if wraps => (i32::MAX - most + 1, ">", 0, "+ 1"),
            1 if wraps => (i32::MIN + most - 1, "<", 0, "- 1"),
            2 if rounds <= FEW_ROUNDS => (1, "<", 1 << rounds, "* 2"),
            3 if divides && self.has(Feature::NegativeDivision) => (-(1 << rounds), "!=", 0, "/ 3"),
            3 if divides => (1 << rounds, "!=", 0, "/ 3"),
            4..=7 => (0, "<", most, "+ 1"),
            8..=14 if divides => return self.unknown_count(rounds),
            _ => return (text(""), self.linear_count(rounds)),
        };
        let [start, bound] = [start, bound].map(|it| self.number(it));
        let step = step.to_owned();
        (text(""), Count { rounds, limit: None, start, comparison, bound, step, leap: None })
    }

    /// A loop that follows `count`, but only while `also` holds. The counter stays in scope.
    pub(super) fn counted(
        &mut self,
        count: &Count,
        also: Option<Fragment>,
        body: impl FnOnce(&mut Generator, &str) -> Fragment,
    ) -> Fragment {
        let counter = self.fresh("i");
        let start = self.declare(&counter, &Type::Int, count.start.clone(), false);
        let test = match self.random.percent(85) {
            true => format!("{counter} {} $", count.comparison),
            false => format!("$ {} {counter}", mirrored(count.comparison)),
        };
        let test = fill(&test, [count.bound.clone()]);
        let test = match also {
            Some(also) if self.random.percent(30) => fill("@@", [optional("$ && ", [also]), test]),
            Some(also) => fill("@@", [test, optional(" && $", [also])]),
            None => test,
        };
        let body = self.repeated(count.rounds, |this| {
            this.block(|this| {
                this.bind(&counter, &Type::Int, Access::ReadOnly);
                let (body, step) = (body(this, &counter), this.step(&counter, count));
                let is_first = count.leap.is_none() && this.random.percent(20);
                fill("@@", if is_first { [step, body] } else { [body, step] })
            })
        });
        self.bind(&counter, &Type::Int, Access::ReadOnly);
        fill("@@", [start, optional("while (@) @\n", [test, body])])
    }

    /// Two different steps give the loop two back edges.
    fn step(&mut self, counter: &str, count: &Count) -> Fragment {
        let by = |step: &str| self.assign(text(counter), text(&format!("{counter} {step}")));
        let (step, Some(leap)) = (by(&count.step), count.leap.as_deref().map(by)) else {
            return by(&count.step);
        };
        let test = self.simple_test(text(counter));
        fill("if (@) {\n@} else {\n@}\n", [test, step, leap])
    }

    /// Between two constants, up or down, by any stride, and perhaps past the bound.
    fn linear_count(&mut self, rounds: usize) -> Count {
        let is_brief = rounds <= FEW_ROUNDS && self.random.percent(15);
        let taken = if is_brief { self.random.within(0..=1) } else { rounds } as i32;
        let wraps = self.has(Feature::Overflow);
        let stride = self.random.one_of(&[1, 1, 1, 1, 2, 2, 3, 7, if wraps { 65_536 } else { 10 }]);
        let (span, slack) = (stride * taken, self.random.within(1..=stride as usize) as i32 - 1);
        // The last of these leaves just room for a leap past the bound.
        let starts = [0, 0, 0, 1, 5, -3, -span, -span, (1 << 30) - 2, i32::MAX - span - stride - 1];
        let start = self.random.one_of(if wraps { &starts } else { &starts[..starts.len() - 2] });
        let (comparison, bound) = match self.random.within(0..=5) {
            0 => ("!=", start + span),
            1 | 2 => ("<=", start + span - slack - 1),
            _ => ("<", start + span - slack),
        };
        let (comparison, sign, operator) = match self.random.percent(65) {
            true => (comparison, 1, '+'),
            false => (mirrored(comparison), -1, '-'),
        };
        let leaps = comparison != "!=" && self.random.percent(30);
        Count {
            rounds,
            limit: None,
            start: self.number(sign * start),
            comparison,
            bound: self.number(sign * bound),
            step: format!("{operator} {stride}"),
            leap: leaps.then(|| format!("{operator} {}", stride + 1)),
        }
    }

    /// From or to a number that the optimiser does not know, and that may be zero or negative.
    fn unknown_count(&mut self, rounds: usize) -> (Fragment, Count) {
        let limit = self.fresh("n");
        let value = if self.random.percent(20) { text("0") } else { self.divisible_int(1) };
        let value = operation(&format!("$ % {}", rounds + 1), [self.hidden(value, &Type::Int)]);
        let declaration = self.declare(&limit, &Type::Int, value, false);
        self.bind(&limit, &Type::Int, Access::ReadOnly);
        let (start, comparison, bound, operator) = self.random.one_of(&[
            ("0", "<", &*limit, '+'),
            ("1", "<", &limit, '+'),
            ("1", "<=", &limit, '+'),
            (&limit, ">", "0", '-'),
            (&limit, ">=", "1", '-'),
        ]);
        let (start, bound, stride) = (text(start), text(bound), self.random.one_of(&[1, 1, 1, 2]));
        let step = format!("{operator} {stride}");
        let leap = self.random.percent(30).then(|| format!("{operator} {}", stride + 1));
        (declaration, Count { rounds, limit: Some(limit), start, comparison, bound, step, leap })
    }
}

/// The comparison that says the same with its operands exchanged.
fn mirrored(comparison: &'static str) -> &'static str {
    match comparison {
        "<" => ">",
        "<=" => ">=",
        ">" => "<",
        ">=" => "<=",
        other => other,
    }
}
