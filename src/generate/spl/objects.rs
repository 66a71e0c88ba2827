//! The pointers and objects of &SPL.
//!
//! No pointer dangles: none is returned or stored, and a variable is only ever pointed at something
//! older than itself. No pointer is printed either, since addresses differ between machines.

use super::calls::{Notation, Signature};
use super::fragment::{Fragment, Role, fill, joined, operation, optional, text};
use super::generator::{Access, Frame, Generator, Lvalue};
use super::types::{Class, Type};
use crate::generate::Feature;
use std::rc::Rc;

/// The work of making an object and destructing it, or of `malloc` and `free`.
const LIFETIME_WORK: usize = 40;

impl Generator {
    /// A class whose special methods print, so that each call of one is seen.
    pub(super) fn class(&mut self) {
        self.frame = Frame::new(0, 15);
        let class = Rc::new(Class { name: self.fresh("C"), item: self.data_type(1) });
        let (name, item) = (&class.name, class.item.written(self.dialect));
        let initial = self.scoped(|this| {
            this.bind("id", &Type::Int, Access::ReadOnly);
            this.expression(&class.item, 1)
        });
        let step = Signature {
            name: "step".to_owned(),
            parameters: vec![
                ("self".to_owned(), Type::Pointer(Type::Object(class.clone()).into())),
                ("by".to_owned(), Type::Int),
            ],
            result: Type::Int,
            notation: Notation::Arrow,
            is_pure: false,
            depth: None,
            work: 0,
        };
        let step = self.definition(&step, |this| {
            // A copy of the receiver would use the class within its own declaration.
            this.frame.places.retain(|place| place.type_.is_data());
            fill("@@", [this.statements(1..=2), this.returning(&Type::Int)])
        });
        let shown = match self.needs(&[Feature::Overloading, Feature::Tuples]) {
            Some(()) => "(self->id, self->item)",
            None => "self->id",
        };
        let print = self.print_function();
        let template = format!(
            "class {name} {{\nInt id;\n{item} item;\n\n\
             __init__(self, id) :: {name}* Int -> Void {{\n\
             self->id = id;\nself->item = @;\n}}\n\n\
             __copy__(self, other) :: {name}* {name}* -> Void {{\n\
             self->id = other->id + 100;\nself->item = other->item;\n}}\n\n\
             __destruct__(self) :: {name}* -> Void {{\n{print}({shown});\n}}\n\n\
             @}}\n\n"
        );
        self.items.push(optional(&template, [initial, step]).declaring(name));
        self.classes.push(class);
    }

    pub(super) fn object_type(&mut self) -> Option<Type> {
        self.random.recent(self.classes.iter().filter(|_| !self.frame.is_pure)).map(Type::Object)
    }

    /// A pointer of type `type_`, if anything in scope is one or can be pointed at by one.
    pub(super) fn pointer(&mut self, type_: &Type) -> Option<Fragment> {
        let place = self.place(|place| place.type_ == *type_ || is_target(place, type_))?;
        Some(if place.type_ == *type_ { place.path } else { operation("&$", [place.path]) })
    }

    /// Points a variable at something else.
    pub(super) fn repointing(&mut self) -> Option<Fragment> {
        let variable = self.place(|place| matches!(place.type_, Type::Pointer(_)))?;
        let name = variable.path.flat();
        let places = self.frame.places.iter().take_while(|place| !place.path.mentions(&name));
        let older = self.globals.iter().chain(places);
        let target = self.random.recent(older.filter(|place| is_target(place, &variable.type_)))?;
        Some(optional("@ = &$;\n", [variable.path, target.path]))
    }

    pub(super) fn method_call(&mut self) -> Option<Fragment> {
        let object = self.place(|place| matches!(place.type_, Type::Object(_)))?;
        self.frame.spend(LIFETIME_WORK);
        let call = match &object.path.holes[..] {
            [pointer] => fill("$->step(@)", [pointer.clone(), self.int(1)]),
            _ => fill("$.step(&$, @)", [object.path.clone(), object.path, self.int(1)]),
        };
        Some(self.print(call.typed(&Type::Int)))
    }

    /// A word or an object from `new`, which lives for a few statements.
    pub(super) fn heap_value(&mut self) -> Option<Fragment> {
        self.may_allocate()?;
        let object = self.random.percent(60).then(|| self.object_type()).flatten();
        let (value, release) = match &object {
            Some(type_) => (self.fresh_value(type_, 1), "delete @;\n"),
            None => (self.int(1), "free(@);\n"),
        };
        let (name, target) = (self.fresh("h"), object.unwrap_or(Type::Int));
        let template = format!("{}* {name} = new $;\n", target.written(self.dialect));
        let start = fill(&template, [value]).declaring(&name);
        let path = operation("*$", [text(&name)]);
        let contents = Lvalue { path, type_: target, access: Access::Writable }.with_parts();
        Some(self.lifetime(start, contents, fill(release, [text(&name)])))
    }

    /// Four words from `malloc`, reached by subscripts and by pointer arithmetic.
    pub(super) fn array(&mut self) -> Option<Fragment> {
        self.may_allocate()?;
        let name = self.fresh("h");
        let stores = (0..4).map(|index| fill(&format!("{name}[{index}] = @;\n"), [self.int(0)]));
        let stores = joined(stores.collect(), "");
        let start = fill(&format!("Int* {name} = malloc(4);\n@"), [stores]).declaring(&name);
        let index = self.place(|it| it.type_ == Type::Int).map_or(text("2"), |place| place.path);
        let paths = [
            fill("$[1]", [text(&name)]),
            operation("*($ &+ 3)", [text(&name)]),
            operation("*($ &+ ($ & 3))", [text(&name), index]),
        ];
        let contents =
            paths.map(|path| Lvalue { path, type_: Type::Int, access: Access::Writable });
        Some(self.lifetime(start, contents.to_vec(), text(&format!("free({name});\n"))))
    }

    fn may_allocate(&mut self) -> Option<()> {
        self.may_nest()?;
        (self.has(Feature::Pointers) && !self.frame.is_pure && self.frame.affords(LIFETIME_WORK))
            .then(|| self.frame.spend(LIFETIME_WORK))
    }

    /// A block that uses `contents` between `start` and `end`.
    fn lifetime(&mut self, start: Fragment, contents: Vec<Lvalue>, end: Fragment) -> Fragment {
        let block = self.block(|this| {
            let first = this.frame.places.len();
            this.frame.places.extend(contents);
            let (body, printing) = (this.statements(1..=3), this.print_places(first));
            joined(vec![start, body, printing, end.with(Role::Optional)], "")
        });
        optional("@\n", [block])
    }
}

fn is_target(place: &Lvalue, pointer: &Type) -> bool {
    place.access == Access::Writable
        && matches!(pointer, Type::Pointer(type_) if **type_ == place.type_)
}
