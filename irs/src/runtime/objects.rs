//! How values are laid out in words. The run-time in `stdlib/dynamic/` and the native host rely on
//! this too.
//!
//! An integer is twice its value. Anything else is the address of an object, which is odd because
//! objects take an even number of words. An object starts with a header:
//!
//! ```text
//! | 0 | size: 14 bits | arity: 12 bits | kind: 4 bits | 0 |
//! ```
//!
//! A *block* has the size 0 there. Its second word is its length, as an integer, and its content
//! follows. The blocks are strings, with four bytes to a word from the low end, and arrays' elements.

use super::Kind;
use crate::ORIGIN;

/// The first area of a program whose heap holds such objects. Zero is the header of a boolean.
pub const BOOLEANS: &str = "$booleans";
/// The value `false`.
pub const FALSE: i32 = ORIGIN + 1;
/// The value `true`.
pub const TRUE: i32 = ORIGIN + 3;

/// The most words that a header can count, itself included.
pub const MAX_SIZE: usize = (1 << 14) - 1;
/// The most parameters that a function object can have.
pub const MAX_ARITY: usize = (1 << 12) - 1;
/// Where the size starts in a header. The bits below say what the object is.
pub const SIZE_SHIFT: i32 = 17;
/// The bits of a header that hold the kind.
pub const KIND_MASK: i32 = 0b11110;

/// The field of a function that holds its code.
pub const CODE: u32 = 1;

/// The header of an array's elements. It has the one kind that no object needs.
pub const ELEMENTS: i32 = header(Kind::Integer, 0);
/// The header of a string.
pub const STRING: i32 = header(Kind::String, 0);
/// The header of a double, which is followed by the low and the high half of its bits.
pub const DOUBLE: i32 = header(Kind::Double, 3);

/// The header of an object of `size` words.
pub const fn header(kind: Kind, size: usize) -> i32 {
    (size as i32) << SIZE_SHIFT | (kind as i32) << 1
}

/// The header of a function, which is followed by its code and its captures.
pub const fn function_header(arity: usize, size: usize) -> i32 {
    header(Kind::Function, size) | (arity as i32) << 5
}

/// Whether `header` is that of a function of `arity` parameters.
pub fn has_arity(header: i32, arity: usize) -> bool {
    header & ((1 << SIZE_SHIFT) - 1) == function_header(arity, 0)
}

/// The header that all objects of `kind` have, unless they differ.
pub fn fixed_header(kind: Kind) -> Option<i32> {
    Some(match kind {
        Kind::Boolean | Kind::String => header(kind, 0),
        Kind::Wide => header(kind, 2),
        Kind::Double => DOUBLE,
        // Its length, and its elements, of which there may be more.
        Kind::Array => header(kind, 3),
        _ => header(kind, 1 + kind.fields()? as usize),
    })
}

/// The words of a double.
pub fn double(value: f64) -> [i32; 3] {
    [DOUBLE, value.to_bits() as i32, (value.to_bits() >> 32) as i32]
}

/// The double with these halves.
pub(crate) fn double_of(low: i32, high: i32) -> f64 {
    f64::from_bits(u64::from(high.cast_unsigned()) << 32 | u64::from(low.cast_unsigned()))
}

/// The content of a string.
pub fn packed(bytes: &[u8]) -> impl Iterator<Item = i32> {
    bytes.chunks(4).map(|chunk| chunk.iter().rfold(0, |word, &byte| word << 8 | i32::from(byte)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_run_time_spells_these_out() {
        assert_eq!([ELEMENTS, header(Kind::Wide, 0), STRING, DOUBLE], [2, 4, 8, 393_222]);
        assert_eq!(FALSE, 20_250_625);
    }
}
