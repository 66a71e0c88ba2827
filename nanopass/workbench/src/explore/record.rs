//! Collects the data of the page. `page/data.js` gives its types.

use crate::blame::blame_pass;
use crate::changes::{Outline, Pair, Part, compare, pairs};
use crate::selector::labels;
use crate::{Sources, render};
use nanopass::{
    AnyIr, BlockText, Diagnostics, FileId, IrKind, Observer, Pass, Pipeline, Section, Span,
    TextLine,
};
use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};
use similar::DiffTag;
use std::time::Duration;

/// Watches a compilation. Lines, texts and pairs of texts are each stored once, and named by number.
pub struct Recorder<'a> {
    pipeline: &'a Pipeline,
    sources: &'a Sources,
    /// The lines of the user's files are numbered as one text. This says how many come before each.
    lines_before: FxHashMap<FileId, usize>,
    files: Vec<Value>,
    labels: Vec<String>,
    /// The program as it is now, and its outline.
    program: AnyIr,
    outline: Outline,
    /// Whether each function is a library's, which the later IRs do not say.
    is_library: FxHashMap<String, bool>,
    lines: Table,
    texts: Table,
    parts: Table,
    /// Reading, then one for each pass that has run.
    steps: Vec<Value>,
    is_in_pass: bool,
}

