//! What a pass changed, function by function. `--dump-changes` prints it and the explorer draws it.

mod lines;
mod outline;

pub(crate) use lines::compare;
pub(crate) use outline::{Outline, Part};

use rustc_hash::FxHashMap;
use similar::{DiffOp, DiffTag, group_diff_ops};

const CONTEXT_LINES: usize = 3;

/// One part of a program, before and after a pass. It exists on at least one side.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub name: &'a str,
    pub old: Option<&'a Part>,
    pub new: Option<&'a Part>,
}

/// The parts of `new` with their earlier selves, then those that are gone.
pub(crate) fn pairs<'a>(old: &'a Outline, new: &'a Outline) -> Vec<Pair<'a>> {
    let mut unpaired: FxHashMap<&str, _> = old.parts.iter().map(|it| (&*it.name, it)).collect();
    let pair =
        |new: &'a Part| Pair { name: &new.name, old: unpaired.remove(&*new.name), new: Some(new) };
    let mut pairs: Vec<_> = new.parts.iter().map(pair).collect();
    let gone = old.parts.iter().filter(|old| unpaired.contains_key(&*old.name));
    pairs.extend(gone.map(|old| Pair { name: &old.name, old: Some(old), new: None }));
    pairs
}

impl<'a> Pair<'a> {
    pub(crate) fn is_changed(&self) -> bool {
        !matches!((self.old, self.new), (Some(old), Some(new)) if old.lines().eq(new.lines()))
    }

    /// The lines of both sides.
    pub(crate) fn lines(&self) -> [Vec<&'a str>; 2] {
        [self.old, self.new].map(|side| side.into_iter().flat_map(Part::lines).collect())
    }
}

/// The change that `pass` made, as a unified diff. It is empty if there is none.
pub(crate) fn unified(pass: &str, old: &Outline, new: &Outline) -> String {
    let mut text = String::new();
    for pair in pairs(old, new).iter().filter(|pair| pair.is_changed()) {
        let [before, after] = pair.lines();
        for hunk in group_diff_ops(compare(&before, &after), CONTEXT_LINES) {
            text += &format!("{} {}\n", similar::udiff::UnifiedHunkHeader::new(&hunk), pair.name);
            hunk.iter().for_each(|edit| print_edit(&mut text, edit, &before, &after));
        }
    }
    if text.is_empty() {
        return text;
    }
    format!("--- before {pass} ({})\n+++ after {pass} ({})\n{text}\n", old.ir, new.ir)
}

fn print_edit(text: &mut String, edit: &DiffOp, before: &[&str], after: &[&str]) {
    let mut print = |mark: &str, lines: &[&str]| {
        lines.iter().for_each(|&line| text.extend([mark, line, "\n"]));
    };
    if edit.tag() == DiffTag::Equal {
        print(" ", &after[edit.new_range()]);
    } else {
        print("-", &before[edit.old_range()]);
        print("+", &after[edit.new_range()]);
    }
}
