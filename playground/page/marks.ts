// The debugger's marks in the editor: the present line, and breakpoints in a margin.

import { type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutter, keymap } from "@codemirror/view";

/** Numbers of lines. */
export interface Marks {
  present: number | null;
  breakpoints: number[];
}

export const setMarks = StateEffect.define<Marks>();

/** Breakpoints follow their lines through edits. */
export const marks = StateField.define<Marks>({
  create: () => ({ present: null, breakpoints: [] }),
  update(old, { effects, docChanged, changes, startState, newDoc }) {
    const exists = (line: number | null) => line !== null && line <= newDoc.lines;
    const set = effects.find((effect) => effect.is(setMarks))?.value as Marks | undefined;
    if (set)
      return {
        present: exists(set.present) ? set.present : null,
        breakpoints: set.breakpoints.filter(exists),
      };
    if (!docChanged) return old;
    const moved = (line: number) =>
      newDoc.lineAt(changes.mapPos(startState.doc.line(line).from, 1)).number;
    return { present: null, breakpoints: [...new Set(old.breakpoints.map(moved))] };
  },
});

const PRESENT = Decoration.line({ class: "present" });
const BREAKPOINT = new (class extends GutterMarker {
  elementClass = "breakpoint";
})();

/** Draws the marks. A click in the margin, or F9, calls `toggle`. */
export function visibleMarks(toggle: (line: number) => void): Extension {
  const toggleAt = ({ state }: EditorView, position: number) => {
    toggle(state.doc.lineAt(position).number);
    return true;
  };
  return [
    EditorView.decorations.compute([marks], (state) => {
      const { present } = state.field(marks);
      return Decoration.set(present ? PRESENT.range(state.doc.line(present).from) : []);
    }),
    gutter({
      class: "breakpoints",
      renderEmptyElements: true,
      markers({ state }) {
        const at = (line: number) => BREAKPOINT.range(state.doc.line(line).from);
        return RangeSet.of(state.field(marks).breakpoints.map(at), true);
      },
      domEventHandlers: { click: (view, line) => toggleAt(view, line.from) },
    }),
    keymap.of([{ key: "F9", run: (view) => toggleAt(view, view.state.selection.main.head) }]),
  ];
}
