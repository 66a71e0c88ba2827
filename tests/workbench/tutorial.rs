//! The code in the manual is that of the examples, which have tests of their own.

use super::in_repository;
use std::fs;

/// A block of code is checked if the line above it is a comment `<!-- FILE -->`.
#[test]
fn quoted_code_is_in_the_examples() {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    for page in [
        "README.md",
        "docs/tutorial.md",
        "docs/plugins.md",
        "docs/workbench.md",
        "docs/architecture.md",
    ] {
        let text = fs::read_to_string(in_repository(page)).unwrap();
        let pieces: Vec<_> = text.split("```").collect();
        assert!(pieces.len() > 1);
        for [prose, block] in pieces.as_chunks().0 {
            let (language, code) = block.split_once('\n').unwrap();
            let file = prose.strip_suffix(" -->\n").and_then(|rest| rest.rsplit_once("<!-- "));
            let Some((_, file)) = file else {
                assert_ne!(language, "rust", "{page} does not say where this is from:\n{code}");
                continue;
            };
            let example = fs::read_to_string(in_repository(file)).unwrap();
            assert!(words(&example).contains(&words(code)), "{file} lacks this of {page}:\n{code}");
        }
    }
}
