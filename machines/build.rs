//! Compiles the host of native programs into this crate, so that running one needs no C compiler.

fn main() {
    println!("cargo::rerun-if-changed=src/native/host");
    #[cfg(feature = "native")]
    cc::Build::new()
        .files(["run", "services", "objects", "files"].map(|it| format!("src/native/host/{it}.c")))
        .opt_level(2)
        .force_frame_pointer(true)
        .compile("splc_host");
}
