//! SSA text shows the variables and loops of the source, and so do the verifier's complaints. The
//! stack IRs label their numbers.

use crate::support::files_in;
use expect_test::expect;
use nanopass::{AnyIr, FileId, Ir, Pipeline, Symbol};
use splc::{Compiler, Language, Sources};
use splc_irs::ssa::{Function, Program};
use splc_irs::stack::slots;
use splc_passes::{Level, middle, optimise};

const NESTED: &str = "
    main() {
        var sum = 0; var row = readInt(); var column = 0;
        while (row > 0) {
            column = row;
            while (column > 0) { sum = sum + square(column); column = column - 1; }
            row = row - 1;
        }
        print(sum);
    }
    square(side) { var area = side * side; return area; }";

fn compile(source: &str, level: Level) -> AnyIr {
    let passes = [Language::Spl.front_end(), middle::pipeline(), optimise::pipeline(level)];
    let mut sources = Sources::default();
    let program = splc::read(Language::Spl, sources.add("test.spl", source), &mut sources).unwrap();
    let compiler = Compiler::of(Pipeline::new(passes.concat()), Default::default());
    compiler.compile(program, &mut ()).unwrap()
}

fn parse(blocks: &str) -> Program {
    let text = format!("(statics [] [] [] [])\nuser function $start {{\n{blocks}\n}}");
    Program::parse(&text, FileId(0)).unwrap()
}

#[test]
fn values_and_blocks_show_their_variables_and_loops() {
    let program: Program = compile(NESTED, Level::O0).downcast().unwrap();
    expect![[r#"
        b0:
            %row.0 = read-int
            jump loop1(0, %row.0, 0)
        loop1(%sum.1, %row.2, %column.3):
            %test.4 = gt %row.2, 0
            branch %test.4, loop1.b2, b6
        loop1.b2:
            jump loop1.loop3(%sum.1, %row.2)
        loop1.loop3(%sum.5, %column.6):
            %test.7 = gt %column.6, 0
            branch %test.7, loop3.b4, loop1.b5
        loop3.b4:
            %8 = call @square, %column.6
            %sum.9 = add %sum.5, %8
            %column.10 = sub %column.6, 1
            jump loop1.loop3(%sum.9, %column.10)
        loop1.b5:
            %row.11 = sub %row.2, 1
            jump loop1(%sum.5, %row.11, %column.6)
        b6:
            print-int %sum.1
            return 0
    "#]]
    .assert_eq(&program.functions[&Symbol::new("main")].to_string());
}

#[test]
fn names_outlast_the_optimiser() {
    let text = compile(NESTED, Level::O2).to_string();
    assert!(!text.contains("@square"), "{text}");
    for name in ["%sum.", "%row.", "%column."] {
        assert!(text.contains(name), "{name} is not in {text}");
    }
}

#[test]
fn the_alternate_format_has_only_numbers() {
    let program = parse("in:\n jump again(1)\nagain(%n):\n %m.7 = neg %n\n jump again(%m.7)");
    let blocks = "b0:\n    jump b1(1)\nb1(%0):\n    %1 = neg %0\n    jump b1(%1)\n";
    let expected = format!("(statics [] [] [] [])\n\nuser function $start {{\n{blocks}}}");
    assert_eq!(format!("{:#}", AnyIr::new(program)), expected);
}

#[test]
fn the_alternate_format_is_that_of_version_1() {
    let compilers = Language::ALL.iter().map(|&each| Compiler::new(each, Default::default()));
    let irs: Vec<_> = compilers.flat_map(|compiler| compiler.pipeline.irs()).collect();
    let mut compared = 0;
    for path in files_in("tests/workbench/every_ir", &["ir"]) {
        for dump in std::fs::read_to_string(path).unwrap().split("; splc-ir 1 ir=").skip(1) {
            let (header, text) = dump.split_once('\n').unwrap();
            // The listings of native code are made afresh, so they may differ.
            let Some(ir) = irs.iter().find(|ir| Some(ir.name()) == header.split(' ').next()) else {
                continue;
            };
            let program = ir.parse(text, FileId(0)).unwrap();
            assert_eq!(format!("{program:#}").trim_end(), text.trim_end());
            compared += 1;
        }
    }
    assert_eq!(compared, 63);
}

#[test]
fn the_numbers_of_a_stack_ir_are_labelled_in_its_text_and_its_outline() {
    let bare = "(function $start user 0 false (block b0 64 1 [] (return #none)))";
    let text = format!("(program (statics [] [] [] []) {bare})");
    let program = slots::Program::parse(&text, FileId(0)).unwrap();
    let function = &program.functions[0];
    assert_eq!(format!("{function:#}"), bare);
    for field in ["arity: 0", "has_result: false", "(block b0 weight: 64 height: 1"] {
        assert!(function.to_string().contains(field), "{function}");
    }
    let outline: Vec<_> = program.outline()[1].lines.iter().map(|it| it.text.clone()).collect();
    assert_eq!(outline.join("\n"), function.to_string());
}

#[test]
fn any_name_reads_back() {
    for (name, label) in [("$done?", "%done.0"), ("a b\n", "%a.0"), ("+", "%0"), ("7", "%7.0")] {
        let mut program = parse("b0:\n %0 = read-int\n return %0");
        let function = &mut program.functions[0];
        function.add_name(function.blocks[function.entry].instructions[0], name.into());
        let text = program.to_string();
        assert!(text.contains(&format!("return {label}\n")), "{text}");
        assert_eq!(Program::parse(&text, FileId(0)).unwrap().to_string(), text);
    }
}

#[test]
fn a_complaint_names_the_value_and_the_blocks() {
    let complaint = |blocks, damage: fn(&mut Function)| {
        let mut program = parse(blocks);
        damage(&mut program.functions[0]);
        program.verify().unwrap_err().message + "\n"
    };
    let plain = "b0:\n %x = read-int\n print-int %x\n return 0";
    let complaints = [
        complaint("a:\n branch 1, b, c\nb:\n %x = read-int\n jump c\nc:\n return %x", |_| ()),
        complaint("a:\n jump b\nb:\n %x = neg %x\n jump b", |_| ()),
        complaint("a:\n jump b(1)\nb:\n return 0", |_| ()),
        complaint("a:\n jump a", |_| ()),
        complaint(plain, |it| _ = it.blocks[it.entry].instructions.remove(0)),
        complaint(plain, |it| it.blocks[it.entry].instructions.extend_from_within(1..)),
    ];
    expect![[r#"
        in `$start`: b2 uses %x.0 (from `read-int`), whose definition in b1 does not dominate it
        in `$start`: loop1 uses %x.0 (from `neg`) before its definition
        in `$start`: b0 jumps to b1, passing 1 arguments for 0 parameters
        in `$start`: loop0 jumps to loop0, which is the entry block
        in `$start`: b0 uses %x.? (from `read-int`), which no block defines
        in `$start`: b0 lists a `print-int`, which is in b0 already
    "#]]
    .assert_eq(&complaints.concat());
}
