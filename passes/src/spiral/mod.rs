//! From Spiral's source to `dynamic`.

mod bind_names;
mod drop_unreached_functions;
mod expand_cond;
mod expand_connectives;
mod expand_do;
mod expand_let;
mod expand_when;
mod group_functions;
mod hoist_definitions;
mod link_modules;
mod list_imports;
mod order_calls;
mod warn_dead_branches;
mod warn_unread_variables;

use nanopass::{Pass, Symbol};

/// The functions of the user's C, for `extern` to call. A context need not have this.
#[derive(Clone, Debug, Default)]
pub struct Externs(pub Vec<Symbol>);

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    vec![
        group_functions::GROUP_FUNCTIONS,
        list_imports::LIST_IMPORTS,
        bind_names::BIND_NAMES,
        warn_unread_variables::WARN_UNREAD_VARIABLES,
        warn_dead_branches::WARN_DEAD_BRANCHES,
        link_modules::LINK_MODULES,
        drop_unreached_functions::DROP_UNREACHED_FUNCTIONS,
        expand_when::EXPAND_WHEN,
        expand_cond::EXPAND_COND,
        expand_connectives::EXPAND_CONNECTIVES,
        expand_do::EXPAND_DO,
        expand_let::EXPAND_LET,
        order_calls::ORDER_CALLS,
        hoist_definitions::HOIST_DEFINITIONS,
    ]
}
