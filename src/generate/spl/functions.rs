//! Functions that do not recurse, and `main`.

use super::Dialect;
use super::calls::{Notation, Signature};
use super::fragment::{Fragment, Role, fill, joined, optional, text};
use super::generator::{Access, Frame, Generator};
use super::library::CALLBACK_WORK;
use super::types::{Bindings, Type, witness};
use crate::generate::Feature;
use std::ops::RangeInclusive;

const FUNCTION_WORK: usize = 300;
const MAIN_WORK: usize = 1_500;

/// A callback may need callbacks of its own. That might never end, so from this depth on, or once
/// there are this many functions, it is too simple to.
const DEEPEST_CALLBACK: usize = 5;
const MOST_FUNCTIONS: usize = 60;

impl Generator {
    pub(super) fn function(&mut self) {
        let statements_left = self.random.within(self.sized(0..=3, 0..=7));
        self.frame = Frame::new(statements_left, FUNCTION_WORK);
        self.choose_polymorphism_and_purity();
        let result = self.result_type();
        let signature = self.signature(Vec::new(), result);
        let statements = statements_left.min(1)..=statements_left.min(4);
        self.define(&signature, |this| {
            let locals = if this.declares_late() { Vec::new() } else { this.first_locals(0..=2) };
            fill(
                "@@@",
                [joined(locals, ""), this.statements(statements), this.ending(&signature.result)],
            )
        });
        self.functions.push(Signature { work: self.frame.work, ..signature });
    }

    /// A value of the function type `type_`, made from an old function or from a new one.
    pub(super) fn function_value(&mut self, type_: &Type) -> Fragment {
        if let Some(value) = self.random.percent(40).then(|| self.call(type_, 0)).flatten() {
            return value;
        }
        let outer = std::mem::replace(&mut self.frame, Frame::new(0, CALLBACK_WORK / 2));
        let is_used = |variable: &char| type_.any(&|part| *part == Type::Variable(*variable));
        self.frame.variables = outer.variables.iter().copied().filter(is_used).collect();
        self.frame.nesting = outer.nesting + 1;
        self.frame.is_pure = !self.has(Feature::EvaluationOrder);
        let (supplied_later, result) = type_.uncurried();
        let mut signature = self.signature(Vec::new(), result.clone());
        signature
            .parameters
            .extend(supplied_later.into_iter().map(|type_| (self.fresh("p"), type_)));
        self.define(&signature, |this| match result {
            _ if this.frame.nesting < DEEPEST_CALLBACK && this.functions.len() < MOST_FUNCTIONS => {
                fill("@@", [this.statements(0..=1), this.returning(result)])
            }
            Type::Void => this.returning(result),
            _ => fill("return @;\n", [this.expression(result, 0)]),
        });
        signature.work = std::mem::replace(&mut self.frame, outer).work;
        self.functions.push(signature.clone());
        self.apply(&signature, type_, 0).expect("it was made to have this type")
    }

    /// Calls each of the functions from the index `first` on, and prints all that it has.
    pub(super) fn main(&mut self, first: usize) {
        self.frame = Frame::new(self.random.within(self.sized(2..=5, 2..=10)), MAIN_WORK);
        let result = if self.dialect == Dialect::Splb { Type::Int } else { Type::Void };
        let main = Signature {
            name: "main".to_owned(),
            parameters: Vec::new(),
            result: result.clone(),
            notation: self.notation(!self.has(Feature::Inference)),
            is_pure: false,
            depth: None,
            work: 0,
        };
        let functions = self.functions[first..].to_vec();
        let body = self.function_body(|this| {
            this.frame.places.clone_from(&this.globals);
            let mut parts = this.first_locals(1..=3);
            if this.random.percent(8) {
                let work = this.frame.work;
                parts.extend(this.allocating_loop());
                this.frame.work = work;
            }
            for function in &functions {
                parts.push(this.statements(0..=1));
                parts.extend(this.several(1..=2, |this| this.exercise(function)));
            }
            parts.extend([this.statements(this.sized(1..=3, 1..=4)), this.print_places(0)]);
            parts.extend(this.corners());
            parts.extend(this.has(Feature::Large).then(|| this.closing_loops()));
            parts.push(this.returning(&result));
            joined(parts, "")
        });
        self.items.push(fill(&format!("{} @\n\n", main.heading(self.dialect)), [body]));
    }

    /// Decides whether the function at hand is polymorphic, and whether it is pure.
    pub(super) fn choose_polymorphism_and_purity(&mut self) {
        if self.has(Feature::Polymorphism) {
            let variables = self.random.one_of(&["", "", "", "", "a", "a", "ab"]);
            self.frame.variables = variables.chars().collect();
        }
        self.frame.is_pure = !self.has(Feature::EvaluationOrder) && self.random.percent(60);
    }

    pub(super) fn result_type(&mut self) -> Type {
        match self.random.within(0..=19) {
            0..=2 if !self.frame.is_pure => Type::Void,
            0..=7 => Type::Int,
            8 | 9 if self.has(Feature::HigherOrder) => self.function_type(),
            8 if self.has(Feature::Objects) => self.object_type().unwrap_or(Type::Int),
            _ => self.data_type(2),
        }
    }

