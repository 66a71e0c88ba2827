//! The typing rules of classes: members, methods, construction and `delete`.

use super::annotations::TypeVariables;
use super::export::placeholder;
use super::mismatch::MAX_ERRORS;
use super::pointers::address;
use super::table::{Key, Scheme, Shape};
use super::{Inferrer, Role};
use crate::spl::support::notation::suggest;
use indexmap::IndexMap;
use nanopass::{Diagnostic, Name, Span, Symbol};
use splc_irs::spl::inferred::{Expr, ExprForm, Statement};
use splc_irs::spl::names::{Hook, LIBRARY_PREFIX, method};
use splc_irs::spl::{Constructor, Field, grouped};

pub(super) struct Class {
    /// Where a member's type has variables, each use may take them differently. One that is declared
    /// `var` has no type until the group of its class is inferred.
    pub members: IndexMap<Symbol, Option<Scheme>>,
    /// The members that are declared `var`.
    open: Vec<Symbol>,
    methods: Vec<Symbol>,
}

impl Inferrer {
    pub(super) fn declare_class(&mut self, class: &grouped::Class) {
        let mut members = IndexMap::new();
        for member in &class.members {
            let scheme = member.annotation.as_ref().map(|annotation| {
                let rank = self.table.next_rank();
                let type_ = self.annotation(annotation, &mut TypeVariables::new(), None);
                self.table.generalise(type_, rank).0
            });
            members.insert(member.name, scheme);
        }
        let open = members.iter().filter(|(_, scheme)| scheme.is_none()).map(|it| *it.0).collect();
        self.classes.insert(class.name, Class { members, open, methods: class.methods.clone() });
    }

    /// Lets the methods, which are about to be inferred, settle the types of the `var` members.
    pub(super) fn open_members(&mut self, class: Symbol) {
        for scheme in
            self.classes.get_mut(&class).into_iter().flat_map(|class| class.members.values_mut())
        {
            scheme.get_or_insert_with(|| Scheme::monomorphic(self.table.unknown()));
        }
    }

    /// Makes what the methods have left open of those types untyped.
    pub(super) fn close_members(&mut self, class: Symbol, rank: u32) {
        let schemes =
            self.classes.get_mut(&class).into_iter().flat_map(|class| class.members.values_mut());
        for scheme in schemes.flatten().filter(|scheme| scheme.variables.is_empty()) {
            *scheme = self.table.generalise(scheme.type_, rank).0;
        }
    }

    pub(super) fn class_of(&mut self, type_: Key) -> Option<Symbol> {
        match self.table.shape(type_) {
            Shape::Constructed(Constructor::Class(class), _) => Some(class),
            _ => None,
        }
    }

    /// `Class(arguments)`
    pub(super) fn construction(
        &mut self,
        class: Symbol,
        arguments: Vec<grouped::Expr>,
        span: Span,
    ) -> (Expr, Key) {
        let object = self.construct(Constructor::Class(class), &[], span);
        let receiver =
            (Expr::word(0).at(span), self.construct(Constructor::Pointer, &[object], span));
        let (initialiser, mut arguments, result) =
            self.method_call(method(class, "__init__"), receiver, arguments, span);
        let void = self.construct(Constructor::Void, &[], Span::NONE);
        self.expect(void, result, span, Role::Initialised);
        arguments.remove(0);
        (Expr::construct(initialiser, arguments), object)
    }

    /// `pointer->member(arguments)`, which passes the pointer if the member is a method. `access` is
    /// the span of `pointer->member`.
    pub(super) fn arrow_call(
        &mut self,
        pointer: grouped::Expr,
        member: Symbol,
        access: Span,
        arguments: Vec<grouped::Expr>,
        span: Span,
    ) -> (Expr, Key) {
        let (pointer, object) = self.receiver(pointer, member, access);
        let Some(function) = self.method_of(object, member) else {
            let (arguments, function) =
                (self.arguments(arguments), self.through(pointer, object, member, span));
            return self.call_value(function, arguments, span);
        };
        let receiver = (pointer, self.construct(Constructor::Pointer, &[object], span));
        let (function, arguments, result) = self.method_call(function, receiver, arguments, span);
        (Expr::call(function, arguments), result)
    }

    /// Infers the `pointer` of `pointer->member`, and gives the type of what it points to.
    pub(super) fn receiver(
        &mut self,
        pointer: grouped::Expr,
        member: Symbol,
        span: Span,
    ) -> (Expr, Key) {
        let (pointer, object) = self.pointer(pointer, Role::Receiver);
        self.note_access(object, member, span);
        (pointer, object)
    }

    fn note_access(&mut self, object: Key, member: Symbol, span: Span) {
        let class = self.class_of(object);
        self.accesses.extend(class.map(|class| (span, class, member)));
    }

