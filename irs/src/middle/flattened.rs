//! The IR without nested operands.

nanopass::language! {
    /// Operands are atoms, so the order of evaluation is the order of the text.
    flattened extends super::tail_marked;

    /// An operand, which takes no work to evaluate.
    enum Atom {
        #[bare] Word { value: i32 },
        #[bare] Local { #[uses] name: Name },
        /// The address of a function, an area or a record.
        #[bare] Address { name: Symbol },
    }

    Expr -= Word, Local, Address;
    Expr +=
        Copy { atom: Atom },
        Primitive { operation: Operation, operands: Vec<Atom> },
        Call { function: Atom, arguments: Vec<Atom> },
        /// Returns what the call gives, in constant stack.
        TailCall { function: Atom, arguments: Vec<Atom> },
        If { test: Atom, then: Expr, otherwise: Expr },
        Return { value: Atom };
}
