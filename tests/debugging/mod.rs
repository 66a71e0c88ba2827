//! The sanitizer and the debugger, from the command line.

mod sanitizing;
