//! The tests of the whole compiler. They form one binary, since linking many would take long.

mod differential;
mod support;
mod workbench;
