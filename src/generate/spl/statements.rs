//! Statements and blocks.

use super::Dialect;
use super::fragment::{Fragment, Role, fill, joined, operation, optional, text};
use super::generator::{Access, Generator, Lvalue, Weighted};
use super::types::Type;
use crate::generate::Feature;
use std::ops::RangeInclusive;

type Form = fn(&mut Generator) -> Option<Fragment>;

const FORMS: Weighted<Form> = &[
    (20, Generator::declaration),
    (25, Generator::assignment),
    (14, Generator::printing),
    (8, Generator::call_statement),
    (10, Generator::conditional),
    (5, Generator::early_return),
    (7, Generator::guarded),
    (4, Generator::rotation),
    (4, Generator::relinking),
    (5, Generator::store_between_loads),
    (7, Generator::counting_loop),
    (5, Generator::kernel),
    (2, Generator::euclid_loop),
    (5, Generator::list_loop),
    (5, Generator::carrying_loop),
    (2, Generator::edge_loop),
    (8, Generator::late_assignment),
    (3, Generator::array),
    (4, Generator::heap_value),
    (5, Generator::method_call),
    (3, Generator::repointing),
    (2, Generator::unused_fault),
];

impl Generator {
    /// Some statements, whose declarations stay in scope.
    pub(super) fn statements(&mut self, count: RangeInclusive<usize>) -> Fragment {
        let statements = self.several(count, |this| {
            this.frame.statements_left = this.frame.statements_left.saturating_sub(1);
            loop {
                if let Some(statement) = this.random.weighted(FORMS)(this) {
                    break statement;
                }
            }
        });
        joined(statements, "").with(Role::Body)
    }

    /// What `inside` gives, in braces and with a scope of its own.
    pub(super) fn block(&mut self, inside: impl FnOnce(&mut Generator) -> Fragment) -> Fragment {
        match self.dialect {
            Dialect::Splb => self.function_body(inside),
            _ => fill("{\n@}", [self.scoped(inside)]),
        }
    }

    /// A block that starts with the declarations that cannot stand where their variables are needed.
    pub(super) fn function_body(
        &mut self,
        inside: impl FnOnce(&mut Generator) -> Fragment,
    ) -> Fragment {
        let outer = std::mem::take(&mut self.frame.hoisted);
        let contents = self.scoped(inside);
        let declarations = std::mem::replace(&mut self.frame.hoisted, outer);
        fill("{\n@@}", [joined(declarations, ""), contents])
    }

    /// Declares a variable, which the caller then binds.
    pub(super) fn declare(
        &mut self,
        name: &str,
        type_: &Type,
        value: Fragment,
        annotated: bool,
    ) -> Fragment {
        if self.dialect == Dialect::Splb {
            self.hoist(name, type_);
            return self.assign(text(name), value).with(Role::Optional);
        }
        let annotated = annotated || !self.has(Feature::Inference) && self.may_annotate(type_);
        let start = if annotated { type_.written(self.dialect) } else { "var".to_owned() };
        let declaration =
            |value| optional(&format!("{start} {name} = @;\n"), [value]).declaring(name);
        if self.declares_late() || self.frame.is_at_start {
            return declaration(value);
        }
        let placeholder = type_.simplest(self.dialect).expect("`local` hoists only data");
        self.frame.hoisted.push(declaration(placeholder));
        self.assign(text(name), value).with(Role::Optional)
    }

    /// Whether a variable can be declared away from the start of its function.
    pub(super) fn declares_late(&self) -> bool {
        self.dialect != Dialect::Spl || self.has(Feature::LateDeclarations)
    }

    fn may_annotate(&self, type_: &Type) -> bool {
        !type_.is_polymorphic() || self.frame.has_signature && self.dialect != Dialect::AndSpl
    }

