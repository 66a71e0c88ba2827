//! What the front end promises about the code that it gives.

use splc::Language;
use splc_irs::middle::core::Program;

fn lower(language: Language, text: &str) -> Program {
    super::lower(language, text).0.unwrap()
}

fn names(program: &Program) -> Vec<&str> {
    program.functions.iter().map(|function| function.name.as_str()).collect()
}

#[test]
fn a_known_type_needs_no_closures_and_no_more_of_the_library() {
    let program = lower(Language::Spl, "main() { println([1]); print([2]); print(\"text\"); }");
    assert_eq!(names(&program), ["main", "$showList.for1", "$start"]);
}

#[test]
fn only_a_doubtful_read_is_checked() {
    let checks = |body: &str| {
        let text = format!("int main () {{ int x; {body} return x + x; }}");
        lower(Language::Splb, &text).to_string().matches("_EXCEPTION_UninitiatedVar").count()
    };
    assert_eq!(checks("if (true) { x := 1; } else { x := 2; }"), 0);
    assert_eq!(checks("if (true) { x := 1; } else { return 2; }"), 0);
    assert_eq!(checks("if (true) { x := 1; }"), 1);
    assert_eq!(checks("while (true) { x := 1; }"), 1);
}

#[test]
fn only_a_variable_whose_address_is_taken_is_in_memory() {
    let program = lower(Language::AndSpl, "main() { var x = 1; var y = 2; print(*&x + y); }");
    let main = program.functions.iter().find(|function| function.name == "main").unwrap();
    assert_eq!(main.to_string().matches("poke").count(), 1);
}

#[test]
fn raw_memory_is_set_aside_only_if_it_is_used() {
    let used = |body: &str| {
        let program =
            lower(Language::AndSpl, &format!("#include \"stdlib/std.spl\"\nmain() {{ {body} }}"));
        let areas = program.statics.areas.into_iter().filter(|area| area.size > 0);
        areas.map(|area| area.name.as_str()).collect::<Vec<_>>()
    };
    assert_eq!(used("print(1);"), [""; 0]);
    assert_eq!(used("var x; print(&x);"), ["$stack"]);
    assert_eq!(used("delete new Count(1);"), ["$arena", "$blocks"]);
}
