//! The passes and pipelines of splc.
