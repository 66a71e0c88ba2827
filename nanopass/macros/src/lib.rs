//! The macros of the `nanopass` crate, which re-exports them.

mod callback;
mod grammar;
mod language;
mod names;
mod pass;
mod quoting;
mod translate;

use proc_macro::TokenStream;
use syn::parse::Parser;

/// Declares an IR in the current module: whole, as a change to another, or as a union of others.
///
/// ```text
/// language! {
///     /// What holds in this IR.
///     two_armed extends super::expanded;    // or `two_armed;`, or `any unites super::{a, b};`
///     entry Expr;                           // optional: the root, if that is not `Program`
///     verify with nanopass::verify_scopes;  // optional: fn(&Program) -> Result<(), Diagnostic>
///     run with crate::interpret;            // optional: fn(&Program, &Input) -> Outcome
///
///     use nanopass::{Name, Symbol};         // terminals; the parent's are inherited
///
///     struct Program { body: Expr }
///     enum Expr {
///         ..Atom,                                           // has the forms of `Atom` too
///         #[bare] Variable { #[uses] name: Name },          // printed as its one field alone
///         #[bare] Call { function: Expr, operands: Vec<Expr> },   // printed without its name
///         #[spelling = "set!"] Set { #[assigns] name: Name, value: Expr },
///         Lambda { #[binds(body)] parameters: Vec<Name>, body: Expr },
///         Repeat { #[labelled] times: u32, body: Expr },     // printed as `times: 3`
///         Nil,
///     }
///
///     Expr -= IfThen, Unless;               // forms of an enum, or fields of a struct
///     Expr += Loop { body: Expr }, ..Atom;  // replaces forms of the same names
///     Program += globals: Vec<Symbol>;
///     Symbol => Name;                       // changes a type in every field
/// }
/// ```
///
/// A field is a nonterminal, a terminal, or a `Vec`, `Option`, pair or triple of those. A terminal
/// is a number, `bool`, `char`, `String`, or an imported type that is `Clone` and `Syntax`.
/// A label may be left out when text is read, and the format `{:#}` prints none.
/// Declaring a nonterminal again replaces it, and one that the root no longer reaches is dropped.
///
/// | Declared | Generated |
/// |---|---|
/// | `struct Function { .. }` | that struct with a `span` added, and `Function::new(..)` |
/// | `enum Expr { .. }` | `struct Expr { span, form: Box<ExprForm> }`, the enum `ExprForm`, and a constructor for each form: `Expr::call(..)`, `Expr::loop_(..)` |
/// | `..Atom` | the same variants in `ExprForm`, `From<Atom>` and `TryFrom<Expr>` |
/// | every nonterminal | `Clone`, `Display`, `Syntax`, `Node`, `at(span)`, and `Eq` and `Hash` that ignore spans |
/// | the language | `Ir` for the root, which is also called `Program`; the traits `Visit` and `VisitMut`, with `walk_expr`, `walk_expr_mut` and so on |
///
/// A nonterminal that is unchanged, with all that it contains, is the parent's own type.
///
/// # Binders
///
/// | On a field | Means |
/// |---|---|
/// | `#[uses]` | It reads these variables. |
/// | `#[assigns]` | It writes them. On a node: if that node is itself a variable, it is written. |
/// | `#[binds(a, b)]` | It binds them, and the fields `a` and `b` see them. That may be the field itself. |
/// | `#[binds(a.2)]` | Only the third item of each tuple in `a` sees them. |
/// | `#[binds(later)]` | Each item of this list sees those of the items before it. |
/// | `#[binds(outside)]` | The field that holds this node binds them, as if they were its own. |
/// | `#[sees_only(a)]` | Of the variables outside the node, it sees only those that `a` uses. |
/// | `#[namespace(label)]` | Its names meet only those of the same namespace. |
///
/// Of a tuple, the attributes concern the first item. A form that is declared again needs them again.
///
/// # Unions
///
/// A union matches nonterminals, forms and fields by name. A field that some member lacks becomes an
/// `Option`, or stays a `Vec`. Two nonterminals that stand in the same field become one, and so do
/// `A` and `B` after `A => B;`. `Symbol` and `Name` meet in `AnyName`, and other terminals in `Term`.
///
/// # Inheriting `verify with` and `run with`
///
/// `verify with` takes any number of functions, and `with none` ends the inheritance.
///
/// | The ancestor has | A descendant |
/// |---|---|
/// | `run with f in super::any` | is converted to that union, which `f` takes. In the same crate, the union must list it. |
/// | a generic `f`, whose path starts with `crate` or `super` | is passed to `f`. After `super`, the two must be siblings. |
/// | any other `f` | is run as its parent, if the program has no form that the parent lacks |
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
/// which translates the fields of a node in order and builds the form of the same name. A form that
/// has neither a rule nor a counterpart is a compile error. If the block uses no field of `self`, its
/// type needs no declaration.
///
/// | Argument | Effect |
/// |---|---|
/// | `error = E` | The generated methods return a `Result<_, E>`. |
/// | `Statement => Expr` | Pairs nonterminals whose names differ. |
/// | `entry = Expr` | Generates only what an `Expr` needs, and no `program`. |
/// | `drops(notes)` | Lets a generated case leave out these fields. Otherwise that is a warning. |
/// | `exhaustive(Nil, If)` | Every form needs a rule, but for those listed. The list is optional. |
/// | `trace(expr)` | Writes what these methods get and give to standard error. Without a list, all do. |
///
/// # Methods
///
/// | In the block | Is |
/// |---|---|
/// | `fn on_if(test: Expr, ..) -> Expr` | A rule for a form, or for a `struct`. |
/// | `fn on_test_if(..)` | The same, only in the method `test`. |
/// | `fn on_expr_atom(atom: Atom) -> ..` | The rule of `expr` for the forms that it has by including `Atom`. |
/// | `#[rule(If(Not(test), a, b) if guard)] fn on_…(..)` | A rule for what matches, as in [`case!`]. These are tried first, in order. |
/// | `fn on_test(expr: Value) -> Test` | The rule of `test` for each form that has no other, and no counterpart. |
/// | `fn on_symbol(symbol: Symbol) -> Name` | A terminal's rule. |
/// | `fn expr(&mut self, expr: from::Expr) -> Expr { .. }` | An override, which can call `self.default_expr(expr)`. |
/// | `fn test(&mut self, expr: from::Expr, scope: &Scope) -> (Test, Free);` | A method to be generated. It may have any name, inherited arguments and extra results. |
/// | `fn join_statement(nodes: Vec<Statement>) -> Statement` | What makes one node of several, where there is no list to splice them into. |
///
/// A rule may take `&mut self`. Its other parameters may be, in any order:
///
/// - **A field**, or a variable of its pattern, by name. It arrives translated to the type that is
///   written, or untranslated if that is written with `from::`. With the type `(Expr, Free)` it
///   comes with its own extra result.
/// - **`span`**, the span of the node.
/// - **An inherited argument**, by name. The generated cases pass these down. Above the nonterminal
///   whose method declares one, it starts as its type's default.
/// - **An extra result**, by type: what the translated fields gave, combined. What no rule takes is
///   passed up, or fills a new field of that type.
///
/// A rule may return a node, one of an included nonterminal, or a `Vec`, array or `Option` of nodes to
/// be spliced. It may add extra results in a tuple, and put all that in a `Result`. The nodes that it
/// makes get the span of the node that they replace.
#[proc_macro_attribute]
pub fn translate(arguments: TokenStream, item: TokenStream) -> TokenStream {
    output(syn::parse(item).and_then(|block| translate::request_grammars(arguments.into(), &block)))
}

