//! The meaning of statements and modules.

use super::{Closure, Interpreter, Tail, Variables, read, rejected};
use crate::dynamic::Value;
use crate::spiral::any::{Function, ImportSet, ImportSetForm, Program, Statement, StatementForm};
use nanopass::{AnyName, Ending, Symbol};
use rustc_hash::FxHashMap;

impl<'a> Interpreter<'a> {
    pub(super) fn program(&mut self, program: &'a Program) -> Result<(), Ending> {
        // Once names are bound, a module uses another's directly, so all of them stay in scope.
        let mut variables = Variables::default();
        for module in &program.modules {
            self.top_level(&module.body, &mut variables)?;
            self.modules.insert(module.name, self.exports.drain(..).collect());
        }
        self.top_level(&program.body, &mut variables)
    }

    fn top_level(
        &mut self,
        body: &'a [Statement],
        variables: &mut Variables,
    ) -> Result<(), Ending> {
        runs(body).try_for_each(|run| {
            variables.settle();
            self.execute(run, variables)
        })
    }

    pub(super) fn begin(
        &mut self,
        body: &'a [Statement],
        mut variables: Variables,
    ) -> Result<Tail, Ending> {
        let (others, result) = match body {
            [others @ .., last] if let StatementForm::Evaluate { value } = &*last.form => {
                (others, Some(value))
            }
            _ => (body, None),
        };
        runs(others).try_for_each(|run| self.execute(run, &mut variables))?;
        result.map_or(Ok(Tail::Value(Value::FALSE)), |result| self.tail(result, &variables))
    }

    /// Executes one of the [`runs`] of a list.
    fn execute(&mut self, run: &'a [Statement], variables: &mut Variables) -> Result<(), Ending> {
        match &*run[0].form {
            StatementForm::Evaluate { value } => _ = self.value(value, variables)?,
            StatementForm::Var { name, value } => {
                variables.bind(*name, self.value(value, variables)?)
            }
            StatementForm::Fun { .. } => {
                self.group(run.iter().filter_map(function_of), variables)?
            }
            StatementForm::Group { functions } => self.group(functions.iter(), variables)?,
            StatementForm::Export { names } => {
                for name in names {
                    self.exports.push((name.text, read(variables, AnyName::Written(name.text))?));
                }
            }
            StatementForm::Import { sets } => {
                for set in sets {
                    for (name, value) in self.offered(set)? {
                        variables.bind(AnyName::Written(name), value);
                    }
                }
            }
            StatementForm::Use { aliases } => {
                for &(alias, module, name) in aliases {
                    variables.bind(AnyName::Written(alias), self.exported(module, name)?);
                }
            }
            StatementForm::UseAnything => return Err(rejected()),
        }
        Ok(())
    }

    fn group(
        &mut self,
        functions: impl Iterator<Item = &'a Function> + Clone,
        variables: &mut Variables,
    ) -> Result<(), Ending> {
        for (function, index) in functions.clone().zip(self.closures.len()..) {
            variables.bind(function.name, self.function(index)?);
        }
        self.closures.extend(functions.map(|Function { parameters, body, .. }| Closure {
            parameters,
            body,
            variables: variables.clone(),
        }));
        Ok(())
    }

    fn offered(&self, set: &ImportSet) -> Result<FxHashMap<Symbol, Value>, Ending> {
        match &*set.form {
            ImportSetForm::All { module } => self.modules.get(module).cloned().ok_or_else(rejected),
            ImportSetForm::Only { set, names } => {
                let all = self.offered(set)?;
                let chosen = names.iter().map(|name| Some((name.text, *all.get(&name.text)?)));
                chosen.collect::<Option<_>>().ok_or_else(rejected)
            }
            ImportSetForm::Except { set, names } => {
                let mut rest = self.offered(set)?;
                names.iter().for_each(|name| _ = rest.remove(&name.text));
                Ok(rest)
            }
            ImportSetForm::Prefix { set, prefix } => {
                let all = self.offered(set)?.into_iter();
                Ok(all.map(|(name, value)| (format!("{prefix}{name}").into(), value)).collect())
            }
            ImportSetForm::Unreadable => Err(rejected()),
        }
    }

    pub(super) fn exported(&self, module: Symbol, name: Symbol) -> Result<Value, Ending> {
        self.modules
            .get(&module)
            .and_then(|exports| exports.get(&name))
            .copied()
            .ok_or_else(rejected)
    }
}

/// Each unbroken run of `fun`s, and each other statement alone.
fn runs(body: &[Statement]) -> impl Iterator<Item = &[Statement]> {
    body.chunk_by(|one, next| function_of(one).and(function_of(next)).is_some())
}

fn function_of(statement: &Statement) -> Option<&Function> {
    match &*statement.form {
        StatementForm::Fun { function } => Some(function),
        _ => None,
    }
}
