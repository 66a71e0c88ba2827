//! The macros of the `nanopass` crate, which re-exports them.
//!
//! A procedural macro cannot look at another item, so grammars travel by callback. Each language
//! exports a `macro_rules!` named `__grammar` that hands its flattened grammar to a macro of the
//! caller's choice. `language!` calls its parent's, and `#[translate]` those of both its languages.

mod grammar;
mod language;
mod names;
mod pass;
mod translate;

use proc_macro::TokenStream;

/// Declares an IR in the current module, whole or as a change to another.
///
/// ```text
/// language! {
///     /// What holds in this IR.
///     two_armed extends super::expanded;    // or just `two_armed;`
///     verify with crate::check_scopes;      // optional: fn(&Program) -> Result<(), Diagnostic>
///     run with crate::interpret;            // optional: fn(&Program, &Input) -> Outcome
///
///     use nanopass::{Name, Symbol};         // terminals; the parent's are inherited
///
///     struct Program { body: Expr }         // the root is always `Program`
///     enum Expr {
///         #[bare] Variable { name: Name },  // printed as its one field alone
///         Call { function: Symbol, arguments: Vec<Expr> },
///         Nil,
///     }
///
///     Expr -= IfThen, Unless;               // forms of an enum, or fields of a struct
///     Expr += Loop { body: Expr };          // replaces a form of the same name
///     Program += globals: Vec<Symbol>;
/// }
/// ```
///
/// A field is a nonterminal, a terminal, or a `Vec`, `Option`, pair or triple of those. A terminal
/// is `bool`, `char`, `i32`, `u32`, `i64`, `String`, or an imported type that is `Clone` and `Syntax`.
/// Declaring a nonterminal again replaces it, and one that `Program` no longer reaches is dropped.
///
/// | Declared | Generated |
/// |---|---|
/// | `struct Function { .. }` | that struct with a `span` added, and `Function::new(..)` |
/// | `enum Expr { .. }` | `struct Expr { span, form: Box<ExprForm> }`, the enum `ExprForm`, and a constructor for each form: `Expr::call(..)`, `Expr::loop_(..)` |
/// | every nonterminal | `Clone`, `Display`, `PartialEq` that ignores spans, `Syntax`, and `at(span)` |
/// | the language | `Ir` for `Program`; the traits `Visit` and `VisitMut`, with `walk_expr`, `walk_expr_mut` and so on |
///
/// A nonterminal that is unchanged, with all that it contains, is the parent's own type.
#[proc_macro]
pub fn language(input: TokenStream) -> TokenStream {
    output(language::declare(input.into()))
}

/// Completes an `impl` block to a translation between two languages.
///
/// ```text
/// #[translate(from => to)]                  // two modules that hold a `language!`
/// #[translate(from => to, error = Diagnostic, Statement => Expr)]
/// ```
///
/// For each nonterminal, say `Expr`, the block gains `fn expr(&mut self, from::Expr) -> to::Expr`,
/// which translates the fields of a node in order and builds the form of the same name. With
/// `error` these return a `Result`; `Statement => Expr` pairs nonterminals whose names differ.
///
/// - **A rule** `fn on_if_then(test: to::Expr, then: to::Expr) -> to::Expr` translates one form, or a
///   `struct`. Its parameters name any of the fields, or `span`. A field arrives translated, unless
///   its type is written with `from::`. The rule may take `&mut self` and may return a `Result`.
///   The nodes that it makes get the span of the node that they replace.
/// - **An override** `fn expr(&mut self, expr: from::Expr) -> to::Expr` replaces the generated method,
///   which it can still call as `self.default_expr(expr)`.
/// - **A terminal's rule** `fn on_symbol(&mut self, symbol: Symbol) -> Name` translates a terminal.
///
/// A form that has neither a rule nor a counterpart is a compile error.
#[proc_macro_attribute]
pub fn translate(arguments: TokenStream, item: TokenStream) -> TokenStream {
    output(translate::request_grammars(arguments.into(), item.into()))
}

/// Declares a `Pass` constant: `COMPLETE_IFS`, named `complete-ifs`, described by the doc comment.
///
/// On a function, the first parameter is the program, by value or as `&mut` for a pass that works
/// in place. Further parameters are references, which come from the `Context` by their type. The
/// function may return a `Result` whose error converts to `Diagnostics`.
///
/// On `impl CompleteIfs`, it takes the arguments of [`macro@translate`] and does the same. It also
/// declares `pub fn complete_ifs`, which translates a program with `CompleteIfs::default()`.
#[proc_macro_attribute]
pub fn pass(arguments: TokenStream, item: TokenStream) -> TokenStream {
    output(pass::declare(arguments.into(), item.into()))
}

#[doc(hidden)]
#[proc_macro]
pub fn extend_language(input: TokenStream) -> TokenStream {
    output(language::extend(input.into()))
}

#[doc(hidden)]
#[proc_macro]
pub fn generate_defaults(input: TokenStream) -> TokenStream {
    output(translate::generate_defaults(input.into()))
}

fn output(result: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    result.unwrap_or_else(syn::Error::into_compile_error).into()
}
