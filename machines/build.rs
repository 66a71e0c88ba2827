//! Compiles the host of native programs into this crate, so that running one needs no C compiler.

fn main() {
    println!("cargo::rerun-if-changed=src/native/host");
    #[cfg(feature = "native")]
    if std::env::var_os("CARGO_CFG_UNIX").is_some() {
        let names = ["run", "space", "calls", "services", "objects", "files", "extern", "sip_hash"];
        cc::Build::new()
            .files(names.map(|name| format!("src/native/host/{name}.c")))
            .opt_level(2)
            .force_frame_pointer(true)
            .compile("splc_host");
    }
}