    /// Declares a variable of type `type_` with some value, and binds it.
    pub(super) fn local(&mut self, type_: &Type) -> Option<(Fragment, Lvalue)> {
        let may_annotate = self.may_annotate(type_);
        let annotated = type_.holds_functions() || may_annotate && self.random.percent(50);
        if annotated && !may_annotate
            || !type_.is_data() && !self.declares_late()
            || matches!(type_, Type::Pointer(_)) && self.pointer(type_).is_none()
        {
            return None;
        }
        let (name, (value, access)) = (self.fresh("v"), self.initial_value(type_, annotated));
        Some((self.declare(&name, type_, value, annotated), self.bind(&name, type_, access)))
    }

    pub(super) fn initial_value(&mut self, type_: &Type, annotated: bool) -> (Fragment, Access) {
        match type_ {
            Type::List(_) if self.random.percent(50) => {
                (self.fresh_value(type_, 1).typed(type_), Access::NeverEmpty)
            }
            Type::Pointer(_) => (self.expression(type_, 0), Access::ReadOnly),
            _ if type_.is_data() && self.random.percent(20) => {
                let value = self.expression(type_, 1);
                (self.hidden(value, type_), Access::Writable)
            }
            _ if annotated => (self.expression_or_nil(type_, 2), Access::Writable),
            _ => (self.expression(type_, 2), Access::Writable),
        }
    }

    pub(super) fn assign(&self, target: Fragment, value: Fragment) -> Fragment {
        fill(if self.dialect == Dialect::Splb { "@ := @;\n" } else { "@ = @;\n" }, [target, value])
    }

    pub(super) fn is_printable(&self, type_: &Type) -> bool {
        self.printer(type_).is_some()
    }

