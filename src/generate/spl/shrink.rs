//! Shrinks a generated program, one fragment at a time, so that it stays well typed and still ends.

use super::fragment::{Fragment, Role, text};
use super::{Dialect, Program};
use proptest::strategy::ValueTree;

/// A generated program on its way to the smallest that fails a test.
pub struct Shrinking {
    dialect: Dialect,
    /// The smallest program that is known to fail.
    best: Fragment,
    /// The program that is being tried instead.
    candidate: Option<Fragment>,
    /// Which part of `best` is being replaced.
    position: usize,
    /// What is still to be tried in its place, the most promising last.
    replacements: Vec<Fragment>,
    /// Whether this sweep over the parts has achieved anything.
    progressed: bool,
}

impl Shrinking {
    pub(super) fn new(dialect: Dialect, best: Fragment) -> Shrinking {
        let replacements = Vec::new();
        Shrinking { dialect, best, candidate: None, position: 0, replacements, progressed: false }
    }

    /// Moves on to the next candidate, if there is one.
    fn advance(&mut self) -> bool {
        self.candidate = None;
        while self.candidate.is_none() {
            if let Some(replacement) = self.replacements.pop() {
                self.candidate = self.replaced_by(replacement);
            } else if !self.visit(self.position + 1) {
                if !std::mem::take(&mut self.progressed) {
                    return false;
                }
                self.visit(0);
            }
        }
        true
    }

    /// Turns to the part at `position`, if there is one.
    fn visit(&mut self, position: usize) -> bool {
        let Some(part) = self.best.parts().nth(position) else { return false };
        (self.position, self.replacements) = (position, replacements(part, self.dialect));
        true
    }

    /// The program with `replacement` in place, unless that leaves a name without its declaration.
    fn replaced_by(&self, replacement: Fragment) -> Option<Fragment> {
        let kept: Vec<_> = replacement.parts().filter_map(|part| part.declares.clone()).collect();
        let mut program = self.best.clone();
        let old = std::mem::replace(program.part_mut(self.position)?, replacement);
        let declared = old.parts().filter_map(|part| part.declares.as_ref());
        let dangles = declared.filter(|name| !kept.contains(name)).any(|it| program.mentions(it));
        (!dangles).then_some(program)
    }
}

impl ValueTree for Shrinking {
    type Value = Program;

    fn current(&self) -> Program {
        let text = self.candidate.as_ref().unwrap_or(&self.best).indented();
        Program { language: self.dialect.language(), text }
    }

    fn simplify(&mut self) -> bool {
        if let Some(smaller) = self.candidate.take() {
            (self.best, self.progressed) = (smaller, true);
            self.visit(self.position);
        }
        self.advance()
    }

    fn complicate(&mut self) -> bool {
        self.candidate.is_some() && self.advance()
    }
}

/// The shorter fragments that could stand in place of `part`, longest first.
fn replacements(part: &Fragment, dialect: Dialect) -> Vec<Fragment> {
    let inside = |role: Role| part.parts().filter(move |inner| inner.role == role).cloned();
    let mut all: Vec<Fragment> = match &part.role {
        Role::Fixed => return Vec::new(),
        Role::Body => vec![text("")],
        // A function's statements cannot stand where the function did.
        Role::Optional if part.declares.is_some() => vec![text("")],
        Role::Optional => inside(Role::Body).chain([text("")]).collect(),
        Role::Expression(type_) => {
            inside(part.role.clone()).chain(type_.simplest(dialect)).collect()
        }
    };
    let length = part.flat().len();
    all.retain(|replacement| replacement.flat().len() < length);
    all.sort_by_cached_key(|replacement| std::cmp::Reverse(replacement.flat().len()));
    all
}
