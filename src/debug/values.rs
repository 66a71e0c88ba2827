//! Shows a word as a value of its type.

use super::Debugger;
use splc_irs::spl::{Constructor, Type};

/// How many parts of a value are shown at most. Lists can be endless.
pub(super) const FULL_SIZE: usize = 200;

impl Debugger {
    /// `word` as a `type_`, with at most `size` parts. A type variable shows as the bare word.
    pub(super) fn show(&self, word: i32, type_: &Type, size: usize) -> String {
        Printer { debugger: self, room: size }.value(word, type_)
    }

    /// The fields of a value: the name, type and address of each.
    pub(super) fn fields(&self, word: i32, type_: &Type) -> Vec<(&'static str, Type, i32)> {
        let Some(info) = &self.program.info else { return Vec::new() };
        let field =
            |name, type_: &Type, index| (name, type_.clone(), info.field_address(word, index));
        match (type_.constructor(), type_.parts()) {
            _ if word == 0 => Vec::new(),
            (Some(Constructor::List), [item]) => vec![field("hd", item, 0), field("tl", type_, 1)],
            (Some(Constructor::Tuple), [first, second]) => {
                vec![field("fst", first, 0), field("snd", second, 1)]
            }
            _ => {
                let members = info.fields_of(type_).into_iter().flatten();
                members
                    .map(|(name, type_, offset)| {
                        (name.as_str(), type_, info.pointee(word).wrapping_add(offset))
                    })
                    .collect()
            }
        }
    }
}

struct Printer<'a> {
    debugger: &'a Debugger,
    room: usize,
}

impl Printer<'_> {
    fn value(&mut self, word: i32, type_: &Type) -> String {
        if !self.take_room() {
            return "...".into();
        }
        match (type_.constructor(), type_.parts()) {
            (Some(Constructor::Bool), _) => if word == 0 { "False" } else { "True" }.into(),
            (Some(Constructor::Char), _) => format!("{:?}", character(word)),
            (Some(Constructor::Void), _) => "Void".into(),
            (Some(Constructor::Function), _) => "<function>".into(),
            (Some(Constructor::Pointer | Constructor::Class(_)), _) if word == 0 => "null".into(),
            (Some(Constructor::Pointer), _) => format!("<pointer {word}>"),
            (Some(Constructor::List), [item]) => self.list(word, type_, item),
            // A global has no value until its initialiser has run.
            (Some(Constructor::Tuple), _) if word == 0 => "?".into(),
            (Some(Constructor::Tuple), _) => {
                let parts: Vec<_> =
                    self.fields(word, type_).into_iter().map(|(_, value)| value).collect();
                format!("({})", parts.join(","))
            }
            (Some(Constructor::Class(class)), _) => {
                let parts: Vec<_> = self
                    .fields(word, type_)
                    .iter()
                    .map(|(name, value)| format!("{name} = {value}"))
                    .collect();
                format!("{class} {{{}}}", parts.join(", "))
            }
            _ => word.to_string(),
        }
    }

    fn fields(&mut self, word: i32, type_: &Type) -> Vec<(&'static str, String)> {
        let fields = self.debugger.fields(word, type_);
        let field = |(name, type_, address)| {
            (
                name,
                self.debugger
                    .recording
                    .word(address)
                    .map_or("?".into(), |word| self.value(word, &type_)),
            )
        };
        fields.into_iter().map(field).collect()
    }

    fn list(&mut self, mut cell: i32, type_: &Type, item: &Type) -> String {
        let (debugger, is_text) = (self.debugger, item.constructor() == Some(Constructor::Char));
        let mut items = Vec::new();
        while let [(_, _, head), (_, _, tail)] = debugger.fields(cell, type_)[..]
            && let (Some(head), Some(tail)) =
                (debugger.recording.word(head), debugger.recording.word(tail))
            && self.room > 0
        {
            items.push(if is_text && self.take_room() {
                character(head).into()
            } else {
                self.value(head, item)
            });
            cell = tail;
        }
        let rest = (cell != 0).then(|| "...".to_owned());
        if is_text {
            return format!("{:?}{}", items.concat(), rest.unwrap_or_default());
        }
        items.extend(rest);
        format!("[{}]", items.join(","))
    }

    fn take_room(&mut self) -> bool {
        self.room.checked_sub(1).inspect(|&room| self.room = room).is_some()
    }
}

fn character(word: i32) -> char {
    char::from_u32(word.cast_unsigned()).unwrap_or(char::REPLACEMENT_CHARACTER)
}