    /// The function that shows a value of this type, if there is one.
    fn printer(&self, type_: &Type) -> Option<&'static str> {
        match type_ {
            _ if self.has(Feature::Overloading) => type_.is_data().then(|| self.print_function()),
            Type::Int => Some(self.print_function()),
            // Splb prints any word as a number, so it would print the address of a list.
            Type::Bool if self.dialect == Dialect::Splb => Some("print"),
            Type::Bool => Some("printBool"),
            Type::List(item) if **item == Type::Int && self.has(Feature::Loops) => {
                Some("printList")
            }
            _ => None,
        }
    }

    pub(super) fn print_function(&self) -> &'static str {
        if self.has(Feature::Println) { "println" } else { "print" }
    }

    /// Shows `value`, unless the function is pure. A fragment that has no type must be an integer.
    pub(super) fn print(&self, value: Fragment) -> Fragment {
        let type_ = if let Role::Expression(type_) = &value.role { type_ } else { &Type::Int };
        match self.printer(type_).filter(|_| !self.frame.is_pure) {
            Some(printer) => optional(&format!("{printer}(@);\n"), [value]),
            None => text(""),
        }
    }

    /// Prints all that can be printed of the places from the index `first` on.
    pub(super) fn print_places(&self, first: usize) -> Fragment {
        let is_whole = |place: &&Lvalue| match &place.path.holes[..] {
            [whole] => !self.is_printed_whole(whole),
            _ => true,
        };
        let places = self.frame.places[first..].iter().filter(|it| self.is_printable(&it.type_));
        joined(places.filter(is_whole).map(|place| self.print(place.read())).collect(), "")
    }

    pub(super) fn returning(&mut self, result: &Type) -> Fragment {
        match result {
            Type::Void => text("return;\n"),
            _ if self.frame.has_signature => {
                fill("return @;\n", [self.expression_or_nil(result, 2)])
            }
            _ => fill("return @;\n", [self.expression(result, 2)]),
        }
    }

    /// Whether there is room for a statement that holds others.
    pub(super) fn may_nest(&self) -> Option<()> {
        (self.frame.statements_left > 0).then_some(())
    }

    fn is_printed_whole(&self, path: &Fragment) -> bool {
        let path = path.flat();
        self.frame.places.iter().any(|it| self.is_printable(&it.type_) && it.path.flat() == path)
    }

    fn hoist(&mut self, name: &str, type_: &Type) {
        let declaration = format!("{} {name};\n", type_.written(self.dialect));
        self.frame.hoisted.push(optional(&declaration, []).declaring(name));
    }

    fn declaration(&mut self) -> Option<Fragment> {
        // The type of something in scope gives shared lists and pairs.
        let known = self.random.percent(30).then(|| self.place(|_| true)).flatten();
        let type_ = known.map_or_else(|| self.variable_type(), |place| place.type_);
        Some(self.local(&type_)?.0)
    }

    fn assignment(&mut self) -> Option<Fragment> {
        let place = self.target(|_| true)?;
        Some(self.assignment_to(&place))
    }

    fn assignment_to(&mut self, place: &Lvalue) -> Fragment {
        let value = match place.type_ {
            Type::Int if self.random.percent(50) => {
                let template = self.random.one_of(&["$ + $", "$ - $", "$ * 3 + $"]);
                operation(template, [place.read(), self.int(1)]).typed(&Type::Int)
            }
            Type::List(_) if place.access == Access::NeverEmpty || self.random.percent(60) => {
                self.fresh_value(&place.type_, 1).typed(&place.type_)
            }
            _ => self.expression(&place.type_, 2),
        };
        self.assign(place.path.clone(), value).with(Role::Optional)
    }

    fn printing(&mut self) -> Option<Fragment> {
        (!self.frame.is_pure).then_some(())?;
        let place = self.place(|place| place.type_.is_data() && place.type_ != Type::Char);
        let type_ = place.map(|place| place.type_).filter(|type_| self.is_printable(type_));
        let value = self.expression(&type_.unwrap_or(Type::Int), 2);
        Some(self.print(value))
    }

    fn call_statement(&mut self) -> Option<Fragment> {
        let type_ = if self.random.percent(70) { Type::Void } else { self.data_type(1) };
        Some(optional("@;\n", [self.lone_call(&type_)?]))
    }

    fn conditional(&mut self) -> Option<Fragment> {
        self.may_nest()?;
        let (test, then) = (self.condition(), self.block(|this| this.statements(1..=3)));
        let otherwise = match self.random.percent(50) {
            true => fill(" else @", [self.block(|this| this.statements(1..=2))]),
            false => text(""),
        };
        Some(optional("if (@) @@\n", [test, then, otherwise]))
    }

    fn early_return(&mut self) -> Option<Fragment> {
        let result = self.frame.result.clone()?;
        let test = operation("$ && $", [self.condition(), self.condition()]).typed(&Type::Bool);
        Some(optional("if (@) {\n@}\n", [test, self.returning(&result)]))
    }

    /// Statements that rely on a test: that a list is not empty, or that a divisor is not zero.
    fn guarded(&mut self) -> Option<Fragment> {
        self.may_nest()?;
        let place = self.place(|place| place.is_list() || place.type_ == Type::Int)?;
        if place.type_ == Type::Int {
            self.needs(&[Feature::Division]).filter(|()| !self.frame.is_pure)?;
            let template = self.random.one_of(&["$ / $", "$ % $"]);
            let operands = [self.divisible_int(0), place.path.clone()];
            let printing = self.print(operation(template, operands).typed(&Type::Int));
            let test = if self.has(Feature::NegativeDivision) { "$ != 0" } else { "$ > 0" };
            return Some(optional("if (@) {\n@}\n", [fill(test, [place.path]), printing]));
        }
        let then = self.block(|this| {
            this.frame.places.extend(place.head_and_tail());
            this.statements(1..=2)
        });
        Some(optional("if (!isEmpty(@)) @\n", [place.path, then]))
    }

    /// Moves values round two or three places, which in a loop makes a cycle of parallel copies.
    fn rotation(&mut self) -> Option<Fragment> {
        let is_free = |place: &Lvalue| place.access == Access::Writable && place.type_.is_data();
        let first = self.target(is_free)?;
        let path = first.path.flat();
        let is_other =
            |it: &Lvalue| is_free(it) && it.type_ == first.type_ && it.path.flat() != path;
        let others: Option<Vec<_>> =
            self.several(1..=2, |this| this.target(is_other)).into_iter().collect();
        Some(self.rotate(&[vec![first.clone()], others?].concat()))
    }

    pub(super) fn rotate(&mut self, places: &[Lvalue]) -> Fragment {
        let name = self.fresh("t");
        let mut steps = vec![self.declare(&name, &places[0].type_, places[0].read(), false)];
        let values = places[1..].iter().map(Lvalue::read).chain([text(&name)]);
        let moves =
            places.iter().zip(values).map(|(to, value)| self.assign(to.path.clone(), value));
        steps.extend(moves.map(|step| step.with(Role::Optional)));
        joined(steps, "")
    }

    /// Changes the tail of a list that others may share, in a way that cannot close a cycle.
    fn relinking(&mut self) -> Option<Fragment> {
        self.may_mutate()?;
        let list = self.place(|place| place.is_list() && place.type_.is_data())?;
        let Type::List(element) = &list.type_ else { return None };
        let tail = fill("$.tl", [list.path.clone()]);
        let value = match self.random.within(0..=3) {
            0 => text("[]"),
            1 if self.has(Feature::Polymorphism) => fill("rest(@)", [tail.clone()]),
            _ => operation("$ : @", [self.expression(element, 0), tail.clone()]),
        };
        let store = self.assign(tail, value);
        Some(match list.access == Access::NeverEmpty || self.may_fault && self.random.percent(30) {
            true => store.with(Role::Optional),
            false => optional("if (!isEmpty(@)) {\n@}\n", [list.path, store]),
        })
    }

    /// Reads a field, changes one that may be the same, and uses the old and the new value.
    fn store_between_loads(&mut self) -> Option<Fragment> {
        let is_field = |it: &Lvalue| it.access == Access::Writable && it.is_field();
        let read = self.target(is_field).filter(|place| self.is_printable(&place.type_))?;
        let written = self.target(|place| is_field(place) && place.type_ == read.type_)?;
        let name = self.fresh("v");
        let old = self.declare(&name, &read.type_, read.read(), false);
        let store = self.assignment_to(&written);
        let before = self.print(text(&name).typed(&read.type_));
        Some(joined(vec![old, store, before, self.print(read.read())], ""))
    }

    /// A variable of Splb that is assigned on some paths only.
    fn late_assignment(&mut self) -> Option<Fragment> {
        self.may_nest().filter(|()| self.dialect == Dialect::Splb)?;
        let (name, flag, test) = (self.fresh("v"), self.fresh("c"), self.condition());
        self.hoist(&name, &Type::Int);
        let decision = self.declare(&flag, &Type::Bool, test, true);
        let [first, second] =
            [self.int(1), self.int(1)].map(|value| self.assign(text(&name), value));
        let (between, reading) = (self.statements(0..=1), self.print(text(&name)));
        let assignment = optional(&format!("if ({flag}) {{\n@}}\n"), [first]);
        let use_of_it = match self.random.within(0..=2) {
            0 => optional(&format!("if ({flag}) {{\n@}}\n"), [reading]),
            1 if self.may_fault => reading,
            _ => {
                self.bind(&name, &Type::Int, Access::Writable);
                fill("@@", [optional(&format!("if (!{flag}) {{\n@}}\n"), [second]), reading])
            }
        };
        Some(joined(vec![decision, assignment, between, use_of_it], ""))
    }

    /// A value that nothing uses, but whose computation may fault.
    fn unused_fault(&mut self) -> Option<Fragment> {
        let is_risky =
            |place: &Lvalue| place.type_ == Type::Int || place.is_list() && place.type_.is_data();
        self.needs(&[Feature::Division])?;
        let place = self.may_fault.then(|| self.place(is_risky))??;
        let template = if place.is_list() { "$.tl.tl" } else { "100 / ($ % 3)" };
        let name = self.fresh("unused");
        Some(self.declare(&name, &place.type_, fill(template, [place.path]), false))
    }
}
