nanopass::keywords! {
    /// Who wrote a function. Tools show the user's functions first.
    pub enum Author { User = "user", Library = "library" }
}
