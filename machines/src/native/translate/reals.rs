//! Doubles, which the pass `unbox-reals` has taken out of their records.

use super::Translator;
use super::blocks::unsupported;
use super::memory::Region;
use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F64, I32};
use cranelift_codegen::ir::{self, InstBuilder};
use nanopass::{Diagnostic, Span};
use splc_irs::runtime::objects;
use splc_irs::ssa::{Operand, Value};
use splc_irs::{Real, fault, words};

impl Translator<'_, '_> {
    pub(super) fn real(
        &mut self,
        result: Value,
        real: Real,
        operands: &[Operand],
        span: Span,
    ) -> Result<ir::Value, Diagnostic> {
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        match real {
            _ if !real.is_basic() => {
                let what = format_args!("the operation `{real}`");
                return Err(words::needs_pass("delegate-rare-reals", what, span));
            }
            Real::Unbox => {
                self.locate(fault::BAD_ADDRESS, span);
                let ((pointer, offset), flags) =
                    (self.field(first, 1)?, self.access_unaligned(Region::Words));
                return Ok(self.builder.ins().load(F64, flags, pointer, offset));
            }
            Real::FromWord => {
                let word = self.read(first)?;
                return Ok(self.builder.ins().fcvt_from_sint(F64, word));
            }
            _ => {}
        }
        let (left, right) = (self.read_as(F64, first)?, self.read_as(F64, last)?);
        Ok(match real {
            Real::Add => self.builder.ins().fadd(left, right),
            Real::Subtract => self.builder.ins().fsub(left, right),
            Real::Multiply => self.builder.ins().fmul(left, right),
            Real::Divide => self.builder.ins().fdiv(left, right),
            Real::SquareRoot => self.builder.ins().sqrt(left),
            Real::Magnitude => self.builder.ins().fabs(left),
            Real::ToWord => self.builder.ins().fcvt_to_sint_sat(I32, left),
            Real::Equal => self.compare_doubles(result, FloatCC::Equal, left, right),
            Real::Less => self.compare_doubles(result, FloatCC::LessThan, left, right),
            Real::LessOrEqual => {
                self.compare_doubles(result, FloatCC::LessThanOrEqual, left, right)
            }
            Real::Box => {
                let size = self.word(4);
                let record = self.allocate(result, size, &[Operand::Word(objects::DOUBLE)])?;
                let (pointer, flags) = (self.pointer(record), self.access_unaligned(Region::Words));
                self.builder.ins().store(flags, left, pointer, 4);
                record
            }
            _ => return Err(unsupported(real.into())),
        })
    }

    fn compare_doubles(
        &mut self,
        result: Value,
        test: FloatCC,
        left: ir::Value,
        right: ir::Value,
    ) -> ir::Value {
        let flag = self.builder.ins().fcmp(test, left, right);
        self.flags.insert(result, flag);
        self.builder.ins().bmask(I32, flag)
    }
}
