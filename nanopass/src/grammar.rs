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
#[derive(Debug)]
pub struct Nonterminal {
    /// The name of the Rust type.
    pub name: &'static str,
    /// The alternatives.
    pub forms: &'static [Form],
}

/// One alternative of a [`Nonterminal`].
#[derive(Debug)]
pub struct Form {
    /// The name in IR text.
    pub name: &'static str,
    /// Whether IR text has only its one field, without brackets or name.
    pub bare: bool,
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
}

impl Grammar {
    /// A line for each form, such as `Expr = (if test:Expr then:Expr)`.
    pub fn productions(&self) -> Vec<String> {
        match self {
            Grammar::Text(text) => text.lines().map(str::to_owned).collect(),
            Grammar::Tree(nonterminals) => nonterminals
                .iter()
                .flat_map(|each| each.forms.iter().map(|form| format!("{} = {form}", each.name)))
                .collect(),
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

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.productions().join("\n"))
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (true, [field]) = (self.bare, self.fields) {
            return write!(f, "{}:{}", field.name, field.shape);
        }
        write!(f, "({}", self.name)?;
        for field in self.fields {
            write!(f, " {}:{}", field.name, field.shape)?;
        }
        write!(f, ")")
    }
}
