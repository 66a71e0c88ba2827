//! A diff of lines that sees through renumbering.
//!
//! Values and blocks are numbered afresh whenever a function is printed, so to a plain diff,
//! removing one instruction changes every line after it. Here lines are first matched with their
//! numbers left out. A match then stands only if its numbers fit one renaming of the whole function.

use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices};

/// The search for a short diff is quadratic, so only this many lines are compared at once.
const MAX_LINES: usize = 2_000;

/// Longer texts are compared in pieces of this many.
const PIECE_OF_LONG_TEXT: usize = 300;

/// The edits from `old` to `new`. Indentation and renumbering count only if nothing else differs.
pub(crate) fn compare(old: &[&str], new: &[&str]) -> Vec<DiffOp> {
    let [old_lines, new_lines]: [Vec<_>; 2] =
        [old, new].map(|lines| lines.iter().map(|line| Line::of(line)).collect());
    let [old_shapes, new_shapes]: [Vec<_>; 2] =
        [&old_lines, &new_lines].map(|lines| lines.iter().map(|line| &line.shape).collect());
    let mut kept = matches(&old_shapes, &new_shapes);

    // Definitions go first, since a use that has changed would suggest the wrong renaming.
    let mut renaming = Renaming::default();
    for &(one, other) in &kept {
        let defined = old_lines[one].definitions;
        renaming.admits(&old_lines[one].numbered[..defined], &new_lines[other].numbered);
    }
    kept.retain(|&(one, other)| {
        renaming.admits(&old_lines[one].numbered, &new_lines[other].numbered)
    });
    if kept.len() == old.len() && kept.len() == new.len() {
        kept = matches(old, new);
    }
    edits(&kept, old.len(), new.len())
}

struct Line<'a> {
    /// The text without its indentation and its numbered names.
    shape: String,
    /// Those names, such as `%3`, `%sum.4`, `b1` and `loop1.b2`.
    numbered: Vec<&'a str>,
    /// How many of them, from the first, the line defines.
    definitions: usize,
}

impl<'a> Line<'a> {
    fn of(text: &'a str) -> Line<'a> {
        let is_separator = |each: char| " ,:()[]".contains(each);
        let (mut shape, mut numbered) = (String::new(), Vec::new());
        for piece in text.trim_start().split_inclusive(is_separator) {
            let word = piece.trim_end_matches(is_separator);
            if let Some(sigil) = sigil_if_numbered(word) {
                numbered.push(word);
                shape.extend([sigil, &piece[word.len()..]]);
            } else {
                shape.push_str(piece);
            }
        }
        let definitions = match shape.as_str() {
            heading if heading.ends_with(':') => numbered.len(),
            other => usize::from(other.starts_with("% = ")).min(numbered.len()),
        };
        Line { shape, numbered, definitions }
    }
}

/// Whether `word` is a numbered value, variable or block, and which.
fn sigil_if_numbered(word: &str) -> Option<&'static str> {
    let last = word.rsplit('.').next()?;
    match last.trim_end_matches(|each: char| each.is_ascii_digit()) {
        stem if stem == last => None,
        _ if word.starts_with('%') => Some("%"),
        "v" if word == last => Some("v"),
        "b" | "loop" if word == last || word.starts_with("loop") => Some("b"),
        _ => None,
    }
}

/// A one-to-one map from old names to new.
#[derive(Default)]
struct Renaming<'a> {
    forwards: FxHashMap<&'a str, &'a str>,
    backwards: FxHashMap<&'a str, &'a str>,
}

impl<'a> Renaming<'a> {
    /// Whether it can take each of `old` to its fellow in `new`. It grows to do so.
    fn admits(&mut self, old: &[&'a str], new: &[&'a str]) -> bool {
        old.iter().zip(new).all(|(&old, &new)| {
            if !self.forwards.contains_key(old) && !self.backwards.contains_key(new) {
                self.forwards.insert(old, new);
                self.backwards.insert(new, old);
            }
            self.forwards.get(old) == Some(&new)
        })
    }
}

