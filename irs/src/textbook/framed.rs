//! The IR in which each variable has its place.

nanopass::language! {
    /// A function says where in its stack frame each of its variables is.
    framed extends super::imperative;
    verify with super::verify::frames;

    /// The `frame` lists the parameters, and then the locals.
    struct Function {
        name: Symbol,
        author: Author,
        #[binds(body)] parameters: Vec<Name>,
        #[labelled] frame: Vec<Slot>,
        body: Statement,
    }

    /// The variable is the word at `MP + offset`.
    struct Slot { name: Name, offset: i32 }
}