    /// `pointer->member`, where `object` is the type that is pointed to.
    pub(super) fn through(
        &mut self,
        pointer: Expr,
        object: Key,
        member: Symbol,
        span: Span,
    ) -> (Expr, Key) {
        if let (None, Some(field)) = (self.class_of(object), Field::from_keyword(member.as_str())) {
            return self.select((Expr::load(pointer, 0).at(span), object), field, span);
        }
        let (access, type_) = self.member(object, member, span);
        (access.through(pointer).at(span), type_)
    }

    /// `object.member`
    pub(super) fn dot(
        &mut self,
        (object, type_): (Expr, Key),
        member: Symbol,
        span: Span,
    ) -> (Expr, Key) {
        self.note_access(type_, member, span);
        let (access, type_) = self.member(type_, member, span);
        (self.with_address(object, |address| access.through(address)), type_)
    }

    /// Uses the address of an object. One that has none is kept in a variable for that long.
    pub(super) fn with_address(&mut self, object: Expr, use_: impl FnOnce(Expr) -> Expr) -> Expr {
        match address(object) {
            Ok(address) => use_(address),
            Err(temporary) => {
                let name = Name::fresh("object");
                Expr::do_(vec![Statement::declare(name, temporary)], use_(Expr::local(name)))
            }
        }
    }

    /// Where the type of the object is not known, its first word tells.
    pub(super) fn delete(&mut self, pointer: grouped::Expr) -> Statement {
        let (pointer, object) = self.pointer(pointer, Role::Operand("delete"));
        let function = match self.table.shape(object) {
            Shape::Constructed(Constructor::Class(class), _) => Hook::Delete.of(class),
            Shape::Constructed(Constructor::Void, _) | Shape::Unknown | Shape::Rigid { .. } => {
                "$delete".into()
            }
            Shape::Constructed(..) => "$free".into(),
        };
        let void = self.construct(Constructor::Void, &[], Span::NONE);
        Statement::discard(
            placeholder(void),
            Expr::call(Expr::reference(function, Vec::new()), vec![pointer]),
        )
    }

    fn method_of(&mut self, object: Key, member: Symbol) -> Option<Symbol> {
        let class = self.class_of(object)?;
        let Class { methods, open, .. } = &self.classes[&class];
        let function = methods.contains(&member).then(|| method(class, member.as_str()));
        let used = function.or(open.contains(&member).then_some(class));
        self.member_uses.extend(self.current.function.or(self.current.global).zip(used));
        function
    }

    fn member(&mut self, object: Key, member: Symbol, span: Span) -> (Access, Key) {
        if let Some(function) = self.method_of(object, member) {
            let (function, type_) = self.function(function, span);
            return (Access::Method(function), type_);
        }
        let class = self.class_of(object).map(|class| &self.classes[&class]);
        if let Some((position, _, Some(scheme))) =
            class.and_then(|class| class.members.get_full(&member))
        {
            return (Access::Member(position as u32 + 1), self.table.instantiate(scheme).0);
        }
        self.refuse_member(object, member, span);
        (Access::Invalid, self.invalid())
    }

    fn refuse_member(&mut self, object: Key, member: Symbol, span: Span) {
        if self.errors.len() >= MAX_ERRORS {
            return;
        }
        let [text] = self.describe([object]);
        let missing = Diagnostic::error(span, format!("`{text}` has no member `{member}`"));
        let error = match self.table.shape(object) {
            Shape::Constructed(Constructor::Invalid, _) => return,
            Shape::Constructed(Constructor::Class(class), _) => {
                let Class { members, methods, .. } = &self.classes[&class];
                let names = members.keys().chain(methods).map(|name| name.as_str());
                suggest(
                    missing,
                    member.as_str(),
                    names.filter(|name| !name.starts_with(LIBRARY_PREFIX)),
                )
            }
            Shape::Constructed(Constructor::Pointer, _) => {
                missing.with_note(format!("through a pointer, write `->{member}`"))
            }
            Shape::Constructed(..) => {
                suggest(missing, member.as_str(), Field::ALL.iter().map(|field| field.keyword()))
            }
            _ => Diagnostic::error(
                span,
                format!("it is not known which class `{member}` belongs to"),
            )
            .with_note("give the class in an annotation or a cast"),
        };
        self.report(error);
    }
}

/// What a member's name stands for, before it is applied to an object.
enum Access {
    /// The word at this offset.
    Member(u32),
    Method(Expr),
    Invalid,
}

impl Access {
    fn through(self, address: Expr) -> Expr {
        match (self, &*address.form) {
            (Access::Member(offset), _) => Expr::load(address, offset),
            (Access::Method(function), ExprForm::Local { .. } | ExprForm::LocalAddress { .. }) => {
                function
            }
            (Access::Method(function), _) => {
                Expr::do_(vec![Statement::declare(Name::fresh("object"), address)], function)
            }
            (Access::Invalid, _) => Expr::invalid(),
        }
    }
}
