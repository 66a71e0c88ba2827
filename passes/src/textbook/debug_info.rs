//! What a debugger needs in order to show a run of textbook code in terms of its source.
//!
//! Types are gone long before variables have places. So this keeps the program at both stages, and
//! matches the variables of the two by the span of their declaration.

use super::emit_code::{Addresses, Emitted, MemoryMap, emit};
use crate::Options;
use crate::spl::Notation;
use nanopass::{AnyIr, Context, Diagnostic, Diagnostics, Name, Node, Observer, Pass, Pipeline};
use nanopass::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::spl::names::{self, LIBRARY_PREFIX};
use splc_irs::spl::{Constructor, Dialect, Type, checked, grouped};
use splc_irs::ssm::{Assembly, Line};
use splc_irs::textbook::framed;
use splc_irs::{Author, Layout};
use std::ops::Range;
use std::time::Duration;

/// The functions and variables of a program, and where they are in the machine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DebugInfo {
    /// The globals of the source.
    pub globals: Vec<Variable>,
    /// Every function that has a frame, in order of address.
    pub routines: Vec<Routine>,
    /// The source of each word of the code.
    spans: Vec<Span>,
    members: FxHashMap<Symbol, Vec<(Symbol, Type, i32)>>,
    shift: i32,
}

/// The code of a function. It starts with `link`, and leaves by `unlink` and `ret`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Routine {
    /// Its name in the source. [`ENTRY`](splc_irs::ENTRY) sets the globals and calls `main`.
    pub name: Symbol,
    /// Who wrote it.
    pub author: Author,
    /// Where its name is declared.
    pub span: Span,
    /// The addresses of its instructions.
    pub code: Range<i32>,
    /// The first address after its prologue.
    pub body: i32,
    /// The parameters that the source gives it.
    pub parameters: Vec<Variable>,
    /// In order of declaration. Of two in scope that have one name, the later hides the earlier.
    pub locals: Vec<Variable>,
    /// The type of what it leaves in `RR`, if it is a function of the source.
    pub result: Option<Type>,
}

/// A variable of the source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// Its name.
    pub name: Symbol,
    /// Its type, which has variables in it if its function is polymorphic.
    pub type_: Type,
    /// Where its value is.
    pub place: Place,
    /// The code in which it has a value.
    pub scope: Range<i32>,
}

/// Where the value of a variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// In the word at this offset from `MP`.
    Frame(i32),
    /// Where the word at this offset from `MP` points, because &SPL has taken its address.
    Indirect(i32),
    /// At this address.
    Fixed(i32),
}

impl DebugInfo {
    /// The function that has the instruction at `pc`.
    pub fn routine_at(&self, pc: i32) -> Option<&Routine> {
        let position = self.routines.partition_point(|routine| routine.code.end <= pc);
        self.routines.get(position).filter(|routine| routine.code.contains(&pc))
    }

    /// The source of the instruction at `pc`, or [`Span::NONE`].
    pub fn span_at(&self, pc: i32) -> Span {
        usize::try_from(pc).ok().and_then(|pc| self.spans.get(pc).copied()).unwrap_or(Span::NONE)
    }

    /// The address of a field of a list cell or a tuple.
    pub fn field_address(&self, cell: i32, index: u32) -> i32 {
        self.pointee(cell).wrapping_add_unsigned(index)
    }

    /// The address that a pointer of &SPL stands for.
    pub fn pointee(&self, pointer: i32) -> i32 {
        pointer.wrapping_add(self.shift)
    }

    /// The members of a class: the name, the type and the offset in the object of each.
    ///
    /// The type of a member that is declared with `var` is a variable.
    pub fn fields_of(&self, class: &Type) -> Option<Vec<(Symbol, Type, i32)>> {
        let Constructor::Class(name) = class.constructor()? else { return None };
        self.members.get(&name).cloned()
    }

    /// The address of `variable` in the frame that `mp` marks.
    pub fn address_of(&self, variable: &Variable, mp: i32, memory: &[i32]) -> Option<i32> {
        match variable.place {
            Place::Frame(offset) => mp.checked_add(offset),
            Place::Indirect(offset) => {
                let slot = usize::try_from(mp.checked_add(offset)?).ok()?;
                Some(self.pointee(*memory.get(slot)?))
            }
            Place::Fixed(address) => Some(address),
        }
    }
}

/// A type as SPL writes it, such as `[(Int, a)]`.
pub fn type_in_source(type_: &Type) -> String {
    Notation::new(Dialect::Spl).write(type_)
}

/// Takes `source` through a pipeline in the textbook style.
pub fn compile_for_debugging(
    pipeline: &Pipeline,
    context: &Context,
    source: AnyIr,
) -> Result<(Assembly, DebugInfo), Diagnostics> {
    let mut stages = Stages::default();
    pipeline.run(source, context, &mut stages).map_err(|failure| failure.diagnostics)?;
    let typed = stages.typed.as_ref().and_then(AnyIr::downcast_ref::<checked::Program>);
    let framed = stages.framed.as_ref().and_then(AnyIr::downcast_ref::<framed::Program>);
    let (Some(typed), Some(framed), Ok(options)) = (typed, framed, context.get::<Options>()) else {
        let message = "only the SPL family in `--style textbook` has debugging information";
        return Err(Diagnostic::error(Span::NONE, message).into());
    };
    let Emitted { assembly, memory, addresses } = emit(framed, options)?;

    let words =
        |line: &Line| line.instruction().map(|it| std::iter::repeat_n(it.span, line.size()));
    let spans: Vec<Span> = assembly.lines().iter().filter_map(words).flatten().collect();
    let sources: FxHashMap<_, _> = typed.functions.iter().map(|it| (it.name, it)).collect();
    let routines = framed.functions.iter().zip(&addresses.functions).map(|(function, place)| {
        routine(function, sources.get(&function.name).copied(), place.clone(), &addresses)
    });
    let info = DebugInfo {
        globals: globals(typed, framed, memory, spans.len() as i32),
        routines: routines.collect(),
        spans,
        members: stages.members,
        shift: memory.shift,
    };
    Ok((assembly, info))
}

