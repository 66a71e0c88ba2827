//! From `words` to `words` that suit a real processor. That has registers for doubles, and there a
//! division or a badly predicted branch costs as much as twenty other instructions.

mod delegate_rare_reals;
mod flatten_choices;
mod reduce_remainders;
mod unbox_reals;

pub use delegate_rare_reals::DELEGATE_RARE_REALS;
pub use flatten_choices::FLATTEN_CHOICES;
pub use reduce_remainders::REDUCE_REMAINDERS;
pub use unbox_reals::UNBOX_REALS;
