nanopass::keywords! {
    /// What a value is. Each value has exactly one kind.
    pub enum Kind {
        /// `false`, which is also the empty list, or `true`.
        Boolean = "boolean",
        /// From -2^30 to 2^30 - 1.
        Integer = "integer",
        /// A 32-bit integer outside that range. Only the `wide-` primitives compute with it.
        Wide = "wide",
        Double = "double",
        /// Bytes.
        String = "string",
        Function = "function",
        /// Any number of fields, which never change.
        Tuple = "tuple",
        /// Elements that can change, as can their number.
        Array = "array",
        /// Two fields that never change.
        Pair = "pair",
        /// Two fields: the content, and a serial number or anything else.
        Ref = "ref",
        /// Spiral's unique token. Two fields that never change: a value and a serial number.
        Sym = "sym",
        /// lang0's symbol. One field that never changes: its name, a string.
        Symbol = "symbol",
        /// lang0's syntax tree. Three fields that never change.
        Tree = "tree",
        /// Four fields.
        Stream = "stream",
        /// Three fields.
        Hasher = "hasher",
    }
}

impl Kind {
    /// How many fields it has, if it is a *record*: a kind whose objects are a fixed row of values.
    pub fn fields(self) -> Option<u32> {
        match self {
            Kind::Symbol => Some(1),
            Kind::Pair | Kind::Ref | Kind::Sym => Some(2),
            Kind::Tree | Kind::Hasher => Some(3),
            Kind::Stream => Some(4),
            _ => None,
        }
    }

    /// Whether it is a record whose fields can change.
    pub fn is_mutable(self) -> bool {
        matches!(self, Kind::Ref | Kind::Stream | Kind::Hasher)
    }
}
