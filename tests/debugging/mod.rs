//! The sanitizer and the debugger, from the command line.

mod manual;
mod recording;
mod sanitizing;
mod sessions;