/// Declares a `Pass` constant: `COMPLETE_IFS`, named `complete-ifs`, described by the doc comment.
///
/// On a function, the first parameter is the program, by value or as `&mut` for a pass that works
/// in place. Further parameters are references, which come from the `Context` by their type. The
/// function may return a `Result` whose error converts to `Diagnostics`.
///
/// On `impl CompleteIfs`, it takes the arguments of [`macro@translate`] and does the same. It also
/// declares `pub fn complete_ifs`, which translates a program with `CompleteIfs::default()`. If the
/// block has a method `program` with further parameters, those come from the `Context` too.
#[proc_macro_attribute]
pub fn pass(arguments: TokenStream, item: TokenStream) -> TokenStream {
    output(pass::declare(arguments.into(), item.into()))
}

/// Builds a nested node: `build!(to::Let(t, first, If(t, t, rest)))`.
///
/// The outermost form is written after its language's module, which may be left out where all of
/// that is imported. If several nonterminals have the form, say which: `to::Test::If(..)`. A list,
/// `build!([..before, to::Label(end)])`, gives a `Vec`, and its first form has the module.
///
/// | Where the grammar has | Write |
/// |---|---|
/// | a node | `If(a, b, c)`, `If { test: a, then, otherwise }` or `Nil`; or an expression for the node, for one of an included nonterminal, or for the value of a bare form |
/// | a terminal | an expression that converts to it |
/// | a list | `[first, ..several, last]`, or an expression for the `Vec` |
/// | an option or a tuple | `Some(a)`, `(a, b)`, or an expression for the whole |
#[proc_macro]
pub fn build(input: TokenStream) -> TokenStream {
    output(quoting::template::request(input.into()))
}

/// A `match` whose patterns may nest.
///
/// ```text
/// case!(match expr {
///     to::If(Not(test), then, otherwise) => build!(to::If(test, otherwise, then)),
///     to::Sum([only]) | to::Sum([only, 0]) => only,
///     to::Let { name, body: Variable(used), value } if name == used => value,
///     _ => expr,
/// })
/// ```
///
/// Patterns are written like the templates of [`build!`], with `_`, `..`, `rest @ ..` and `name @ If(..)`
/// as in Rust. A terminal takes any pattern of Rust's, and a literal matches a bare form.
///
/// `match expr` moves the node into an arm that has variables, and `match &expr` gives references.
/// Write the `&` even if `expr` is a reference already. In a guard the variables are always references.
#[proc_macro]
pub fn case(input: TokenStream) -> TokenStream {
    output(quoting::case::request(input.into()))
}

#[doc(hidden)]
#[proc_macro]
pub fn extend_language(input: TokenStream) -> TokenStream {
    output(language::extend.parse(input))
}

#[doc(hidden)]
#[proc_macro]
pub fn generate_defaults(input: TokenStream) -> TokenStream {
    output(translate::generate_defaults.parse(input))
}

#[doc(hidden)]
#[proc_macro]
pub fn build_in(input: TokenStream) -> TokenStream {
    output(quoting::template::build.parse(input))
}

#[doc(hidden)]
#[proc_macro]
pub fn case_in(input: TokenStream) -> TokenStream {
    output(quoting::case::expand.parse(input))
}

fn output(result: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    result.unwrap_or_else(syn::Error::into_compile_error).into()
}
