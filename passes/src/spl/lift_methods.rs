use super::support::notation::defined_twice;
use nanopass::{Span, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::spl::lifted::{Class, Function, Member, Program};
use splc_irs::spl::{Complaint, desugared, lifted, names};

#[derive(Default)]
struct LiftMethods {
    /// Where each class is defined.
    classes: FxHashMap<Symbol, Span>,
    functions: Vec<Function>,
    errors: Vec<Complaint>,
}

/// Moves each method to the top level, under the name `Class.method`.
#[pass(desugared => lifted, drops(value))]
impl LiftMethods {
    fn program(&mut self, mut program: desugared::Program) -> Program {
        program
            .classes
            .retain(|class| is_first(&mut self.classes, class.name, class.span, &mut self.errors));
        let mut program = self.default_program(program);
        program.functions.append(&mut self.functions);
        program.errors.append(&mut self.errors);
        program
    }

    fn on_class(
        &mut self,
        name: Symbol,
        mut members: Vec<Member>,
        mut methods: Vec<Function>,
    ) -> Class {
        let (mut variables, mut functions) = (FxHashMap::default(), FxHashMap::default());
        members
            .retain(|member| is_first(&mut variables, member.name, member.span, &mut self.errors));
        methods
            .retain(|method| is_first(&mut functions, method.name, method.span, &mut self.errors));
        // In a clash it is the method that stays, since later checks rely on the special ones.
        for member in members.extract_if(.., |member| functions.contains_key(&member.name)) {
            self.errors.push(defined_twice(member.name, functions[&member.name], member.span));
        }
        let class = Class::new(name, members, methods.iter().map(|method| method.name).collect());
        let lift = |method: Function| Function {
            name: names::method(name, method.name.as_str()),
            ..method
        };
        self.functions.extend(methods.into_iter().map(lift));
        class
    }
}

/// Notes a definition, and reports it if there has been another.
fn is_first(
    seen: &mut FxHashMap<Symbol, Span>,
    name: Symbol,
    span: Span,
    errors: &mut Vec<Complaint>,
) -> bool {
    let first = seen.get(&name).copied();
    errors.extend(first.map(|first| defined_twice(name, span, first)));
    seen.entry(name).or_insert(span);
    first.is_none()
}
