//! The habits, and the advice for each. The first row that fits is taken.

use super::{Anchor, Reading, Recovery, Slip};
use crate::syntax::spl::grammar::Style::{self, Blocks, Functional, Pointers};

const SPL: &[Style] = &[Functional];
const ANDSPL: &[Style] = &[Pointers];
const SPLB: &[Style] = &[Blocks];
const NOT_ANDSPL: &[Style] = &[Functional, Blocks];
const NOT_SPLB: &[Style] = &[Functional, Pointers];

#[rustfmt::skip]
pub(super) const SLIPS: &[Slip] = &[
    // Comments and imports.
    line("#include <", "there are no C headers; `print` is built in"),
    line("#include", "this dialect has no `#include`").only(NOT_ANDSPL),
    line("# define", "there are no macros; write a variable or a function"),
    line("#", "a comment starts with `//`, not `#`"),
    statement("- - NAME ;", "there is no `--`; write `{2} {=} {2} - 1`"),
    line("- -", "a comment starts with `//`, not `--`"),
    top("{ -", BLOCK_COMMENT),
    statement("- NAME NAME", BLOCK_COMMENT),
    line("import|from|using|package|module TYPE", "there is no `{0}`; what is built in needs none"),

    // Functions.
    statement("DEF NAME (", NESTED),
    top("DEF NAME", "there is no `{0}`; write `{1}(...) { ... }`").only(NOT_SPLB),
    top("DEF NAME", "there is no `{0}`; write `int {1} (...) { ... }`").only(SPLB),
    start("public|private|protected|static|final|const TYPE|var|class|[", "there is no `{0}`; leave it out"),
    top("class|struct|data|interface|enum|typedef|type TYPE", "this dialect has no `{0}`; group values in tuples").only(NOT_ANDSPL),
    top("struct|data|interface|enum|typedef|type TYPE", "there is no `{0}`; write a `class`").only(ANDSPL),
    top("class TYPE extends|implements|:|(", "a class cannot inherit").only(ANDSPL),
    top("NAME ::", "a signature follows the parameters, as in `f(x) :: Int -> Int { ... }`").only(NOT_SPLB),
    top("NAME ::", "types come before names, as in `int {0} (int x) { ... }`").only(SPLB),
    top("NAME GROUP ->", "the result's type follows `:`, as in `{0}(x : Int) : Int { ... }`").only(SPL),
    top("NAME GROUP =", "a function's body is a block, as in `{0}(x) { return x; }`"),
    top("NAME GROUP {|::", "a function starts with the type of its result, as in `int {0} (...)`").only(SPLB),
    top("TYPE NAME GROUP ;", "a function needs no prototype; it can be used before its definition"),
    top("NAME NAME GROUP {", "a function's type follows its parameters, as in `f(x) :: Int -> Int`").only(ANDSPL),
    top("NAME NAME NAME =", "a function is written `{0}({1}, {2}) { return ...; }`"),
    top("NAME NUMBER|[ =|]", NO_PATTERNS),
    top("NAME GROUP |", "there are no guards; write `{0}(x) { ... }` with an `if`"),
    top("NAME ( NUMBER ,|) {|NAME|NUMBER", NO_PATTERNS),
    top("NAME ( [ ]", NO_PATTERNS),
    top("NAME ( ( NAME , NAME ) )", NO_PATTERNS).only(NOT_SPLB),
    top("main =|{", "the program starts in `main() { ... }`").only(NOT_SPLB),
    top("NAME ( Void )", "a function without parameters has `()`"),
    top("TYPE NAME ( Void )", "a function without parameters has `()`"),
    header("IO ( )", "a function that gives nothing has the result `Void`"),
    header("TYPE NAME = >", "there are no type classes; any type without a function can be compared and printed"),
    header(":: TYPE ,", "the types of the parameters have only spaces between them, as in `Int Int -> Int`"),
    header("NAME :: TYPE ,|)", "a parameter's type follows a single `:`").only(SPL),
    header("(|, int|bool|char|string|float|double NAME", "a parameter is `{2}`, or with its type `Int {2}`").only(SPL),
    header("TYPE NAME ,|)", "a parameter is only a name; its type goes after `::`").only(ANDSPL),
    header("NAME = ATOM ,|)", "a parameter cannot have a default"),
    header("(|, var NAME", "a parameter needs no `var`").only(NOT_SPLB),

    // Statements outside a function.
    top("main GROUP ;", "`main` is called when the program starts; remove this call"),
    top("if|while|for|return|print|println", OUTSIDE),
    top("NAME GROUP ;", OUTSIDE),
    top("TYPE|var NAME =|:=|;", "this dialect has no global variables").only(SPLB),
    top("NAME +|-|*|.|[", OUTSIDE),
    top("NAME =", "a global is declared with `var`; an assignment goes in a function such as `main`").only(NOT_SPLB),

    // Control.
    statement("for|foreach (|NAME|var", "there is no `for`; write a `while` loop"),
    statement("do|repeat|loop {|:", "there is no `{0}`; write a `while` loop"),
    statement("switch|match GROUP {|:", NO_SWITCH),
    statement("switch|match|case ATOM", NO_SWITCH),
    statement("break", "there is no `break`; leave with `return`, or make the loop's condition false"),
    statement("continue", "there is no `continue`; put the rest of the loop's body in an `if`"),
    statement("goto NAME", "there is no `goto`; write a `while` loop or a function"),
    statement("pass", "there is no `pass`; a block that does nothing is `{ }`"),
    statement("try|throw|raise|except {|:|TYPE|new", "there are no exceptions; return a value that says so"),
    statement("elif|elsif|elseif", "there is no `{0}`; write `else if`").only(NOT_SPLB),
    statement("elif|elsif|elseif", "there is no `{0}`; write `else { if ... }`").only(SPLB),
    statement("unless|until GROUP {", "there is no `{0}`; negate the condition with `!`"),
    statement("begin|end|endif|endwhile|fi TYPE|;|}|if|while|return|var", "there is no `{0}`; a block is in `{ }`"),
    statement("assert ATOM|!", "there is no `assert`; test with `if`, and print what is wrong"),
    statement("global|nonlocal NAME ;", "there is no `{0}`; a function can assign to any global"),
    statement("else", "this `else` has no `if`; an arm with several statements needs `{ }`"),
    statement("GROUP {", "a condition needs a keyword; write `if`, `else if` or `while`"),
    statement("if|while ATOM|!|-", "the condition of `{0}` goes in parentheses, and its body in `{ }`"),
    statement("&& (", ONE_CONDITION),
    statement("|| (", ONE_CONDITION),
    statement(":|then", BRACES),
    top("NAME GROUP : return|if|while|for|var|print", BRACES),
    statement(";", "this `;` ends nothing; remove it"),
    statement("TYPO (|{|;|ATOM", "`{0}` is not a keyword; did you mean `{keyword}`?"),
    statement("NAME GROUP {|::", NESTED),
    statement("TYPE NAME GROUP {", NESTED),
    statement("where NAME", "there is no `where`; declare a variable before its use"),
    around("else if", "this dialect has no `else if`; write `else { if ... }`").only(SPLB),
    around(")|else :|then", BRACES),

    // Output.
    statement("System|console|std|fmt .|::", "write `print(x);` to print"),
    statement("cout <<", "write `print(x);` to print"),
    statement("print|println ATOM|$", "a call has parentheses, as in `{0}(x);`"),
    statement("putStr|putStrLn|puts|echo ATOM|$", "write `print(x);` to print"),
    around("f TEXT", "a string has no holes for values; print the parts one by one"),
    around("TEXT TEXT", "strings cannot be joined; print them one by one"),

    // Declarations.
    start("var", "this dialect has no `var`; declare `int x;` first, and then assign `x := 1;`").only(SPLB),
    body("TYPE|]|) NAME =|:=", "a declaration has no value; end it with `;`, and then write `{1} := ...;`").only(SPLB),
    start("var NAME :|::", "a type replaces `var`, as in `Int {1} = 1;`").only(NOT_SPLB),
    start("var (", "a tuple cannot be taken apart by a pattern; use `.fst` and `.snd`"),
    start("TYPE|var NAME ,", "declare one variable at a time"),
    start("TYPE|var NAME = ATOM ,", "declare one variable at a time"),
    start("TYPE|var NAME [", NO_ARRAYS),
    start("var|Int|Bool|Char|int|bool|char NAME ;", "a variable needs an initial value, as in `{0} {1} = ...;`").only(SPL),
    start("NAME : Int|Bool|Char|int|bool|str", "a type comes before the name, as in `Int {0} = 1;`").only(NOT_SPLB),
    start("unsigned|signed|long|short TYPE NAME", "there is one kind of integer, of 32 bits"),
    start("let NAME = ATOM in", NO_LET).only(NOT_SPLB),
    around("var if|else|while|return|var", "`{1}` is a keyword, so it cannot be a name"),
    around("var NAME -", "a name has only letters, digits and `_`"),
    around("[ TYPE , TYPE ] NAME", "the items of a list have one type; a pair is `({1}, {3})`"),
    start("TYPE < TYPE > NAME", "there are no generics; a list type is written `[{2}]`"),
    start("TYPE * NAME =", "this dialect has no pointers").only(NOT_ANDSPL),
    around("TYPE [ ]", NO_ARRAYS),

    // Assignments.
    statement("NAME < -", "there is no `<-`; write `{=}` to assign"),
    statement("NAME , NAME", "assign one variable at a time"),
    statement("NAME =|:= NAME =|:=", "assignments cannot be chained; write one statement for each"),
    statement("NAME +|-|*|/|%|^ =", "there is no `{1}=`; write `{0} {=} {0} {1} ...`"),
    around(". NAME + + ;", "there is no `++`; write `x.{1} {=} x.{1} + 1`"),
    around(". NAME - - ;", "there is no `--`; write `x.{1} {=} x.{1} - 1`"),
    around("NAME + + ;|)|]|,", "there is no `++`; write `{0} {=} {0} + 1`"),
    around("NAME - - ;|)|]|,", "there is no `--`; write `{0} {=} {0} - 1`"),
    around("VALUE + + ATOM|[|(", "there is no `++`; write a function that appends with `:`"),
    around("+ + NAME", "there is no `++`; write `{2} {=} {2} + 1`"),
    around("+ +", "there is no `++`; write `x {=} x + 1`"),
    around("/ =", "write `!=` for \"not equal\", and `x {=} x / y` to divide a variable"),
    around("+|-|*|% =", "there is no `{0}=`; write `x {=} x {0} ...`"),
    statement("return ATOM ,", "a function has one result; write a tuple, as in `return (a, b);`"),
    body(", NAME = ATOM )|,", "an argument has no name; give them in order"),
    statement("return ( ) ;", "write `return;` to give nothing").only(NOT_SPLB),

    // Operators.
    around("and", "write `&&` for `and`, `||` for `or`, and `!` for `not`"),
    around("or", "write `||` for `or`, `&&` for `and`, and `!` for `not`"),
    around("not ATOM", "write `!` for `not`, `&&` for `and`, and `||` for `or`"),
    around("VALUE mod|rem", "write `%` for the remainder"),
    around("VALUE div", "write `/` to divide"),
    around("`", "a function cannot stand between its operands; write `f(a, b)`, or `%` for `mod`"),
    around("VALUE is", "write `==` to compare"),
    around("VALUE in|not", "there is no `in`; search the list in a `while` loop").only(NOT_SPLB),
    around("==|!= =", "write `{0}` to compare"),
    around("< >", "write `!=` for \"not equal\""),
    around("= <", "write `<=` for \"at most\""),
    around("= >", "write `>=` for \"at least\"; and there are no anonymous functions"),
    around("* *", "write `^` for a power").only(SPL),
    around("* *", "there is no operator for a power").only(SPLB),
    around("^", "there is no `^`").only(&[Pointers, Blocks]),
    around("[ NAME |", NO_COMPREHENSIONS),
    around("VALUE for", NO_COMPREHENSIONS),
    around("VALUE &", "write `&&` for \"and\"; this dialect has no operators on bits").only(NOT_ANDSPL),
    around("VALUE |", "write `||` for \"or\"; this dialect has no operators on bits").only(NOT_ANDSPL),
    around("<<|>>|~", "this dialect has no operators on bits").only(NOT_ANDSPL),
    around("(|,|=|:=|return &|* NAME", "this dialect has no pointers").only(NOT_ANDSPL),
    around("?", NO_CHOICE),
    around("=|:=|return|(|, if", NO_CHOICE),
    around("VALUE if ATOM", NO_CHOICE),
    around("\\", NO_LAMBDAS),
    around("lambda NAME|:", NO_LAMBDAS),
    body("NAME|) -> ATOM|{", NO_LAMBDAS).only(NOT_ANDSPL),
    around("( Int|Char|Bool|int|char ) ATOM|(", "this dialect has no casts").only(NOT_ANDSPL),

    // Values.
    around("VALUE . . ATOM", "there are no ranges; build the list in a `while` loop"),
    around("NUMBER . NUMBER|;|)", "there are only whole numbers"),
    around("=|:=|(|,|*|+|-|/ . NUMBER", "there are only whole numbers"),
    around("VALUE [", "a list has no subscripts; walk it with `.hd` and `.tl`").only(NOT_ANDSPL),
    around("! ! ATOM", "a list has no `!!`; walk it with `.hd` and `.tl`"),
    around("=|:=|return|(|, {", "a list is written `[1, 2, 3]`").only(SPL),
    around("=|:=|return|(|, {", "a list is written `1 : 2 : 3 : []`"),
    around(", )|]", "a comma must be followed by another item"),
    around("new TYPE", "there is no `new`; write a list or a tuple as it is").only(NOT_ANDSPL),
    around("NULL|None|Nil|Nothing", "there is no null; the empty list is `[]`").only(ANDSPL),
    around(". length|size|len|count", "a list has no `.{1}`; count with `isEmpty` and `.tl`"),
    around(". isEmpty|empty", "write `isEmpty(xs)`"),
    around(". append|add|push|insert|prepend", "a list has no methods; `x : xs` puts an item in front"),
    around(". head|tail|next|rest|get|pop", "the parts of a list are `.hd` and `.tl`"),
    around(". first|second|NUMBER", "the parts of a tuple are `.fst` and `.snd`"),
    around(". NAME (", "a value has no methods; a function is called as `{1}(x)`").only(NOT_ANDSPL),
    around("let NAME =", NO_LET).only(NOT_SPLB),
    body("=|:=|return NAME ATOM ;|ATOM", "a call has parentheses, as in `{1}({2})`"),
    body("( NAME ATOM )|ATOM", "an operator or a comma is missing, unless this is the call `{1}({2})`"),
];

