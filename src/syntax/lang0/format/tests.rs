use super::format;
use crate::generate::lang0_programs;
use crate::syntax::lang0::lexer::{Token, tokens};
use crate::syntax::lang0::parser::Parser;
use expect_test::expect;
use nanopass::FileId;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{TestCaseResult, TestRunner};
use splc_irs::lang0::source::Statement;

fn formatted(text: &str) -> String {
    format(text, FileId(0)).unwrap()
}

#[test]
fn the_layout() {
    let text = r#"// Heading

function   f(a,b,){
print( "a\tb" ) ; // why


/* then */ let x=(a*b)+1,y=a*(b+1) in if(x)y else if(y)[x;y]else{x}}
macro m(e)`(::expr\e\)+(\head([])\)('\e\)`;define long = first_function(first_argument, second_argument) :: second_function(first_argument, second_argument, [1;2])
print((if (a) b) + (fun(x) x)); (f(1))(2); -1
if (a) (if (b) 1) else (if (c) 2) // last"#;
    expect![[r#"
        // Heading

        function f(a, b) {
          print("a\tb"); // why

          /* then */ let x = a * b + 1, y = a * (b + 1) in if (x) y else if (y) [x; y] else { x }
        }
        macro m(e) `::expr \e\ + \head([])\('\e\)`
        define long =
          first_function(first_argument, second_argument) ::
            second_function(first_argument, second_argument, [1; 2])
        print((if (a) b) + fun(x) x);
        (f(1))(2);
        -1
        if (a) (if (b) 1) else if (c) 2 // last
    "#]]
    .assert_eq(&formatted(text));
}

#[test]
fn a_syntax_error_is_refused() {
    assert_eq!(format("print(1 +) f(", FileId(0)).unwrap_err().0.len(), 2);
}

#[test]
fn the_text_of_a_deep_or_long_program_grows_in_proportion() {
    let deep = "{ 1; ".repeat(10_000) + "2" + &"}".repeat(10_000);
    for text in [deep, vec!["f(1)"; 100_000].join(" :: ")] {
        assert!(formatted(&text).len() < 50 * text.len());
    }
}

#[test]
fn meaning_and_comments_are_kept_and_the_result_is_final() {
    let gaps =
        select(vec!["/* a */", "// b\n", " /* c */\n", "\n\n// d \n\n", "/* e\n f */", "\n\n"]);
    let texts = prop_oneof![lang0_programs().prop_map(|program| program.text), any_syntax()];
    let strategy = (texts, prop::collection::vec((any::<Index>(), gaps), 0..12));
    let result = TestRunner::deterministic().run(&strategy, |(mut text, gaps)| {
        let starts = tokens(&text).into_iter().map(|(_, bytes)| bytes.start);
        let after_spaces = starts.filter(|&start| text[..start].ends_with([' ', '\n']));
        let places: Vec<_> = after_spaces.chain([0, text.len()]).collect();
        let mut gaps: Vec<_> = gaps.iter().map(|(place, gap)| (*place.get(&places), gap)).collect();
        gaps.sort();
        gaps.into_iter().rev().for_each(|(place, gap)| text.insert_str(place, gap));
        holds(&text)
    });
    result.unwrap();
}

#[test]
fn no_pair_of_parentheses_can_be_left_out() {
    let result = TestRunner::deterministic().run(&any_syntax(), |text| {
        let (text, mut open) = (formatted(&text), Vec::new());
        for (token, bytes) in tokens(&text) {
            if token == Token::OpenParenthesis {
                open.push(bytes.start);
            } else if token == Token::CloseParenthesis {
                let (start, end) = (open.pop().unwrap(), bytes.start);
                let without = [&text[..start], &text[start + 1..end], &text[end + 1..]].join(" ");
                prop_assert_ne!(tree(&without), tree(&text), "{}", text);
            }
        }
        Ok(())
    });
    result.unwrap();
}

fn holds(text: &str) -> TestCaseResult {
    let once = formatted(text);
    prop_assert_eq!(tree(&once), tree(text), "{}", once);
    prop_assert_eq!(comments(&once), comments(text));
    prop_assert_eq!(formatted(&once), once);
    Ok(())
}

/// Statements of every form, in every place, with parentheses round each part.
fn any_syntax() -> impl Strategy<Value = String> {
    let atoms = ["a", "-1", "'if", "[]", r#""\"\\\n""#, "a_name_that_takes_up_much_of_a_line()"];
    let forms = [
        "# + #",
        "# - #",
        "# * #",
        "# :: #",
        "# @ #",
        "# && #",
        "#(#, #)",
        "[#; #]",
        "{ #; # }",
        "{\n# }",
        "if # #",
        "if # # else #",
        "fun(a, b) #",
        "let a = #, b = # in #",
        "return #",
        "::lift #",
        "::lift define a = #",
        r"::lift macro \ # \ (a) #",
        "` # `",
        r"::expr \ # \",
        r"\ # \",
        r"' \ # \",
    ];
    let expr =
        select(atoms.to_vec()).prop_map(str::to_owned).prop_recursive(4, 30, 3, move |part| {
            (select(forms.to_vec()), [part.clone(), part.clone(), part]).prop_map(
                |(form, parts)| {
                    let fill =
                        |form: String, part: &String| form.replacen('#', &format!("( {part} )"), 1);
                    parts.iter().fold(form.to_owned(), fill)
                },
            )
        });
    let statement = (select(vec!["", "define a = ", "function f(a) "]), expr);
    let statements = prop::collection::vec(statement, 0..4);
    statements.prop_map(|all| all.iter().map(|(head, expr)| format!("{head}{expr} ;\n")).collect())
}

fn tree(text: &str) -> Option<Vec<Statement>> {
    let mut parser = Parser::new(text, FileId(0), false);
    parser.file().ok().filter(|_| parser.errors.is_empty())
}

fn comments(text: &str) -> Vec<&str> {
    let comments = tokens(text).into_iter().filter(|(token, _)| *token == Token::Comment);
    comments.map(|(_, bytes)| text[bytes].trim_end()).collect()
}
