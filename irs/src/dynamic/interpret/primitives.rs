//! The meaning of every primitive.

use super::values::Object;
use super::{Interpreter, Value};
use crate::dynamic::fault::{OUT_OF_RANGE, expected};
use crate::dynamic::{Builtin, Kind, Primitive, numbers};
use crate::runtime::host::sip_hash;
use crate::{Binary, FALSE, fault};
use Builtin::*;
use Value::{Boolean, Double, Integer};
use nanopass::Ending;

impl Interpreter {
    pub(crate) fn perform(
        &mut self,
        primitive: Primitive,
        operands: &[Value],
    ) -> Result<Value, Ending> {
        if !primitive.takes(operands.len()) {
            return Err(Ending::Stuck(format!("`{primitive}` has the wrong number of operands")));
        }
        for (position, operand) in operands.iter().enumerate() {
            if !operand.is_among(primitive.expects(position)) {
                return Err(Ending::Fault(expected(primitive.expects(position))));
            }
        }
        match primitive {
            Primitive::Is(kind) => Ok(Boolean(operands[0].kind() == kind)),
            Primitive::Make(kind) => self.record(kind, operands.to_vec()),
            Primitive::Get(_, index) => Ok(self.fields(operands[0])[index as usize]),
            Primitive::Set(_, index) => {
                self.fields_mut(operands[0])[index as usize] = operands[1];
                Ok(Value::FALSE)
            }
            Primitive::Builtin(builtin) => self.builtin(builtin, operands),
        }
    }

    fn builtin(&mut self, builtin: Builtin, operands: &[Value]) -> Result<Value, Ending> {
        Ok(match (builtin, operands) {
            (True | False, _) => Boolean(builtin == True),
            (Identical, &[one, other]) => Boolean(one == other),
            (Fail, &[message]) => {
                return Err(fault::ending(&String::from_utf8_lossy(self.bytes(message))));
            }
            (TupleLength | ArrayLength, &[row]) => Integer(self.fields(row).len() as i32),
            (TupleGet | ArrayGet, &[row, Integer(index)]) => {
                *self.fields(row).get(count(index)?).ok_or_else(out_of_range)?
            }
            (NewArray, &[Integer(length)]) => {
                self.reserve(count(length)? * size_of::<Value>())?;
                self.allocate(Kind::Array, Object::Fields(vec![Integer(0); count(length)?]))?
            }
            (ArraySet, &[array, Integer(index), value]) => {
                *self.fields_mut(array).get_mut(count(index)?).ok_or_else(out_of_range)? = value;
                Value::FALSE
            }
            (ArrayPush, &[array, value]) => {
                self.reserve(size_of::<Value>())?;
                self.fields_mut(array).push(value);
                Value::FALSE
            }
            (ArrayPop, &[array]) => self.fields_mut(array).pop().ok_or_else(out_of_range)?,
            _ => return self.on_strings(builtin, operands),
        })
    }

    fn on_strings(&mut self, builtin: Builtin, operands: &[Value]) -> Result<Value, Ending> {
        Ok(match (builtin, operands) {
            (NewString, &[Integer(length)]) => self.string(vec![0; count(length)?])?,
            (StringLength, &[string]) => Integer(self.bytes(string).len() as i32),
            (StringGet, &[string, Integer(index)]) => {
                Integer((*self.bytes(string).get(count(index)?).ok_or_else(out_of_range)?).into())
            }
            (StringSet, &[string, Integer(index), Integer(byte)]) => {
                self.overwrite(string, index, &[byte as u8])?
            }
            (StringCopy, &[target, Integer(at), source, Integer(length)]) => {
                let bytes = self.bytes(source).get(..count(length)?).ok_or_else(out_of_range)?;
                self.overwrite(target, at, &Vec::from(bytes))?
            }
            (StringAppend, &[one, other]) => {
                self.string([self.bytes(one), self.bytes(other)].concat())?
            }
            (StringCompare, &[one, other]) => {
                let (one, other) = (self.bytes(one), self.bytes(other));
                let differences = one.iter().zip(other).map(|(&a, &b)| i32::from(a) - i32::from(b));
                let first = differences.into_iter().find(|&difference| difference != 0);
                Integer(first.unwrap_or(256 * one.len().cmp(&other.len()) as i32))
            }
            (NumberText, &[Integer(integer)]) => self.string(integer.to_string().into())?,
            (NumberText, &[Double(double)]) => self.string(numbers::text(double).into())?,
            (ParseNumber, &[text]) => normalised(numbers::parse(self.bytes(text))),
            (SipHash, &[low, high, string, Integer(length)]) => {
                let bytes = self.bytes(string).get(..count(length)?).ok_or_else(out_of_range)?;
                let key = [low, high]
                    .map(|half| if let Integer(half) = half { Some(half) } else { None });
                Integer(sip_hash(key, bytes))
            }
            _ => return self.on_system(builtin, operands),
        })
    }

