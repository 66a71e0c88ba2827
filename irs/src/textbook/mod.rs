//! The two IRs of `--style textbook`, between [`lambda_lifted`](crate::middle::lambda_lifted) and
//! assembly. They run on the interpreter of [`middle`](crate::middle).

pub mod framed;
pub mod imperative;

mod verify;

/// Where the last argument is, counted from `MP`. Above it are the return address and the old `MP`.
pub const LAST_ARGUMENT: i32 = -2;

/// Where the first local variable is, counted from `MP`.
pub const FIRST_LOCAL: i32 = 1;
