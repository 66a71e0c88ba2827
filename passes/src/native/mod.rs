//! From `words` to what the native back end translates.
