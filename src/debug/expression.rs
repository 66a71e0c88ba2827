//! The expressions that `print` and `watch` take.
//!
//! ```text
//! Sum     = Product (("+" | "-") Product)*
//! Product = Unary (("*" | "/" | "%") Unary)*
//! Unary   = "-" Unary | "*" Unary | Atom (("." | "->") name)*
//! Atom    = number | name | "(" Sum ")" | "[" Sum "]"
//! ```
//!
//! A name is a variable, a register, the text of an `annote` or a label. `[a]` is the word at address
//! `a`. So is `*a`, unless `a` is a pointer of &SPL.

use super::frames::Frame;
use super::program::unknown;
use super::{Debugger, Reply};
use splc_irs::spl::{Constructor, Type};
use splc_irs::ssm::Register;
use splc_machines::ssm::recording::Location;
use splc_passes::textbook::type_in_source;

/// How deeply an expression may nest.
const MOST_DEPTH: usize = 100;

pub(super) struct Value {
    pub word: i32,
    pub type_: Type,
    /// Where it is, unless it was computed.
    pub location: Option<Location>,
    /// The frame that it is a variable of.
    pub frame: Option<Frame>,
}

impl Value {
    fn number(word: i32) -> Value {
        Value { word, type_: Type::new(Constructor::Int, Vec::new()), location: None, frame: None }
    }
}

impl Debugger {
    /// The value of `text` in the selected frame.
    pub(super) fn evaluate(&self, text: &str) -> Reply<Value> {
        let mut evaluator = Evaluator { debugger: self, rest: text.trim(), depth: 0 };
        let value = evaluator.sum()?;
        if evaluator.rest.is_empty() { Ok(value) } else { Err(evaluator.expected("an operator")) }
    }

    fn load(&self, address: i32, type_: Type) -> Reply<Value> {
        let word =
            self.recording.word(address).ok_or_else(|| format!("{address} is outside memory"))?;
        Ok(Value { word, type_, location: Some(Location::Word(address)), frame: None })
    }

    fn look_up(&self, name: &str) -> Reply<Value> {
        let frame = self.selected_frame();
        let locals = frame.map(|frame| self.variables(frame).concat()).unwrap_or_default();
        let variables = || {
            locals
                .iter()
                .rev()
                .map(|&it| (it, frame))
                .chain(self.globals().iter().map(|it| (it, None)))
        };
        if let Some((variable, frame)) = variables().find(|(variable, _)| variable.name == name) {
            let address = self
                .address_of(variable, frame)
                .ok_or_else(|| format!("`{name}` has no place yet"))?;
            return Ok(Value { frame, ..self.load(address, variable.type_.clone())? });
        }
        let number = Value::number(0);
        let register = |name: &str| {
            let register = Register::from_name(name)?;
            let location = Some(Location::Register(register));
            Some(Value { location, ..Value::number(self.recording.register(register)) })
        };
        let loosely = || register(&name.trim_start_matches('$').to_uppercase());
        if self.program.info.is_some() {
            let routine = frame.and_then(|frame| self.program.routine_at(frame.pc));
            if routine.is_some_and(|routine| routine.locals.iter().any(|local| local.name == name))
            {
                return Err(format!("`{name}` has no value at this line"));
            }
            let value = if name.starts_with('$') { loosely() } else { register(name) };
            return value.ok_or_else(|| {
                unknown("variable", name, variables().map(|(it, _)| it.name.as_str()))
            });
        }
        if let Some(value) = register(name) {
            return Ok(value);
        }
        match self.recording.annotations().find(|(text, _)| *text == name) {
            Some((_, words)) => self.load(*words.start(), number.type_),
            None => self
                .program
                .address_named(name)
                .map(Value::number)
                .or_else(|error| loosely().ok_or(error)),
        }
    }

    fn follow(&self, value: Value) -> Reply<Value> {
        match (&self.program.info, value.type_.constructor(), value.type_.parts()) {
            (_, Some(Constructor::Pointer), _) if value.word == 0 => {
                Err("the pointer is null".into())
            }
            (Some(info), Some(Constructor::Pointer), [target]) => match target.constructor() {
                // An object is known by its address, so it is the same word as a pointer to it.
                Some(Constructor::Class(_)) => {
                    Ok(Value { type_: target.clone(), ..Value::number(value.word) })
                }
                _ => self.load(info.pointee(value.word), target.clone()),
            },
            _ => self.load(integer(&value)?, value.type_),
        }
    }