    fn on_system(&mut self, builtin: Builtin, operands: &[Value]) -> Result<Value, Ending> {
        let text: Vec<u8> = operands.iter().flat_map(|&it| self.bytes(it)).copied().collect();
        let (system, terminal) = (&mut self.system, &mut self.transcript);
        let found = match (builtin, operands) {
            (Open, &[_, Integer(mode)]) => return Ok(Integer(system.open(&text, mode))),
            (Close, &[Integer(handle)]) => return Ok(Boolean(system.close(handle, terminal))),
            (Flush, &[Integer(handle)]) => return Ok(Boolean(system.flush(handle, terminal))),
            (Write, &[Integer(handle), _]) => {
                let written = system.write(handle, &text, terminal);
                return self.reserve(text.len()).map(|()| Boolean(written));
            }
            (ReadByte, &[Integer(handle)]) => {
                return Ok(Integer(system.read_byte(handle, terminal)));
            }
            (Argument, &[Integer(index)]) => system.argument(index).map(Vec::from),
            (Variable, _) => system.variable(&text),
            (_, &[Integer(left), Integer(right)]) => return on_integers(builtin, left, right),
            _ => {
                return Ok(on_doubles(
                    builtin,
                    double(operands[0]),
                    double(operands[operands.len() - 1]),
                ));
            }
        };
        found.map_or(Ok(Value::FALSE), |bytes| self.string(bytes))
    }

    fn fields_mut(&mut self, value: Value) -> &mut Vec<Value> {
        match self.object_mut(value) {
            Some(Object::Fields(fields)) => fields,
            _ => unreachable!("the kind has been checked"),
        }
    }

    fn overwrite(&mut self, string: Value, at: i32, bytes: &[u8]) -> Result<Value, Ending> {
        if let Some(Object::Bytes(target)) = self.object_mut(string) {
            let target = target.get_mut(count(at)?..count(at)? + bytes.len());
            target.ok_or_else(out_of_range)?.copy_from_slice(bytes);
        }
        Ok(Value::FALSE)
    }
}

fn on_integers(builtin: Builtin, left: i32, right: i32) -> Result<Value, Ending> {
    let apply = |operator: Binary| {
        operator.apply(left, right).ok_or_else(|| fault::ending(fault::DIVISION_BY_ZERO))
    };
    let narrow = |operator| Ok(Integer(apply(operator)? << 1 >> 1));
    let wide = |operator| Ok(Integer(apply(operator)?));
    let test = |operator| Ok(Boolean(apply(operator)? != FALSE));
    match builtin {
        Add => narrow(Binary::Add),
        Subtract => narrow(Binary::Subtract),
        Multiply => narrow(Binary::Multiply),
        Quotient | Modulo => {
            let rounds_up = apply(Binary::Remainder)? != 0 && (left < 0) != (right < 0);
            let quotient = left / right - i32::from(rounds_up);
            Ok(Integer(if builtin == Modulo {
                left - quotient * right
            } else {
                quotient << 1 >> 1
            }))
        }
        BitXor => narrow(Binary::Xor),
        ShiftLeft => narrow(Binary::ShiftLeft),
        WideAdd => wide(Binary::Add),
        WideSubtract => wide(Binary::Subtract),
        WideMultiply => wide(Binary::Multiply),
        WideDivide => wide(Binary::Divide),
        WideAnd | BitAnd => wide(Binary::And),
        WideOr | BitOr => wide(Binary::Or),
        WideShiftLeft => wide(Binary::ShiftLeft),
        WideShiftRight | ShiftRight => wide(Binary::ShiftRight),
        WideEqual => test(Binary::Equal),
        WideLess => test(Binary::Less),
        WideLessOrEqual => test(Binary::LessOrEqual),
        WideGreater => test(Binary::Greater),
        WideGreaterOrEqual => test(Binary::GreaterOrEqual),
        _ => Ok(on_doubles(builtin, left.into(), right.into())),
    }
}

/// A primitive of one operand ignores `right`.
fn on_doubles(builtin: Builtin, left: f64, right: f64) -> Value {
    match builtin {
        Equal => Boolean(left == right),
        Less => Boolean(left < right),
        LessOrEqual => Boolean(left <= right),
        Greater => Boolean(left > right),
        GreaterOrEqual => Boolean(left >= right),
        IsWhole => Boolean(numbers::whole(left).is_some()),
        ToInteger => Integer((left as i32) << 1 >> 1),
        ToDouble => Double(left),
        DoubleAdd => Double(left + right),
        DoubleSubtract => Double(left - right),
        DoubleMultiply => Double(left * right),
        DoubleDivide => Double(left / right),
        DoubleSquareRoot => Double(left.sqrt()),
        DoubleMagnitude => Double(left.abs()),
        _ => normalised(match builtin {
            Add => left + right,
            Subtract => left - right,
            Multiply => left * right,
            Divide => left / right,
            SquareRoot => left.sqrt(),
            Floor => left.floor(),
            Ceiling => left.ceil(),
            Exp => left.exp(),
            Log => left.ln(),
            Sin => left.sin(),
            Cos => left.cos(),
            Tan => left.tan(),
            Asin => left.asin(),
            Acos => left.acos(),
            Atan => left.atan(),
            Atan2 => left.atan2(right),
            Power => left.powf(right),
            _ => unreachable!("`{builtin}` is not about doubles"),
        }),
    }
}

fn double(number: Value) -> f64 {
    match number {
        Integer(integer) => integer.into(),
        Double(double) => double,
        _ => unreachable!("the kind has been checked"),
    }
}

fn normalised(double: f64) -> Value {
    numbers::whole(double).map_or(Double(double), Integer)
}

fn count(integer: i32) -> Result<usize, Ending> {
    usize::try_from(integer).map_err(|_| out_of_range())
}

fn out_of_range() -> Ending {
    Ending::Fault(OUT_OF_RANGE.to_owned())
}
