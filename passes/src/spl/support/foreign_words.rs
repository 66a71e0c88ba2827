//! Words that mean something in C, Java, Python or Haskell, and what to write instead.
//!
//! To the parser they are ordinary names. Its own table, in `slips.rs`, has the habits of syntax.

use nanopass::Symbol;
use splc_irs::spl::Dialect;

/// What is wrong with the type variable `name`, and the advice, if it was hardly meant as one.
pub(crate) fn foreign_type(name: Symbol, dialect: Dialect) -> Option<(String, String)> {
    let is_splb = dialect == Dialect::Splb;
    let meant =
        |spl: &str, splb: &str| format!("did you mean `{}`?", if is_splb { splb } else { spl });
    let advice = match name.as_str().to_ascii_lowercase().as_str() {
        "int" | "integer" | "long" | "short" | "unsigned" | "i32" => meant("Int", "int"),
        "bool" | "boolean" => meant("Bool", "bool"),
        "void" | "unit" => meant("Void", "unit"),
        "char" | "character" | "string" | "str" if is_splb => {
            "this dialect has no characters".into()
        }
        "char" | "character" => meant("Char", ""),
        "string" | "str" => "a string is a `[Char]`".into(),
        "float" | "double" => "there are only whole numbers".into(),
        "var" | "vra" | "let" | "val" | "const" | "auto" if is_splb => {
            "a variable is declared with its type, as in `int x;`".into()
        }
        "var" | "vra" | "let" | "val" | "const" | "auto" => {
            "a variable is declared with `var`".into()
        }
        "print" | "println" => format!("a call has parentheses, as in `{name}(x);`"),
        _ => return None,
    };
    Some((format!("`{name}` is a type variable here, which stands for any type"), advice))
}

/// Advice about the name `name`, which nothing defines.
pub(crate) fn foreign_name(name: Symbol, dialect: Dialect) -> Option<&'static str> {
    let has = |builtin| dialect.rules().builtins.contains(&builtin);
    Some(match name.as_str().to_ascii_lowercase().as_str() {
        "read" | "input" | "scanf" | "scan" | "getchar" | "getline" | "readline" | "readln"
        | "readint" | "readchar" | "gets" => match has("readInt") {
            true => "input comes from `readInt()` and `readChar()`",
            false => "this dialect has no input",
        },
        "printf" | "puts" | "putchar" | "putstr" | "putstrln" | "write" | "writeln" | "echo"
        | "println" | "printline" => match has("println") {
            true => "`print(x)` and `println(x)` write one value of any type",
            false => "`print(x)` writes a number and a newline",
        },
        "str" | "show" | "tostring" => "nothing needs converting: `print` takes any type",
        "null" | "nil" | "none" | "nullptr" | "nothing" => {
            "there is no null; the empty list is `[]`"
        }
        "len" | "length" | "size" | "strlen" | "sizeof" => match has("length") {
            true => "`length(xs)` gives the length of a list",
            false => "no builtin gives a length; write a function with `isEmpty` and `.tl`",
        },
        "head" | "hd" | "tail" | "tl" => "the parts of a list are `xs.hd` and `xs.tl`",
        "fst" | "snd" => "the parts of a tuple are `pair.fst` and `pair.snd`",
        "int" | "float" | "ord" | "chr" => "no builtin converts between types",
        "not" => "write `!` for `not`",
        "mod" | "rem" | "div" => "write `/` to divide, and `%` for the remainder",
        "range" => "there are no ranges; count in a `while` loop",
        "exit" | "quit" => "a program ends by returning from `main`",
        "this" | "self" if dialect.rules().has_pointers => {
            "a method takes its object as its first parameter, as in `get(self)`"
        }
        "abs" | "min" | "max" | "pow" | "sqrt" | "sum" | "map" | "filter" | "append"
        | "reverse" => "it is not built in, so the program has to define it",
        _ => return None,
    })
}
