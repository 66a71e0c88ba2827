//! The files of `stdlib/`, which are built into the binary so that it works from any folder.

macro_rules! embedded {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/stdlib/", $name)))),*]
    };
}

// `build.rs` lists the folder.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/stdlib.rs"));

/// The text of `stdlib/NAME`.
pub(crate) fn file(name: &str) -> Option<&'static str> {
    files().find(|&(each, _)| each == name).map(|(_, text)| text)
}

/// The name and the text of every file, in order of name.
pub(crate) fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.iter().copied()
}
