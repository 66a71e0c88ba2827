//! Going to a definition, and finding its uses.

use crate::editor::Editor;
use serde_json::json;

/// The cursor is at `§` in `text`, and must lead to what is between `«` and `»`.
#[track_caller]
fn check(name: &str, text: &str) {
    let mut editor = Editor::on(name, &text.replace(['«', '»'], ""));
    let (number, line) = text.lines().enumerate().find(|(_, line)| line.contains('«')).unwrap();
    let expected = format!("{name}:{}: {}", number + 1, line.replace('§', "").trim());
    assert_eq!(definition(&mut editor), expected);
}

fn definition(editor: &mut Editor) -> String {
    let location = editor.ask("definition", json!({})).unwrap();
    if location.is_null() { "nothing".to_owned() } else { editor.show(&location) }
}

#[test]
fn spl_and_splb() {
    check("a.spl", "var x = 1;\nf(«x») { { var x = §x; print(x); } }");
    check("a.spl", "var x = 1;\nf(x) { { var «x» = x; print(x§); } }");
    check("a.spl", "f() { §x.hd = 1; }\nvar «x» = [];");
    check("a.spl", "main() { §println(1); }\nVoid «println»(Int x) { print(x); }");
    check("a.spl", "\u{FEFF}/* 😀 */ var «é» = 1;\r\nvar y = /* 😀 */ §é;");
    check("a.splb", "int main () { int x; return let /* x */ «x» := 1 in §x; }");
}

#[test]
fn members_go_by_the_type_of_their_object() {
    let program = |a: &str, b: &str, body: &str| {
        format!("#include \"stdlib/std.spl\"\n{a}\n{b}\nmain() {{ A a; B* b = new B(); {body} }}")
    };
    let (a, b) = ("A { Int n; m(s, m) :: A* Int -> Int { return m; } }", "B { Int n; A* hd; }");
    let mark = |text: &str, word: &str| text.replacen(word, &format!("«{word}»"), 1);
    check("a.spl", &program(&a.replace(" n;", " «n»;"), b, "print(a.§n);"));
    check("a.spl", &program(a, &b.replace(" n;", " «n»;"), "b->§n = a.n;"));
    check("a.spl", &program(&mark(a, "m"), b, "var m = 1; b->hd->§m(m);"));
    check("a.spl", &program(a, &mark(b, "hd"), "print((*b).§hd);"));
    check("a.spl", &program(&mark(a, "A"), b, "print((§A*) b);"));
    check("a.spl", &program(a, &mark(b, "B"), "delete new §B();"));
}

#[test]
fn spiral() {
    check("a.spiral", "(program (fun f (x «f») ; f\n (§f x)))");
    check("a.spiral", "(program (fun f () (§g)) (fun «g» () (f)))");
    check("a.spiral", "(program (let ((x 1) (y x) («x» y)) §x))");
    check("a.spiral", "(program (let ((«x» 1) (y §x) (x y)) x))");
    check("a.spiral", "(program (var i 0) (do ((«i» i §i)) (i)))");
    check("a.spiral", "(program (var x 0) (lambda (y «x») (begin §x)))");
    check("a.spiral", "(module a (var «x» 0) (export §x) (var x 1))");
}

#[test]
fn lang0() {
    check("a.l0", "define x = 1\ndefine «x» = 2\ndefine x = §x");
    check("a.l0", "function f() §g()\nfunction «g»() 1\nfunction g() 2");
    check("a.l0", "function f(x) let «x» = x in §x + 1");
    check("a.l0", "macro «twice»(e) `{ ::expr \\e\\; ::expr \\e\\ }`\n§twice(print(1))");
    check("a.l0", "macro twice(«e») `{ ::expr \\e\\; ::expr \\§e\\ }`");
    check("a.l0", "macro same(e) e\nfunction f(«x») same(§x)");
    check("a.l0", "macro m() `1`\nfunction «m»() 2\n§m()");
}

#[test]
fn assembly() {
    check("a.ssm", "bra §again ; again:\n  «again»: nop\nagain: halt");
    check("a.ssm", "«é-1»:\n  ldc §é-1\n  frobnicate");
}

#[test]
fn errors_elsewhere_do_not_get_in_the_way() {
    check("a.spl", "«f»() { 1 +; }\ng() { print(unknown + True); §f(); }");
    check("a.spiral", "(program (import missing) (var «x» (if)) (unknown () (extern nowhere §x)))");
    check("a.l0", "define «x» = 1 +\nfunction f() unknown(§x)");
}

#[test]
fn other_files() {
    let mut editor = Editor::with(&[
        ("sub dir/lib.spl", "#include \"../base.spl\""),
        ("base.spl", "// é\r\nvar limit = 1;"),
        ("shapes.spiral", "(module shapes\n (fun area (side) side) (export area))"),
    ]);
    editor.write("a.spl", "#include \"sub dir/lib.spl\"\nvar x = §limit;");
    assert!(definition(&mut editor).ends_with("base.spl:2: var «limit» = 1;"));
    editor.write("a.spl", "#include \"sub §dir/lib.spl\"");
    assert_eq!(definition(&mut editor), "sub dir/lib.spl:1: «»#include \"../base.spl\"");

    let area = "shapes.spiral:2: (fun «area» (side) side) (export area))";
    editor.write("a.spiral", "(program (import (prefix shapes s.)) (§s.area 1))");
    assert_eq!(definition(&mut editor), area);
    editor.write("a.spiral", "(program (import (only shapes §area)))");
    assert_eq!(definition(&mut editor), area);
    editor.write("a.spiral", "(program (import §shapes))");
    assert_eq!(definition(&mut editor), "shapes.spiral:1: «»(module shapes");
}

#[test]
fn the_standard_library_can_be_opened_and_has_no_errors() {
    let mut editor = Editor::with(&[]);
    for (name, text, defined) in [
        ("a.spl", "main() { §println(1); }", "«$println»"),
        ("b.spl", "#include \"stdlib/std.spl\"\nvar x = §max(1, 2);", "«max»"),
        ("a.spiral", "(program (import std) (§println 1))", "«println»"),
        ("a.l0", "§append([], [])", "«append»"),
    ] {
        editor.write(name, text);
        let location = editor.ask("definition", json!({})).unwrap();
        let shown = editor.show(&location);
        assert!(shown.starts_with("stdlib/") && shown.contains(defined), "{shown}");
        let copy = editor.name(&location["uri"]);
        editor.write(&copy, &editor.text(&copy));
        assert!(editor.diagnostics(&copy).is_empty());
    }
}

#[test]
fn only_names_have_one() {
    for text in ["var x = 1; // §x", "var x = \"§x\";", "var x = §y;", "v§ar x = 1;", "§"] {
        assert_eq!(definition(&mut Editor::on("a.spl", text)), "nothing", "{text}");
    }
}

#[test]
fn references() {
    let mut editor = Editor::on("a.l0", "define x = 1\nfunction f(x) x\nprint(§x)\nx");
    let found = editor.ask("references", json!({ "context": { "includeDeclaration": false } }));
    let shown: Vec<_> =
        found.unwrap().as_array().unwrap().iter().map(|it| editor.show(it)).collect();
    assert_eq!(shown, ["a.l0:3: print(«x»)", "a.l0:4: «x»"]);
}
