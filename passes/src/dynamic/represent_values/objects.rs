//! The primitives on records, arrays and strings, and those that reach the host.

use super::checks::{Steps, Value};
use super::routines::Routine;
use super::words::Word;
use super::{Lowered, Lowerer, numbers};
use splc_irs::Operation::{Allocate, Bits, Element, SetElement};
use splc_irs::dynamic::Builtin::{self, *};
use splc_irs::dynamic::{Kind, Kinds, Primitive, layout};
use splc_irs::{HostCall, Operation, truth};

/// The field of an array or a block that holds its length.
const LENGTH: u32 = 1;
/// The field of an array that holds its block.
const BLOCK: u32 = 2;

impl Lowerer<'_> {
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        operands: &[Value],
        steps: &mut Steps,
    ) -> Lowered {
        if let (Primitive::Builtin(builtin), [left, right]) = (primitive, operands)
            && let Some(lowered) = self.generic(builtin, [left, right], steps)
        {
            return lowered;
        }
        let check = |(position, operand)| steps.check(operand, primitive.expects(position));
        let operands: Vec<Value> = operands.iter().enumerate().map(check).collect();
        let words: Vec<Word> = operands.iter().map(|operand| operand.word.clone()).collect();
        match primitive {
            Primitive::Is(kind) => Lowered::Test(operands[0].is(Kinds::of(kind))),
            Primitive::Make(kind) => {
                self.limit(words.len(), layout::MAX_SIZE - 1, "fields", steps.span());
                let header = Word::from(layout::header(kind, 1 + words.len()));
                Lowered::Value(Word::apply(Allocate, [header].into_iter().chain(words)))
            }
            Primitive::Get(kind, index) if kind.is_mutable() => {
                Lowered::Value(words[0].load(1 + index))
            }
            Primitive::Get(_, index) => Lowered::Value(words[0].field(1 + index)),
            Primitive::Set(_, index) => Lowered::Effect(words[0].store(1 + index, &words[1])),
            Primitive::Builtin(NumberText) => Lowered::Value(self.number_text(&operands[0])),
            Primitive::Builtin(builtin) => numbers::compute(builtin, &operands, steps)
                .unwrap_or_else(|| self.on_tuples_and_arrays(builtin, &words, steps)),
        }
    }

    fn on_tuples_and_arrays(
        &mut self,
        builtin: Builtin,
        operands: &[Word],
        steps: &mut Steps,
    ) -> Lowered {
        Lowered::Value(match (builtin, operands) {
            (True | False, _) => return Lowered::Test(truth(builtin == True).into()),
            (Identical, [one, other]) => return Lowered::Test(one.equals(other)),
            (TupleLength, [tuple]) => tuple_length(tuple),
            (TupleGet, [tuple, index]) => {
                steps.check_index(index, tuple_length(tuple));
                match index.constant().filter(|index| (0..layout::MAX_SIZE as i32).contains(index))
                {
                    Some(index) => tuple.field(1 + index.cast_unsigned() / 2),
                    None => Word::apply(Element, [tuple.clone(), (index >> 1) - 1]),
                }
            }
            (NewArray, [length]) => {
                steps.check_order(0, length);
                let block = self.routine(Routine::NewElements).call([length.clone()]);
                Word::apply(
                    Allocate,
                    [layout::header(Kind::Array, 3).into(), length.clone(), block],
                )
            }
            (ArrayLength, [array]) => array.load(LENGTH),
            (ArrayGet, [array, index]) => {
                steps.check_index(index, array.load(LENGTH));
                Word::apply(Element, [array.load(BLOCK), index >> 1])
            }
            (ArraySet, [array, index, value]) => {
                steps.check_index(index, array.load(LENGTH));
                return Lowered::Effect(set_element(array, index, value.clone()));
            }
            (ArrayPush, [array, value]) => {
                let length = steps.bind(array.load(LENGTH));
                let larger = self.routine(Routine::Enlarge).call([array.load(BLOCK)]);
                let is_full = array.load(BLOCK).field(LENGTH).equals(&length);
                steps.push(is_full.choose(array.store(BLOCK, larger), 0));
                steps.push(array.store(LENGTH, &length + 2));
                return Lowered::Effect(set_element(array, &length, value.clone()));
            }
            (ArrayPop, [array]) => {
                let index = steps.bind(array.load(LENGTH) - 2);
                steps.check_order(0, &index);
                let last = steps.bind(Word::apply(Element, [array.load(BLOCK), &index >> 1]));
                steps.push(set_element(array, &index, 0.into()));
                steps.push(array.store(LENGTH, index));
                last
            }
            _ => return self.on_strings(builtin, operands, steps),
        })
    }

    fn on_strings(&mut self, builtin: Builtin, operands: &[Word], steps: &mut Steps) -> Lowered {
        // An index is twice its value, and a shift uses only five bits of its count.
        let word_at = |string: &Word, index: &Word| Word::apply(Bits, [string.clone(), index >> 3]);
        let routine = match (builtin, operands) {
            (StringLength, [string]) => return Lowered::Value(string.field(LENGTH)),
            (StringGet, [string, index]) => {
                steps.check_index(index, string.field(LENGTH));
                return Lowered::Value(((word_at(string, index) >> (index << 2)) & 255) << 1);
            }
            (StringSet, [string, index, byte]) => {
                steps.check_index(index, string.field(LENGTH));
                let old = steps.bind(word_at(string, index));
                let change = (((&old >> (index << 2)) ^ (byte >> 1)) & 255) << (index << 2);
                return Lowered::Effect(Word::apply(
                    SetElement,
                    [old ^ change, string.clone(), index >> 3],
                ));
            }
            (NewString, [length]) => {
                steps.check_order(0, length);
                Routine::NewString
            }
            (StringCopy, [target, at, source, count]) => {
                steps.check_order(0, at | count);
                steps.check_order(count, source.field(LENGTH));
                steps.check_order(count, target.field(LENGTH) - at);
                return Lowered::Effect(self.routine(Routine::Copy).call(operands.to_vec()));
            }
            (StringAppend, _) => Routine::Append,
            (StringCompare, _) => Routine::Compare,
            (SipHash, [_, _, string, count]) => {
                steps.check_order(0, count);
                steps.check_order(count, string.field(LENGTH));
                return Lowered::Value(Word::apply(HostCall::SipHash, operands.to_vec()) << 1);
            }
            _ => return self.on_host(builtin, operands, steps),
        };
        Lowered::Value(self.routine(routine).call(operands.to_vec()))
    }

    fn on_host(&mut self, builtin: Builtin, operands: &[Word], steps: &mut Steps) -> Lowered {
        let (first, last) = (&operands[0], &operands[operands.len() - 1]);
        match builtin {
            Open => Lowered::Value(Word::apply(HostCall::Open, [first.clone(), last >> 1]) << 1),
            Close => Lowered::Test(Word::apply(HostCall::Close, [first >> 1])),
            Flush => Lowered::Test(Word::apply(HostCall::Flush, [first >> 1])),
            Write => Lowered::Test(Word::apply(HostCall::Write, [first >> 1, last.clone()])),
            ReadByte => Lowered::Value(Word::apply(HostCall::ReadByte, [first >> 1]) << 1),
            Argument => Lowered::Value(self.text_of(Word::apply(HostCall::Argument, [first >> 1]))),
            Variable => {
                Lowered::Value(self.text_of(Word::apply(HostCall::Variable, [first.clone()])))
            }
            Fail => {
                steps.push(Word::apply(HostCall::Fail, [first.clone()]));
                // This tells the optimiser that nothing follows.
                Lowered::Effect(Word::apply(
                    Operation::Require("the host went on".into()),
                    [0.into()],
                ))
            }
            _ => unreachable!("`{builtin}` has been dealt with"),
        }
    }

    fn number_text(&mut self, number: &Value) -> Word {
        let of_double = Word::apply(HostCall::DoubleText, [number.word.clone()]);
        let of_word =
            Word::apply(HostCall::IntegerText, [numbers::to_word(&number.among(Kinds::WORD))]);
        self.text_of(number.is(Kinds::DOUBLE).choose(of_double, of_word))
    }

    /// The string that a host call has got ready, given its length.
    fn text_of(&mut self, length: Word) -> Word {
        self.routine(Routine::TakeText).call([length << 1])
    }
}

fn tuple_length(tuple: &Word) -> Word {
    (tuple.field(0) >> (layout::SIZE_SHIFT - 1)) - 2
}

fn set_element(array: &Word, index: &Word, value: Word) -> Word {
    Word::apply(SetElement, [value, array.load(BLOCK), index >> 1])
}
