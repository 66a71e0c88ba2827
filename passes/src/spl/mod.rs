//! From the source of the SPL family to `core`.

mod check_main;
mod check_returns;
mod choose_ordering;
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
mod warn_foreign_types;
mod warn_missing_main;
mod warn_overflow;
mod warn_partial_calls;
mod warn_repeated_parameters;
mod warn_unreachable;
mod warn_unused;

mod support;

pub use infer_types::{Survey, survey};
pub use support::annotations::inferred_annotations;
pub(crate) use support::notation::Notation;

use nanopass::Pass;

/// The passes of this stage, in order. They serve every dialect.
pub fn pipeline() -> Vec<Pass> {
    vec![
        desugar::DESUGAR,
        complete_classes::COMPLETE_CLASSES,
        lift_methods::LIFT_METHODS,
        resolve_names::RESOLVE_NAMES,
        warn_unused::WARN_UNUSED,
        warn_unreachable::WARN_UNREACHABLE,
        warn_repeated_parameters::WARN_REPEATED_PARAMETERS,
        warn_overflow::WARN_OVERFLOW,
        warn_foreign_types::WARN_FOREIGN_TYPES,
        group_declarations::GROUP_DECLARATIONS,
        infer_types::INFER_TYPES,
        gather_needs::GATHER_NEEDS,
        choose_ordering::CHOOSE_ORDERING,
        mark_objects::MARK_OBJECTS,
        check_returns::CHECK_RETURNS,
        check_main::CHECK_MAIN,
        order_globals::ORDER_GLOBALS,
        reserve_areas::RESERVE_AREAS,
        report_errors::REPORT_ERRORS,
        warn_partial_calls::WARN_PARTIAL_CALLS,
        expose_tail_calls::EXPOSE_TAIL_CALLS,
        inline_builtins::INLINE_BUILTINS,
        flag_unassigned::FLAG_UNASSIGNED,
        lower_objects::LOWER_OBJECTS,
        locate_variables::LOCATE_VARIABLES,
        release_slots::RELEASE_SLOTS,
        order_arguments::ORDER_ARGUMENTS,
        expand_strings::EXPAND_STRINGS,
        expand_lists::EXPAND_LISTS,
        lower_fields::LOWER_FIELDS,
        pass_instances::PASS_INSTANCES,
        saturate_calls::SATURATE_CALLS,
        lower_to_core::LOWER_TO_CORE,
        warn_missing_main::WARN_MISSING_MAIN,
        drop_unused_library::DROP_UNUSED_LIBRARY,
    ]
}
