//! How messages write things.

use nanopass::{Diagnostic, Span, Symbol, nearest};
use splc_irs::spl::{Complaint, Constructor, Dialect, Type, TypeKind};

/// Where the text of a type is cut off.
const MAX_LENGTH: usize = 160;

/// What a misspelt type may have been meant to be.
pub(crate) const BASIC_TYPES: [&str; 4] = ["Int", "Bool", "Char", "Void"];

/// Writes types as the source does. A variable keeps its name from one type to the next.
pub(crate) struct Notation {
    dialect: Dialect,
    names: Vec<(u32, String)>,
}

impl Notation {
    pub(crate) fn new(dialect: Dialect) -> Notation {
        Notation { dialect, names: Vec::new() }
    }

    /// Gives a variable the user's name for it, with primes if another has that already.
    pub(crate) fn name(&mut self, variable: u32, name: &str) {
        let mut name = name.to_owned();
        while self.is_taken(&name) {
            name.push('\'');
        }
        self.names.push((variable, name));
    }

    pub(crate) fn write(&mut self, type_: &Type) -> String {
        let mut text = String::new();
        self.append(type_, &mut text);
        if text.len() > MAX_LENGTH {
            text.truncate(text.floor_char_boundary(MAX_LENGTH));
            text.push_str("...");
        }
        text
    }

    fn append(&mut self, type_: &Type, text: &mut String) {
        use {Constructor::*, TypeKind::*};
        match type_.kind() {
            _ if text.len() > MAX_LENGTH => {}
            Variable(variable) => text.push_str(self.name_of(*variable)),
            Constructed(List, parts) => self.append_all(["[", "", "]"], parts, text),
            Constructed(Tuple, parts) => self.append_all(["(", ", ", ")"], parts, text),
            Constructed(Function, _) => self.append_function(type_, text),
            Constructed(Pointer, parts) => {
                self.append_operand(&parts[0], text);
                text.push('*');
            }
            Constructed(Int, _) if self.dialect == Dialect::Splb => text.push_str("int"),
            Constructed(Bool, _) if self.dialect == Dialect::Splb => text.push_str("bool"),
            Constructed(Void, _) if self.dialect == Dialect::Splb => text.push_str("unit"),
            Constructed(Invalid, _) => text.push('_'),
            Constructed(constructor, _) => text.push_str(constructor.keyword()),
        }
    }

    fn append_all(&mut self, [open, between, close]: [&str; 3], parts: &[Type], text: &mut String) {
        for (index, part) in parts.iter().enumerate() {
            text.push_str(if index == 0 { open } else { between });
            self.append(part, text);
        }
        text.push_str(close);
    }

    /// With currying, writes `a -> (b -> c)` as `a b -> c`.
    fn append_function(&mut self, mut function: &Type, text: &mut String) {
        while let [parameters @ .., result] = function.parts() {
            for parameter in parameters {
                self.append_operand(parameter, text);
                text.push(' ');
            }
            function = result;
            let is_curried = self.dialect.rules().is_curried && !parameters.is_empty();
            if !is_curried || !is_function(result) || result.parts().len() == 1 {
                break;
            }
        }
        text.push_str("-> ");
        self.append_operand(function, text);
    }

    fn append_operand(&mut self, type_: &Type, text: &mut String) {
        let brackets = if is_function(type_) { ["(", "", ")"] } else { [""; 3] };
        self.append_all(brackets, std::slice::from_ref(type_), text);
    }

    fn name_of(&mut self, variable: u32) -> &str {
        let known = self.names.iter().position(|&(each, _)| each == variable);
        let position = known.unwrap_or_else(|| {
            let mut letters = ('a'..='z').map(String::from);
            let unused = letters.find(|letter| !self.is_taken(letter));
            self.name(variable, unused.as_deref().unwrap_or("t"));
            self.names.len() - 1
        });
        &self.names[position].1
    }

    fn is_taken(&self, name: &str) -> bool {
        self.names.iter().any(|(_, each)| each == name)
    }
}

fn is_function(type_: &Type) -> bool {
    type_.constructor() == Some(Constructor::Function)
}

/// "no parameters", "1 parameter", "2 parameters".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// Adds the candidate that `misspelt` was probably meant to be, if there is one.
pub(crate) fn suggest<'a>(
    error: Diagnostic,
    misspelt: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    match nearest(misspelt, candidates) {
        Some((meant, edits))
            if edits <= misspelt.len().div_ceil(3).min(misspelt.len() - 1)
                || meant.eq_ignore_ascii_case(misspelt) =>
        {
            error.with_remark(format!("did you mean `{meant}`?"))
        }
        _ => error,
    }
}

pub(crate) fn defined_twice(name: Symbol, second: Span, first: Span) -> Complaint {
    let error = Diagnostic::error(second, format!("`{name}` is defined twice"));
    error.with_label(first, "the first definition is here").into()
}
