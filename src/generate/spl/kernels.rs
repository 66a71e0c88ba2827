//! Tight loops over a few variables, which is what loop optimisations work on.
//!
//! Statements that are chosen from everything in scope seldom touch the same thing twice, and nearly
//! always hold a call, at which an optimiser gives up. A *kernel* has only a handful of places, some
//! of which are the same field under two names, and uses only some kinds of statement:
//!
//! ```text
//! var p1 = hidden((3, 4));  var p2 = hidden(p1);  var k3 = hidden(0);
//! while (i4 < n5) {
//!     p1.fst = p2.fst + i4 * 3;
//!     if (k3 != 0) { p2.fst = p2.fst + 7 / k3; }
//!     i4 = i4 + 2;
//! }
//! ```

use super::counting::Count;
use super::fragment::{Fragment, Role, joined, operation, optional, text};
use super::generator::{Access, Generator};
use super::types::Type;
use crate::generate::Feature::{self, *};

type Form = fn(&mut Generator, &Kernel) -> Option<Fragment>;

/// The forms besides an update, each with the percentage of kernels that may use it.
const FORMS: [(usize, Form); 5] = [
    (30, Generator::kernel_print),
    (60, Generator::kernel_choice),
    (50, Generator::kernel_guard),
    (25, Generator::kernel_exit),
    (20, Generator::kernel_fault),
];

/// What every kernel may use.
#[rustfmt::skip]
pub(super) const FEATURES: [Feature; 11] = [
    Large, Loops, Lists, Tuples, Mutation, Polymorphism, Recursion, Division, NegativeDivision,
    Overflow, EvaluationOrder,
];

/// The work that one statement is taken to be.
const STATEMENT_WORK: usize = 4;

#[derive(Clone, Default)]
struct Kernel {
    /// Integer places that it reads and writes.
    cells: Vec<String>,
    /// Integer places that it only reads, though they may change under another name.
    inputs: Vec<String>,
    /// A call that reads and changes one of the places.
    call: Option<&'static str>,
    counter: String,
    /// An invariant that is often zero.
    divisor: String,
    /// An invariant list that is often empty.
    list: Option<String>,
    /// See [`Count::limit`].
    limit: Option<String>,
    forms: Vec<Form>,
}

impl Generator {
    /// One loop, or two in a row that count alike, and then what they have computed.
    pub(super) fn kernel(&mut self) -> Option<Fragment> {
        self.needs(&FEATURES)?;
        let rounds = self.rounds()?;
        let (limit, count) = self.count(rounds);
        let mut kernel = Kernel { limit: count.limit.clone(), ..Kernel::default() };
        let places = self.kernel_places(&mut kernel);
        let mut results = kernel.cells.clone();
        let loops = if self.random.percent(35) { 2 } else { 1 };
        let loops =
            self.several(loops..=loops, |this| this.kernel_loop(&mut kernel, &count, &mut results));
        results.retain(|_| self.random.percent(80));
        let printing = results.iter().map(|it| self.print(text(it))).collect();
        Some(joined(vec![limit, places, joined(loops, ""), joined(printing, "")], ""))
    }

    /// Chooses the places of `kernel`, and gives their declarations.
    fn kernel_places(&mut self, kernel: &mut Kernel) -> Fragment {
        let mut declarations = Vec::new();
        let mut declare = |this: &mut Generator, prefix, type_: &Type, value| {
            let name = this.fresh(prefix);
            declarations.push(this.declare(&name, type_, value, false));
            name
        };
        let divisor = self.random.one_of(&["hidden(0)", "hidden(0)", "hidden(2)", "hidden(-3)"]);
        kernel.divisor = declare(self, "k", &Type::Int, text(divisor));
        kernel.inputs.push(kernel.divisor.clone());
        let start = self.int(0);
        kernel.cells.push(declare(self, "v", &Type::Int, start));

        let pair = Type::Pair(Type::Int.into(), Type::Int.into());
        match self.random.within(0..=9) {
            0..=3 => {
                let value = self.expression(&pair, 0);
                let value = self.hidden(value, &pair);
                let first = declare(self, "p", &pair, value);
                let second = declare(self, "p", &pair, text(&format!("hidden({first})")));
                let other = self.random.one_of(&["fst", "fst", "fst", "snd"]);
                let others =
                    if self.random.percent(50) { &mut kernel.cells } else { &mut kernel.inputs };
                others.push(format!("{second}.{other}"));
                kernel.cells.push(format!("{first}.fst"));
                declarations.push(self.print(text(&format!("{first}.fst + {second}.snd"))));
            }
            4..=6 if self.has(Globals) => {
                let own =
                    if self.random.percent(30) { &mut kernel.cells } else { &mut kernel.inputs };
                own.push("tally".to_owned());
                kernel.call = Some("score(1)");
            }
            7 | 8 => {
                let value = self.random.one_of(&["rest(hidden(4 : []))", "hidden(4 : [])"]);
                kernel.list = Some(declare(self, "xs", &Type::list(Type::Int), text(value)));
            }
            _ => {
                let outer = self.place(|it| it.type_ == Type::Int && it.access == Access::Writable);
                kernel.cells.extend(outer.map(|place| place.path.flat()));
            }
        }
        joined(declarations, "")
    }

