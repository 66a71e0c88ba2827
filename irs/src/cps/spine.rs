//! The IR of continuation-passing style.

nanopass::language! {
    /// No variable changes and no call returns: each names the continuation that takes its result.
    ///
    /// Continuations are *second class*. They have a namespace of their own, so none can be stored
    /// or leave its function, and going to one is a jump.
    spine extends crate::middle::flattened;
    verify with super::verify::verify;
    run with super::interpret::run in super::any;

    /// Its caller supplies the continuation `returns`, which takes one value.
    struct Function {
        name: Symbol,
        author: Author,
        #[binds(body)] #[namespace(continuation)] returns: Name,
        #[binds(body)] parameters: Vec<Name>,
        body: Term,
    }

    /// The rest of a computation.
    enum Term {
        Let { #[binds(later, body)] bindings: Vec<Binding>, body: Term },
        /// The continuations can go to each other, and to themselves.
        #[spelling = "letcont"]
        LetCont { #[binds(continuations, body)] continuations: Vec<Continuation>, body: Term },
        /// A closure, which sees only itself and its `captures`, and no continuation but `returns`.
        #[spelling = "letfun"]
        LetFun {
            #[binds(code, body)] name: Name,
            #[binds(code)] #[namespace(continuation)] returns: Name,
            #[uses] captures: Vec<Name>,
            #[binds(code)] parameters: Vec<Name>,
            #[sees_only(captures)] code: Term,
            body: Term,
        },
        /// Calls the function at an address. With the caller's own `returns`, this is a tail call.
        Call {
            function: Atom,
            #[uses] #[namespace(continuation)] continuation: Name,
            arguments: Vec<Atom>,
        },
        /// The same for a closure.
        Apply {
            closure: Atom,
            #[uses] #[namespace(continuation)] continuation: Name,
            arguments: Vec<Atom>,
        },
        Cont { #[uses] #[namespace(continuation)] continuation: Name, arguments: Vec<Atom> },
        /// Goes to `then` if `test` is not zero. Neither continuation has parameters.
        Branch {
            test: Atom,
            #[uses] #[namespace(continuation)] then: Name,
            #[uses] #[namespace(continuation)] otherwise: Name,
        },
    }

    /// An operation, and a name for its result if that is wanted.
    struct Binding { #[binds(outside)] name: Option<Name>, operation: Operation, operands: Vec<Atom> }

    /// A place to go on from.
    struct Continuation {
        #[binds(outside)] #[namespace(continuation)] name: Name,
        #[binds(body)] parameters: Vec<Name>,
        body: Term,
    }
}
