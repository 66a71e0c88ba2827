use crate::{AnyIr, Diagnostic, Diagnostics, Observer, Pass};
use std::any::{Any, type_name};
use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

/// What passes need besides the program, such as options. It holds one value of each type.
///
/// A pass gets a value by taking a reference to its type, and all of them by taking a `&Context`.
#[derive(Default)]
pub struct Context {
    values: Vec<Box<dyn Any>>,
    inner_steps: InnerSteps,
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
        let mut values = self.values.iter().map(Box::as_ref).chain([self as &dyn Any]);
        let found = values.find_map(|value| value.downcast_ref());
        found.ok_or_else(|| Diagnostic::bug(format!("the context has no `{}`", type_name::<T>())))
    }

    /// The observer for a pipeline that a pass runs for itself, as a macro expander does to compile
    /// the macros. What it sees goes on to [`Observer::inside`].
    pub fn inner_observer(&self) -> Box<dyn Observer> {
        Box::new(self.inner_steps.clone())
    }

    /// Does `work`. If they are `wanted`, this also gives the steps of the pipelines inside it.
    pub(crate) fn recording<T>(&self, wanted: bool, work: impl FnOnce() -> T) -> (T, Vec<Step>) {
        let outer = self.inner_steps.0.replace(wanted.then(Vec::new));
        let result = work();
        (result, self.inner_steps.0.replace(outer).unwrap_or_default())
    }
}

/// A pass, and what it gave.
type Step = (Pass, AnyIr);

/// The steps so far, if anyone wants them. They are kept until the outer pass has ended, since its
/// observer is only borrowed and so cannot be put in the context.
#[derive(Clone, Default)]
struct InnerSteps(Rc<RefCell<Option<Vec<Step>>>>);

impl Observer for InnerSteps {
    fn after(&mut self, pass: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        if let Some(steps) = &mut *self.0.borrow_mut() {
            steps.push((pass.clone(), program.clone()));
        }
        Ok(())
    }
}
