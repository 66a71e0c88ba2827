//! Takes types out of the table.
//!
//! While a body is inferred its types are not final, so the tree holds a *placeholder* for each:
//! a type variable whose number is a key of the table. At the end they are all filled in.

use super::table::{Key, Shape, Table};
use super::{MAX_TYPE_SIZE, too_large};
use nanopass::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashMap;
use splc_irs::spl::inferred::*;
use splc_irs::spl::{Constructor, Type, TypeKind};

pub(super) fn placeholder(key: Key) -> Type {
    Type::variable(key.0)
}

/// Converts types, each node once. Variables are numbered as they are met.
pub(super) struct Exporter<'a> {
    table: &'a mut Table,
    types: FxHashMap<Key, Type>,
    /// The user's name for each variable, if it has one.
    pub variables: Vec<Option<Symbol>>,
}

impl Exporter<'_> {
    pub(super) fn new(table: &mut Table) -> Exporter<'_> {
        Exporter { table, types: FxHashMap::default(), variables: Vec::new() }
    }

    pub(super) fn export(&mut self, key: Key) -> Type {
        let key = self.table.root(key);
        if let Some(known) = self.types.get(&key) {
            return known.clone();
        }
        let type_ = match self.table.shape(key) {
            Shape::Unknown => self.variable(None),
            Shape::Rigid { name, .. } => self.variable(Some(name)),
            Shape::Constructed(constructor, parts) => {
                Type::new(constructor, parts.iter().map(|&part| self.export(part)).collect())
            }
        };
        self.types.insert(key, type_.clone());
        type_
    }

    fn variable(&mut self, name: Option<Symbol>) -> Type {
        self.variables.push(name);
        Type::variable(self.variables.len() as u32 - 1)
    }
}

/// Fills in every placeholder. Fails if a type is too large to work with.
pub(super) fn fill_in(program: &mut Program, table: &mut Table) -> Result<(), Diagnostic> {
    let variables = program.functions.iter().map(|each| (each.name, each.scheme.variables.clone()));
    let mut filler =
        Filler { variables: variables.collect(), exporter: Exporter::new(table), too_large: None };
    filler.visit_program(program);
    filler.too_large.map_or(Ok(()), |span| Err(too_large(span)))
}

struct Filler<'a> {
    exporter: Exporter<'a>,
    /// The keys of each function's type variables.
    variables: FxHashMap<Symbol, Vec<u32>>,
    too_large: Option<Span>,
}

impl Filler<'_> {
    fn fill(&mut self, type_: &mut Type, span: Span) {
        if let TypeKind::Variable(key) = *type_.kind() {
            *type_ = self.exporter.export(Key(key));
        }
        if type_.size() as usize > MAX_TYPE_SIZE {
            self.too_large.get_or_insert(span);
            *type_ = Type::new(Constructor::Invalid, Vec::new());
        }
    }
}

impl VisitMut for Filler<'_> {
    fn visit_global(&mut self, global: &mut Global) {
        self.fill(&mut global.type_, global.span);
        walk_global_mut(self, global);
    }

    fn visit_function(&mut self, function: &mut Function) {
        self.fill(&mut function.scheme.type_, function.span);
        for variable in &mut function.scheme.variables {
            if let TypeKind::Variable(number) = *self.exporter.export(Key(*variable)).kind() {
                *variable = number;
            }
        }
        self.visit_statement(&mut function.body);
        function.locals.iter_mut().for_each(|(_, type_)| self.fill(type_, function.span));
    }

    fn visit_statement(&mut self, statement: &mut Statement) {
        if let StatementForm::Discard { type_, .. } = &mut *statement.form {
            self.fill(type_, statement.span);
        }
        walk_statement_mut(self, statement);
    }

    fn visit_expr(&mut self, expr: &mut Expr) {
        match &mut *expr.form {
            ExprForm::Overloaded { type_, .. } | ExprForm::Typed { type_, .. } => {
                self.fill(type_, expr.span)
            }
            ExprForm::Reference { name, types } => {
                // Within its own group, a function was used at its own variables.
                if let (true, Some(variables)) = (types.is_empty(), self.variables.get(name)) {
                    types.extend(variables.iter().map(|&key| placeholder(Key(key))));
                }
                types.iter_mut().for_each(|type_| self.fill(type_, expr.span));
            }
            _ => {}
        }
        walk_expr_mut(self, expr);
    }
}
