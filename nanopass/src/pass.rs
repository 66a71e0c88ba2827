use crate::{AnyIr, Context, Diagnostic, Diagnostics, IrKind, with_deep_stack};
use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

/// A named step from one IR to another, or to the same. [`macro@crate::pass`] makes one of a function.
#[derive(Clone)]
pub struct Pass {
    name: Cow<'static, str>,
    description: Cow<'static, str>,
    input: IrKind,
    output: IrKind,
    body: Body,
}

type PassResult = Result<AnyIr, Diagnostics>;
type Closure = dyn Fn(AnyIr, &Context) -> PassResult + Send + Sync;

#[derive(Clone)]
enum Body {
    Function(fn(AnyIr, &Context) -> PassResult),
    Closure(Arc<Closure>),
}

impl Pass {
    /// A pass that is put together at run time, such as one that calls another process.
    pub fn new(
        name: impl Into<String>,
        description: impl Into<String>,
        (input, output): (IrKind, IrKind),
        body: impl Fn(AnyIr, &Context) -> Result<AnyIr, Diagnostics> + Send + Sync + 'static,
    ) -> Pass {
        let (name, description) = (name.into().into(), description.into().into());
        Pass { name, description, input, output, body: Body::Closure(Arc::new(body)) }
    }

    #[doc(hidden)]
    pub const fn constant(
        name: &'static str,
        description: &'static str,
        (input, output): (IrKind, IrKind),
        body: fn(AnyIr, &Context) -> PassResult,
    ) -> Pass {
        let (name, description) = (Cow::Borrowed(name), Cow::Borrowed(description));
        Pass { name, description, input, output, body: Body::Function(body) }
    }

    /// The name, as in `complete-ifs`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it does. The first paragraph is a summary.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The IR that it takes.
    pub fn input(&self) -> IrKind {
        self.input
    }

    /// The IR that it gives.
    pub fn output(&self) -> IrKind {
        self.output
    }

    /// Runs the pass. A panic becomes a diagnostic that blames the compiler.
    pub fn run(&self, program: AnyIr, context: &Context) -> Result<AnyIr, Diagnostics> {
        let run = AssertUnwindSafe(|| match &self.body {
            Body::Function(body) => body(program, context),
            Body::Closure(body) => body(program, context),
        });
        with_deep_stack(|| catch_unwind(run)).unwrap_or_else(|panic| {
            Err(Diagnostic::bug(format!("panicked: {}", panic_message(&*panic))).into())
        })
    }
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

impl fmt::Debug for Pass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?} => {:?}", self.name, self.input, self.output)
    }
}
