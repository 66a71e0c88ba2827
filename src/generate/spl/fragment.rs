//! Source text as a tree that knows which of its parts can be left out or replaced.

use super::types::Type;
use std::rc::Rc;

/// A piece of a program: a template, and what goes in its holes.
///
/// In a template, `@` is a hole, and `$` is one that puts an operation in brackets.
#[derive(Clone)]
pub(super) struct Fragment {
    template: Rc<str>,
    is_operation: bool,
    pub holes: Vec<Fragment>,
    pub role: Role,
    /// The name that it brings into scope. Names are never reused where they could be confused.
    pub declares: Option<Rc<str>>,
}

/// What may become of a fragment when the program shrinks.
#[derive(Clone, PartialEq)]
pub(super) enum Role {
    /// Nothing. The program needs it in order to end, or to be well typed.
    Fixed,
    /// A statement or declaration. It may go, or give way to a body inside it.
    Optional,
    /// The statements of a block.
    Body,
    /// It may give way to another expression of this type.
    Expression(Type),
}

/// A fragment that needs no brackets.
pub(super) fn fill(template: &str, holes: impl Into<Vec<Fragment>>) -> Fragment {
    let (template, holes) = (template.into(), holes.into());
    Fragment { template, is_operation: false, holes, role: Role::Fixed, declares: None }
}

/// A fragment without holes.
pub(super) fn text(text: &str) -> Fragment {
    fill(text, [])
}

/// An expression that needs brackets when it is an operand.
pub(super) fn operation(template: &str, holes: impl Into<Vec<Fragment>>) -> Fragment {
    Fragment { is_operation: true, ..fill(template, holes) }
}

/// Something that can be left out. The template should end in a newline.
pub(super) fn optional(template: &str, holes: impl Into<Vec<Fragment>>) -> Fragment {
    fill(template, holes).with(Role::Optional)
}

pub(super) fn joined(items: Vec<Fragment>, separator: &str) -> Fragment {
    fill(&vec!["@"; items.len()].join(separator), items)
}

impl Fragment {
    pub(super) fn with(self, role: Role) -> Fragment {
        Fragment { role, ..self }
    }

    pub(super) fn typed(self, type_: &Type) -> Fragment {
        self.with(Role::Expression(type_.clone()))
    }

    pub(super) fn declaring(self, name: &str) -> Fragment {
        Fragment { declares: Some(name.into()), ..self }
    }

    /// This fragment and all inside it. Each comes before its holes, and those go right to left,
    /// so that the uses of a name come before its declaration.
    pub(super) fn parts(&self) -> impl Iterator<Item = &Fragment> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|part| pending.extend(&part.holes)))
    }

    /// The fragment at this position among the [parts](Self::parts).
    pub(super) fn part_mut(&mut self, position: usize) -> Option<&mut Fragment> {
        let mut pending = vec![self];
        for _ in 0..position {
            let skipped = pending.pop()?;
            pending.extend(&mut skipped.holes);
        }
        pending.pop()
    }

    pub(super) fn has_template(&self, template: &str) -> bool {
        *self.template == *template
    }

    pub(super) fn mentions(&self, name: &str) -> bool {
        let is_name = |word| word == name;
        let ends_word = |character: char| !character.is_alphanumeric();
        self.parts().any(|part| part.template.split(ends_word).any(is_name))
    }

    /// The text, without indentation.
    pub(super) fn flat(&self) -> String {
        let mut flat = String::new();
        self.write(&mut flat);
        flat
    }

    /// The text, indented by its braces.
    pub(super) fn indented(&self) -> String {
        let (mut indented, mut depth) = (String::new(), 0);
        for line in self.flat().lines() {
            depth -= usize::from(line.starts_with('}'));
            indented.extend([&"    ".repeat(depth), line, "\n"]);
            depth += usize::from(line.ends_with('{'));
        }
        indented
    }

    fn write(&self, output: &mut String) {
        let mut holes = self.holes.iter();
        for character in self.template.chars() {
            match matches!(character, '@' | '$').then(|| holes.next()).flatten() {
                None => output.push(character),
                Some(hole) if character == '$' && hole.is_operation => {
                    output.push('(');
                    hole.write(output);
                    output.push(')');
                }
                Some(hole) => hole.write(output),
            }
        }
    }
}
