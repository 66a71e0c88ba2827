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
mod warn_partial_calls;
mod warn_unreachable;
mod warn_unused;

mod annotations;
mod instance;
mod notation;
mod pieces;
mod uses;

pub use annotations::inferred_annotations;
use check_main::CHECK_MAIN;
use check_returns::CHECK_RETURNS;
use complete_classes::COMPLETE_CLASSES;
use desugar::DESUGAR;
use drop_unused_library::DROP_UNUSED_LIBRARY;
use expand_lists::EXPAND_LISTS;
use expand_strings::EXPAND_STRINGS;
use expose_tail_calls::EXPOSE_TAIL_CALLS;
use flag_unassigned::FLAG_UNASSIGNED;
use gather_needs::GATHER_NEEDS;
use group_declarations::GROUP_DECLARATIONS;
use infer_types::INFER_TYPES;
use inline_builtins::INLINE_BUILTINS;
use lift_methods::LIFT_METHODS;
use locate_variables::LOCATE_VARIABLES;
use lower_fields::LOWER_FIELDS;
use lower_objects::LOWER_OBJECTS;
use lower_to_core::LOWER_TO_CORE;
use mark_objects::MARK_OBJECTS;
use order_arguments::ORDER_ARGUMENTS;
use order_globals::ORDER_GLOBALS;
use pass_instances::PASS_INSTANCES;
use release_slots::RELEASE_SLOTS;
use report_errors::REPORT_ERRORS;
use reserve_areas::RESERVE_AREAS;
use resolve_names::RESOLVE_NAMES;
use saturate_calls::SATURATE_CALLS;
use warn_missing_main::WARN_MISSING_MAIN;
use warn_partial_calls::WARN_PARTIAL_CALLS;
use warn_unreachable::WARN_UNREACHABLE;
use warn_unused::WARN_UNUSED;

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
        WARN_PARTIAL_CALLS,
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
