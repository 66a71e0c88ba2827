//! The code for each form.
//!
//! An expression pushes its value. A caller pushes the arguments and pops them again, and finds the
//! result in `RR`.

use super::Emitter;
use nanopass::{Name, Symbol};
use splc_irs::ssm::Opcode::*;
use splc_irs::ssm::Register::Rr;
use splc_irs::textbook::framed::{Expr, ExprForm, Function, Statement, StatementForm};

impl Emitter {
    pub(super) fn function(&mut self, function: &Function) {
        self.current = self.labels[&function.name];
        self.frame = function.frame.iter().map(|slot| (slot.name, slot.offset)).collect();
        let (start, locals) =
            (self.code.address(), function.frame.len() - function.parameters.len());

        self.code.routine(self.current, function.span);
        self.code.emit_with(Link, locals as i32);
        self.annotate_frame(function);
        if self.memory.has_heap {
            self.code.emit_with(Bsr, self.check_stack);
        }
        let body = self.code.address();
        self.statement(&function.body);
        self.addresses.functions.push((start..self.code.address(), body));
    }

    fn statement(&mut self, statement: &Statement) {
        let outer = self.code.enter(statement.span);
        match &*statement.form {
            StatementForm::Block { items } => self.block(items, None),
            StatementForm::Declare { name, value } | StatementForm::Assign { name, value } => {
                self.expr(value);
                self.code.emit_with(Stl, self.frame[name]).comment(name.text());
            }
            StatementForm::Do { value } => match &*value.form {
                ExprForm::Call { function, arguments } => self.call(function, arguments),
                ExprForm::Primitive { operation, operands } if !operation.has_result() => {
                    self.push_all(operands);
                    self.operation(*operation);
                }
                _ => {
                    self.expr(value);
                    self.code.emit_with(Ajs, -1);
                }
            },
            StatementForm::If { test, then, otherwise } if is_empty(otherwise) => {
                let end = self.label("endif");
                self.unless(test, end);
                self.statement(then);
                self.code.label(end);
            }
            StatementForm::If { test, then, otherwise } => {
                self.choose(test, [then, otherwise], Emitter::statement);
            }
            StatementForm::While { test, body } => {
                let (again, end) = (self.label("while"), self.label("done"));
                self.code.label(again);
                self.unless(test, end);
                self.statement(body);
                self.code.emit_with(Bra, again);
                self.code.label(end);
            }
            StatementForm::Return { value } => {
                self.expr(value);
                self.code.emit_with(Str, Rr);
                self.code.emit(Unlink);
                self.code.emit(Ret);
            }
        }
        self.code.enter(outer);
    }

    fn expr(&mut self, expr: &Expr) {
        let outer = self.code.enter(expr.span);
        match &*expr.form {
            ExprForm::Word { value } => _ = self.code.emit_with(Ldc, *value),
            ExprForm::Local { name } => {
                self.code.emit_with(Ldl, self.frame[name]).comment(name.text());
            }
            ExprForm::Address { name } => self.address(*name),
            ExprForm::Primitive { operation, operands } => {
                self.push_all(operands);
                self.operation(*operation);
                if !operation.has_result() {
                    self.code.emit_with(Ldc, 0);
                }
            }
            ExprForm::Call { function, arguments } => {
                self.call(function, arguments);
                self.code.emit_with(Ldr, Rr);
            }
            ExprForm::If { test, then, otherwise } => {
                self.choose(test, [then, otherwise], Emitter::expr);
            }
            ExprForm::After { items, value } => self.block(items, Some(value)),
            ExprForm::Checked { message, value } => {
                self.expr(value);
                self.code.emit_with(Lds, 0);
                self.fault_if_zero(message.as_str().into());
            }
        }
        self.code.enter(outer);
    }

    /// Leaves the result in `RR`.
    fn call(&mut self, function: &Expr, arguments: &[Expr]) {
        let mut pushed = arguments.len() as i32;
        if let ExprForm::Address { name } = *function.form
            && let Some(&label) = self.labels.get(&name)
        {
            self.push_all(arguments);
            self.code.emit_with(Bsr, label);
        } else {
            self.push_all([function].into_iter().chain(arguments));
            self.code.emit_with(Lds, -pushed).comment("the function");
            self.code.emit(Jsr);
            pushed += 1;
        }
        if pushed > 0 {
            self.code.emit_with(Ajs, -pushed);
        }
    }

    /// The two arms are both statements, or both expressions.
    fn choose<T>(&mut self, test: &Expr, [then, otherwise]: [&T; 2], arm: fn(&mut Emitter, &T)) {
        let (second, end) = (self.label("else"), self.label("endif"));
        self.unless(test, second);
        arm(self, then);
        let goes_on = !self.code.has_returned();
        if goes_on {
            self.code.emit_with(Bra, end);
        }
        self.code.label(second);
        arm(self, otherwise);
        if goes_on {
            self.code.label(end);
        }
    }

    fn unless(&mut self, test: &Expr, target: Symbol) {
        self.expr(test);
        self.code.emit_with(Brf, target);
    }

    fn push_all<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        let before = self.operands;
        for expr in exprs {
            self.expr(expr);
            self.operands += 1;
        }
        self.most_operands = self.most_operands.max(self.operands);
        self.operands = before;
    }

    fn block(&mut self, items: &[Statement], value: Option<&Expr>) {
        let mut declared: Vec<(Name, i32)> = Vec::new();
        for item in items {
            self.statement(item);
            if let StatementForm::Declare { name, .. } = *item.form {
                declared.push((name, self.code.address()));
            }
        }
        value.into_iter().for_each(|value| self.expr(value));
        let end = self.code.address();
        self.addresses.scopes.extend(declared.into_iter().map(|(name, start)| (name, start..end)));
    }
}

fn is_empty(statement: &Statement) -> bool {
    matches!(&*statement.form, StatementForm::Block { items } if items.is_empty())
}
