//! The tests of the whole compiler. They form one binary, since linking many would take long.

mod back_end;
mod differential;
mod support;
mod workbench;
