//! Which code carries out a method at a type.

use splc_irs::spl::{Constructor, Method, Ordering, Rules, Strings, Type, TypeKind};
use splc_irs::{Binary, HostCall, Operation};

/// Compares two functions. `pass-instances` writes it, since the source has no way to look into one.
pub(crate) const SAME_FUNCTION: &str = "$sameFunction";

/// A method at one type.
pub(crate) enum Instance {
    /// The method at this type variable, which the function is given by its caller.
    Given(Method, u32),
    /// One operation on the operands.
    Primitive(Operation),
    /// A function of the library, which takes these instances and then the operands.
    Library(&'static str, Vec<Instance>),
}

/// The type has a function in it, and those cannot be printed or compared.
#[derive(Debug)]
pub(crate) struct NoInstance;

impl Instance {
    pub(crate) fn of(method: Method, type_: &Type, rules: &Rules) -> Result<Instance, NoInstance> {
        let method = match method {
            Method::Print if rules.strings != Strings::Bare => Method::Show,
            // Whoever asks for it negates the answer.
            Method::NotEqual => Method::Equal,
            _ => method,
        };
        let (constructor, parts) = match type_.kind() {
            TypeKind::Variable(variable) => return Ok(Instance::Given(method, *variable)),
            TypeKind::Constructed(constructor, parts) => (*constructor, parts.as_slice()),
        };
        let library = |function, method, parts: &[Type]| {
            let parts = parts.iter().map(|part| Instance::of(method, part, rules));
            Ok(Instance::Library(function, parts.collect::<Result<_, _>>()?))
        };
        let primitive = |operation: Operation| Ok(Instance::Primitive(operation));
        let is_lexical = rules.ordering == Ordering::Lexical;

        use {Constructor::*, Method::*};
        match (method, method.comparison(), constructor) {
            (Equal, _, Function) if rules.has_pointers => library(SAME_FUNCTION, method, &[]),
            (_, _, Function) => Err(NoInstance),
            (Equal, _, List) => library("$equalLists", method, parts),
            (Equal, _, Tuple) => library("$compareTuples", method, parts),
            (_, Some(_), List) if is_lexical => {
                let item_and_length = [parts[0].clone(), Type::new(Int, Vec::new())];
                library("$orderListsLexically", method, &item_and_length)
            }
            (_, Some(_), Tuple) if is_lexical => library("$orderTuplesLexically", method, parts),
            (_, Some(_), List) => library("$orderLists", method, parts),
            (_, Some(_), Tuple) => library("$compareTuples", method, parts),
            // False comes before true, though its word is the greater.
            (_, Some(relation), Bool) => primitive(mirrored(relation).into()),
            (_, Some(relation), _) => primitive(relation.into()),
            (PrintList, _, Char) => library("$printString", Show, &[]),
            (ShowList, _, Char) => library("$showString", Show, &[]),
            (PrintList | ShowList, ..) => library("$showList", Show, std::slice::from_ref(type_)),
            (_, _, List) if rules.strings == Strings::Absent => library("$showList", Show, parts),
            (Print, _, List) => Instance::of(PrintList, &parts[0], rules),
            (_, _, List) => Instance::of(ShowList, &parts[0], rules),
            (_, _, Tuple) => library("$showTuple", Show, parts),
            (_, _, Bool) => library("$showBool", Show, &[]),
            (_, _, Void) => library("$showVoid", Show, &[]),
            (_, _, Char) => primitive(HostCall::PrintChar.into()),
            (_, _, Pointer) => library("$showPointer", Show, &[]),
            (_, _, Int | Class(_) | Invalid) => primitive(HostCall::PrintInt.into()),
        }
    }

    /// Calls `action` on each method that this instance has to be given.
    pub(crate) fn for_each_given(&self, action: &mut impl FnMut(Method, u32)) {
        match self {
            Instance::Given(method, variable) => action(*method, *variable),
            Instance::Primitive(_) => {}
            Instance::Library(_, parts) => {
                parts.iter().for_each(|part| part.for_each_given(action))
            }
        }
    }
}

fn mirrored(relation: Binary) -> Binary {
    relation.mirrored().unwrap_or(relation)
}