    /// Adds its counter to the `results`.
    fn kernel_loop(
        &mut self,
        kernel: &mut Kernel,
        count: &Count,
        results: &mut Vec<String>,
    ) -> Fragment {
        let allowed = FORMS.iter().filter(|(chance, _)| self.random.percent(*chance));
        kernel.forms = allowed.map(|&(_, form)| form).collect();
        let also = self.random.percent(25).then(|| self.simple_test(text(&kernel.cells[0])));
        self.counted(count, also, |this, counter| {
            kernel.counter = counter.to_owned();
            results.push(counter.to_owned());
            joined(this.several(1..=4, |this| this.kernel_statement(kernel)), "").with(Role::Body)
        })
    }

    fn kernel_statement(&mut self, kernel: &Kernel) -> Fragment {
        self.frame.spend(STATEMENT_WORK);
        let form =
            self.random.percent(50).then(|| self.random.recent(kernel.forms.iter())).flatten();
        form.and_then(|form| form(self, kernel)).unwrap_or_else(|| {
            let term = self.kernel_term(kernel);
            self.kernel_update(kernel, term)
        })
    }

    fn kernel_update(&mut self, kernel: &Kernel, term: Fragment) -> Fragment {
        let cell = self.any_of(&kernel.cells);
        let value = match self.random.one_of(&["", "$ + $", "$ - $", "$ * 3 + $"]) {
            "" => term,
            template => operation(template, [cell.clone(), term]),
        };
        self.assign(cell, value.typed(&Type::Int)).with(Role::Optional)
    }

    fn kernel_print(&mut self, kernel: &Kernel) -> Option<Fragment> {
        let term = self.kernel_term(kernel);
        Some(self.print(term))
    }

    fn kernel_choice(&mut self, kernel: &Kernel) -> Option<Fragment> {
        let is_on_input = self.random.percent(50);
        let operand =
            if is_on_input { self.any_of(&kernel.inputs) } else { self.kernel_operand(kernel) };
        let test = self.simple_test(operand);
        let simpler =
            Kernel { forms: kernel.forms[..kernel.forms.len() - 1].to_vec(), ..kernel.clone() };
        let [then, otherwise] = [(); 2].map(|()| self.kernel_statement(&simpler));
        let otherwise = self.random.percent(50).then(|| optional(" else {\n@}", [otherwise]));
        let holes = [test, joined(vec![then], "").with(Role::Body), otherwise.unwrap_or(text(""))];
        Some(optional("if (@) {\n@}@\n", holes))
    }

    /// An invariant that would fault, but for a test in the loop or the loop's own.
    fn kernel_guard(&mut self, kernel: &Kernel) -> Option<Fragment> {
        let (test, term) = match (&kernel.list, &kernel.limit) {
            (Some(list), _) => (format!("!isEmpty({list})"), format!("{list}.hd")),
            (_, Some(limit)) if self.random.percent(75) => {
                return Some(self.kernel_update(kernel, operation(&format!("60 / {limit}"), [])));
            }
            _ => (format!("{} != 0", kernel.divisor), format!("60 / {}", kernel.divisor)),
        };
        let update = self.kernel_update(kernel, operation(&term, []));
        Some(optional(&format!("if ({test}) {{\n@}}\n"), [update]))
    }

    fn kernel_exit(&mut self, kernel: &Kernel) -> Option<Fragment> {
        let (result, operand) = (self.frame.result.clone()?, self.kernel_operand(kernel));
        let (test, shown) = (self.simple_test(operand), self.kernel_operand(kernel));
        Some(optional("if (@) {\n@@}\n", [test, self.print(shown), self.returning(&result)]))
    }

    /// A division that may fault in any round.
    fn kernel_fault(&mut self, kernel: &Kernel) -> Option<Fragment> {
        let operand = self.may_fault.then(|| self.kernel_operand(kernel))?;
        Some(self.kernel_update(kernel, operation("60 / ($ % 3)", [operand])))
    }

    fn kernel_term(&mut self, kernel: &Kernel) -> Fragment {
        if let Some(call) = kernel.call.filter(|_| self.random.percent(45)) {
            return text(call).typed(&Type::Int);
        }
        let operand = self.kernel_operand(kernel);
        let term = match self.random.within(0..=9) {
            0..=3 => operand,
            4..=6 => {
                let factor = self.random.one_of(&[2, 3, 4, 10, 65_536, 1 << 30]);
                text(&format!("({} * {factor})", kernel.counter))
            }
            _ => {
                let template = self.random.one_of(&["$ + $", "$ - $", "$ * $"]);
                operation(template, [operand, self.kernel_operand(kernel)])
            }
        };
        term.typed(&Type::Int)
    }

    fn kernel_operand(&mut self, kernel: &Kernel) -> Fragment {
        match self.random.within(0..=9) {
            0..=3 => self.any_of(&kernel.cells),
            4..=7 => self.any_of(&kernel.inputs),
            _ => text(&kernel.counter),
        }
    }

    /// Later ones are likelier.
    fn any_of(&mut self, operands: &[String]) -> Fragment {
        let operand = self.random.recent(operands.iter()).expect("a kernel has cells and inputs");
        // An operand such as `*p` needs brackets.
        if operand.starts_with('*') { operation(&operand, []) } else { text(&operand) }
    }
}
