//! Hindley-Milner inference. This file goes through the groups of declarations, and holds what is
//! known on the way. The others have the typing rules, the table of types, and the wording of errors.

mod annotations;
mod calls;
mod classes;
mod declarations;
mod export;
mod expressions;
mod mismatch;
mod operators;
mod pointers;
mod recursion;
mod regroup;
mod statements;
mod survey;
mod table;

pub use survey::{Survey, survey};

use super::support::groups::MemberUses;
use annotations::TypeVariables;
use classes::Class;
use mismatch::Role;
use nanopass::{Diagnostic, Name, Span, Symbol, pass};
use recursion::Recursion;
use rustc_hash::FxHashMap;
use splc_irs::spl::{Complaint, Constructor, Dialect, Rules, Type, grouped, inferred};
use table::{Key, Scheme, Table};

/// The most constructors and variables that one type may have.
const MAX_TYPE_SIZE: usize = 250_000;

/// The most nodes that all uses of polymorphic functions may copy between them.
const MAX_COPIES: usize = 5_000_000;

/// Infers the most general type of each function, and checks the annotations.
///
/// Only functions are polymorphic. A global has one type, which any of its uses may settle.
#[pass]
pub(super) fn infer_types(program: grouped::Program) -> inferred::Program {
    infer(program).program
}

fn infer(program: grouped::Program) -> Attempt {
    if program.classes.is_empty() {
        recursion::infer_with_signatures(program)
    } else {
        regroup::infer_with_classes(program)
    }
}

/// One run of inference over a whole program. What the inferrer has learnt may call for another.
struct Attempt {
    program: inferred::Program,
    inferrer: Inferrer,
}

fn attempt(program: grouped::Program, polymorphic_recursion: bool) -> Attempt {
    let grouped::Program { span, dialect, errors, classes, globals, functions, groups } = program;
    let mut inferrer = Inferrer::new(dialect, polymorphic_recursion, errors);
    classes.iter().for_each(|class| inferrer.declare_class(class));
    globals.iter().for_each(|global| inferrer.declare_global(global));

    let global_names: Vec<_> = globals.iter().map(|global| global.name).collect();
    let function_names: Vec<_> = functions.iter().map(|function| function.name).collect();
    let mut globals: FxHashMap<_, _> = globals.into_iter().map(|each| (each.name, each)).collect();
    let mut functions: FxHashMap<_, _> =
        functions.into_iter().map(|each| (each.name, each)).collect();
    for grouped::Group { members, .. } in groups {
        inferrer.infer_group(
            &members,
            members.iter().filter_map(|name| globals.remove(name)).collect(),
            members.iter().filter_map(|name| functions.remove(name)).collect(),
        );
    }

    let Inferrer { table, errors, typed_globals, typed_functions, .. } = &mut inferrer;
    let globals = global_names.iter().filter_map(|name| typed_globals.remove(name)).collect();
    let functions = function_names.iter().filter_map(|name| typed_functions.remove(name)).collect();
    let layout =
        |class: &grouped::Class| inferred::Class::new(class.name, class.members.len() as u32 + 1);
    let (classes, areas) = (classes.iter().map(layout).collect(), Vec::new());
    let errors = std::mem::take(errors);
    let mut program =
        inferred::Program { span, dialect, errors, classes, areas, globals, functions };
    if let (Err(error), false) = (export::fill_in(&mut program, table), inferrer.is_too_large) {
        program.errors.push(error.into());
    }
    Attempt { program, inferrer }
}

struct Inferrer {
    dialect: Dialect,
    polymorphic_recursion: bool,
    table: Table,
    errors: Vec<Complaint>,
    is_too_large: bool,
    /// The type of each global, and of each function that has been reached.
    schemes: FxHashMap<Symbol, Scheme>,
    classes: FxHashMap<Symbol, Class>,
    /// The methods and classes that each declaration has turned out to depend on.
    member_uses: MemberUses,
    /// Each `.name` and `->name` that follows an object, as its span, the class and the name.
    accesses: Vec<(Span, Symbol, Symbol)>,
    /// Whether polymorphic recursion may have left a type open.
    has_loose_recursion: bool,
    locals: FxHashMap<Name, Scheme>,
    current: Current,
    recursion: Recursion,
    /// How many parameters each function has that has been reached.
    arities: FxHashMap<Symbol, usize>,
    /// For each call with too few arguments, by its span: the function, and how many it gets.
    partial_calls: FxHashMap<Span, (Symbol, usize)>,
    typed_globals: FxHashMap<Symbol, inferred::Global>,
    typed_functions: FxHashMap<Symbol, inferred::Function>,
}

/// What is known of the declaration that is being inferred.
#[derive(Default)]
struct Current {
    function: Option<Symbol>,
    global: Option<Symbol>,
    is_library: bool,
    type_variables: TypeVariables,
    result: Option<Key>,
    locals: Vec<(Name, Type)>,
}

impl Inferrer {
    fn new(dialect: Dialect, polymorphic_recursion: bool, errors: Vec<Complaint>) -> Inferrer {
        Inferrer {
            dialect,
            polymorphic_recursion,
            table: Table::default(),
            errors,
            is_too_large: false,
            schemes: FxHashMap::default(),
            classes: FxHashMap::default(),
            member_uses: MemberUses::default(),
            accesses: Vec::new(),
            has_loose_recursion: false,
            locals: FxHashMap::default(),
            current: Current::default(),
            recursion: Recursion::default(),
            arities: FxHashMap::default(),
            partial_calls: FxHashMap::default(),
            typed_globals: FxHashMap::default(),
            typed_functions: FxHashMap::default(),
        }
    }

    fn rules(&self) -> &'static Rules {
        self.dialect.rules()
    }

    /// A type that comes from `span`. Messages do not point into the library.
    fn construct(&mut self, constructor: Constructor, parts: &[Key], span: Span) -> Key {
        let origin = if self.current.is_library { Span::NONE } else { span };
        self.table.construct(constructor, parts, origin)
    }

    fn invalid(&mut self) -> Key {
        self.construct(Constructor::Invalid, &[], Span::NONE)
    }

    /// Stands in for a type that has grown too large. Only the first is reported.
    fn give_up(&mut self, span: Span) -> Key {
        if !std::mem::replace(&mut self.is_too_large, true) {
            self.report(too_large(span));
        }
        self.invalid()
    }

    fn report(&mut self, error: Diagnostic) {
        self.errors.push(error.into());
    }
}

fn too_large(span: Span) -> Diagnostic {
    Diagnostic::error(span, "the types here grow too large")
        .with_note(format!("a type may have up to {MAX_TYPE_SIZE} parts"))
}
