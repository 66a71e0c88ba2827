//! The analyses and data structures of the SSM back end.

pub(super) mod bounds;
pub(super) mod colouring;
pub(super) mod frame;
pub(super) mod liveness;
pub(super) mod places;
pub(super) mod union_find;
pub(super) mod weights;
