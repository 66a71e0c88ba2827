//! Arithmetic and text must be the interpreters', also at the edges.

use super::{compile, parse, run};
use nanopass::Input;
use splc::execute;
use splc_irs::Binary;
use splc_passes::Options;

const EDGES: [i32; 19] = [
    i32::MIN,
    i32::MIN + 1,
    -1_000_003,
    -64,
    -7,
    -2,
    -1,
    1,
    2,
    3,
    5,
    7,
    9,
    33,
    64,
    1_000_003,
    1 << 30,
    (1 << 30) + 1,
    i32::MAX,
];

/// Calls a function with this body, and the parameters `%x` and `%y`, on every pair of edges.
fn agrees_on_the_edges(body: &str) {
    let pairs = EDGES.iter().chain(&[0]).flat_map(|x| EDGES.map(|y| (x, y)));
    let calls: String =
        pairs.enumerate().map(|(at, (x, y))| format!("%{at} = call @f, {x}, {y}\n")).collect();
    let text = format!(
        "user function f {{\nb0(%x, %y):\n{body}return 0\n}}\nuser function $start {{\nb0:\n{calls}return 0\n}}"
    );
    assert_eq!(run(&compile(&text, Options::default())), run(&parse(&text)), "{body}");
}

#[test]
fn every_operator_agrees_on_variables_and_constants() {
    for operator in Binary::ALL {
        let rights = EDGES.map(|edge| edge.to_string()).into_iter().chain(["%y".to_owned()]);
        let lines = rights.enumerate().map(|(at, right)| {
            format!("%{at} = {} %x, {right}\nprint-int %{at}\nprint-char 32\n", operator.keyword())
        });
        agrees_on_the_edges(&lines.collect::<String>());
    }
}

#[test]
fn a_remainder_keeps_its_sign_unless_it_is_only_tested() {
    agrees_on_the_edges(
        "%a = rem %x, 4\n%b = eq %a, 0\nprint-int %b\n%c = rem %x, 2\n%d = eq %c, 1\nprint-int %d\n",
    );
}

#[test]
fn a_flattened_choice_takes_any_word_as_its_condition() {
    let body = "%odd = rem %x, 2\nbranch %odd, b1, b2(%y, 5)\nb1:\n%a = mul 3, %x\njump b2(%a, %y)\nb2(%b, %c):\nprint-int %b\nprint-int %c\n";
    agrees_on_the_edges(body);
}

#[test]
fn characters_are_encoded_as_the_interpreters_do() {
    let codes = [
        0, 0x7F, 0x80, 0x7FF, 0x800, 0xDC00, 0xD800, 0xFEFF, 0xFFFF, 0x1_0000, 0x10_FFFF,
        0x11_0000, -1, 0xD800,
    ];
    let prints = codes.map(|code| format!("print-char {code}\n")).concat();
    let text = format!("user function $start {{\nb0:\n{prints}return 0\n}}");
    assert_eq!(run(&compile(&text, Options::default())), run(&parse(&text)));
}

#[test]
fn input_is_read_as_the_interpreters_do() {
    let lines: [&[u8]; 16] = [
        b"",
        b"\n",
        b"12",
        b"+3\r\n",
        b"-\n",
        b" 1\n",
        b"1 \n",
        b"1\x002\n",
        b"-2147483648\n",
        b"2147483648\n",
        b"99999999999999999999999\n",
        b"\xC3\xA9\n",
        b"\xF0\x9F\x98\x80\n",
        b"\xC0\x80\n",
        b"\xED\xA0\x80\n",
        b"\xF8\x90\x80\x80\n",
    ];
    for call in ["read-int", "read-char"] {
        let text = format!("user function $start {{\nb0:\n%0 = {call}\nprint-int %0\nreturn 0\n}}");
        let (code, reference) = (compile(&text, Options::default()), parse(&text));
        for line in lines {
            let mut input = Input::with_budget(100);
            input.stdin = line.to_vec();
            assert_eq!(execute(&code, &input), execute(&reference, &input), "{call} of {line:?}");
        }
    }
}