/// The positions of equal items in a long common subsequence.
fn matches<T: Ord + std::hash::Hash>(old: &[T], new: &[T]) -> Vec<(usize, usize)> {
    let piece = if old.len().max(new.len()) > MAX_LINES { PIECE_OF_LONG_TEXT } else { MAX_LINES };
    let mut kept = Vec::new();
    let (mut old_start, mut new_start) = (0, 0);
    loop {
        let old_end = old.len().min(old_start + piece);
        let new_end = new.len().min(new_start + piece);
        let (old_piece, new_piece) = (&old[old_start..old_end], &new[new_start..new_end]);
        let edits = capture_diff_slices(Algorithm::Patience, old_piece, new_piece);
        let equal = edits.iter().filter(|edit| edit.tag() == DiffTag::Equal);
        let found = equal.flat_map(|edit| edit.old_range().zip(edit.new_range()));
        kept.extend(found.map(|(one, other)| (old_start + one, new_start + other)));
        if (old_end, new_end) == (old.len(), new.len()) {
            return kept;
        }
        // Going on from the last match keeps the pieces in step, if that makes enough headway.
        (old_start, new_start) = match kept.last() {
            Some(&(one, other)) if one + other >= old_start + new_start + piece / 2 => {
                (one + 1, other + 1)
            }
            _ => (old_end, new_end),
        };
    }
}

fn edits(kept: &[(usize, usize)], old_length: usize, new_length: usize) -> Vec<DiffOp> {
    let mut edits = Vec::new();
    let (mut old_index, mut new_index) = (0, 0);
    let runs = kept.chunk_by(|one, other| (one.0 + 1, one.1 + 1) == *other);
    let runs = runs.map(|run| (run[0], run.len())).chain([((old_length, new_length), 0)]);
    for ((old_start, new_start), len) in runs {
        let (old_len, new_len) = (old_start - old_index, new_start - new_index);
        if old_len + new_len > 0 {
            edits.push(DiffOp::Replace { old_index, old_len, new_index, new_len });
        }
        if len > 0 {
            edits.push(DiffOp::Equal { old_index: old_start, new_index: new_start, len });
        }
        (old_index, new_index) = (old_start + len, new_start + len);
    }
    edits
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The removed and the added lines. `;` stands for a line break.
    fn changed(old: &str, new: &str) -> (String, String) {
        let [old, new] = [old, new].map(|text| text.split(';').collect::<Vec<_>>());
        let edits = compare(&old, &new);
        let edits = || edits.iter().filter(|edit| edit.tag() != DiffTag::Equal);
        let removed: Vec<_> = edits().flat_map(|edit| old[edit.old_range()].to_vec()).collect();
        let added: Vec<_> = edits().flat_map(|edit| new[edit.new_range()].to_vec()).collect();
        (removed.join(";"), added.join(";"))
    }

    #[test]
    fn renumbering_is_no_change() {
        let old = "b0(%0):;%1 = neg %0;%2 = add %0, 1;return %2";
        let new = "b0(%0):;%1 = add %0, 1;return %1";
        assert_eq!(changed(old, new), ("%1 = neg %0".into(), "".into()));
    }

    #[test]
    fn names_of_variables_and_loops_are_renumbered_too() {
        let old = "loop2(%n.4):;%5 = neg %n.4;%sum.6 = add %n.4, 1;jump loop2.b3(%sum.6)";
        let new = "loop1(%n.2):;%sum.3 = add %n.2, 1;jump loop1.b2(%sum.3)";
        assert_eq!(changed(old, new), ("%5 = neg %n.4".into(), "".into()));
    }

    #[test]
    fn using_another_value_is_a_change_even_under_the_same_number() {
        let old = "b0(%0):;%1 = neg %0;%2 = add %0, 1;return %1";
        let new = "b0(%0):;%1 = add %0, 1;return %1";
        assert_eq!(changed(old, new), ("%1 = neg %0;return %1".into(), "return %1".into()));
    }

    #[test]
    fn renumbering_shows_if_there_is_nothing_else() {
        assert_eq!(changed("x;(return v4)", "x;(return v0)").1, "(return v0)");
    }

    #[test]
    fn long_texts_stay_in_step() {
        let lines: Vec<String> = (0..5 * MAX_LINES).map(|line| format!("ldc {line}")).collect();
        assert_eq!(changed(&lines.join(";"), &lines[1..].join(";")), ("ldc 0".into(), "".into()));
    }
}
