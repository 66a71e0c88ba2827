use nanopass::{Diagnostic, Name, Span, Symbol, pass};
use rustc_hash::{FxHashMap, FxHashSet};
use splc_irs::spl::inferred::*;
use splc_irs::spl::{Complaint, Constructor, Type, TypeKind};

/// Marks the values that are objects, and checks that each is somewhere that can hold one.
///
/// An object is more than a word. So it cannot be a global, a member or an item, nor have a type
/// that a polymorphic function takes to be one word. A pointer to it can be all of those.
#[pass]
pub(super) fn mark_objects(program: &mut Program) {
    if program.classes.is_empty() {
        return;
    }
    let sizes = program.classes.iter().map(|class| (class.name, class.size)).collect();
    let mut marker = Marker { sizes, ..Marker::default() };
    marker.visit_program(program);
    marker.check_polymorphism(&program.functions);
    program.errors.append(&mut marker.errors);
}

#[derive(Default)]
struct Marker {
    sizes: FxHashMap<Symbol, u32>,
    /// The function that is being visited.
    owner: Option<Symbol>,
    /// Its variables that are objects.
    objects: FxHashSet<Name>,
    /// The type variables at which a function has values.
    words: Vec<(Symbol, u32)>,
    /// Where each function is used.
    uses: FxHashMap<Symbol, Vec<Use>>,
    errors: Vec<Complaint>,
}

struct Use {
    /// The function that it is in, unless it is in a global.
    owner: Option<Symbol>,
    types: Vec<Type>,
    span: Span,
}

impl VisitMut for Marker {
    fn visit_function(&mut self, function: &mut Function) {
        self.owner = Some(function.name);
        let signature = function.scheme.type_.parts();
        signature.iter().for_each(|type_| self.note_value(type_));
        let locals = function.locals.iter().map(|(name, type_)| (name, type_));
        let variables = function.parameters.iter().zip(signature).chain(locals);
        self.objects = variables
            .filter(|(_, type_)| class_of(type_).is_some())
            .map(|(&name, _)| name)
            .collect();
        walk_function_mut(self, function);
    }

    fn visit_statement(&mut self, statement: &mut Statement) {
        use StatementForm::*;
        match &mut *statement.form {
            Declare { value, .. } | Return { value } | Discard { value, .. } => {
                self.visit_value(value)
            }
            Assign { target, value } if can_hold_object(target) => {
                self.visit_place(target);
                self.visit_value(value);
            }
            _ => walk_statement_mut(self, statement),
        }
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        use ExprForm::*;
        match &mut *expr.form {
            Typed { type_, .. } if class_of(type_).is_some() => {
                self.refuse(expr.span, "an object cannot be kept or used here");
            }
            Typed { type_, value } => {
                self.note_value(type_);
                self.visit_expr(value);
            }
            Call { function, arguments } | Construct { initialiser: function, arguments } => {
                self.visit_expr(function);
                arguments.iter_mut().for_each(|argument| self.visit_value(argument));
            }
            New { value } => self.visit_value(value),
            &mut LocalAddress { name } if self.objects.contains(&name) => {
                *expr.form = Local { name }
            }
            Reference { name, types } => {
                let use_ = Use { owner: self.owner, types: types.clone(), span: expr.span };
                self.uses.entry(*name).or_default().push(use_);
            }
            _ => walk_expr_mut(self, expr),
        }
    }
}

impl Marker {
    /// Visits an expression that may be an object.
    fn visit_value(&mut self, expr: &mut Expr) {
        use ExprForm::*;
        let Typed { type_, value } = &mut *expr.form else { return self.visit_expr(expr) };
        let Some(class) = class_of(type_) else { return self.visit_expr(expr) };
        match *value.form {
            Local { .. } | Load { offset: 0, .. } | Call { .. } | Construct { .. } => {}
            Word { .. } => {
                self.refuse(expr.span, "a variable that holds an object needs an initial value")
            }
            _ => self.refuse(expr.span, "this is one word, so it cannot be an object"),
        }
        self.visit_expr(value);
        let value = std::mem::replace(value, Expr::word(0));
        *expr.form = Object { class, size: self.sizes[&class], value };
    }

    fn note_value(&mut self, type_: &Type) {
        if let (Some(owner), &TypeKind::Variable(variable)) = (self.owner, type_.kind()) {
            self.words.push((owner, variable));
        }
    }

    /// Follows each type variable that has values to the types that it is used at.
    fn check_polymorphism(&mut self, functions: &[Function]) {
        let schemes: FxHashMap<_, _> =
            functions.iter().map(|each| (each.name, &each.scheme)).collect();
        let (uses, mut seen) = (std::mem::take(&mut self.uses), FxHashSet::default());
        while let Some((function, variable)) = self.words.pop() {
            let position = schemes[&function].variables.iter().position(|&each| each == variable);
            let (true, Some(position)) = (seen.insert((function, variable)), position) else {
                continue;
            };
            for Use { owner, types, span } in uses.get(&function).into_iter().flatten() {
                self.owner = *owner;
                self.note_value(&types[position]);
                if class_of(&types[position]).is_some() {
                    self.refuse(
                        *span,
                        "this function is polymorphic, so it cannot handle an object",
                    );
                }
            }
        }
    }

    fn refuse(&mut self, span: Span, message: &str) {
        let note = "only locals, parameters and results can be objects; elsewhere, use a pointer";
        self.errors.push(Diagnostic::error(span, message).with_note(note).into());
    }
}

fn can_hold_object(place: &Place) -> bool {
    matches!(*place.form, PlaceForm::LocalPlace { .. } | PlaceForm::MemoryPlace { offset: 0, .. })
}

fn class_of(type_: &Type) -> Option<Symbol> {
    match type_.constructor()? {
        Constructor::Class(class) => Some(class),
        _ => None,
    }
}
