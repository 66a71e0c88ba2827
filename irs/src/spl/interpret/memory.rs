//! Variables that have an address, objects, and the side stack that holds both.

use super::{Expr, ExprForm, Frame, Interpreter, Place, PlaceForm, Program};
use crate::spl::names::{self, Hook};
use crate::{Operation, fault};
use nanopass::{Ending, Name, Node, Symbol};
use rustc_hash::FxHashSet;

/// The variables whose address is taken. What such a local holds is its address.
#[derive(Default)]
pub(super) struct AddressTaken {
    locals: FxHashSet<Name>,
    globals: FxHashSet<Symbol>,
}

impl AddressTaken {
    pub(super) fn of(program: &Program) -> AddressTaken {
        let mut address_taken = AddressTaken::default();
        program.walk(|expr: &Expr| match *expr.form {
            ExprForm::LocalAddress { name } => _ = address_taken.locals.insert(name),
            ExprForm::GlobalAddress { name } => _ = address_taken.globals.insert(name),
            _ => {}
        });
        address_taken
    }
}

impl<'a> Interpreter<'a, '_, '_> {
    /// Does `work`, and then destructs the objects that it has made, oldest first.
    pub(super) fn in_scope<T>(
        &mut self,
        frame: &mut Frame,
        work: impl FnOnce(&mut Self, &mut Frame) -> Result<T, Ending>,
    ) -> Result<T, Ending> {
        let (objects, stack_used) = (frame.objects.len(), self.stack_used);
        let result = work(self, frame)?;
        for (class, address) in frame.objects.split_off(objects) {
            self.invoke(Hook::Destroy.of(class), vec![address])?;
        }
        self.stack_used = stack_used;
        Ok(result)
    }

    /// The address of `size` more words of the side stack.
    pub(super) fn push(&mut self, size: u32) -> Result<i32, Ending> {
        let stack = names::SIDE_STACK.into();
        let address = self.machine.address(stack)?.wrapping_add_unsigned(self.stack_used);
        self.stack_used = self.stack_used.saturating_add(size);
        match self.stack_used <= self.area_size(stack) {
            true => Ok(address),
            false => Err(fault::ending(fault::STACK_OVERFLOW)),
        }
    }

    pub(super) fn area_size(&self, name: Symbol) -> u32 {
        self.areas.iter().find(|area| area.name == name).map_or(0, |area| area.size)
    }

    /// Makes room for a variable, if it needs any.
    pub(super) fn reserve(&mut self, name: Name, frame: &mut Frame) -> Result<(), Ending> {
        if self.address_taken.locals.contains(&name) {
            frame.variables.insert(name, self.push(1)?);
        }
        Ok(())
    }

    pub(super) fn read(&mut self, name: Name, frame: &Frame) -> Result<i32, Ending> {
        match self.address_taken.locals.contains(&name) {
            true => self.machine.perform(Operation::Peek, &[frame.word(name)?]),
            false => frame.word(name),
        }
    }

    pub(super) fn write(
        &mut self,
        name: Name,
        value: i32,
        frame: &mut Frame,
    ) -> Result<(), Ending> {
        match self.address_taken.locals.contains(&name) {
            true => _ = self.machine.perform(Operation::Poke, &[value, frame.word(name)?])?,
            false => _ = frame.variables.insert(name, value),
        }
        Ok(())
    }

    pub(super) fn read_global(&mut self, name: Symbol) -> Result<i32, Ending> {
        match self.cell(name)? {
            Some(address) => self.machine.perform(Operation::Peek, &[address]),
            None => self.machine.perform(Operation::ReadGlobal(name), &[]),
        }
    }

    pub(super) fn write_global(&mut self, name: Symbol, value: i32) -> Result<i32, Ending> {
        match self.cell(name)? {
            Some(address) => self.machine.perform(Operation::Poke, &[value, address]),
            None => self.machine.perform(Operation::WriteGlobal(name), &[value]),
        }
    }

    fn cell(&self, global: Symbol) -> Result<Option<i32>, Ending> {
        let is_in_memory = self.address_taken.globals.contains(&global);
        is_in_memory.then(|| self.machine.address(names::cell(global))).transpose()
    }

