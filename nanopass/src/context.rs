use crate::Diagnostic;
use std::any::{Any, type_name};

/// What passes need besides the program, such as options. It holds one value of each type.
#[derive(Default)]
pub struct Context {
    values: Vec<Box<dyn Any>>,
}

impl Context {
    /// Adds `value`, in place of any other of its type.
    pub fn with<T: Any>(mut self, value: T) -> Context {
        self.values.retain(|other| !other.is::<T>());
        self.values.push(Box::new(value));
        self
    }

    /// The value of type `T`. Its absence is a fault of whoever runs the pass.
    pub fn get<T: Any>(&self) -> Result<&T, Diagnostic> {
        let found = self.values.iter().find_map(|value| value.downcast_ref());
        found.ok_or_else(|| Diagnostic::bug(format!("the context has no `{}`", type_name::<T>())))
    }
}
