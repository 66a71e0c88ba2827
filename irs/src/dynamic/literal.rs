//! Terminals for the constants that plain Rust types cannot stand for.

use nanopass::{Diagnostic, Syntax, Term};

/// A double that is equal only to one with the same bits. It is written as a string: `"2.5"`.
#[derive(Clone, Copy, Debug)]
pub struct Double(pub f64);

/// The bytes of a string. They are written as text if they are UTF-8, and otherwise as a list.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bytes(pub Vec<u8>);

impl PartialEq for Double {
    fn eq(&self, other: &Double) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Double {}

impl Syntax for Double {
    fn to_term(&self) -> Term {
        format!("{:?}", self.0).to_term()
    }

    fn from_term(term: &Term) -> Result<Double, Diagnostic> {
        let value = String::from_term(term)?.parse();
        value.map(Double).map_err(|_| Diagnostic::error(term.span, "expected a double"))
    }
}

impl From<&str> for Bytes {
    fn from(text: &str) -> Bytes {
        Bytes(text.into())
    }
}

impl Syntax for Bytes {
    fn to_term(&self) -> Term {
        match str::from_utf8(&self.0) {
            Ok(text) => text.to_owned().to_term(),
            Err(_) => self.0.iter().map(|&byte| u32::from(byte)).collect::<Vec<_>>().to_term(),
        }
    }

    fn from_term(term: &Term) -> Result<Bytes, Diagnostic> {
        if let Ok(text) = String::from_term(term) {
            return Ok(Bytes(text.into_bytes()));
        }
        let bytes: Result<_, _> =
            Vec::<u32>::from_term(term)?.into_iter().map(u8::try_from).collect();
        bytes.map(Bytes).map_err(|_| Diagnostic::error(term.span, "expected bytes"))
    }
}