    pub(super) fn assign(
        &mut self,
        target: &'a Place,
        value: &'a Expr,
        frame: &mut Frame,
    ) -> Result<(), Ending> {
        if let ExprForm::Object { class, value: object, .. } = &*value.form {
            return self.in_scope(frame, |this, frame| {
                let source = match this.existing(object, frame)? {
                    Some(address) => address,
                    None => this.evaluate(value, frame)?,
                };
                let target = match &*target.form {
                    PlaceForm::MemoryPlace { pointer, .. } => this.evaluate(pointer, frame)?,
                    PlaceForm::LocalPlace { name } => frame.word(*name)?,
                    _ => return Err(Ending::Stuck("this place cannot hold an object".to_owned())),
                };
                this.invoke(Hook::Assign.of(*class), vec![target, source]).map(drop)
            });
        }
        let value = self.evaluate(value, frame)?;
        match &*target.form {
            PlaceForm::LocalPlace { name } => self.write(*name, value, frame),
            PlaceForm::GlobalPlace { name } => self.write_global(*name, value).map(drop),
            PlaceForm::FieldPlace { record, field } => {
                let record = self.record(record, *field, frame)?;
                self.machine.perform(Operation::Store(field.index()), &[value, record]).map(drop)
            }
            PlaceForm::MemoryPlace { pointer, offset } => {
                let address = self.evaluate(pointer, frame)?.wrapping_add_unsigned(*offset);
                self.machine.perform(Operation::Poke, &[value, address]).map(drop)
            }
        }
    }

    /// Builds the value of `expr` in the new memory at `address`.
    pub(super) fn initialise(
        &mut self,
        address: i32,
        expr: &'a Expr,
        frame: &mut Frame,
    ) -> Result<i32, Ending> {
        let ExprForm::Object { class, value, .. } = &*expr.form else {
            let value = self.evaluate(expr, frame)?;
            return self.machine.perform(Operation::Poke, &[value, address]);
        };
        match (self.existing(value, frame)?, &*value.form) {
            (Some(source), _) => self.invoke(Hook::Clone.of(*class), vec![address, source]),
            (_, ExprForm::Construct { initialiser, arguments }) => {
                self.with_arguments(arguments, frame, |this, mut arguments, frame| {
                    this.invoke(Hook::Prepare.of(*class), vec![address])?;
                    arguments.insert(0, address);
                    let closure = this.closure(initialiser, frame)?;
                    this.call(closure, &arguments, None)
                })
            }
            (_, ExprForm::Call { function, arguments }) => {
                self.call_expr(function, arguments, Some(address), frame)
            }
            _ => Err(Ending::Stuck("this expression cannot give an object".to_owned())),
        }
    }

    /// The address of the object that `expr` names, unless it makes a new one.
    fn existing(&mut self, expr: &'a Expr, frame: &mut Frame) -> Result<Option<i32>, Ending> {
        match &*expr.form {
            ExprForm::Local { name } => frame.word(*name).map(Some),
            ExprForm::Load { pointer, .. } => self.evaluate(pointer, frame).map(Some),
            _ => Ok(None),
        }
    }

    /// Evaluates arguments in the dialect's order. The objects among them last until `call` is done.
    pub(super) fn with_arguments(
        &mut self,
        arguments: impl IntoIterator<Item = &'a Expr>,
        frame: &mut Frame,
        call: impl FnOnce(&mut Self, Vec<i32>, &mut Frame) -> Result<i32, Ending>,
    ) -> Result<i32, Ending> {
        self.in_scope(frame, |this, frame| {
            let (mut order, mut values) = (Vec::new(), Vec::new());
            for argument in arguments {
                order.push((values.len(), argument));
                values.push(this.make_room(argument, frame)?);
            }
            if this.rules.right_to_left {
                order.reverse();
            }
            for (position, argument) in order {
                match *argument.form {
                    ExprForm::Object { .. } => {
                        _ = this.initialise(values[position], argument, frame)?
                    }
                    _ => values[position] = this.evaluate(argument, frame)?,
                }
            }
            call(this, values, frame)
        })
    }

    /// If `expr` is an object, gives it a place in the current scope. Gives that address, or zero.
    pub(super) fn make_room(&mut self, expr: &Expr, frame: &mut Frame) -> Result<i32, Ending> {
        let ExprForm::Object { class, size, .. } = *expr.form else { return Ok(0) };
        let address = self.push(size)?;
        frame.objects.push((class, address));
        Ok(address)
    }
}
