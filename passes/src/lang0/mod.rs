//! From the source of lang0 to `dynamic`.

mod complete_ifs;
mod drop_macros;
mod drop_unused_builtins;
mod expand_list_brackets;
mod expand_macros;
mod expand_operators;
mod expand_quasiquotes;
mod guard_early_reads;
mod hoist_lifts;
mod inline_primitives;
mod lower_to_dynamic;
mod resolve_scopes;
mod sequence_lets;
mod sort_definitions;
mod unify_spellings;
mod warn_constant_tests;
mod warn_early_returns;
mod warn_unread_bindings;

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    vec![
        warn_early_returns::WARN_EARLY_RETURNS,
        unify_spellings::UNIFY_SPELLINGS,
        expand_quasiquotes::EXPAND_QUASIQUOTES,
        warn_constant_tests::WARN_CONSTANT_TESTS,
        expand_macros::EXPAND_MACROS,
        hoist_lifts::HOIST_LIFTS,
        expand_operators::EXPAND_OPERATORS,
        expand_list_brackets::EXPAND_LIST_BRACKETS,
        warn_unread_bindings::WARN_UNREAD_BINDINGS,
        resolve_scopes::RESOLVE_SCOPES,
        drop_macros::DROP_MACROS,
        inline_primitives::INLINE_PRIMITIVES,
        drop_unused_builtins::DROP_UNUSED_BUILTINS,
        complete_ifs::COMPLETE_IFS,
        sequence_lets::SEQUENCE_LETS,
        sort_definitions::SORT_DEFINITIONS,
        guard_early_reads::GUARD_EARLY_READS,
        lower_to_dynamic::LOWER_TO_DYNAMIC,
    ]
}
