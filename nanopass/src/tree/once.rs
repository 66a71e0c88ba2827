//! Lets a verifier and an interpreter share one widened copy of a program.

use super::widen;
use crate::{Diagnostic, Syntax};
use std::any::Any;
use std::cell::RefCell;
use std::ptr;
use std::rc::Rc;

/// A program that is borrowed, and so cannot change or move, and what it has been widened to.
struct Examined {
    address: usize,
    size: usize,
    widened: Option<Rc<dyn Any>>,
}

thread_local!(static EXAMINED: RefCell<Option<Examined>> = const { RefCell::new(None) });

/// [`widen`], for a verifier or an interpreter. While the program is being
/// [examined](crate::AnyIr::examined), it is widened only the first time.
pub fn widen_once<Wider: Syntax + 'static>(program: &impl Syntax) -> Result<Rc<Wider>, Diagnostic> {
    // A part of the program may start at the same address, but is smaller.
    let identity = (ptr::from_ref(program).addr(), size_of_val(program));
    let is_it = |examined: &&mut Examined| (examined.address, examined.size) == identity;
    let known = EXAMINED.with_borrow_mut(|it| it.as_mut().filter(is_it)?.widened.clone());
    if let Some(Ok(known)) = known.map(Rc::downcast) {
        return Ok(known);
    }
    let widened = Rc::new(widen::<Wider>(program)?);
    EXAMINED.with_borrow_mut(|it| {
        it.as_mut().filter(is_it).map(|examined| examined.widened = Some(widened.clone()))
    });
    Ok(widened)
}

pub(crate) fn examining<T>(program: &dyn Any, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Examined>);
    impl Drop for Restore {
        fn drop(&mut self) {
            EXAMINED.set(self.0.take());
        }
    }

    let (address, size) = (ptr::from_ref(program).addr(), size_of_val(program));
    let _restore = Restore(EXAMINED.replace(Some(Examined { address, size, widened: None })));
    work()
}
