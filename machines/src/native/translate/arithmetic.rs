//! The Simple Stack Machine's arithmetic.

use super::Translator;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, InstructionData, Opcode};
use nanopass::Diagnostic;
use splc_irs::ssa::{Operand, Value};
use splc_irs::{Binary, Unary};

impl Translator<'_, '_> {
    pub(super) fn unary(
        &mut self,
        operator: Unary,
        operand: Operand,
    ) -> Result<ir::Value, Diagnostic> {
        let operand = self.read(operand)?;
        Ok(match operator {
            Unary::Negate => self.builder.ins().ineg(operand),
            Unary::Not => self.builder.ins().bnot(operand),
        })
    }

    pub(super) fn binary(
        &mut self,
        result: Value,
        operator: Binary,
        left: Operand,
        right: Operand,
    ) -> Result<ir::Value, Diagnostic> {
        let (left, right) = match (left, operator) {
            (Operand::Word(_), Binary::Multiply) => (right, left),
            _ => (left, right),
        };
        let (constant, mask) = (right, self.flag(left));
        let (left, right) = (self.read(left)?, self.read(right)?);
        Ok(match (operator, constant) {
            (Binary::Add, _) => self.builder.ins().iadd(left, right),
            (Binary::Subtract, _) => self.builder.ins().isub(left, right),
            (Binary::Multiply, Operand::Word(factor @ (3 | 5 | 9))) => {
                let shifted = self.builder.ins().ishl_imm_u(left, i64::from(factor.ilog2()));
                self.builder.ins().iadd(left, shifted)
            }
            (Binary::Multiply, _) => self.builder.ins().imul(left, right),
            (Binary::Divide, Operand::Word(divisor @ 2..)) => self.divide_by(left, divisor),
            (Binary::Divide, _) => self.divide(left, right),
            (Binary::Remainder, Operand::Word(divisor @ 2..)) => {
                let quotient = self.divide_by(left, divisor);
                let multiple = self.builder.ins().imul(quotient, right);
                self.builder.ins().isub(left, multiple)
            }
            (Binary::Remainder, _) => self.builder.ins().srem(left, right),
            (Binary::And, _) if let Some(flag) = mask => {
                let zero = self.word(0);
                self.builder.ins().select(flag, right, zero)
            }
            (Binary::And, _) => self.builder.ins().band(left, right),
            (Binary::Or, _) => self.builder.ins().bor(left, right),
            (Binary::Xor, _) if let Some((flag, chosen)) = self.as_choice(left, right) => {
                self.builder.ins().select(flag, chosen, left)
            }
            (Binary::Xor, _) => self.builder.ins().bxor(left, right),
            (Binary::ShiftLeft, _) => self.builder.ins().ishl(left, right),
            (Binary::ShiftRight, _) => self.builder.ins().sshr(left, right),
            (Binary::Equal, _) => self.compare(result, IntCC::Equal, left, right),
            (Binary::NotEqual, _) => self.compare(result, IntCC::NotEqual, left, right),
            (Binary::Less, _) => self.compare(result, IntCC::SignedLessThan, left, right),
            (Binary::LessOrEqual, _) => {
                self.compare(result, IntCC::SignedLessThanOrEqual, left, right)
            }
            (Binary::Greater, _) => self.compare(result, IntCC::SignedGreaterThan, left, right),
            (Binary::GreaterOrEqual, _) => {
                self.compare(result, IntCC::SignedGreaterThanOrEqual, left, right)
            }
        })
    }

    fn compare(
        &mut self,
        result: Value,
        test: IntCC,
        left: ir::Value,
        right: ir::Value,
    ) -> ir::Value {
        let flag = self.builder.ins().icmp(test, left, right);
        self.flags.insert(result, flag);
        self.builder.ins().bmask(I32, flag)
    }

    /// Finds `flag` and `chosen` if `change` is `flag ? chosen ^ other : 0`, which is how the pass
    /// `flatten-choices` writes a choice.
    fn as_choice(&self, other: ir::Value, change: ir::Value) -> Option<(ir::Value, ir::Value)> {
        let graph = &self.builder.func.dfg;
        let definition = |value| graph.value_def(value).inst().map(|it| graph.insts[it]);
        let InstructionData::Ternary { opcode: Opcode::Select, args: [flag, difference, zero] } =
            definition(change)?
        else {
            return None;
        };
        match (definition(difference)?, definition(zero)?) {
            (
                InstructionData::Binary { opcode: Opcode::Bxor, args: [chosen, same] },
                InstructionData::UnaryImm { opcode: Opcode::Iconst, imm },
            ) if imm.bits() == 0 && same == other => Some((flag, chosen)),
            _ => None,
        }
    }

    /// The least word divided by -1 would trap, so a divisor of -1 negates the dividend instead.
    fn divide(&mut self, dividend: ir::Value, divisor: ir::Value) -> ir::Value {
        let one = self.word(1);
        let negates = self.builder.ins().icmp_imm_s(IntCC::Equal, divisor, -1);
        let negated = self.builder.ins().ineg(dividend);
        let dividend = self.builder.ins().select(negates, negated, dividend);
        let divisor = self.builder.ins().select(negates, one, divisor);
        self.builder.ins().sdiv(dividend, divisor)
    }

    /// Divides by a constant of at least 2, with shifts or a multiplication by its reciprocal.
    fn divide_by(&mut self, dividend: ir::Value, divisor: i32) -> ir::Value {
        let builder = &mut *self.builder;
        let bits = i64::from(divisor.cast_unsigned().next_power_of_two().ilog2());
        let sign = builder.ins().sshr_imm_u(dividend, 31);
        if divisor.count_ones() == 1 {
            // A shift rounds down, so a negative dividend is first raised by one less than the divisor.
            let bias = builder.ins().ushr_imm_u(if bits == 1 { dividend } else { sign }, 32 - bits);
            let raised = builder.ins().iadd(dividend, bias);
            return builder.ins().sshr_imm_u(raised, bits);
        }
        // The reciprocal is rounded up and has 32 bits, so the product fits in 64, and its error
        // is less than 1/divisor. Rounding that down is one too low if the dividend is negative.
        let reciprocal = (1_i64 << (31 + bits)) / i64::from(divisor) + 1;
        let wide = builder.ins().sextend(I64, dividend);
        let product = builder.ins().imul_imm_u(wide, reciprocal);
        let floor = builder.ins().sshr_imm_u(product, 31 + bits);
        let floor = builder.ins().ireduce(I32, floor);
        builder.ins().isub(floor, sign)
    }
}
