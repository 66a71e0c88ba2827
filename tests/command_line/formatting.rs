use crate::support::Folder;
use expect_test::expect;
use nanopass::{Outcome, with_deep_stack};
use proptest::strategy::ValueTree;
use splc::generate::{Dialect, Program, programs};
use splc::{Compiler, Language, Sources, execute};

fn formatted(language: Language, text: &str, with_types: bool) -> String {
    let mut sources = Sources::default();
    let file = sources.add("a", text);
    let result = if with_types {
        splc::format_with_types(language, file, &mut sources)
    } else {
        splc::format(language, file, &sources)
    };
    result.unwrap_or_else(|errors| panic!("{errors}\n{text}"))
}

fn outcome(language: Language, text: &str) -> Option<Outcome> {
    let checker = Compiler::checker(language, Default::default());
    let core = checker.compile(Program::new(language, text).read().unwrap(), &mut ());
    execute(&core.unwrap_or_else(|failure| panic!("{failure}\n{text}")), &Program::input())
}

#[test]
fn spl_keeps_its_comments_and_loses_needless_parentheses() {
    let text = "// top\nvar g=(1+2)*(3);  // why\n\n\n(a->b)[a]->[b] m=map;\
        f(x,y)::Int Int->Int{if((x>0))return((x-(y-1))+(x*y));else if(!(x==y)){/* none */}else{\n\n// own\n\
        while(x<y)x=-(-x);}print(((x:(y:[])).hd,(f(1))(2)));return -(1)- -1;\n// last\n}g2(){return;}";
    expect![[r#"
        // top
        var g = (1 + 2) * 3; // why

        (a -> b) [a] -> [b] m = map;
        f(x, y) :: Int Int -> Int {
            if (x > 0)
                return x - (y - 1) + x * y;
            else if (!(x == y)) { /* none */
            } else {
                // own
                while (x < y)
                    x = --x;
            }
            print(((x : y : []).hd, (f(1))(2)));
            return -(1) - -1;
            // last
        }

        g2() {
            return;
        }
    "#]]
    .assert_eq(&formatted(Language::Spl, text, false));
}

#[test]
fn pointers_and_blocks_are_spaced_by_their_role() {
    let text = "#include \"x\" class P{Int*p;get(s)::P*->Int{return*(s->p)*(Int)(&(*s))[0];}}";
    expect![[r##"
        #include "x"
        class P {
            Int* p;
            get(s) :: P* -> Int {
                return *s->p * (Int) (&(*s))[0];
            }
        }
    "##]]
    .assert_eq(&formatted(Language::AndSpl, text, false));
    let text = "int main(){(int,[a])x;x:=((let y:=1 in y)+1,[]);if(true){skip;}else{}return(0);}";
    expect![[r#"
        int main() {
            (int, [a]) x;
            x := ((let y := 1 in y) + 1, []);
            if (true) {
                skip;
            } else {}
            return 0;
        }
    "#]]
    .assert_eq(&formatted(Language::Splb, text, false));
}

#[test]
fn inferred_types_are_written_in() {
    let text = "var n = 1; var open = []; twice(f, x) { var y = f(x); var g = f; return g(y); } \
        own(x) :: b -> b { var y = x; var z = [n]; return y; }";
    expect![[r#"
        Int n = 1;
        var open = [];
        twice(f, x) :: (a -> a) a -> a {
            a y = f(x);
            (a -> a) g = f;
            return g(y);
        }

        own(x) :: b -> b {
            var y = x;
            [Int] z = [n];
            return y;
        }
    "#]]
    .assert_eq(&formatted(Language::Spl, text, true));
}

#[test]
fn formatting_is_idempotent_and_keeps_meaning_and_comments() {
    for (dialect, seed) in [Dialect::Spl, Dialect::AndSpl, Dialect::Splb]
        .into_iter()
        .flat_map(|it| (0..25).map(move |seed| (it, seed)))
    {
        let Program { language, text, .. } = programs(dialect).numbered(seed).current();
        let comments = ["/* a */", "// b\n", "\n/* c */\n", "", "", "", "", "\n\n"]
            .into_iter()
            .cycle()
            .skip(seed as usize);
        let text: String = text
            .split_inclusive(", ")
            .zip(comments)
            .flat_map(|(code, comment)| [code, comment])
            .collect();
        with_deep_stack(|| {
            let expected = outcome(language, &text);
            for with_types in [false, true] {
                let once = formatted(language, &text, with_types);
                assert_eq!(formatted(language, &once, false), once);
                assert_eq!(outcome(language, &once), expected, "{once}");
                for comment in ["/* a */", "// b\n", "/* c */"] {
                    assert_eq!(
                        once.matches(comment).count(),
                        text.matches(comment).count(),
                        "{once}"
                    );
                }
            }
        });
    }
}

#[test]
fn files_are_checked_or_rewritten_and_a_broken_one_is_left_alone() {
    let folder = Folder::with(&[("a.spl", "main(){print(1);}"), ("bad.spl", "main(){print(1)")]);
    let tidy = "main() {\n    print(1);\n}\n";
    assert_eq!(folder.splc("fmt a.spl").stdout, tidy);
    let run = folder.splc("fmt --check a.spl");
    assert!(
        run.status == 1 && run.stdout.is_empty() && run.stderr.contains("a.spl:1:7"),
        "{run:?}"
    );
    assert_eq!(folder.splc("fmt --write bad.spl a.spl").status, 1);
    assert_eq!([folder.read("a.spl"), folder.read("bad.spl")], [tidy, "main(){print(1)"]);
    assert_eq!(folder.splc("fmt --check a.spl").status, 0);
}

#[test]
fn parentheses_stay_round_what_ends_in_a_let_or_a_new() {
    let folder = Folder::with(&[
        ("a.splb", "int main() { print((2 * let x := 3 in x) + 1); return 0; }"),
        ("b.spl", "main() { print((*new 5) + 1); }"),
    ]);
    assert!(folder.splc("fmt a.splb").stdout.contains("(2 * let x := 3 in x) + 1"));
    assert!(folder.splc("fmt b.spl --lang andspl").stdout.contains("(*new 5) + 1"));
}

#[test]
fn a_type_variable_of_the_body_is_not_captured_by_a_new_signature() {
    let source = "f(x, y) { a z = y; return (x, z); } main() { print(f(1, True)); }";
    let folder = Folder::with(&[("a.spl", source)]);
    assert_eq!(folder.splc("fmt --types --write a.spl").status, 0);
    assert_eq!(folder.splc("run a.spl").stdout, "(1,True)");
}

#[test]
fn a_comment_before_else_lines_up_with_it() {
    let source = "main() {\n    if (True) {\n        print(1);\n    }\n    // otherwise\n    else {\n        print(2);\n    }\n}\n";
    assert_eq!(Folder::with(&[("a.spl", source)]).splc("fmt a.spl").stdout, source);
}
