//! A nanopass framework: typed IRs declared as changes, tiny passes, and a pass manager.
