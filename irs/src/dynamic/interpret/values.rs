//! Values, and how to build them and take them apart.

use super::evaluate::Variables;
use super::{Code, Interpreter};
use crate::dynamic::numbers::INTEGERS;
use crate::dynamic::{Kind, Kinds};
use crate::fault;
use nanopass::{Ending, Symbol};
use std::rc::Rc;

/// Nothing is ever freed, so this bounds all that a run allocates.
const MEMORY_BYTES: usize = 384 << 20;

/// A value in an [`Interpreter`]. Objects are equal only if they are the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// `false` or `true`.
    Boolean(bool),
    /// An integer, or a wide.
    Integer(i32),
    /// A double.
    Double(f64),
    /// Anything else, with a number that no other object has.
    Object(Kind, u32),
}

pub(super) enum Object {
    Fields(Vec<Value>),
    Bytes(Vec<u8>),
    /// Code, and the variables around it.
    Nested(Rc<Code>, Variables),
    /// Code that takes the closure first, and what was captured.
    Closure(Rc<Code>, Vec<Value>),
}

impl Value {
    /// The only value that fails a test. It is also the empty list.
    pub const FALSE: Value = Value::Boolean(false);

    /// Its kind.
    pub fn kind(self) -> Kind {
        match self {
            Value::Boolean(_) => Kind::Boolean,
            Value::Integer(integer) if INTEGERS.contains(&integer) => Kind::Integer,
            Value::Integer(_) => Kind::Wide,
            Value::Double(_) => Kind::Double,
            Value::Object(kind, _) => kind,
        }
    }

    pub(super) fn is_among(self, kinds: Kinds) -> bool {
        match self {
            Value::Boolean(value) => kinds.meets(Kinds::of_boolean(value)),
            _ => kinds.meets(Kinds::of(self.kind())),
        }
    }
}

impl Interpreter {
    /// A new record, tuple or array.
    pub fn record(&mut self, kind: Kind, fields: Vec<Value>) -> Result<Value, Ending> {
        self.reserve(size_of_val(&fields[..]))?;
        self.allocate(kind, Object::Fields(fields))
    }

    /// A new string.
    pub fn string(&mut self, bytes: Vec<u8>) -> Result<Value, Ending> {
        self.reserve(bytes.len())?;
        self.allocate(Kind::String, Object::Bytes(bytes))
    }

    /// The symbol that quoting `name` gives.
    pub fn symbol(&mut self, name: Symbol) -> Result<Value, Ending> {
        if let Some(&symbol) = self.symbols.get(&name) {
            return Ok(symbol);
        }
        let text = self.string(name.as_str().into())?;
        let symbol = self.record(Kind::Symbol, vec![text])?;
        self.symbols.insert(name, symbol);
        Ok(symbol)
    }

    /// The fields of a record, tuple or array. Any other value has none.
    pub fn fields(&self, value: Value) -> &[Value] {
        match self.object(value) {
            Some(Object::Fields(fields)) => fields,
            _ => &[],
        }
    }

    /// The bytes of a string. Any other value has none.
    pub fn bytes(&self, value: Value) -> &[u8] {
        match self.object(value) {
            Some(Object::Bytes(bytes)) => bytes,
            _ => &[],
        }
    }

    pub(super) fn object(&self, value: Value) -> Option<&Object> {
        let Value::Object(_, index) = value else { return None };
        self.objects.get(index as usize)
    }

    pub(super) fn object_mut(&mut self, value: Value) -> Option<&mut Object> {
        let Value::Object(_, index) = value else { return None };
        self.objects.get_mut(index as usize)
    }

    pub(super) fn allocate(&mut self, kind: Kind, object: Object) -> Result<Value, Ending> {
        self.reserve(size_of::<Object>())?;
        self.objects.push(object);
        Ok(Value::Object(kind, self.objects.len() as u32 - 1))
    }

    pub(super) fn reserve(&mut self, bytes: usize) -> Result<(), Ending> {
        self.bytes_used = self.bytes_used.saturating_add(bytes);
        if self.bytes_used > MEMORY_BYTES {
            Err(fault::ending(fault::OUT_OF_MEMORY))
        } else {
            Ok(())
        }
    }
}
