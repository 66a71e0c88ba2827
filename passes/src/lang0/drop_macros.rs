use splc_irs::lang0::{macroless, resolved};

/// Drops the definitions of macros, which were kept only to have their names checked.
#[nanopass::pass(resolved => macroless)]
impl DropMacros {
    fn on_macro() -> Option<macroless::Statement> {
        None
    }
}
