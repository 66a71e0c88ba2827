//! Functions that do not recurse, and `main`.

use super::Dialect;
use super::calls::Signature;
use super::fragment::{Fragment, Role, fill, joined, optional, text};
use super::generator::{Access, Frame, Generator};
use super::library::CALLBACK_WORK;
use super::types::{Bindings, Type, witness};

const FUNCTION_WORK: usize = 300;
const MAIN_WORK: usize = 1_500;

/// A callback may need callbacks of its own. That might never end, so from this depth on, or once
/// there are this many functions, it is too simple to.
const DEEPEST_CALLBACK: usize = 5;
const MOST_FUNCTIONS: usize = 60;

impl Generator {
    pub(super) fn function(&mut self) {
        let room = self.random.within(0..=7);
        self.frame = Frame::new(room, FUNCTION_WORK);
        self.choose_type_variables();
        let result = self.result_type();
        let signature = self.signature(Vec::new(), result);
        let statements = room.min(1)..=room.min(4);
        self.define(&signature, |this| {
            fill("@@", [this.statements(statements), this.ending(&signature.result)])
        });
        self.functions.push(Signature { work: self.frame.work, ..signature });
    }

    /// A value of the function type `ty`, made from an old function or from a new one.
    pub(super) fn function_value(&mut self, ty: &Type) -> Fragment {
        if let Some(value) = self.random.percent(40).then(|| self.call(ty, 0)).flatten() {
            return value;
        }
        let outer = std::mem::replace(&mut self.frame, Frame::new(0, CALLBACK_WORK / 2));
        let is_used = |variable: &char| ty.any(&|part| *part == Type::Variable(*variable));
        self.frame.variables = outer.variables.iter().copied().filter(is_used).collect();
        self.frame.nesting = outer.nesting + 1;
        let (supplied_later, result) = ty.uncurried();
        let mut signature = self.signature(Vec::new(), result.clone());
        signature.parameters.extend(supplied_later.into_iter().map(|ty| (self.fresh("p"), ty)));
        self.define(&signature, |this| match result {
            _ if this.frame.nesting < DEEPEST_CALLBACK && this.functions.len() < MOST_FUNCTIONS => {
                fill("@@", [this.statements(0..=1), this.returning(result)])
            }
            Type::Void => this.returning(result),
            _ => fill("return @;\n", [this.expression(result, 0)]),
        });
        signature.work = std::mem::replace(&mut self.frame, outer).work;
        self.functions.push(signature.clone());
        self.apply(&signature, ty, 0).expect("it was made to have this type")
    }

    /// Calls each of the functions from the index `first` on, and prints all that it has.
    pub(super) fn main(&mut self, first: usize) {
        self.frame = Frame::new(self.random.within(2..=10), MAIN_WORK);
        let result = if self.dialect == Dialect::Splb { Type::Int } else { Type::Void };
        let main = Signature {
            name: "main".to_owned(),
            parameters: Vec::new(),
            result: result.clone(),
            is_written: false,
            depth: None,
            work: 0,
        };
        let functions = self.functions[first..].to_vec();
        let body = self.block(|this| {
            this.frame.places.clone_from(&this.globals);
            let mut parts = this.several(1..=3, |this| this.data_local());
            // If every allocation collects, &SPL seldom gets through this loop within its budget.
            if this.random.percent(if this.dialect == Dialect::AndSpl { 3 } else { 8 }) {
                let work = this.frame.work;
                parts.push(this.allocating_loop());
                this.frame.work = work;
            }
            for function in &functions {
                parts.push(this.statements(0..=1));
                parts.extend(this.several(1..=2, |this| this.exercise(function)));
            }
            parts.extend([this.statements(1..=4), this.print_places(0)]);
            parts.extend([this.closing_loops(), this.returning(&result)]);
            joined(parts, "")
        });
        self.items.push(fill(&format!("{} @\n\n", main.heading(self.dialect)), [body]));
    }

    pub(super) fn choose_type_variables(&mut self) {
        self.frame.variables =
            self.random.one_of(&["", "", "", "", "a", "a", "ab"]).chars().collect();
    }

    pub(super) fn result_type(&mut self) -> Type {
        match (self.random.within(0..=19), self.dialect) {
            (0..=2, _) => Type::Void,
            (3..=7, _) => Type::Int,
            (8 | 9, Dialect::Spl) => self.function_type(),
            (8, Dialect::AndSpl) => self.object_type().unwrap_or(Type::Int),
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
        let is_plain = parameters.iter().all(|(_, ty)| ty.is_data())
            && (result.is_data() || result == Type::Void);
        let is_written = self.dialect == Dialect::Splb || !is_plain || self.random.percent(60);
        Signature { name: self.fresh("f"), parameters, result, is_written, depth: None, work: 0 }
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
        self.frame.has_signature = signature.is_written;
        let body = self.block(|this| {
            for (index, (name, ty)) in signature.parameters.iter().enumerate() {
                let is_counter = index == 0 && signature.depth.is_some();
                let is_fixed = is_counter || matches!(ty, Type::Pointer(_));
                this.bind(name, ty, if is_fixed { Access::ReadOnly } else { Access::Writable });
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
        (self.frame.work, self.frame.room) = (0, 1);
        let mut loops = self.several(2..=3, Generator::kernel);
        loops.push(self.random.percent(50).then(|| self.idle_loop()).flatten());
        loops.push(self.random.percent(20).then(|| self.edge_loop()).flatten());
        loops.push(self.random.percent(20).then(|| self.carrying_loop()).flatten());
        joined(loops.into_iter().flatten().collect(), "")
    }

    fn data_local(&mut self) -> Fragment {
        let ty = self.data_type(2);
        self.local(&ty).map_or(text(""), |(declaration, _)| declaration)
    }

    /// Calls `function` if it can, and prints the result or keeps it.
    fn exercise(&mut self, function: &Signature) -> Fragment {
        let ty = self.instantiate(function.result.uncurried().1, &mut Bindings::new());
        let mut parts = Vec::new();
        for (_, parameter) in &function.parameters {
            if let Type::Pointer(target) = parameter
                && !target.is_polymorphic()
                && self.pointer(parameter).is_none()
            {
                parts.extend(self.local(target).map(|(declaration, _)| declaration));
            }
        }
        parts.extend(self.apply(function, &ty, 1).map(|call| match ty {
            Type::Void => optional("@;\n", [call]),
            _ if self.is_printable(&ty) && self.random.percent(70) => self.print(call.typed(&ty)),
            _ => {
                let name = self.fresh("v");
                self.bind(&name, &ty, Access::Writable);
                self.declare(&name, &ty, call.typed(&ty), false)
            }
        }));
        joined(parts, "")
    }
}
