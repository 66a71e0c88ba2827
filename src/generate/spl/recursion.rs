//! Functions that call themselves or each other. Their first parameter, `n`, counts down.

use super::calls::Signature;
use super::fragment::{Fragment, fill, joined, operation, optional, text};
use super::generator::{Access, Frame, Generator, Lvalue};
use super::types::Type;
use crate::generate::Feature;

const GROUP_WORK: usize = 400;

impl Generator {
    /// One to three functions with one result type, each of which calls the next.
    pub(super) fn recursive_functions(&mut self) {
        self.frame = Frame::new(0, 0);
        self.choose_polymorphism_and_purity();
        // Each of these two has an optimisation of its own.
        let result = match self.random.within(0..=9) {
            0 if self.has(Feature::Tuples) => Type::Pair(Type::Int.into(), Type::Int.into()),
            1 | 2 if self.has(Feature::Lists) => Type::list(Type::Int),
            _ => self.result_type(),
        };
        let is_pure = self.frame.is_pure;
        let may_fork = result == Type::Int && (is_pure || self.has(Feature::EvaluationOrder));
        let forks = may_fork && self.random.percent(25);
        let (depth, calls) = if forks { (3, 15) } else { (6, 7) };
        let size =
            if self.has(Feature::FreeOrder) { self.random.one_of(&[1, 1, 1, 2, 2, 3]) } else { 1 };
        let group = self.several(size..=size, |this| {
            let mut parameters = vec![("n".to_owned(), Type::Int)];
            if this.has(Feature::Lists) && this.random.percent(40) {
                parameters.push(("xs".to_owned(), Type::list(this.data_type(1))));
            }
            Signature { depth: Some(depth), ..this.signature(parameters, result.clone()) }
        });
        let mut work = 0;
        for (function, next) in group.iter().zip(group.iter().cycle().skip(1)) {
            let variables = std::mem::take(&mut self.frame.variables);
            self.frame = Frame { variables, is_pure, repeats: calls, ..Frame::new(2, GROUP_WORK) };
            self.define(function, |this| this.recursive_body(function, next, forks));
            work = work.max(self.frame.work);
        }
        self.functions.extend(group.into_iter().map(|function| Signature { work, ..function }));
    }

    fn recursive_body(&mut self, function: &Signature, next: &Signature, forks: bool) -> Fragment {
        let result = &function.result;
        let list = self.place(|place| place.path.flat() == "xs");
        let mut parts = Vec::new();
        let test = if list.is_some() { "n <= 0 || isEmpty(xs)" } else { "n <= 0" };
        let base_case = self.block(|this| match result {
            Type::Pair(first, second) => this.returning_pair(first, second),
            _ => this.ending(result),
        });
        parts.push(fill(&format!("if ({test}) @\n"), [base_case]));
        if let Some(list) = list {
            self.frame.places.retain(|place| place.path.flat() != "xs");
            self.frame.places.extend(list.head_and_tail());
        }
        parts.extend([self.targets_for(function), self.targets_for(next)].concat());
        parts.push(self.statements(0..=2));
        if self.random.percent(30) {
            let (test, then) = (self.condition(), self.block(|this| this.recurse(function, false)));
            parts.push(optional("if (@) @\n", [test, then]));
        }
        parts.push(self.recurse(next, forks));
        joined(parts, "")
    }

    /// Declares something for each of the pointer parameters of `callee` to point to.
    fn targets_for(&mut self, callee: &Signature) -> Vec<Fragment> {
        let mut declarations = Vec::new();
        for (_, type_) in &callee.parameters {
            if let Type::Pointer(target) = type_
                && self.pointer(type_).is_none()
            {
                let (name, value) = (self.fresh("v"), self.expression(target, 0));
                declarations.push(self.declare(&name, target, value, false));
                self.bind(&name, target, Access::Writable);
            }
        }
        declarations
    }

    /// Statements that call `callee` and return.
    fn recurse(&mut self, callee: &Signature, forks: bool) -> Fragment {
        let (result, call) = (&callee.result, self.recursive_call(callee));
        let value = match (result, self.random.within(0..=9)) {
            (Type::Void, 0..=5) => return fill("@return;\n", [optional("@;\n", [call])]),
            (Type::Void, _) => return fill("@@", [optional("@;\n", [call]), self.ending(result)]),
            _ if forks => operation("$ + $", [call, self.recursive_call(callee)]),
            (Type::Int, 0..=2) => {
                operation(self.random.one_of(&["$ + $", "$ * $", "$ - $"]), [self.int(1), call])
            }
            (Type::Int, 3 | 4) => {
                operation(self.random.one_of(&["$ + $", "$ * $", "$ - $"]), [call, self.int(1)])
            }
            (Type::List(element), 0..=4) => operation("$ : $", [self.expression(element, 1), call]),
            (Type::Pair(first, second), 0..=6) if result.is_data() => {
                let name = self.fresh("v");
                let keeping = self.declare(&name, result, call, false);
                self.bind(&name, result, Access::Writable);
                let fields =
                    [self.expression(first, 1), text(&format!("{name}.snd")).typed(second)];
                return fill("@@", [keeping, fill("return (@, @);\n", fields)]);
            }
            (_, 5 | 6) if result.is_data() => {
                let name = self.fresh("v");
                let keeping = self.declare(&name, result, call, false);
                self.bind(&name, result, Access::Writable);
                return fill("@@", [keeping, self.ending(result)]);
            }
            _ => call,
        };
        fill("return @;\n", [value.typed(result)])
    }

    /// A new pair, which the caller may be the only one to see.
    fn returning_pair(&mut self, first: &Type, second: &Type) -> Fragment {
        fill("return (@, @);\n", [self.expression(first, 1), self.expression(second, 1)])
    }

    fn recursive_call(&mut self, callee: &Signature) -> Fragment {
        let mut arguments = vec![text("n - 1")];
        for (name, type_) in &callee.parameters[1..] {
            let is_rest = |place: &Lvalue| place.type_ == *type_ && place.path.flat() == "xs.tl";
            let rest = self.place(is_rest).filter(|_| name == "xs");
            let depth = self.random.within(0..=1);
            arguments.push(rest.map_or_else(|| self.expression(type_, depth), |rest| rest.read()));
        }
        fill(&format!("{}(@)", callee.name), [joined(arguments, ", ")]).typed(&callee.result)
    }
}