    fn field(&self, value: Value, name: &str) -> Reply<Value> {
        let fields = self.fields(value.word, &value.type_);
        match fields.into_iter().find(|(field, ..)| *field == name) {
            Some((_, type_, address)) => self.load(address, type_),
            None => {
                Err(format!("{} has no field `{name}`", self.show(value.word, &value.type_, 8)))
            }
        }
    }
}

fn integer(value: &Value) -> Reply<i32> {
    match value.type_.constructor() {
        None | Some(Constructor::Int) => Ok(value.word),
        _ => Err(format!("expected an Int, but this has type {}", type_in_source(&value.type_))),
    }
}

struct Evaluator<'a> {
    debugger: &'a Debugger,
    rest: &'a str,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    fn sum(&mut self) -> Reply<Value> {
        let mut value = self.product()?;
        while let Some(operator) = self.take_any(&["+", "-"]) {
            let (left, right) = (integer(&value)?, integer(&self.product()?)?);
            value = Value::number(if operator == "+" {
                left.wrapping_add(right)
            } else {
                left.wrapping_sub(right)
            });
        }
        Ok(value)
    }

    fn product(&mut self) -> Reply<Value> {
        let mut value = self.unary()?;
        while let Some(operator) = self.take_any(&["*", "/", "%"]) {
            let (left, right) = (integer(&value)?, integer(&self.unary()?)?);
            value = Value::number(match operator {
                "*" => left.wrapping_mul(right),
                _ if right == 0 => return Err("division by zero".into()),
                "/" => left.wrapping_div(right),
                _ => left.wrapping_rem(right),
            });
        }
        Ok(value)
    }

    fn unary(&mut self) -> Reply<Value> {
        if self.depth == MOST_DEPTH {
            return Err("the expression nests too deeply".into());
        }
        self.depth += 1;
        let mut value = match self.take_any(&["-", "*"]) {
            Some("-") => Value::number(integer(&self.unary()?)?.wrapping_neg()),
            Some(_) => self.debugger.follow(self.unary()?)?,
            None => self.atom()?,
        };
        while let Some(selector) = self.take_any(&[".", "->"]) {
            let record = if selector == "." { value } else { self.debugger.follow(value)? };
            value = self
                .debugger
                .field(record, self.word().ok_or_else(|| self.expected("a field"))?)?;
        }
        self.depth -= 1;
        Ok(value)
    }

    fn atom(&mut self) -> Reply<Value> {
        if let Some(opening) = self.take_any(&["(", "["]) {
            let (inner, closing) = (self.sum()?, if opening == "(" { ")" } else { "]" });
            self.take_any(&[closing]).ok_or_else(|| self.expected(&format!("`{closing}`")))?;
            return if opening == "(" { Ok(inner) } else { self.debugger.follow(inner) };
        }
        let word = self.word().ok_or_else(|| self.expected("a name or a number"))?;
        let number =
            word.strip_prefix("0x").map_or(word.parse(), |digits| u32::from_str_radix(digits, 16));
        number.map_or_else(
            |_| self.debugger.look_up(word),
            |number| Ok(Value::number(number.cast_signed())),
        )
    }

    fn word(&mut self) -> Option<&'a str> {
        let is_part =
            |character: char| character.is_alphanumeric() || matches!(character, '_' | '$' | '\'');
        let (word, rest) =
            self.rest.split_at(self.rest.find(|it| !is_part(it)).unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        (!word.is_empty()).then_some(word)
    }

    fn take_any(&mut self, symbols: &[&'static str]) -> Option<&'static str> {
        let symbol = symbols.iter().find(|&symbol| self.rest.starts_with(symbol))?;
        self.rest = self.rest[symbol.len()..].trim_start();
        Some(symbol)
    }

    fn expected(&self, what: &str) -> String {
        if self.rest.is_empty() {
            format!("expected {what}")
        } else {
            format!("expected {what} at `{}`", self.rest)
        }
    }
}
