//! Types, as inference leaves them in the tree.

use nanopass::{Diagnostic, Symbol, Syntax, Term, TermKind};
use std::rc::Rc;

/// A type. Copies share their parts, so a large type costs its memory once.
#[derive(Clone, Debug)]
pub struct Type(Rc<Node>);

#[derive(Debug)]
struct Node {
    kind: TypeKind,
    size: u32,
    has_variables: bool,
}

/// The outermost layer of a [`Type`].
#[derive(Debug)]
pub enum TypeKind {
    /// Written `t7`.
    Variable(u32),
    /// Written `Int` or `(list t7)`.
    Constructed(Constructor, Vec<Type>),
}

/// What builds a type from other types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constructor {
    /// 32 bits, which wrap.
    Int,
    /// True is -1, and false is 0.
    Bool,
    /// A code point.
    Char,
    /// Its one value is 0.
    Void,
    /// Takes the type of the items. The empty list is 0.
    List,
    /// Takes the types of both halves.
    Tuple,
    /// Takes the types of the parameters, and then of the result.
    Function,
    /// Takes the type of what is pointed to.
    Pointer,
    /// An object of the class with this name, which starts with a capital.
    Class(Symbol),
    /// The type of something erroneous. It fits everywhere, so that one error causes no more.
    Invalid,
}

impl Type {
    /// The variable with this number.
    pub fn variable(number: u32) -> Type {
        Type(Rc::new(Node { kind: TypeKind::Variable(number), size: 1, has_variables: true }))
    }

    /// A constructor, applied to as many types as it takes.
    pub fn new(constructor: Constructor, parts: Vec<Type>) -> Type {
        let size = parts.iter().map(Type::size).fold(1, u32::saturating_add);
        let has_variables = parts.iter().any(|part| part.0.has_variables);
        Type(Rc::new(Node { kind: TypeKind::Constructed(constructor, parts), size, has_variables }))
    }

    /// Its outermost layer.
    pub fn kind(&self) -> &TypeKind {
        &self.0.kind
    }

    /// Its constructor, unless it is a variable.
    pub fn constructor(&self) -> Option<Constructor> {
        match *self.kind() {
            TypeKind::Variable(_) => None,
            TypeKind::Constructed(constructor, _) => Some(constructor),
        }
    }

    /// The types that its constructor is applied to.
    pub fn parts(&self) -> &[Type] {
        match self.kind() {
            TypeKind::Variable(_) => &[],
            TypeKind::Constructed(_, parts) => parts,
        }
    }

    /// How many constructors and variables it has when written out, up to `u32::MAX`.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// This type, with each of `variables` replaced by the type at its position in `types`.
    pub fn substitute(&self, variables: &[u32], types: &[Type]) -> Type {
        match self.kind() {
            TypeKind::Variable(number) => {
                let replacement = variables.iter().zip(types).find(|(each, _)| *each == number);
                replacement.map_or(self, |(_, type_)| type_).clone()
            }
            TypeKind::Constructed(constructor, parts) if self.0.has_variables => {
                let parts = parts.iter().map(|part| part.substitute(variables, types));
                Type::new(*constructor, parts.collect())
            }
            TypeKind::Constructed(..) => self.clone(),
        }
    }
}

impl Constructor {
    const KEYWORDS: [(Constructor, &'static str); 9] = [
        (Constructor::Int, "Int"),
        (Constructor::Bool, "Bool"),
        (Constructor::Char, "Char"),
        (Constructor::Void, "Void"),
        (Constructor::List, "list"),
        (Constructor::Tuple, "tuple"),
        (Constructor::Function, "->"),
        (Constructor::Pointer, "pointer"),
        (Constructor::Invalid, "?"),
    ];

    /// How it is written in the text of an IR.
    pub fn keyword(self) -> &'static str {
        if let Constructor::Class(name) = self {
            return name.as_str();
        }
        let row = Constructor::KEYWORDS.iter().find(|(each, _)| *each == self);
        row.map_or("", |(_, keyword)| keyword)
    }

    fn from_keyword(keyword: Symbol) -> Option<Constructor> {
        let row = Constructor::KEYWORDS.iter().find(|(_, each)| keyword == *each);
        let class =
            keyword.as_str().starts_with(char::is_uppercase).then_some(Constructor::Class(keyword));
        row.map(|&(found, _)| found).or(class)
    }

    /// Whether it can be applied to this many types.
    pub fn takes(self, parts: usize) -> bool {
        match self {
            Constructor::List | Constructor::Pointer => parts == 1,
            Constructor::Tuple => parts == 2,
            Constructor::Function => parts >= 1,
            _ => parts == 0,
        }
    }
}

impl Syntax for Constructor {
    fn to_term(&self) -> Term {
        Symbol::new(self.keyword()).to_term()
    }

    fn from_term(term: &Term) -> Result<Constructor, Diagnostic> {
        Constructor::from_keyword(Symbol::from_term(term)?)
            .ok_or_else(|| Diagnostic::error(term.span, "expected a type constructor"))
    }
}

impl Syntax for Type {
    fn to_term(&self) -> Term {
        match self.kind() {
            TypeKind::Variable(number) => Symbol::from(format!("t{number}")).to_term(),
            TypeKind::Constructed(constructor, parts) if parts.is_empty() => constructor.to_term(),
            TypeKind::Constructed(constructor, parts) => {
                let parts = parts.iter().map(Type::to_term).collect();
                TermKind::Form(constructor.keyword().into(), parts).into()
            }
        }
    }

    fn from_term(term: &Term) -> Result<Type, Diagnostic> {
        let not_a_type = || Diagnostic::error(term.span, "expected a type");
        let (TermKind::Symbol(head) | TermKind::Form(head, _)) = term.kind else {
            return Err(not_a_type());
        };
        let parts: Vec<Type> =
            term.children().iter().map(Type::from_term).collect::<Result<_, _>>()?;
        let number = head.as_str().strip_prefix('t').and_then(|digits| digits.parse().ok());
        match (number, Constructor::from_keyword(head)) {
            (Some(number), _) if parts.is_empty() => Ok(Type::variable(number)),
            (_, Some(found)) if found.takes(parts.len()) => Ok(Type::new(found, parts)),
            _ => Err(not_a_type()),
        }
    }
}
