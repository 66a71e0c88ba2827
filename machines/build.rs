//! Compiles the host of native programs into this crate, so that running one needs no C compiler.

fn main() {
    println!("cargo::rerun-if-changed=src/native/host");
    let files =
        ["run", "services", "objects", "files"].map(|name| format!("src/native/host/{name}.c"));
    cc::Build::new().files(files).opt_level(2).force_frame_pointer(true).compile("splc_host");
}
