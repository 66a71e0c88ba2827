//! Hover and inlay hints.

use crate::editor::{Editor, offset};
use expect_test::expect;
use serde_json::json;

fn hover(name: &str, text: &str) -> String {
    let hover = Editor::on(name, text).ask("hover", json!({})).unwrap();
    hover["contents"]["value"].as_str().unwrap_or("nothing").to_owned()
}

/// `text` with the hints for `lines` written in.
fn hinted(name: &str, text: &str, lines: std::ops::Range<u32>) -> String {
    let mut editor = Editor::on(name, &format!("§{text}"));
    let [start, end] = [lines.start, lines.end].map(|line| json!({ "line": line, "character": 0 }));
    let hints =
        editor.ask("inlayHint", json!({ "range": { "start": start, "end": end } })).unwrap();
    let mut hinted = text.to_owned();
    for hint in hints.as_array().unwrap().iter().rev() {
        let label = format!("«{}»", hint["label"].as_str().unwrap());
        hinted.insert_str(offset(text, &hint["position"]), &label);
    }
    hinted
}

#[test]
fn hovering_shows_the_inferred_type() {
    assert_eq!(hover("a.spl", "§swap(p) { return (p.snd, p.fst); }"), "swap :: (a, b) -> (b, a)");
    assert_eq!(hover("a.spl", "f(x, §g) { return g(x) : []; }"), "g :: a -> b");
    assert_eq!(hover("a.spl", "var xs = [];\nmain() { §xs = 'a' : xs; }"), "xs :: [Char]");
    assert_eq!(hover("a.spl", "main() { print(§isEmpty([1])); }"), "isEmpty :: [a] -> Bool");
    assert_eq!(hover("a.splb", "int main () { return let b := 1 < 2 in §b; }"), "b :: bool");
    let class =
        "#include \"stdlib/std.spl\"\nC { var n = 'a'; }\nf(c) :: C* -> Char { return c->§n; }";
    assert_eq!(hover("a.spl", class), "n :: Char");
    assert_eq!(hover("a.l0", "define x = 1\n§x"), "nothing");
}

#[test]
fn a_type_variable_keeps_the_name_that_its_signature_gives_it() {
    assert_eq!(hover("a.spl", "f(x, y) :: b a -> a { var §z = [x]; return y; }"), "z :: [b]");
}

#[test]
fn hints_show_only_what_is_not_written() {
    let text = "\
var names = [\"é😀\"]; Int limit = 3; var wrong = unknown;
map(f, xs) // no signature
{ if (isEmpty(xs)) return []; var rest = map(f, xs.tl); return f(xs.hd) : rest; }
twice(n) :: Int -> Int { Int m = n; return 2 * m; }
half(n : Int) { return n / 2; }
broken(n) { return n +; }
";
    expect![[r#"
        var names«: [[Char]]» = ["é😀"]; Int limit = 3; var wrong = unknown;
        map(f, xs)«:: (a -> b) [a] -> [b]» // no signature
        { if (isEmpty(xs)) return []; var rest«: [b]» = map(f, xs.tl); return f(xs.hd) : rest; }
        twice(n) :: Int -> Int { Int m = n; return 2 * m; }
        half(n : Int)«:: Int -> Int» { return n / 2; }
        broken(n) { return n +; }
    "#]]
    .assert_eq(&hinted("a.spl", text, 0..99));
    assert_eq!(hinted("a.spl", text, 4..5).matches('«').count(), 1);
}
