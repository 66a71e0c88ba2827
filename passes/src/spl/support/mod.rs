//! What several passes of the SPL family use.

pub(super) mod annotations;
pub(super) mod foreign_words;
pub(super) mod groups;
pub(super) mod instance;
pub(super) mod notation;
pub(super) mod partial_calls;
pub(super) mod pieces;
pub(super) mod uses;
