//! Collects the data of the page. `page/data.js` gives its types.

use crate::Sources;
use crate::cli::changes::{Outline, Pair, Section, compare, pairs};
use crate::plugin::blame_pass;
use crate::plugin::selector::labels;
use nanopass::{AnyIr, Diagnostics, IrKind, Observer, Pass, Pipeline};
use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};
use similar::DiffTag;
use splc_irs::Author;
use std::time::Duration;

/// Watches a compilation. Lines, texts and pairs of texts are each stored once, and named by number.
pub struct Recorder<'a> {
    pipeline: &'a Pipeline,
    labels: Vec<String>,
    /// The program as it is now, and its outline.
    program: AnyIr,
    outline: Outline,
    /// The later IRs do not say who wrote a function.
    authors: FxHashMap<String, Author>,
    lines: Table,
    texts: Table,
    parts: Table,
    /// Reading, then one for each pass that has run.
    steps: Vec<Value>,
    is_in_pass: bool,
}

impl<'a> Recorder<'a> {
    /// Records the reading of `sources`, which gave `program`.
    pub fn start(pipeline: &'a Pipeline, sources: &Sources, program: &AnyIr) -> Recorder<'a> {
        let mut recorder = Recorder {
            pipeline,
            labels: labels(pipeline.passes()),
            program: program.clone(),
            outline: Outline::default(),
            authors: FxHashMap::default(),
            lines: Table::default(),
            texts: Table::default(),
            parts: Table::default(),
            steps: Vec::new(),
            is_in_pass: false,
        };
        let mut parts = Vec::new();
        for source in sources.iter().filter(|source| !source.is_library()) {
            let file = Section::plain(&source.path().to_string_lossy(), source.text().to_owned());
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

    /// Records that the latest pass failed, or gave ill-formed IR.
    pub fn fail(&mut self, message: String) {
        if self.is_in_pass {
            let parts = self.stay();
            self.push_step(parts, None, None);
        }
        self.steps.last_mut().expect("reading is a step")["failure"] = message.into();
    }

    pub fn finish(self, file: &str) -> Value {
        let irs = self.pipeline.irs().into_iter().map(|ir| (ir.name().to_owned(), describe(ir)));
        json!({
            "file": file,
            "irs": irs.collect::<Map<_, _>>(),
            "lines": self.lines.items,
            "texts": self.texts.items,
            "parts": self.parts.items,
            "steps": self.steps,
        })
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
        let authors = new.sections.iter().filter_map(|it| Some((it.name.clone(), it.author?)));
        self.authors.extend(authors);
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
        let [old, new] = [pair.old, pair.new].map(|side| side.map(|section| self.text(section)));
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
        let author = self.authors.get(pair.name).map(|author| author.keyword());
        self.parts.add(json!({
            "name": pair.name, "author": author, "before": old, "after": new, "edits": edits,
        }))
    }

    fn text(&mut self, section: &Section) -> usize {
        let mut lines = |text: &str| -> Vec<usize> {
            text.lines().map(|line| self.lines.add(line.into())).collect()
        };
        let blocks = section.blocks.iter().map(|block| match block.first_line {
            Some(first) => json!([block.successors, first, block.text.lines().count()]),
            None => json!([block.successors, lines(&block.text)]),
        });
        let blocks: Vec<_> = blocks.collect();
        self.texts.add(json!({ "lines": lines(&section.text), "blocks": blocks }))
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
