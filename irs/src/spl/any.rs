//! The IR that the interpreter and the verifier are written for. No pass produces it.

// Forms are embedded by name, so `Function` needs a form that is called `Function`.
#![allow(clippy::self_named_constructors)]

nanopass::language! {
    /// Has the forms of every IR from `checked` on, so that any of them embeds in it.
    any_spl extends super::checked;

    enum Global {
        Global { name: Symbol, type_: Type, value: Expr },
        Variable { name: Symbol, value: Expr },
    }

    enum Function {
        Function {
            name: Symbol,
            author: Author,
            scheme: Scheme,
            locals: Vec<(Name, Type)>,
            parameters: Vec<Name>,
            body: Statement,
        },
        Routine { name: Symbol, author: Author, parameters: Vec<Name>, body: Statement },
    }

    Statement += Evaluate { value: Expr }, Slot { name: Name, size: u32 };
    Expr +=
        Instantiate { function: Symbol, instances: Vec<Expr> },
        Invoke { function: Symbol, arguments: Vec<Expr> },
        Bind { function: Symbol, arguments: Vec<Expr> };
}

/// What both forms of a function have.
#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub name: Symbol,
    pub is_overloaded: bool,
    pub type_variables: &'a [u32],
    pub parameters: &'a [Name],
    pub body: &'a Statement,
}

impl Function {
    pub fn definition(&self) -> Definition<'_> {
        match &*self.form {
            FunctionForm::Function { name, scheme, parameters, body, .. } => {
                let (is_overloaded, type_variables) = (!scheme.needs.is_empty(), &scheme.variables);
                Definition { name: *name, is_overloaded, type_variables, parameters, body }
            }
            FunctionForm::Routine { name, parameters, body, .. } => Definition {
                name: *name,
                is_overloaded: false,
                type_variables: &[],
                parameters,
                body,
            },
        }
    }
}

impl Global {
    /// Its name and its initialiser.
    pub fn definition(&self) -> (Symbol, &Expr) {
        let (GlobalForm::Global { name, value, .. } | GlobalForm::Variable { name, value }) =
            &*self.form;
        (*name, value)
    }
}
