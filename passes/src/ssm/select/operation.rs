//! Trees. Each node gets the plainest code; the peephole pass finds the shorter forms.

use super::Selector;
use nanopass::Symbol;
use splc_irs::ssm::Opcode::{self, *};
use splc_irs::ssm::{Operand, Register, trap};
use splc_irs::stack::Place;
use splc_irs::stack::slots::{Expr, ExprForm};
use splc_irs::{Binary, HostCall, Operation, Unary};

impl Selector {
    /// Emits an instruction that leaves the frame `growth` words higher.
    pub(super) fn emit(&mut self, opcode: Opcode, operands: &[Operand], growth: i32) {
        self.code.emit(opcode, operands);
        self.height += growth;
    }

    /// Tells whether the code leaves a result.
    pub(super) fn expr(&mut self, expr: &Expr) -> bool {
        match &*expr.form {
            ExprForm::Take { .. } => {}
            ExprForm::Word { value } => self.emit(Ldc, &[(*value).into()], 1),
            ExprForm::Local { place: Place::Slot(slot) } => self.load(slot.cast_signed()),
            ExprForm::Local { place: Place::Mp } => self.emit(Ldr, &[Register::Mp.into()], 1),
            ExprForm::Address { name } => self.emit(Ldc, &[self.functions[name].label.into()], 1),
            ExprForm::Apply { operation, operands } => {
                self.code.span = expr.span.or(self.code.span);
                return self.apply(*operation, operands);
            }
        }
        true
    }

    fn apply(&mut self, operation: Operation, operands: &[Expr]) -> bool {
        let base = self.height - operands.iter().map(Expr::taken).sum::<u32>().cast_signed();
        let mut has_result = operation.has_result();
        match (operation, operands) {
            (Operation::Call, [arguments @ .., function])
                if let Some(name) = function.as_address() =>
            {
                let callee = self.functions[&name];
                self.operands(arguments);
                self.code.emit(Bsr, &[callee.label.into()]);
                self.code.note_frame(self.height - self.arity);
                has_result = callee.has_result;
            }
            (Operation::Require(message), [test]) if let Some(word) = test.as_word() => {
                if word == 0 {
                    self.fail(message);
                }
            }
            (Operation::Allocate, _) => {
                let cells = self.fields(operands);
                self.allocate(cells);
            }
            _ => {
                self.operands(operands);
                self.operation(operation);
            }
        }
        self.height = base + i32::from(has_result);
        has_result
    }

    fn operands(&mut self, operands: &[Expr]) {
        let span = self.code.span;
        for operand in operands {
            self.expr(operand);
            self.code.span = span;
        }
    }

    /// Pushes the fields of a chain of cells, each the second field of the one before, and counts those.
    fn fields(&mut self, fields: &[Expr]) -> i32 {
        let is_chain = fields[1].operation() == Some(Operation::Allocate);
        self.operands(if is_chain { &fields[..1] } else { fields });
        1 + if is_chain { self.fields(fields[1].operands()) } else { 0 }
    }

    fn operation(&mut self, operation: Operation) {
        match operation {
            Operation::Binary(operator) => self.code.emit(opcode_of(operator), &[]),
            Operation::Unary(Unary::Negate) => self.code.emit(Neg, &[]),
            Operation::Unary(Unary::Not) => self.code.emit(Not, &[]),
            Operation::Load(index) | Operation::Field(index) => {
                self.access(Lda, index.cast_signed())
            }
            Operation::Store(index) => self.access(Sta, index.cast_signed()),
            Operation::Peek => self.access(Lda, 0),
            Operation::Poke => self.access(Sta, 0),
            Operation::ReadGlobal(name) => self.global(name, Ldr, Lda),
            Operation::WriteGlobal(name) => self.global(name, Str, Sta),
            Operation::Require(message) => self.require(message),
            Operation::Host(call) => {
                if call.is_private() {
                    self.code.emit(Ldc, &[self.machine_address(0)]);
                }
                self.code.emit(Trap, &[trap_of(call).into()]);
            }
            Operation::Intrinsic(intrinsic) => self.intrinsic(intrinsic),
            Operation::Call => {
                self.code.emit(Jsr, &[]);
                self.code.note_frame(self.height - 1 - self.arity);
            }
            _ => unreachable!("earlier passes replace `{operation}`"),
        }
    }

    /// Loads or stores at an address of the program, which is on top of the stack.
    pub(super) fn access(&mut self, opcode: Opcode, offset: i32) {
        self.code.emit(opcode, &[self.machine_address(offset)]);
    }

    fn global(&mut self, name: Symbol, in_register: Opcode, in_memory: Opcode) {
        if let Some(&(_, register)) = self.registers.iter().find(|(global, _)| *global == name) {
            self.code.emit(in_register, &[register.into()]);
        } else {
            let address = self.layout.address(name).expect("a global has an address");
            self.code.emit(Ldc, &[address.into()]);
            self.access(in_memory, 0);
        }
    }
}

pub(crate) fn opcode_of(operator: Binary) -> Opcode {
    match operator {
        Binary::Add => Add,
        Binary::Subtract => Sub,
        Binary::Multiply => Mul,
        Binary::Divide => Div,
        Binary::Remainder => Mod,
        Binary::And => And,
        Binary::Or => Or,
        Binary::Xor => Xor,
        Binary::ShiftLeft => Lsl,
        Binary::ShiftRight => Lsr,
        Binary::Equal => Eq,
        Binary::NotEqual => Ne,
        Binary::Less => Lt,
        Binary::LessOrEqual => Le,
        Binary::Greater => Gt,
        Binary::GreaterOrEqual => Ge,
    }
}

fn trap_of(call: HostCall) -> i32 {
    match call {
        HostCall::PrintInt => trap::PRINT_INT,
        HostCall::PrintChar => trap::PRINT_CHAR,
        HostCall::ReadInt => trap::READ_INT,
        HostCall::ReadChar => trap::READ_CHAR,
        _ => call.private_trap(),
    }
}
