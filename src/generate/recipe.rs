//! Trees of arbitrary numbers, from which the programs of Spiral and lang0 are written.
//!
//! A recipe knows nothing of a language. A generator can read any recipe as code of any type in any
//! scope, and the result is always valid and always ends. So `proptest` may shrink a recipe in any
//! way, and the program stays a fair test. Smaller numbers and missing parts give simpler code.

/// The decisions behind one statement or expression.
#[derive(Clone, Debug)]
pub(super) struct Recipe {
    /// Chooses the form, such as an `if` or a call.
    pub form: u8,
    /// Chooses a name, a constant or a type.
    pub detail: u8,
    pub parts: Vec<Recipe>,
}

impl Recipe {
    /// The part at `index`, or else the simplest recipe.
    pub(super) fn part(&self, index: usize) -> &Recipe {
        static SIMPLEST: Recipe = Recipe { form: 0, detail: 0, parts: Vec::new() };
        self.parts.get(index).unwrap_or(&SIMPLEST)
    }

    /// One of `items`, by the detail.
    pub(super) fn pick<T: Copy>(&self, items: &[T]) -> T {
        items[usize::from(self.detail) % items.len()]
    }
}