/// The classes, and the program both when its types are checked and when it has frames.
#[derive(Default)]
struct Stages {
    members: FxHashMap<Symbol, Vec<(Symbol, Type, i32)>>,
    typed: Option<AnyIr>,
    framed: Option<AnyIr>,
}

impl Observer for Stages {
    fn after(&mut self, _: &Pass, program: &AnyIr, _: Duration) -> Result<(), Diagnostics> {
        if let Some(program) = program.downcast_ref::<grouped::Program>() {
            self.members = program.classes.iter().map(|it| (it.name, members(it))).collect();
        } else if program.downcast_ref::<checked::Program>().is_some() {
            self.typed = Some(program.clone());
        } else if program.downcast_ref::<framed::Program>().is_some() {
            self.framed = Some(program.clone());
        }
        Ok(())
    }
}

/// The first word of an object tells its class.
fn members(class: &grouped::Class) -> Vec<(Symbol, Type, i32)> {
    let member = |(member, offset): (&grouped::Member, i32)| {
        (member.name, member.annotation.as_ref().map_or(Type::variable(0), type_of), offset)
    };
    class.members.iter().zip(1..).map(member).collect()
}

fn type_of(annotation: &grouped::Annotation) -> Type {
    match &*annotation.form {
        grouped::AnnotationForm::TypeVariable { .. } => Type::variable(0),
        grouped::AnnotationForm::Constructed { constructor, parts } => {
            Type::new(*constructor, parts.iter().map(type_of).collect())
        }
    }
}

fn globals(
    typed: &checked::Program,
    framed: &framed::Program,
    memory: MemoryMap,
    code_size: i32,
) -> Vec<Variable> {
    let areas = Layout::of(&framed.statics);
    let on_stack: FxHashMap<_, _> =
        framed.statics.globals.iter().zip(MemoryMap::first_global(code_size)..).collect();
    let own = typed.globals.iter().filter(|it| !it.name.as_str().starts_with(LIBRARY_PREFIX));
    own.filter_map(|&checked::Global { name, ref type_, .. }| {
        let in_area = areas.address(names::cell(name)).map(|pointer| pointer + memory.shift);
        let place = Place::Fixed(in_area.or(on_stack.get(&name).copied())?);
        Some(Variable { name, type_: type_.clone(), place, scope: 0..code_size })
    })
    .collect()
}

fn routine(
    function: &framed::Function,
    source: Option<&checked::Function>,
    (code, body): (Range<i32>, i32),
    addresses: &Addresses,
) -> Routine {
    let framed::Function { name, author, span, .. } = *function;
    let (parameters, locals) = (Vec::new(), Vec::new());
    let mut routine = Routine { name, author, span, code, body, parameters, locals, result: None };
    let Some(source) = source else { return routine };

    // Each variable that the code declares, by its text and the span of its declaration.
    let offsets: FxHashMap<_, _> = function.frame.iter().map(|it| (it.name, it.offset)).collect();
    let mut declared = FxHashMap::default();
    function.walk(|statement: &framed::Statement| {
        if let framed::StatementForm::Declare { name, .. } = *statement.form {
            declared.entry((name.text(), statement.span)).or_insert(name);
        }
    });
    let in_memory = addresses_taken(source);
    let local = |name: Name, span: Span, type_: &Type| {
        let found = declared.get(&(name.text(), span))?;
        let place = if in_memory.contains(&name) { Place::Indirect } else { Place::Frame };
        let (place, scope) = (place(offsets[found]), addresses.scopes.get(found)?.clone());
        Some(Variable { name: name.text(), type_: type_.clone(), place, scope })
    };

    // The compiler puts parameters of its own first. One whose address is taken is copied.
    let (types, result) = signature(source);
    let hidden = function.parameters.len().saturating_sub(source.parameters.len());
    for ((&name, type_), slot) in source.parameters.iter().zip(types).zip(&function.frame[hidden..])
    {
        let (place, scope) = (Place::Frame(slot.offset), routine.code.clone());
        let passed = Variable { name: name.text(), type_: type_.clone(), place, scope };
        routine.parameters.push(local(name, source.span, type_).unwrap_or(passed));
    }
    let types: FxHashMap<_, _> = source.locals.iter().map(|(name, type_)| (*name, type_)).collect();
    source.walk(|statement: &checked::Statement| {
        use checked::StatementForm::{Declare, Reserve};
        if let Declare { name, .. } | Reserve { name } = *statement.form
            && let Some(type_) = types.get(&name)
        {
            routine.locals.extend(local(name, statement.span, type_));
        }
    });
    Routine { result: Some(result.clone()), ..routine }
}

/// The types of the parameters and the result, whether the function's type is curried or not.
fn signature(function: &checked::Function) -> (Vec<&Type>, &Type) {
    let (mut parameters, mut result) = (Vec::new(), &function.scheme.type_);
    while let [taken @ .., rest] = result.parts() {
        parameters.extend(taken);
        result = rest;
        if parameters.len() >= function.parameters.len() {
            break;
        }
    }
    (parameters, result)
}

fn addresses_taken(function: &checked::Function) -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    function.walk(|expr: &checked::Expr| {
        if let checked::ExprForm::LocalAddress { name } = *expr.form {
            names.insert(name);
        }
    });
    names
}
