//! The sanitizer, the debugger and the versions of the machine.
