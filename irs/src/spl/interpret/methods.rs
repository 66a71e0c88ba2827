//! Printing and comparing, by type. This is what the run-time library is checked against.

use super::Interpreter;
use crate::spl::{Constructor, Method, Ordering, Strings, Type};
use crate::{Binary, FALSE, HostCall, Operation, fault, truth};
use nanopass::Ending;
use std::cmp;

impl Interpreter<'_, '_, '_> {
    pub(super) fn perform_method(
        &mut self,
        method: Method,
        type_: &Type,
        operands: &[i32],
    ) -> Result<i32, Ending> {
        match (method.comparison(), operands) {
            (Some(Binary::NotEqual), &[left, right]) => {
                Ok(truth(!self.compare(Binary::Equal, type_, left, right)?))
            }
            (Some(relation), &[left, right])
                if relation != Binary::Equal && self.rules.ordering == Ordering::Lexical =>
            {
                let sign = self.lexical_order(type_, left, right)? as i32;
                Ok(truth(relation.apply(sign, 0) != Some(FALSE)))
            }
            (Some(relation), &[left, right]) => {
                Ok(truth(self.compare(relation, type_, left, right)?))
            }
            (None, &[value]) => {
                self.print(type_, value, self.rules.strings == Strings::Bare).map(|()| 0)
            }
            _ => Err(Ending::Stuck(format!("`{method}` has the wrong number of operands"))),
        }
    }

    /// Lists and tuples are in a relation if their parts are, position by position.
    fn compare(
        &mut self,
        relation: Binary,
        type_: &Type,
        mut left: i32,
        mut right: i32,
    ) -> Result<bool, Ending> {
        let same = |left, right| relation == Binary::Equal && left == right;
        self.deeper(|this| match (type_.constructor(), type_.parts()) {
            (Some(Constructor::List), [item]) => {
                while left != 0 && right != 0 && !same(left, right) {
                    let (ours, theirs) = (this.halves(left)?, this.halves(right)?);
                    if !this.compare(relation, item, ours.0, theirs.0)? {
                        return Ok(false);
                    }
                    (left, right) = (ours.1, theirs.1);
                }
                Ok(left == right)
            }
            (Some(Constructor::Tuple), [first, second]) => {
                let (left, right) = (this.halves(left)?, this.halves(right)?);
                Ok(this.compare(relation, first, left.0, right.0)?
                    && this.compare(relation, second, left.1, right.1)?)
            }
            (Some(Constructor::Function), _) => {
                let [left, right] = [left, right].map(|word| this.code_of(word).unwrap_or(word));
                Ok(left == right)
            }
            // False comes before true, though its word is the greater.
            (Some(Constructor::Bool), _) => Ok(relation.apply(right, left) != Some(FALSE)),
            _ => Ok(relation.apply(left, right) != Some(FALSE)),
        })
    }

    /// The first position at which two lists or tuples differ decides, and else the shorter is less.
    fn lexical_order(
        &mut self,
        type_: &Type,
        mut left: i32,
        mut right: i32,
    ) -> Result<cmp::Ordering, Ending> {
        self.deeper(|this| match (type_.constructor(), type_.parts()) {
            (Some(Constructor::List), [item]) => {
                while left != 0 && right != 0 {
                    let (ours, theirs) = (this.halves(left)?, this.halves(right)?);
                    match this.lexical_order(item, ours.0, theirs.0)? {
                        cmp::Ordering::Equal => (left, right) = (ours.1, theirs.1),
                        order => return Ok(order),
                    }
                }
                Ok((left != 0).cmp(&(right != 0)))
            }
            (Some(Constructor::Tuple), [first, second]) => {
                let (left, right) = (this.halves(left)?, this.halves(right)?);
                match this.lexical_order(first, left.0, right.0)? {
                    cmp::Ordering::Equal => this.lexical_order(second, left.1, right.1),
                    order => Ok(order),
                }
            }
            (Some(Constructor::Bool), _) => Ok(right.cmp(&left)),
            _ => Ok(left.cmp(&right)),
        })
    }

    fn print(&mut self, type_: &Type, value: i32, bare: bool) -> Result<(), Ending> {
        self.deeper(|this| match (type_.constructor(), type_.parts()) {
            (Some(Constructor::Bool), _) => {
                this.emit(if value == FALSE { "False" } else { "True" })
            }
            (Some(Constructor::Char), _) => this.host(HostCall::PrintChar, value),
            (Some(Constructor::Pointer), _) => this.emit(&format!("0x{value:08X}")),
            (Some(Constructor::Void), _) => this.emit("Void"),
            (Some(Constructor::List), [item]) => match item.constructor() {
                _ if this.rules.strings == Strings::Absent && value != 0 => {
                    this.print_list(item, value, ["[", ",", ",]"])
                }
                _ if this.rules.strings == Strings::Absent => this.emit("[]"),
                Some(Constructor::Char) if bare => this.print_list(item, value, ["", "", ""]),
                Some(Constructor::Char) => this.print_list(item, value, ["\"", "", "\""]),
                _ => this.print_list(item, value, ["[", ",", "]"]),
            },
            (Some(Constructor::Tuple), [first, second]) => {
                this.emit("(")?;
                let halves = this.halves(value)?;
                this.print(first, halves.0, false)?;
                this.emit(",")?;
                this.print(second, halves.1, false)?;
                this.emit(")")
            }
            _ => this.host(HostCall::PrintInt, value),
        })
    }

    fn print_list(
        &mut self,
        item: &Type,
        mut list: i32,
        [open, between, close]: [&str; 3],
    ) -> Result<(), Ending> {
        self.emit(open)?;
        while list != 0 {
            let (head, tail) = self.halves(list)?;
            self.print(item, head, false)?;
            self.emit(if tail == 0 { "" } else { between })?;
            list = tail;
        }
        self.emit(close)
    }

    fn halves(&mut self, record: i32) -> Result<(i32, i32), Ending> {
        if record == 0 {
            return Err(fault::ending(fault::BAD_ADDRESS));
        }
        let mut load = |index| self.machine.perform(Operation::Load(index), &[record]);
        Ok((load(0)?, load(1)?))
    }

    fn emit(&mut self, text: &str) -> Result<(), Ending> {
        text.chars().try_for_each(|character| self.host(HostCall::PrintChar, character as i32))
    }

    fn host(&mut self, call: HostCall, operand: i32) -> Result<(), Ending> {
        self.machine.perform(call.into(), &[operand]).map(drop)
    }
}