impl<'a> Recorder<'a> {
    /// Records the reading of `sources`, which gave `program`.
    pub fn start(pipeline: &'a Pipeline, sources: &'a Sources, program: &AnyIr) -> Recorder<'a> {
        let mut recorder = Recorder {
            pipeline,
            sources,
            lines_before: FxHashMap::default(),
            files: Vec::new(),
            labels: labels(pipeline.passes()),
            program: program.clone(),
            outline: Outline::default(),
            is_library: FxHashMap::default(),
            lines: Table::default(),
            texts: Table::default(),
            parts: Table::default(),
            steps: Vec::new(),
            is_in_pass: false,
        };
        let (mut parts, mut count) = (Vec::new(), 0);
        for (source, id) in sources.iter().zip(0..).filter(|(source, _)| !source.is_library()) {
            let name = source.path().to_string_lossy().into_owned();
            let file = Part { name, section: Section::plain(source.text()) };
            recorder.lines_before.insert(FileId(id), count);
            count += file.section.lines.len();
            let text = recorder.text(&file.section);
            recorder.files.push(json!({ "name": file.name, "text": text }));
            parts.push(recorder.part(Pair {
                name: &file.name,
                old: Some(&file),
                new: Some(&file),
            }));
        }
        parts.extend(recorder.advance(program));
        recorder.steps.push(json!({
            "name": "read",
            "description": "Parses the source, and adds the library that it may use.",
            "output": program.kind().name(),
            "size": program.size(),
            "parts": parts,
        }));
        recorder
    }

    /// The HTML of the page, on which `tool` compiles `file`. If the compilation has ended in
    /// `errors`, the page opens on those.
    pub fn into_page(mut self, tool: &str, file: &str, errors: Option<&Diagnostics>) -> String {
        errors.into_iter().for_each(|errors| self.fail(errors));
        let irs = self.pipeline.irs().into_iter().map(|ir| (ir.name().to_owned(), describe(ir)));
        super::page(&json!({
            "tool": tool,
            "file": file,
            "sources": self.files,
            "irs": irs.collect::<Map<_, _>>(),
            "lines": self.lines.items,
            "texts": self.texts.items,
            "parts": self.parts.items,
            "steps": self.steps,
        }))
    }

    /// Records that the latest pass failed, or gave ill-formed IR.
    fn fail(&mut self, errors: &Diagnostics) {
        if self.is_in_pass {
            let parts = self.stay();
            self.push_step(parts, None, None);
        }
        let text: String = errors.0.iter().map(|each| render(each, self.sources, false)).collect();
        self.steps.last_mut().expect("reading is a step")["failure"] = text.into();
    }

    fn push_step(&mut self, parts: Vec<usize>, size: Option<usize>, time: Option<Duration>) {
        let position = self.steps.len() - 1;
        let pass = &self.pipeline.passes()[position];
        self.steps.push(json!({
            "name": self.labels[position],
            "description": pass.description(),
            "input": pass.input().name(),
            "output": pass.output().name(),
            "size": size,
            "microseconds": time.map(|time| time.as_micros() as u64),
            "parts": parts,
        }));
    }

    /// Makes `program` the current one, and gives the parts of the step that led to it.
    fn advance(&mut self, program: &AnyIr) -> Vec<usize> {
        let (old, new) = (std::mem::take(&mut self.outline), Outline::of(program));
        let authors =
            new.parts.iter().filter_map(|it| Some((it.name.clone(), it.section.is_library?)));
        self.is_library.extend(authors);
        let parts = pairs(&old, &new).into_iter().map(|pair| self.part(pair)).collect();
        (self.program, self.outline) = (program.clone(), new);
        parts
    }

    /// The parts of a step that changes nothing.
    fn stay(&mut self) -> Vec<usize> {
        let outline = std::mem::take(&mut self.outline);
        let parts = pairs(&outline, &outline).into_iter().map(|pair| self.part(pair)).collect();
        self.outline = outline;
        parts
    }

    fn part(&mut self, pair: Pair) -> usize {
        let [old, new] = [pair.old, pair.new].map(|side| side.map(|part| self.text(&part.section)));
        let edits = pair.is_changed().then(|| {
            let [before, after] = pair.lines();
            let edits = compare(&before, &after).into_iter().map(|edit| {
                json!([
                    edit.tag() == DiffTag::Equal,
                    edit.old_range().len(),
                    edit.new_range().len()
                ])
            });
            edits.collect::<Vec<_>>()
        });
        let author =
            self.is_library.get(pair.name).map(|&is_it| if is_it { "library" } else { "user" });
        self.parts.add(json!({
            "name": pair.name, "author": author, "before": old, "after": new, "edits": edits,
        }))
    }

    fn text(&mut self, section: &Section) -> usize {
        let blocks = section.graph.iter().map(|block| match &block.text {
            BlockText::Range(lines) => json!([block.successors, lines.start, lines.len()]),
            BlockText::Own(lines) => json!([block.successors, self.store(lines)]),
        });
        let blocks: Vec<_> = blocks.collect();
        let lines = self.store(&section.lines);
        self.texts.add(json!({ "lines": lines, "blocks": blocks }))
    }

    /// The numbers of the lines' texts, and those of the source lines that they come from.
    fn store(&mut self, lines: &[TextLine]) -> [Vec<usize>; 2] {
        let texts = lines.iter().map(|line| self.lines.add(line.text.as_str().into())).collect();
        let mut origins: Vec<_> =
            lines.iter().map(|it| self.origin(it.span).unwrap_or(0)).collect();
        // A library has no origins at all.
        origins.truncate(origins.iter().rposition(|&origin| origin > 0).map_or(0, |last| last + 1));
        [texts, origins]
    }

    fn origin(&self, span: Span) -> Option<usize> {
        Some(
            self.lines_before.get(&span.file.original())?
                + self.sources[span.file].line_of(span)?,
        )
    }
}

impl Observer for Recorder<'_> {
    fn before(&mut self, _: &Pass, _: &AnyIr) -> Result<(), Diagnostics> {
        self.is_in_pass = true;
        Ok(())
    }

    fn after(&mut self, _: &Pass, program: &AnyIr, time: Duration) -> Result<(), Diagnostics> {
        self.is_in_pass = false;
        let parts =
            if program.is_identical(&self.program) { self.stay() } else { self.advance(program) };
        self.push_step(parts, Some(program.size()), Some(time));
        Ok(program.verify().map_err(blame_pass)?)
    }
}

fn describe(ir: IrKind) -> Value {
    json!({ "description": ir.info().description, "productions": ir.info().grammar.productions() })
}

/// A list with no item twice.
#[derive(Default)]
struct Table {
    items: Vec<Value>,
    positions: FxHashMap<Value, usize>,
}

impl Table {
    fn add(&mut self, item: Value) -> usize {
        *self.positions.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}
