//! The host calls that deal in objects, for the interpreters and the Simple Stack Machine.
//! `objects.c` in the native back end is its twin.

use super::system::{System, Terminal};
use super::{numbers, objects};
use crate::{HostCall, Real, fault, truth};
use std::hash::Hasher;

/// The words of a running program. Both methods give nothing for a bad address.
pub trait Memory {
    /// The word at `address`.
    fn read(&self, address: i32) -> Option<i32>;
    /// Changes the word at `address`.
    fn write(&mut self, address: i32, word: i32) -> Option<()>;
}

/// What those calls share.
pub struct Host {
    system: System,
    /// What [`HostCall::TakeText`] will store.
    text: Vec<u8>,
}

impl Host {
    /// A host that lets the program reach `system`.
    pub fn new(system: System) -> Host {
        Host { system, text: Vec::new() }
    }

    /// Gives the result, which is zero if there is none, or else the message of a fault.
    pub fn call(
        &mut self,
        call: HostCall,
        operands: &[i32],
        memory: &mut dyn Memory,
        terminal: &mut dyn Terminal,
    ) -> Result<i32, String> {
        let result = match (call, operands) {
            (HostCall::Fail, &[message]) if let Some(message) = string(memory, message) => {
                return Err(String::from_utf8_lossy(&message).into_owned());
            }
            (HostCall::Extern, _) => return Err(fault::NOT_LINKED.to_owned()),
            (HostCall::Compute, &[position, left, right, result]) => {
                let real = usize::try_from(position).ok().and_then(|it| Real::ALL.get(it));
                real.and_then(|&real| compute(real, [left, right], result, memory))
            }
            _ => self.serve(call, operands, memory, terminal),
        };
        result.ok_or_else(|| fault::BAD_ADDRESS.to_owned())
    }

    fn serve(
        &mut self,
        call: HostCall,
        operands: &[i32],
        memory: &mut dyn Memory,
        terminal: &mut dyn Terminal,
    ) -> Option<i32> {
        let system = &mut self.system;
        let text = match (call, operands) {
            (HostCall::Open, &[path, mode]) => {
                return Some(system.open(&string(memory, path)?, mode));
            }
            (HostCall::Close, &[handle]) => return Some(truth(system.close(handle, terminal))),
            (HostCall::Flush, &[handle]) => return Some(truth(system.flush(handle, terminal))),
            (HostCall::Write, &[handle, text]) => {
                return Some(truth(system.write(handle, &string(memory, text)?, terminal)));
            }
            (HostCall::ReadByte, &[handle]) => return Some(system.read_byte(handle, terminal)),
            (HostCall::SipHash, &[first, second, text, count]) => {
                let key = [first, second].map(|half| (half % 2 == 0).then_some(half >> 1));
                return Some(sip_hash(
                    key,
                    string(memory, text)?.get(..usize::try_from(count >> 1).ok()?)?,
                ));
            }
            (HostCall::TakeText, &[string]) => {
                let mut words = objects::packed(&self.text).zip(2..);
                return words
                    .try_for_each(|(word, index)| memory.write(string.wrapping_add(index), word))
                    .map(|()| 0);
            }
            (HostCall::Argument, &[index]) => system.argument(index).map(Vec::from),
            (HostCall::Variable, &[name]) => system.variable(&string(memory, name)?),
            (HostCall::IntegerText, [word]) => Some(word.to_string().into()),
            (HostCall::DoubleText, &[record]) => {
                Some(numbers::text(double(memory, record)?).into())
            }
            _ => return Some(0),
        };
        let length = text.as_ref().map_or(-1, |text| text.len() as i32);
        self.text = text.unwrap_or_default();
        Some(length)
    }
}

/// Does `real`. If that gives a double, it is stored in the record `result`.
pub(crate) fn compute(
    real: Real,
    operands: [i32; 2],
    result: i32,
    memory: &mut dyn Memory,
) -> Option<i32> {
    let [left, right] = operands.map(|operand| match real {
        Real::FromWord => Some(operand.into()),
        Real::Parse => Some(numbers::parse(&string(memory, operand)?)),
        _ => double(memory, operand),
    });
    let value = real.apply(left?, right?);
    if !real.gives_double() {
        return Some(value as i32);
    }
    let mut words = objects::double(value).into_iter().zip(0..);
    words.try_for_each(|(word, index)| memory.write(result.wrapping_add(index), word))?;
    Some(result)
}

/// See [`Builtin::SipHash`](crate::dynamic::Builtin::SipHash).
#[expect(deprecated, reason = "no other hasher of `std` promises to be SipHash-2-4")]
pub(crate) fn sip_hash(key: [Option<i32>; 2], bytes: &[u8]) -> i32 {
    let [first, second] =
        key.map(|half| half.map_or(0xdead_beef_dead_beef, |it| i64::from(it).cast_unsigned()));
    let mut hasher = std::hash::SipHasher::new_with_keys(first, second);
    hasher.write(bytes);
    (hasher.finish() % (1 << 28)) as i32
}

fn double(memory: &dyn Memory, record: i32) -> Option<f64> {
    let [low, high] = [1, 2].map(|index| memory.read(record.wrapping_add(index)));
    Some(objects::double_of(low?, high?))
}

fn string(memory: &dyn Memory, block: i32) -> Option<Vec<u8>> {
    let length = usize::try_from(memory.read(block.wrapping_add(1))? >> 1).ok()?;
    let mut bytes = Vec::new();
    for index in 0..length.div_ceil(4) as i32 {
        bytes.extend(memory.read(block.wrapping_add(2 + index))?.to_le_bytes());
    }
    bytes.truncate(length);
    Some(bytes)
}
