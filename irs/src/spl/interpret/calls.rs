//! Functions as values, and calls with any number of arguments.

use super::{Expr, ExprForm, Frame, Function, Interpreter};
use crate::spl::Type;
use nanopass::{Ending, Symbol};

/// A function, and what it has been given so far.
#[derive(Clone)]
pub(super) struct Closure<'a> {
    function: &'a Function,
    types: Vec<Type>,
    arguments: Vec<i32>,
}

impl<'a> Interpreter<'a, '_, '_> {
    /// Evaluates an expression whose value is a function.
    pub(super) fn closure(
        &mut self,
        expr: &'a Expr,
        frame: &mut Frame,
    ) -> Result<Closure<'a>, Ending> {
        match &*expr.form {
            ExprForm::Reference { name, types } => {
                let types = types.iter().map(|type_| frame.actual(type_)).collect();
                Ok(Closure { types, ..self.named(*name)? })
            }
            ExprForm::Instantiate { function, instances: arguments }
            | ExprForm::Bind { function, arguments } => Ok(Closure {
                arguments: self.evaluate_all(arguments, frame)?,
                ..self.named(*function)?
            }),
            _ => {
                let value = self.evaluate(expr, frame)?;
                self.kept(value)
            }
        }
    }

    /// The word that stands for `closure`.
    pub(super) fn keep(&mut self, closure: Closure<'a>) -> i32 {
        let mut word = self.closures.len() as i32 + 1;
        let is_overloaded = closure.function.scheme.as_ref().is_some_and(|it| !it.needs.is_empty());
        if closure.arguments.is_empty() && !is_overloaded {
            word = *self.plain_closures.entry(closure.function.name).or_insert(word);
        }
        if word as usize > self.closures.len() {
            self.closures.push(closure);
        }
        word
    }

    /// A number for the function behind `word`, if that is a closure. It stands for the code.
    pub(super) fn code_of(&self, word: i32) -> Option<i32> {
        let function = self.closures.get(word.wrapping_sub(1) as usize)?.function;
        self.closures
            .iter()
            .position(|it| it.function.name == function.name)
            .map(|at| at as i32 + 1)
    }

    /// Calls a function with all of its arguments.
    pub(super) fn invoke(&mut self, name: Symbol, arguments: Vec<i32>) -> Result<i32, Ending> {
        self.enter(Closure { arguments, ..self.named(name)? }, None)
    }

    /// Evaluates a call of the source. If it gives an object, `result` says where to build that.
    pub(super) fn call_expr(
        &mut self,
        function: &'a Expr,
        arguments: &'a [Expr],
        result: Option<i32>,
        frame: &mut Frame,
    ) -> Result<i32, Ending> {
        let early =
            (!self.rules.right_to_left).then(|| self.closure(function, frame)).transpose()?;
        self.with_arguments(arguments, frame, |this, arguments, frame| {
            let closure = early.map_or_else(|| this.closure(function, frame), Ok)?;
            this.call(closure, &arguments, result)
        })
    }

    /// Too few arguments give another closure. Any that are left over go to the result.
    pub(super) fn call(
        &mut self,
        mut closure: Closure<'a>,
        mut arguments: &[i32],
        object: Option<i32>,
    ) -> Result<i32, Ending> {
        loop {
            let wanted = closure.function.parameters.len().saturating_sub(closure.arguments.len());
            let Some((taken, surplus)) = arguments.split_at_checked(wanted) else {
                closure.arguments.extend(arguments);
                return Ok(self.keep(closure));
            };
            closure.arguments.extend(taken);
            let result = self.enter(closure, object)?;
            if surplus.is_empty() {
                return Ok(result);
            }
            (closure, arguments) = (self.kept(result)?, surplus);
        }
    }

    fn enter(&mut self, closure: Closure<'a>, result: Option<i32>) -> Result<i32, Ending> {
        let Closure { function, types, arguments } = closure;
        let mut frame =
            Frame { type_variables: function.type_variables(), types, result, ..Frame::default() };
        self.in_scope(&mut frame, |this, frame| {
            for (&parameter, argument) in function.parameters.iter().zip(arguments) {
                this.reserve(parameter, frame)?;
                this.write(parameter, argument, frame)?;
            }
            Ok(this.execute(&function.body, frame)?.unwrap_or(0))
        })
    }

    fn named(&self, name: Symbol) -> Result<Closure<'a>, Ending> {
        let undefined = || Ending::Stuck(format!("there is no function `{name}`"));
        let function = *self.functions.get(&name).ok_or_else(undefined)?;
        Ok(Closure { function, types: Vec::new(), arguments: Vec::new() })
    }

    fn kept(&self, value: i32) -> Result<Closure<'a>, Ending> {
        let closure = self.closures.get(value.wrapping_sub(1) as usize).cloned();
        closure.ok_or_else(|| Ending::Stuck("what is called is not a function".to_owned()))
    }
}

impl Function {
    pub(in crate::spl) fn type_variables(&self) -> &[u32] {
        self.scheme.as_ref().map_or(&[], |scheme| &scheme.variables)
    }
}
