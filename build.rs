//! Lists the files of `stdlib/`, for `src/driver/stdlib.rs` to embed.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=stdlib");
    let mut names = Vec::new();
    add_files(Path::new("stdlib"), "", &mut names)?;
    names.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let quoted: Vec<String> = names.iter().map(|name| format!("{name:?},")).collect();
    fs::write(out.join("stdlib.rs"), format!("embedded![{}]", quoted.concat()))
}

fn add_files(folder: &Path, prefix: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() {
            add_files(&entry.path(), &format!("{prefix}{name}/"), names)?;
        } else if !name.starts_with('.') {
            names.push(format!("{prefix}{name}"));
        }
    }
    Ok(())
}
