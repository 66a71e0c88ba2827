//! The objects that exist from the start.

use super::words::Word;
use crate::shared::FreshSymbols;
use nanopass::Symbol;
use rustc_hash::FxHashMap;
use splc_irs::dynamic::{Bytes, Kind, layout};
use splc_irs::middle::core::{Constant, Expr, Record};

/// What a static object stands for. Equal ones share a record.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Static {
    Wide(i32),
    /// The bits of a double.
    Double(u64),
    String(Bytes),
    Symbol(Symbol),
    Function {
        code: Symbol,
        arity: usize,
    },
}

#[derive(Default)]
pub(super) struct Objects {
    pub records: Vec<Record>,
    names: FxHashMap<Static, Symbol>,
}

impl Objects {
    pub(super) fn address(&mut self, object: Static, symbols: &mut FreshSymbols) -> Word {
        Word(Expr::address(self.name(object, symbols)))
    }

    fn name(&mut self, object: Static, symbols: &mut FreshSymbols) -> Symbol {
        if let Some(&name) = self.names.get(&object) {
            return name;
        }
        let (name, numbers, address) = match &object {
            Static::Wide(value) => ("$wide", vec![layout::header(Kind::Wide, 2), *value], None),
            Static::Double(bits) => ("$double", layout::double(f64::from_bits(*bits)).into(), None),
            Static::String(Bytes(bytes)) => {
                let start = [layout::STRING, 2 * bytes.len() as i32];
                ("$string", start.into_iter().chain(layout::packed(bytes)).collect(), None)
            }
            Static::Symbol(name) => {
                let text = self.name(Static::String(name.as_str().into()), symbols);
                ("$symbol", vec![layout::header(Kind::Symbol, 2)], Some(text))
            }
            Static::Function { code, arity } => {
                ("$function", vec![layout::function_header(*arity, 2)], Some(*code))
            }
        };
        let fields =
            numbers.into_iter().map(Constant::number).chain(address.map(Constant::address_of));
        let name = symbols.fresh(name);
        self.records.push(Record::new(name, fields.collect()));
        *self.names.entry(object).or_insert(name)
    }
}
