//! The top-level names of a program, for verifiers to check uses against.

use crate::middle::core::{ConstantForm, Statics};
use crate::{ENTRY, Operation};
use nanopass::Symbol;
use rustc_hash::FxHashMap;

pub(crate) struct Symbols(FxHashMap<Symbol, Kind>);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Function { parameters: usize },
    Global,
    Data,
}

impl Symbols {
    /// Takes each function's name and number of parameters. Checks the statics and the entry.
    pub(crate) fn collect(
        statics: &Statics,
        functions: impl IntoIterator<Item = (Symbol, usize)>,
    ) -> Result<Symbols, String> {
        let functions =
            functions.into_iter().map(|(name, parameters)| (name, Kind::Function { parameters }));
        let globals = statics.globals.iter().map(|&name| (name, Kind::Global));
        let areas = statics.areas.iter().map(|area| (area.name, Kind::Data));
        let records = statics.records.iter().map(|record| (record.name, Kind::Data));
        let mut symbols = Symbols(FxHashMap::default());
        for (name, kind) in functions.chain(globals).chain(areas).chain(records) {
            if symbols.0.insert(name, kind).is_some() {
                return Err(format!("`{name}` is defined twice"));
            }
        }
        for field in statics.records.iter().flat_map(|record| &record.fields) {
            if let ConstantForm::AddressOf { name } = *field.form {
                symbols.check_address(name)?;
            }
        }
        statics.exports.iter().try_for_each(|&name| symbols.check_address(name))?;
        symbols.check_call(ENTRY.into(), 0)?;
        Ok(symbols)
    }

    pub(crate) fn check_address(&self, name: Symbol) -> Result<(), String> {
        match self.0.get(&name) {
            Some(Kind::Function { .. } | Kind::Data) => Ok(()),
            Some(Kind::Global) => Err(format!("`{name}` is a global, which has no address")),
            None => Err(format!("`{name}` is not defined")),
        }
    }

    pub(crate) fn check_call(&self, name: Symbol, arguments: usize) -> Result<(), String> {
        match self.0.get(&name) {
            Some(&Kind::Function { parameters }) if parameters == arguments => Ok(()),
            Some(Kind::Function { parameters }) => {
                Err(format!("`{name}` takes {parameters} arguments, but gets {arguments}"))
            }
            _ => Err(format!("there is no function `{name}`")),
        }
    }

    pub(crate) fn check_operation(
        &self,
        operation: Operation,
        operands: usize,
    ) -> Result<(), String> {
        match operation {
            _ if !operation.takes(operands) => {
                Err(format!("`{operation}` cannot take {operands} operands"))
            }
            Operation::ReadGlobal(name) | Operation::WriteGlobal(name)
                if self.0.get(&name) != Some(&Kind::Global) =>
            {
                Err(format!("there is no global `{name}`"))
            }
            _ => Ok(()),
        }
    }
}
