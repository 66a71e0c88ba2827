//! From the source of the SPL family to `core`.

mod check_returns;
mod desugar;
mod drop_unused_library;
mod expand_lists;
mod expand_strings;
mod expose_tail_calls;
mod gather_needs;
mod group_declarations;
mod infer_types;
mod inline_builtins;
mod lower_fields;
mod lower_to_core;
mod order_globals;
mod pass_instances;
mod report_errors;
mod resolve_names;
mod saturate_calls;

mod components;
mod instance;
mod notation;

pub use check_returns::{CHECK_RETURNS, check_returns};
pub use desugar::{DESUGAR, desugar};
pub use drop_unused_library::{DROP_UNUSED_LIBRARY, drop_unused_library};
pub use expand_lists::{EXPAND_LISTS, expand_lists};
pub use expand_strings::{EXPAND_STRINGS, expand_strings};
pub use expose_tail_calls::{EXPOSE_TAIL_CALLS, expose_tail_calls};
pub use gather_needs::{GATHER_NEEDS, gather_needs};
pub use group_declarations::{GROUP_DECLARATIONS, group_declarations};
pub use infer_types::{INFER_TYPES, infer_types};
pub use inline_builtins::{INLINE_BUILTINS, inline_builtins};
pub use lower_fields::{LOWER_FIELDS, lower_fields};
pub use lower_to_core::{LOWER_TO_CORE, lower_to_core};
pub use order_globals::{ORDER_GLOBALS, order_globals};
pub use pass_instances::{PASS_INSTANCES, pass_instances};
pub use report_errors::{REPORT_ERRORS, report_errors};
pub use resolve_names::{RESOLVE_NAMES, resolve_names};
pub use saturate_calls::{SATURATE_CALLS, saturate_calls};

use nanopass::Pass;

/// The passes of this stage, in order.
pub fn pipeline() -> Vec<Pass> {
    vec![
        DESUGAR,
        RESOLVE_NAMES,
        GROUP_DECLARATIONS,
        INFER_TYPES,
        GATHER_NEEDS,
        CHECK_RETURNS,
        ORDER_GLOBALS,
        REPORT_ERRORS,
        EXPOSE_TAIL_CALLS,
        INLINE_BUILTINS,
        EXPAND_STRINGS,
        EXPAND_LISTS,
        LOWER_FIELDS,
        PASS_INSTANCES,
        SATURATE_CALLS,
        LOWER_TO_CORE,
        DROP_UNUSED_LIBRARY,
    ]
}
