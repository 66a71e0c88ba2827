//! Blocks, statements, and the ways out of a function.

use super::Selector;
use crate::ssm::support::bounds::blocks_in_loops;
use crate::ssm::support::places::{live_places, only};
use nanopass::Symbol;
use splc_irs::ENTRY;
use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::{Opcode, Register};
use splc_irs::stack::slots::{Block, ExitForm, Expr, ExprForm, Function, Statement, StatementForm};
use splc_irs::stack::{Label, ONCE, Place};

impl Selector {
    pub(super) fn function(&mut self, function: &Function) {
        let name = self.functions[&function.name].label;
        let mut labels = vec![None; function.blocks.len()];
        for (_, target) in function.blocks.iter().flat_map(|block| jumps(block, function)) {
            labels[target.index()] = Some(name);
        }
        labels.iter_mut().flatten().for_each(|label| *label = self.code.fresh_label(name.as_str()));

        let mut statements = function.blocks.iter().flat_map(|block| &block.statements);
        let uses_mp =
            statements.any(|each| matches!(*each.form, StatementForm::Pop { place: Place::Mp }));
        let live = uses_mp.then(|| live_places(function));

        self.code.routine(name);
        (self.current, self.arity) = (name, function.arity.cast_signed());
        let is_in_loop =
            (self.is_generous && function.name == ENTRY).then(|| blocks_in_loops(function));
        for block in &function.blocks {
            labels[block.label.index()].inspect(|&label| self.code.label(label));
            self.height = block.height.cast_signed();
            let may_repeat = is_in_loop.as_ref().is_none_or(|blocks| blocks[block.label.index()]);
            self.is_cold = block.weight <= ONCE && !(self.is_generous && may_repeat);
            let is_mp_live = |position: usize| {
                live.as_ref()
                    .is_some_and(|live| live[block.label.index()][position] & only(Place::Mp) != 0)
            };
            for (position, statement) in block.statements.iter().enumerate() {
                self.is_mp_live = is_mp_live(position);
                self.statement(statement);
            }
            self.is_mp_live = is_mp_live(block.statements.len());
            self.exit(block, function, &labels);
        }
        self.fault_stubs();
    }

    fn statement(&mut self, statement: &Statement) {
        self.code.span = statement.span.or(self.code.span);
        match &*statement.form {
            StatementForm::Push { value } => _ = self.expr(value),
            StatementForm::Perform { effect } => {
                if self.expr(effect) {
                    self.resize(self.height - 1);
                }
            }
            StatementForm::Pop { place: Place::Slot(slot) } => self.store(slot.cast_signed(), 1),
            StatementForm::Pop { place: Place::Mp } => self.emit(Str, &[Register::Mp.into()], -1),
            StatementForm::Resize { height } => self.resize(height.cast_signed()),
        }
    }

    fn exit(&mut self, block: &Block, function: &Function, labels: &[Option<Symbol>]) {
        self.code.span = block.exit.span.or(self.code.span);
        match &*block.exit.form {
            ExitForm::Jump { .. } => {}
            ExitForm::Branch { test, .. } => _ = self.expr(test),
            ExitForm::Return { value } => {
                self.replace_frame(value.as_slice(), None);
                self.code.emit(Ret, &[]);
            }
            ExitForm::TailCall { operands } => {
                let (callee, arguments) = operands.split_last().expect("a call has a function");
                if let Some(name) = callee.as_address() {
                    self.replace_frame(arguments, None);
                    self.code.emit(Bra, &[self.functions[&name].label.into()]);
                } else {
                    self.replace_frame(arguments, Some(callee));
                    self.code.emit(Ret, &[]);
                }
            }
            ExitForm::Unreachable => self.code.emit(Halt, &[]),
        }
        for (opcode, target) in jumps(block, function) {
            let label = labels[target.index()].expect("the target of a jump has a label");
            self.code.emit(opcode, &[label.into()]);
        }
    }

    /// Leaves `values`, the return address and perhaps a function's address where the frame was.
    /// That is how a function returns its result, and how it makes a tail call:
    ///
    /// ```text
    ///     | local  |
    ///     | return |              | return |
    ///     |   b    |      =>      |   y    |
    ///     |   a    |              |   x    |
    ///      f(a, b)              return g(x, y)
    /// ```
    ///
    /// A value that is in its slot already is not moved.
    fn replace_frame(&mut self, values: &[Expr], callee: Option<&Expr>) {
        let (arity, count) = (self.arity, values.len() as i32);
        let is_in_place = |slot: &i32| {
            let place = Place::Slot(slot.cast_unsigned());
            matches!(*values[*slot as usize].form, ExprForm::Local { place: read } if read == place)
        };
        let keeps_return_address = count == arity && callee.is_none();
        let start = (0..count.min(arity)).take_while(is_in_place).count() as i32;
        let unchanged =
            (start..count).rev().take_while(|slot| keeps_return_address && is_in_place(slot));
        let end = count - unchanged.count() as i32;
        values[start as usize..end as usize].iter().for_each(|value| _ = self.expr(value));

        let mut moved = end - start;
        if !keeps_return_address {
            // The function might read a slot, so none may move before it is evaluated.
            match (self.height - 1 - arity, moved) {
                (0, 0) if callee.is_none() => {}
                (1, 1) if callee.is_none() => self.code.emit(Swp, &[]),
                _ => self.load(arity),
            }
            callee.inspect(|callee| _ = self.expr(callee));
            moved += 1 + i32::from(callee.is_some());
        }
        if self.height - moved != start {
            self.store(start, moved);
        }
        self.resize(count + 1 + i32::from(callee.is_some()));
    }

    /// Pushes a copy of a slot.
    pub(super) fn load(&mut self, slot: i32) {
        self.emit(Lds, &[(slot + 1 - self.height).into()], 1);
    }

    /// Moves the top `count` words to the slots from `slot` up.
    fn store(&mut self, slot: i32, count: i32) {
        let offset = (slot + 1 - self.height).into();
        match count {
            0 => {}
            1 => self.emit(Sts, &[offset], -1),
            _ => self.emit(Stms, &[offset, count.into()], -count),
        }
    }

    fn resize(&mut self, height: i32) {
        if height != self.height {
            self.emit(Ajs, &[(height - self.height).into()], height - self.height);
        }
    }
}

/// The branch instructions that end `block`, given the block that follows it.
fn jumps(block: &Block, function: &Function) -> impl Iterator<Item = (Opcode, Label)> + use<> {
    let next = Label(block.label.0 + 1);
    let weight = |label: Label| function.blocks[label.index()].weight;
    let (conditional, rest) = match *block.exit.form {
        ExitForm::Jump { target } => (None, target),
        ExitForm::Branch { then, otherwise, .. } => {
            if then == next || otherwise != next && weight(otherwise) > weight(then) {
                (Some((Brf, otherwise)), then)
            } else {
                (Some((Brt, then)), otherwise)
            }
        }
        _ => (None, next),
    };
    conditional.into_iter().chain((rest != next).then_some((Bra, rest)))
}
