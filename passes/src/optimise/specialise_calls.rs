//! `map(f, xs)`, called where `f` is plainly the closure `(code, captured)`, becomes a call of a
//! copy of `map` that takes `captured` and builds the closure again itself. In the copy the code is
//! known, so calls of `f` are direct. Its recursive call passes a known closure too, and so becomes
//! a call of the same copy. Nothing then needs the rebuilt closure, and it is dropped as dead code.
//!
//! Overloading passes its instances as closures, so this specialises overloaded functions as well.

use super::Budget;
use super::inline_calls::inline_and_join;
use super::remove_dead_code::remove_dead_code_in;
use crate::shared::{FreshSymbols, KnownRecords, ParameterUse, ParameterUses};
use nanopass::{Context, Ir, Span, Symbol, pass};
use rustc_hash::FxHashMap;
use splc_irs::ssa::{Function, Operand, Operands, Program, Terminator};
use splc_irs::{Author, Operation};

/// The largest function that is copied.
const MAX_SIZE: usize = 300;

/// A copy often replaces its original, so this many instructions count as one of the budget.
const DISCOUNT: usize = 4;

/// Calls a copy of a higher-order or overloaded function, made for the closures that it is passed.
#[pass]
pub(super) fn specialise_calls(program: &mut Program, context: &Context) {
    let is_indirect = |call: &[Operand]| call[0].address().is_none();
    let budget = DISCOUNT * Budget::grant(context, 500 + program.size() / 16);
    if budget == 0 || !program.functions.values().any(|each| each.calls().any(is_indirect)) {
        return;
    }
    let mut specialiser = Specialiser {
        originals: program.clone(),
        records: KnownRecords::of(&program.statics),
        uses: ParameterUses::of(program),
        symbols: FreshSymbols::avoiding(&program.statics, program.functions.keys().copied()),
        budget,
        copies: FxHashMap::default(),
        new_functions: Vec::new(),
    };
    let mut next = 0;
    while let Some((_, function)) = program.functions.get_index_mut(next) {
        specialiser.redirect_calls(function);
        program.functions.extend(specialiser.new_functions.drain(..));
        next += 1;
    }
}

/// What a copy knows of one argument.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Unknown,
    /// It is this static record.
    Static(Symbol),
    /// It is a fresh record. Its fields are these constants, where given, and are otherwise passed.
    Fresh(Vec<Option<Operand>>),
}

struct Specialiser {
    originals: Program,
    records: KnownRecords,
    uses: ParameterUses,
    symbols: FreshSymbols,
    budget: usize,
    copies: FxHashMap<(Symbol, Vec<Shape>), Symbol>,
    new_functions: Vec<(Symbol, Function)>,
}

impl Specialiser {
    fn redirect_calls(&mut self, function: &mut Function) {
        let redirected: Vec<_> =
            function.calls().map(|call| self.redirect(function, call)).collect();
        if redirected.iter().any(Option::is_some) {
            let mut redirected = redirected.into_iter();
            function.change_calls(|call| {
                if let Some(new) = redirected.next().flatten() {
                    *call = new;
                }
            });
            remove_dead_code_in(function);
        }
    }

    fn redirect(&mut self, caller: &Function, call: &[Operand]) -> Option<Operands> {
        let (callee, arguments) = (call[0].address()?, &call[1..]);
        self.originals
            .functions
            .get(&callee)
            .filter(|it| it.parameters().len() == arguments.len())?;
        let shapes =
            arguments.iter().enumerate().map(|(at, &it)| self.shape(caller, callee, at, it));
        let shapes: Vec<Shape> = shapes.map(|shape| shape.unwrap_or(Shape::Unknown)).collect();
        if shapes.iter().all(|shape| *shape == Shape::Unknown) {
            return None;
        }
        let mut operands = Operands::new();
        for (shape, &argument) in shapes.iter().zip(arguments) {
            match shape {
                Shape::Unknown => operands.push(argument),
                Shape::Static(_) => {}
                Shape::Fresh(known) => {
                    let fields = self.records.fields(caller, argument)?.iter().zip(known);
                    operands.extend(fields.filter(|(_, known)| known.is_none()).map(|(&it, _)| it));
                }
            }
        }
        operands.insert(0, Operand::Address(self.copy_for(callee, shapes)?));
        Some(operands)
    }

    fn shape(
        &self,
        caller: &Function,
        callee: Symbol,
        position: usize,
        argument: Operand,
    ) -> Option<Shape> {
        let fields = self.records.fields(caller, argument)?;
        let code = self.records.code(fields)?;
        // A rebuilt record is another record, which only reading its fields cannot tell.
        let can_rebuild = match self.uses.get(callee, position) {
            ParameterUse::Read => true,
            ParameterUse::Called => self.uses.get(code, 0) != ParameterUse::Escapes,
            ParameterUse::Escapes => false,
        };
        let known = |(index, &field): (usize, &Operand)| match field {
            Operand::Address(_) => Some(field),
            Operand::Word(_) if index < self.records.code_field => Some(field),
            _ => None,
        };
        let fresh = || Shape::Fresh(fields.iter().enumerate().map(known).collect());
        can_rebuild.then(|| argument.address().map_or_else(fresh, Shape::Static))
    }

    fn copy_for(&mut self, original: Symbol, shapes: Vec<Shape>) -> Option<Symbol> {
        let key = (original, shapes);
        if let Some(&name) = self.copies.get(&key) {
            return Some(name);
        }
        let body = &self.originals.functions[&original];
        let size = Some(body.size_up_to(MAX_SIZE + 1)).filter(|&size| size <= MAX_SIZE)?;
        self.budget = self.budget.checked_sub(size)?;
        let mut copy = rebuilding_caller(original, body.author, &key.1);
        inline_and_join(&mut copy, &self.records, |site| (site.depth == 0).then_some(body));
        let name = self.symbols.fresh(original);
        self.new_functions.push((name, copy));
        self.copies.insert(key, name);
        Some(name)
    }
}

/// A function that takes what `shapes` leave open, and calls `original` with whole arguments.
fn rebuilding_caller(original: Symbol, author: Author, shapes: &[Shape]) -> Function {
    let mut function = Function::new(author);
    let entry = function.entry;
    let mut call = Operands::from_slice(&[Operand::Address(original)]);
    for shape in shapes {
        let mut known_or_passed =
            |known: Option<Operand>| known.unwrap_or_else(|| function.add_parameter(entry).into());
        call.push(match shape {
            Shape::Unknown => known_or_passed(None),
            Shape::Static(record) => Operand::Address(*record),
            Shape::Fresh(fields) => {
                let fields: Operands = fields.iter().copied().map(known_or_passed).collect();
                function.append(entry, Operation::Allocate, &fields, Span::NONE).into()
            }
        });
    }
    function.blocks[entry].terminator = Terminator::TailCall(call, Span::NONE);
    function
}
