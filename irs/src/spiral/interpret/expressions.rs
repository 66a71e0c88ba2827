//! The meaning of expressions.

use super::{Arguments, Closure, Interpreter, Tail, Variables, read, rejected};
use crate::dynamic::Value;
use crate::spiral::EXTERN_MODULE;
use crate::spiral::any::{Expr, ExprForm};
use nanopass::Ending;

impl<'a> Interpreter<'a> {
    pub(super) fn form(&mut self, expr: &'a Expr, variables: &Variables) -> Result<Tail, Ending> {
        let value = match &*expr.form {
            ExprForm::Integer { value } => Value::Integer(*value),
            ExprForm::Boolean { value } => Value::Boolean(*value),
            ExprForm::Double { value } => Value::Double(value.0),
            ExprForm::Text { bytes } => self.heap.string(bytes.0.clone())?,
            ExprForm::Variable { name } => read(variables, *name)?,
            ExprForm::Lambda { parameters, body } => {
                self.closures.push(Closure { parameters, body, variables: variables.clone() });
                self.function(self.closures.len() - 1)?
            }
            ExprForm::Primitive { primitive, operands } => {
                let operands = self.values(operands, variables)?;
                self.heap.perform(*primitive, &operands)?
            }
            ExprForm::Call { function, arguments } => {
                let arguments = self.values(arguments, variables)?;
                return Ok(Tail::Call(self.value(function, variables)?, arguments));
            }
            ExprForm::Extern { function, arguments } => {
                let function = self.exported(EXTERN_MODULE.into(), function.text)?;
                return Ok(Tail::Call(function, self.values(arguments, variables)?));
            }
            ExprForm::If { test, then, otherwise } => {
                let chosen = if self.holds(test, variables)? { then } else { otherwise };
                return self.tail(chosen, variables);
            }
            ExprForm::When { test, body } if self.holds(test, variables)? => {
                return self.tail(body, variables);
            }
            ExprForm::When { .. } => Value::FALSE,
            ExprForm::Unless { test, body } => match self.value(test, variables)? {
                Value::FALSE => return self.tail(body, variables),
                passed => passed,
            },
            ExprForm::Cond { arms } => {
                for (test, body) in arms {
                    if self.holds(test, variables)? {
                        return self.tail(body, variables);
                    }
                }
                Value::FALSE
            }
            ExprForm::And { operands } => return self.connective(true, operands, variables),
            ExprForm::Or { operands } => return self.connective(false, operands, variables),
            ExprForm::Begin { body } => return self.begin(body, variables.clone()),
            ExprForm::Let { variables: definitions, body } => {
                let mut inner = variables.clone();
                for (name, value) in definitions {
                    inner.bind(*name, self.value(value, &inner)?);
                }
                return self.tail(body, &inner);
            }
            ExprForm::Do { variables: steps, until, result, body } => {
                let mut values = self.values(steps.iter().map(|(_, first, _)| first), variables)?;
                loop {
                    let mut turn = variables.clone();
                    steps
                        .iter()
                        .zip(values)
                        .for_each(|(&(name, ..), value)| turn.bind(name, value));
                    if self.holds(until, &turn)? {
                        return self.tail(result, &turn);
                    }
                    self.value(body, &turn)?;
                    values = self.values(steps.iter().map(|(.., next)| next), &turn)?;
                }
            }
            ExprForm::Empty | ExprForm::Invalid => return Err(rejected()),
        };
        Ok(Tail::Value(value))
    }

    /// Goes on through `operands` for as long as their truth is `neutral`.
    fn connective(
        &mut self,
        neutral: bool,
        operands: &'a [Expr],
        variables: &Variables,
    ) -> Result<Tail, Ending> {
        let Some((last, others)) = operands.split_last() else {
            return Ok(Tail::Value(Value::Boolean(neutral)));
        };
        for operand in others {
            let value = self.value(operand, variables)?;
            if (value != Value::FALSE) != neutral {
                return Ok(Tail::Value(value));
            }
        }
        self.tail(last, variables)
    }

    fn holds(&mut self, test: &'a Expr, variables: &Variables) -> Result<bool, Ending> {
        Ok(self.value(test, variables)? != Value::FALSE)
    }

    fn values(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
        variables: &Variables,
    ) -> Result<Arguments, Ending> {
        exprs.into_iter().map(|expr| self.value(expr, variables)).collect()
    }
}
