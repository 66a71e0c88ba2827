//! Native code, by way of Cranelift.