    /// A function with these parameters, the witnesses of the frame's type variables, and others.
    pub(super) fn signature(
        &mut self,
        mut parameters: Vec<(String, Type)>,
        result: Type,
    ) -> Signature {
        parameters.extend(self.frame.variables.iter().map(|&it| (witness(it), Type::Variable(it))));
        // A function without parameters cannot be applied to more.
        let least = usize::from(result.holds_functions());
        let most = if self.frame.is_callback() { 1 } else { self.random.one_of(&[2, 3, 3, 6]) };
        parameters
            .extend(self.several(least..=most, |this| (this.fresh("p"), this.variable_type())));
        let is_plain = parameters.iter().all(|(_, type_)| type_.is_data())
            && (result.is_data() || result == Type::Void);
        // What is inferred may well be polymorphic.
        let may_infer = self.needs(&[Feature::Inference, Feature::Polymorphism]).is_some();
        let is_written =
            !is_plain || self.writes_types() && (!may_infer || self.random.percent(60));
        let (notation, is_pure) = (self.notation(is_written), self.frame.is_pure);
        Signature {
            name: self.fresh("f"),
            parameters,
            result,
            notation,
            is_pure,
            depth: None,
            work: 0,
        }
    }

    /// How to write the next function's type, which may be left out unless it `is_needed`.
    pub(super) fn notation(&self, is_needed: bool) -> Notation {
        let (arrow, inline) = (self.has(Feature::Signatures), self.has(Feature::InlineTypes));
        match self.dialect {
            Dialect::Splb => Notation::TypeFirst,
            _ if !is_needed => Notation::Inferred,
            _ if inline && (!arrow || self.items.len() % 4 == 3) => Notation::Inline,
            _ => Notation::Arrow,
        }
    }

    /// Whether functions may state their types. One that has a function or a pointer does anyway.
    pub(super) fn writes_types(&self) -> bool {
        self.has(Feature::Signatures)
            || self.has(Feature::InlineTypes)
            || !self.has(Feature::Inference)
    }

    /// Adds a function to the program, with what `body` gives in the current frame.
    pub(super) fn define(
        &mut self,
        signature: &Signature,
        body: impl FnOnce(&mut Generator) -> Fragment,
    ) {
        let definition = self.definition(signature, body);
        self.items.push(definition.with(Role::Optional).declaring(&signature.name));
    }

    pub(super) fn definition(
        &mut self,
        signature: &Signature,
        body: impl FnOnce(&mut Generator) -> Fragment,
    ) -> Fragment {
        self.frame.result = Some(signature.result.clone());
        self.frame.has_signature = signature.is_written();
        let body = self.function_body(|this| {
            for (index, (name, type_)) in signature.parameters.iter().enumerate() {
                let is_counter = index == 0 && signature.depth.is_some();
                let is_fixed = is_counter || matches!(type_, Type::Pointer(_));
                this.bind(name, type_, if is_fixed { Access::ReadOnly } else { Access::Writable });
            }
            body(this)
        });
        fill(&format!("{} @\n\n", signature.heading(self.dialect)), [body])
    }

    /// The end of a function, which often shows some of its variables first.
    pub(super) fn ending(&mut self, result: &Type) -> Fragment {
        let shown = self.random.within(0..=4).min(self.frame.places.len());
        let printing = self.print_places(self.frame.places.len() - shown);
        fill("@@", [printing, self.returning(result)])
    }

    /// Loops that every program gets, whatever work it has done. They come last, as some may fault.
    fn closing_loops(&mut self) -> Fragment {
        (self.frame.work, self.frame.statements_left) = (0, 1);
        let mut loops = self.several(2..=3, Generator::kernel);
        loops.push(self.random.percent(50).then(|| self.idle_loop()).flatten());
        loops.push(self.random.percent(20).then(|| self.edge_loop()).flatten());
        loops.push(self.random.percent(20).then(|| self.carrying_loop()).flatten());
        joined(loops.into_iter().flatten().collect(), "")
    }

    /// The declarations that a function starts with.
    fn first_locals(&mut self, count: RangeInclusive<usize>) -> Vec<Fragment> {
        self.frame.is_at_start = true;
        let locals = self.several(count, |this| {
            let type_ = this.data_type(2);
            this.local(&type_).map_or(text(""), |(declaration, _)| declaration)
        });
        self.frame.is_at_start = false;
        locals
    }

    /// Calls `function` if it can, and prints the result or keeps it.
    fn exercise(&mut self, function: &Signature) -> Fragment {
        let type_ = self.instantiate(function.result.uncurried().1, &mut Bindings::new());
        let mut parts = Vec::new();
        for (_, parameter) in &function.parameters {
            if let Type::Pointer(target) = parameter
                && !target.is_polymorphic()
                && self.pointer(parameter).is_none()
            {
                parts.extend(self.local(target).map(|(declaration, _)| declaration));
            }
        }
        parts.extend(self.apply(function, &type_, 1).map(|call| match type_ {
            Type::Void => optional("@;\n", [call]),
            _ if self.is_printable(&type_) && self.random.percent(70) => {
                self.print(call.typed(&type_))
            }
            _ => {
                let name = self.fresh("v");
                self.bind(&name, &type_, Access::Writable);
                self.declare(&name, &type_, call.typed(&type_), false)
            }
        }));
        joined(parts, "")
    }
}