const BLOCK_COMMENT: &str = "a comment is written `/* like this */`";
const BRACES: &str = "a body goes in `{ }`, and nothing comes before it";
const NESTED: &str = "a function cannot be declared inside another; move it to the top level";
const NO_ARRAYS: &str = "there are no arrays; a list's type is in brackets, as in `[Int] xs`";
const NO_CHOICE: &str = "an expression cannot choose; write an `if` statement";
const NO_COMPREHENSIONS: &str = "there are no comprehensions; build the list in a `while` loop";
const NO_LAMBDAS: &str = "there are no anonymous functions; declare one at the top level";
const NO_LET: &str = "there is no `let`; declare a variable with `var`";
const NO_PATTERNS: &str =
    "there are no patterns; give the parameter a name, and look at it in the body";
const NO_SWITCH: &str = "there is no `{0}`; write a chain of `if` and `else`";
const ONE_CONDITION: &str = "the whole condition goes in one pair of parentheses";
const OUTSIDE: &str = "a statement must be inside a function; put it in `main() { ... }`";

/// At the start of a statement or a declaration, and the rest of the line goes with it.
const fn line(pattern: &'static str, advice: &'static str) -> Slip {
    Slip::new(Anchor::Start(None, Recovery::SkipLine), pattern, advice)
}

