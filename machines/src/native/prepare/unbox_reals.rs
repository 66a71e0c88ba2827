//! A double is *bare* if it is to be kept in a register: the result of any operation on doubles but
//! `real-box`, or a block's parameter that is passed such results.

use nanopass::{Span, pass};
use slotmap::SecondaryMap;
use splc_irs::ssa::{BlockId, Edge, Function, Operand, Substitution, Terminator, Value};
use splc_irs::{Effects, Operation, Real, words};

/// Keeps doubles bare between operations and round loops, and boxes one only where a word is needed.
///
/// After this, `real-unbox` is the only operation on doubles that takes a record.
#[pass]
pub fn unbox_reals(program: &mut words::Program) {
    for function in program.0.functions.values_mut() {
        if function.instructions().any(|(_, each)| matches!(each.operation, Operation::Real(_))) {
            let mut converter = Converter { bare: bare_values(function), function };
            converter.drop_needless_unboxing();
            converter
                .function
                .blocks
                .keys()
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|it| converter.block(it));
        }
    }
}

/// A parameter is bare if all its arguments are, or if it is sure to be a double.
fn bare_values(function: &Function) -> SecondaryMap<Value, ()> {
    let mut bare = SecondaryMap::new();
    let mut certain = SecondaryMap::new();
    for (id, block) in &function.blocks {
        bare.extend(block.parameters.iter().filter(|_| id != function.entry).map(|&it| (it, ())));
        let mut is_checked = false;
        for (value, instruction) in function.instructions_in(id) {
            is_checked |= instruction.effects().intersects(Effects::FAULTS);
            let Operation::Real(real) = instruction.operation else { continue };
            bare.extend(real.gives_bare_double().then_some((value, ())));
            if real.takes_doubles() && !is_checked {
                let operands = instruction.operands.iter().filter_map(|operand| operand.value());
                certain
                    .extend(operands.filter(|it| block.parameters.contains(it)).map(|it| (it, ())));
            }
        }
    }
    let mut passed_to: SecondaryMap<Value, Vec<Value>> = SecondaryMap::new();
    let mut boxed = Vec::new();
    for (parameter, argument) in function.arguments() {
        match argument
            .value()
            .filter(|&it| bare.contains_key(it))
            .and_then(|it| passed_to.entry(it))
        {
            Some(entry) => entry.or_default().push(parameter),
            None => boxed.push(parameter),
        }
    }
    while let Some(parameter) = boxed.pop() {
        if !certain.contains_key(parameter) && bare.remove(parameter).is_some() {
            boxed.extend(passed_to.remove(parameter).into_iter().flatten());
        }
    }
    bare
}

struct Converter<'a> {
    function: &'a mut Function,
    bare: SecondaryMap<Value, ()>,
}

impl Converter<'_> {
    fn is_bare(&self, operand: Operand) -> bool {
        operand.value().is_some_and(|value| self.bare.contains_key(value))
    }

    fn drop_needless_unboxing(&mut self) {
        let mut substitution = Substitution::default();
        for (value, instruction) in self.function.instructions() {
            if instruction.operation == Real::Unbox.into() && self.is_bare(instruction.operands[0])
            {
                substitution.replace(value, instruction.operands[0]);
            }
        }
        substitution.apply(self.function);
    }

    fn block(&mut self, block: BlockId) {
        for value in std::mem::take(&mut self.function.blocks[block].instructions) {
            let mut instruction = self.function.instruction(value).clone();
            let wants_bare = matches!(instruction.operation, Operation::Real(real) if real.takes_doubles() && real != Real::Unbox);
            instruction
                .operands
                .iter_mut()
                .for_each(|it| *it = self.convert(*it, wants_bare, block));
            *self.function.instruction_mut(value) = instruction;
            self.function.blocks[block].instructions.push(value);
        }
        let mut terminator = std::mem::take(&mut self.function.blocks[block].terminator);
        match &mut terminator {
            Terminator::Jump(edge) => self.edge(edge),
            Terminator::Branch(condition, edges) => {
                *condition = self.convert(*condition, false, block);
                edges.iter_mut().for_each(|edge| self.edge(edge));
            }
            other => {
                other.change_operands(|operand| *operand = self.convert(*operand, false, block))
            }
        }
        self.function.blocks[block].terminator = terminator;
    }

    /// Conversions get a block of their own, so that they happen only if the edge is taken.
    fn edge(&mut self, edge: &mut Edge) {
        let parameters = &self.function.blocks[edge.target].parameters;
        let wanted: Vec<bool> = parameters.iter().map(|&it| self.is_bare(it.into())).collect();
        if edge
            .arguments
            .iter()
            .zip(&wanted)
            .any(|(&argument, &bare)| self.is_bare(argument) != bare)
        {
            let block = self.function.add_block();
            let arguments = edge
                .arguments
                .drain(..)
                .zip(wanted)
                .map(|(it, bare)| self.convert(it, bare, block));
            self.function.blocks[block].terminator =
                Terminator::jump(edge.target, arguments.collect());
            edge.target = block;
        }
    }

    fn convert(&mut self, operand: Operand, wants_bare: bool, block: BlockId) -> Operand {
        let real = match (self.is_bare(operand), wants_bare, self.function.defining(operand)) {
            (true, true, _) | (false, false, _) => return operand,
            (true, _, Some(made)) if made.operation == Real::Unbox.into() => {
                return made.operands[0];
            }
            (true, ..) => Real::Box,
            (false, ..) => Real::Unbox,
        };
        self.function.append(block, real, &[operand], Span::NONE).into()
    }
}
