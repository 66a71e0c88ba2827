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

pub use bind_names::{BIND_NAMES, bind_names};
pub use drop_unreached_functions::{DROP_UNREACHED_FUNCTIONS, drop_unreached_functions};
pub use expand_cond::{EXPAND_COND, expand_cond};
pub use expand_connectives::{EXPAND_CONNECTIVES, expand_connectives};
pub use expand_do::{EXPAND_DO, expand_do};
pub use expand_let::{EXPAND_LET, expand_let};
pub use expand_when::{EXPAND_WHEN, expand_when};
pub use group_functions::{GROUP_FUNCTIONS, group_functions};
pub use hoist_definitions::{HOIST_DEFINITIONS, hoist_definitions};
pub use link_modules::{LINK_MODULES, link_modules};
pub use list_imports::{LIST_IMPORTS, list_imports};
pub use order_calls::{ORDER_CALLS, order_calls};
pub use warn_dead_branches::{WARN_DEAD_BRANCHES, warn_dead_branches};
pub use warn_unread_variables::{WARN_UNREAD_VARIABLES, warn_unread_variables};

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
