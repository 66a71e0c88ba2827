//! A command line for any pipeline of the `nanopass` framework.
