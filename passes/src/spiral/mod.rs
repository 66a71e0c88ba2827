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

use bind_names::BIND_NAMES;
use drop_unreached_functions::DROP_UNREACHED_FUNCTIONS;
use expand_cond::EXPAND_COND;
use expand_connectives::EXPAND_CONNECTIVES;
use expand_do::EXPAND_DO;
use expand_let::EXPAND_LET;
use expand_when::EXPAND_WHEN;
use group_functions::GROUP_FUNCTIONS;
use hoist_definitions::HOIST_DEFINITIONS;
use link_modules::LINK_MODULES;
use list_imports::LIST_IMPORTS;
use order_calls::ORDER_CALLS;
use warn_dead_branches::WARN_DEAD_BRANCHES;
use warn_unread_variables::WARN_UNREAD_VARIABLES;

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    vec![
        GROUP_FUNCTIONS,
        LIST_IMPORTS,
        BIND_NAMES,
        WARN_UNREAD_VARIABLES,
        WARN_DEAD_BRANCHES,
        LINK_MODULES,
        DROP_UNREACHED_FUNCTIONS,
        EXPAND_WHEN,
        EXPAND_COND,
        EXPAND_CONNECTIVES,
        EXPAND_DO,
        EXPAND_LET,
        ORDER_CALLS,
        HOIST_DEFINITIONS,
    ]
}
