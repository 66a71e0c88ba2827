//! The files of `stdlib/`, which are built into the binary so that it works from any folder.

macro_rules! embedded {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../stdlib/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = embedded![
    "andspl/allocator.spl",
    "andspl/builtins.spl",
    "collector.spl",
    "spl/builtins.spl",
    "spl/methods.spl",
    "splb/builtins.splb",
    "std.spl",
    "stdbuddyallocator.spl",
    "stdmath.spl",
    "stdsmartpointers.spl",
];

/// The text of `stdlib/NAME`.
pub fn file(name: &str) -> Option<&'static str> {
    FILES.iter().find(|&&(each, _)| each == name).map(|&(_, text)| text)
}
