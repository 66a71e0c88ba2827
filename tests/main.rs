//! The tests of the whole compiler. They form one binary, since linking many would take long.

// A check spends much of its time allocating.
#[path = "../src/allocator.rs"]
mod allocator;
mod back_end;
mod cases;
mod command_line;
mod course;
mod cps;
mod debugging;
mod differential;
mod dynamic;
mod fuzz;
mod harness;
mod lang0;
mod native;
mod spiral;
mod spl;
mod support;
mod workbench;
