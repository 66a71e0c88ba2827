//! `splc explore`, in a real browser.

use super::{fails, plugins, succeeds};
use crate::support::Folder;
use std::process::Command;

const PROGRAM: &str = r#"
// /* script */ "data"</script>
divide(a, b) { return a / b; }
main() {
    var n = 3;
    while (n > 0 && n < 9) {
        print("</script><img src=x><!--");
        print(divide(6, n));
        n = n - 1;
    }
}
"#;

#[test]
fn the_page_works_in_a_browser() {
    let folder = Folder::with(&[("<b>&amp;.spl", PROGRAM)]);
    succeeds(folder.splc("explore <b>&amp;.spl"));
    probe(&folder, "<b>&amp;.html");
}

#[test]
fn the_page_shows_the_passes_up_to_one_that_fails() {
    let folder = plugins::folder();
    let run = folder.splc_with(&["explore", "a.spl", "--plugin", "python3 mock.py exit"], "");
    fails(run, 4, "crashed");
    probe(&folder, "a.html");
}

#[test]
fn the_page_is_self_contained_and_stores_text_once() {
    let page = succeeds(Folder::with(&[("a.spl", PROGRAM)]).splc("explore a.spl -o -"));
    assert_eq!(page.matches("</script").count(), 2);
    assert!(page.contains("default-src 'none'") && !page.contains("\nimport "));
    assert_eq!(page.matches("user function divide {").count(), 1);
}

/// Opens the page `name` with `explorer_probe.js` added to it.
fn probe(folder: &Folder, name: &str) {
    let script = include_str!("explorer_probe.js");
    folder.write(
        "probed.html",
        format!("{}<script type=module>{script}</script>", folder.read(name)),
    );
    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    // The probe changes the address faster than the browser would otherwise allow.
    browser.arg("--disable-ipc-flooding-protection");
    browser.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    #[cfg(unix)]
    if rustix::process::geteuid().is_root() {
        // Chromium does not start as root otherwise.
        browser.arg("--no-sandbox");
    }
    let output = match browser.arg("--dump-dom").arg(folder.path("probed.html")).output() {
        Ok(output) => output,
        Err(error) if std::env::var("CI").is_ok_and(|value| value == "true") => {
            panic!("CI needs chromium: {error}")
        }
        Err(error) => {
            // Unlike `eprintln!`, this is not captured by the test harness.
            let message = format!("skipping a browser test, as chromium does not start: {error}\n");
            return std::io::Write::write_all(&mut std::io::stderr(), message.as_bytes()).unwrap();
        }
    };
    let (page, log) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(page.contains(">report: all is well.<"), "{page:.600}\n{log:.600}");
}
