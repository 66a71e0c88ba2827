//! From the source of the SPL family to `core`.

mod check_main;
mod check_returns;
mod complete_classes;
mod desugar;
mod drop_unused_library;
mod expand_lists;
mod expand_strings;
mod expose_tail_calls;
mod flag_unassigned;
mod gather_needs;
mod group_declarations;
mod infer_types;
mod inline_builtins;
mod lift_methods;
mod locate_variables;
mod lower_fields;
mod lower_objects;
mod lower_to_core;
mod mark_objects;
mod order_arguments;
mod order_globals;
mod pass_instances;
mod release_slots;
mod report_errors;
mod reserve_areas;
mod resolve_names;
mod saturate_calls;
mod warn_missing_main;
mod warn_unreachable;
mod warn_unused;

mod annotations;
mod components;
mod instance;
mod notation;
mod pieces;
mod uses;

pub use annotations::inferred_annotations;
pub use check_main::{CHECK_MAIN, check_main};
pub use check_returns::{CHECK_RETURNS, check_returns};
pub use complete_classes::{COMPLETE_CLASSES, complete_classes};
pub use desugar::{DESUGAR, desugar};
pub use drop_unused_library::{DROP_UNUSED_LIBRARY, drop_unused_library};
pub use expand_lists::{EXPAND_LISTS, expand_lists};
pub use expand_strings::{EXPAND_STRINGS, expand_strings};
pub use expose_tail_calls::{EXPOSE_TAIL_CALLS, expose_tail_calls};
pub use flag_unassigned::{FLAG_UNASSIGNED, flag_unassigned};
pub use gather_needs::{GATHER_NEEDS, gather_needs};
pub use group_declarations::{GROUP_DECLARATIONS, group_declarations};
pub use infer_types::{INFER_TYPES, infer_types};
pub use inline_builtins::{INLINE_BUILTINS, inline_builtins};
pub use lift_methods::{LIFT_METHODS, lift_methods};
pub use locate_variables::{LOCATE_VARIABLES, locate_variables};
pub use lower_fields::{LOWER_FIELDS, lower_fields};
pub use lower_objects::{LOWER_OBJECTS, lower_objects};
pub use lower_to_core::{LOWER_TO_CORE, lower_to_core};
pub use mark_objects::{MARK_OBJECTS, mark_objects};
pub use order_arguments::{ORDER_ARGUMENTS, order_arguments};
pub use order_globals::{ORDER_GLOBALS, order_globals};
pub use pass_instances::{PASS_INSTANCES, pass_instances};
pub use release_slots::{RELEASE_SLOTS, release_slots};
pub use report_errors::{REPORT_ERRORS, report_errors};
pub use reserve_areas::{RESERVE_AREAS, reserve_areas};
pub use resolve_names::{RESOLVE_NAMES, resolve_names};
pub use saturate_calls::{SATURATE_CALLS, saturate_calls};
pub use warn_missing_main::{WARN_MISSING_MAIN, warn_missing_main};
pub use warn_unreachable::{WARN_UNREACHABLE, warn_unreachable};
pub use warn_unused::{WARN_UNUSED, warn_unused};

use nanopass::Pass;

/// The passes of this stage, in order. They serve every dialect.
pub fn pipeline() -> Vec<Pass> {
    vec![
        DESUGAR,
        COMPLETE_CLASSES,
        LIFT_METHODS,
        RESOLVE_NAMES,
        WARN_UNUSED,
        WARN_UNREACHABLE,
        GROUP_DECLARATIONS,
        INFER_TYPES,
        GATHER_NEEDS,
        MARK_OBJECTS,
        CHECK_RETURNS,
        CHECK_MAIN,
        ORDER_GLOBALS,
        RESERVE_AREAS,
        REPORT_ERRORS,
        EXPOSE_TAIL_CALLS,
        INLINE_BUILTINS,
        FLAG_UNASSIGNED,
        LOWER_OBJECTS,
        LOCATE_VARIABLES,
        RELEASE_SLOTS,
        ORDER_ARGUMENTS,
        EXPAND_STRINGS,
        EXPAND_LISTS,
        LOWER_FIELDS,
        PASS_INSTANCES,
        SATURATE_CALLS,
        LOWER_TO_CORE,
        WARN_MISSING_MAIN,
        DROP_UNUSED_LIBRARY,
    ]
}
