//! A debugger for assembly and source programs, with no terminal in it.
