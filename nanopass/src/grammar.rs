use crate::Term;
use std::fmt;

/// An IR's grammar, as data.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Grammar {
    /// The nonterminals of an IR that [`language!`](crate::language) declared, root first.
    Tree(&'static [Nonterminal]),
    /// The productions of an IR that is written by hand, one a line.
    Text(&'static str),
}

/// One type of node. A `struct` has a single form, with its own name.
#[derive(Clone, Copy, Debug)]
pub struct Nonterminal {
    /// The name of the Rust type.
    pub name: &'static str,
    /// Whether it was declared as a `struct`.
    pub is_struct: bool,
    /// The nonterminals whose forms it has too.
    pub includes: &'static [&'static str],
    /// The alternatives, those that it includes among them.
    pub forms: &'static [Form],
    /// The terminals that its fields mention.
    pub terminals: &'static [Terminal],
    /// For a root, whether a term reads as a program in which each name is in scope.
    pub is_well_scoped: Option<fn(&Term) -> bool>,
}

/// A type of leaf.
#[derive(Debug)]
pub struct Terminal {
    /// The name of the Rust type.
    pub name: &'static str,
    /// See [`Syntax::examples`](crate::Syntax::examples).
    pub examples: fn() -> Vec<Term>,
}

/// One alternative of a [`Nonterminal`].
#[derive(Debug)]
pub struct Form {
    /// The name in IR text.
    pub name: &'static str,
    /// The name in Rust, by which the forms of two languages are matched.
    pub variant: &'static str,
    /// Whether IR text leaves out the name. With a single field, it leaves out the brackets too.
    pub bare: bool,
    /// Whether it belongs to an included nonterminal.
    pub is_included: bool,
    /// For a bare form that starts with a terminal, whether a term is such a terminal.
    pub starts_with: Option<fn(&Term) -> bool>,
    /// The fields, in order.
    pub fields: &'static [Field],
}

/// One field of a [`Form`].
#[derive(Debug)]
pub struct Field {
    /// The name in Rust.
    pub name: &'static str,
    /// The type: `[T]` is a list, `T?` an option, and `T...` a list written without its brackets.
    pub shape: &'static str,
    /// Whether IR text has its name in front of it.
    pub is_labelled: bool,
    /// What it has to do with variables, unless there can be none in it.
    pub scoping: Option<&'static Scoping>,
}

/// The binder attributes that concern one [`Field`].
#[derive(Debug)]
pub struct Scoping {
    /// What the names in the field are.
    pub role: Role,
    /// Names in different namespaces never meet. Variables have the empty one.
    pub namespace: &'static str,
    /// Whether each item of the list sees the names of the items before it.
    pub binds_later: bool,
    /// Whether the field that holds this node decides where the names are seen.
    pub binds_outside: bool,
    /// The positions of the fields whose names this one sees.
    pub sees: &'static [usize],
    /// For a list of tuples, positions in the tuple, each with a field that only it sees.
    pub parts_see: &'static [(usize, usize)],
    /// If set, the only outer names that it sees are those used in the fields at these positions.
    pub sees_only: Option<&'static [usize]>,
}

/// What the names in a field are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has none of its own, but may hold nodes that have.
    Holds,
    /// They are bound here.
    Binds,
    /// They are read.
    Uses,
    /// They are written.
    Assigns,
}

impl Scoping {
    /// That of a field without attributes.
    pub const PLAIN: Scoping = Scoping {
        role: Role::Holds,
        namespace: "",
        binds_later: false,
        binds_outside: false,
        sees: &[],
        parts_see: &[],
        sees_only: None,
    };
}

impl Form {
    /// Whether the text is only that of its one field.
    pub fn is_transparent(&self) -> bool {
        self.bare && self.fields.len() == 1
    }
}

impl Field {
    /// Whether it is a list that is written without its brackets.
    pub fn is_spliced(&self) -> bool {
        self.shape.ends_with("...")
    }
}

impl Grammar {
    /// A line for each form, such as `Expr = (if test:Expr then:Expr)`.
    pub fn productions(&self) -> Vec<String> {
        match self {
            Grammar::Text(text) => text.lines().map(str::to_owned).collect(),
            Grammar::Tree(nonterminals) => nonterminals.iter().flat_map(productions).collect(),
        }
    }

    /// The productions that `earlier` has and this lacks, after `- `, then the new ones, after `+ `.
    pub fn changes_from(&self, earlier: &Grammar) -> Vec<String> {
        let (old, new) = (earlier.productions(), self.productions());
        let removed = old.iter().filter(|line| !new.contains(line)).map(|line| format!("- {line}"));
        let added = new.iter().filter(|line| !old.contains(line)).map(|line| format!("+ {line}"));
        removed.chain(added).collect()
    }
}

fn productions(nonterminal: &Nonterminal) -> impl Iterator<Item = String> {
    let included = nonterminal.includes.iter().map(ToString::to_string);
    let own = nonterminal.forms.iter().filter(|form| !form.is_included).map(Form::to_string);
    included.chain(own).map(|right| format!("{} = {right}", nonterminal.name))
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.productions().join("\n"))
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = (!self.bare).then(|| self.name.to_owned());
        let fields = self.fields.iter().map(|field| format!("{}:{}", field.name, field.shape));
        let text = name.into_iter().chain(fields).collect::<Vec<_>>().join(" ");
        if self.is_transparent() { f.write_str(&text) } else { write!(f, "({text})") }
    }
}