/// At the start of a statement or a declaration.
const fn start(pattern: &'static str, advice: &'static str) -> Slip {
    Slip::new(Anchor::Start(None, Recovery::SkipConstruct), pattern, advice)
}

/// At the start of a declaration.
const fn top(pattern: &'static str, advice: &'static str) -> Slip {
    Slip::new(Anchor::Start(Some(Reading::TopLevel), Recovery::SkipConstruct), pattern, advice)
}

/// At the start of a statement.
const fn statement(pattern: &'static str, advice: &'static str) -> Slip {
    Slip::new(Anchor::Start(Some(Reading::Statement), Recovery::SkipConstruct), pattern, advice)
}

/// Anywhere.
const fn around(pattern: &'static str, advice: &'static str) -> Slip {
    Slip::new(Anchor::Around(None), pattern, advice)
}

/// Anywhere outside a function's body.
const fn header(pattern: &'static str, advice: &'static str) -> Slip {
    Slip::new(Anchor::Around(Some(Reading::TopLevel)), pattern, advice)
}

/// Anywhere in a function's body.
const fn body(pattern: &'static str, advice: &'static str) -> Slip {
    Slip::new(Anchor::Around(Some(Reading::Statement)), pattern, advice)
}

impl Slip {
    const fn new(anchor: Anchor, pattern: &'static str, advice: &'static str) -> Slip {
        Slip { anchor, pattern, advice, styles: &[Functional, Pointers, Blocks] }
    }

    const fn only(self, styles: &'static [Style]) -> Slip {
        Slip { styles, ..self }
    }
}
