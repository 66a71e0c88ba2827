//! What passes find out about a whole program before they change it.

mod call_graph;
mod escapes;
mod places;
mod records;

pub use call_graph::CallGraph;
pub use escapes::{ParameterUse, ParameterUses};
pub use places::{Places, Writes};
pub use records::KnownRecords;
