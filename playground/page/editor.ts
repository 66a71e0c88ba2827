// CodeMirror, with the compiler's underlines and the debugger's marks.

import { indentWithTab } from "@codemirror/commands";
import { HighlightStyle, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import { LANGUAGES } from "./languages";
import { type Marks, marks, setMarks, visibleMarks } from "./marks";
import type { Message } from "./protocol";

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--keyword)" },
  { tag: tags.number, color: "var(--number)" },
  { tag: tags.string, color: "var(--added-ink)" },
  { tag: tags.typeName, color: "var(--variable)" },
  { tag: tags.comment, color: "var(--faint)" },
]);

const THEME = EditorView.theme({
  "&": { height: "100%", background: "var(--panel)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "var(--code)", fontSize: "13px", lineHeight: "20px" },
  ".cm-gutters": { background: "var(--panel)", color: "var(--faint)", border: "none" },
  ".cm-activeLine, .cm-activeLineGutter": { background: "#8881" },
  ".cm-line.present": { background: "color-mix(in srgb, var(--linked) 75%, transparent)" },
  ".cm-lintRange-error": { backgroundColor: "#f003" },
});

const darkness = matchMedia("(prefers-color-scheme: dark)");

export class Editor {
  #view: EditorView;
  #language = new Compartment();
  #theme = new Compartment();
  #debugging = new Compartment();

  /** Without `onEdit`, the text can only be read. */
  constructor(parent: HTMLElement, label: string, onEdit?: () => void) {
    const theme = () => EditorView.darkTheme.of(darkness.matches);
    const extensions = [
      // That key runs the program.
      Prec.high(keymap.of([{ key: "Mod-Enter", run: () => true }])),
      marks,
      this.#debugging.of([]),
      basicSetup,
      onEdit ? keymap.of([indentWithTab]) : EditorState.readOnly.of(true),
      indentUnit.of("    "),
      syntaxHighlighting(COLOURS),
      THEME,
      this.#theme.of(theme()),
      this.#language.of([]),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit?.()),
    ];
    this.#view = new EditorView({ parent, extensions });
    darkness.addEventListener("change", () => this.#reconfigure(this.#theme, theme()));
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(insert: string) {
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert },
      effects: setMarks.of({ present: null, breakpoints: [] }),
    });
  }

  set language(keyword: string) {
    const { mode } = LANGUAGES[keyword];
    if (this.#language.get(this.#view.state) !== mode) this.#reconfigure(this.#language, mode);
  }

  get breakpointLines(): number[] {
    return this.#view.state.field(marks).breakpoints;
  }

  underline(messages: Message[]): void {
    const diagnostics = messages.flatMap(({ marks: places, isWarning }) =>
      places.map(({ from, to, isMain, remark }): Diagnostic => {
        return {
          from,
          to,
          message: remark,
          severity: !isMain ? "info" : isWarning ? "warning" : "error",
        };
      }),
    );
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  goTo(position: number): void {
    const anchor = Math.min(position, this.#view.state.doc.length);
    this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.#view.focus();
  }

  /** Shows the marks, and lets the user `toggle` a breakpoint. */
  showDebugger(lines: Marks, toggle: (line: number) => void): void {
    const effects = [setMarks.of(lines), this.#debugging.reconfigure(visibleMarks(toggle))];
    this.#view.dispatch({ effects });
    const { present } = this.#view.state.field(marks);
    // Someone who is typing wants to see the cursor instead.
    if (present && !this.#view.hasFocus) this.#reveal(this.#view.state.doc.line(present).from);
  }

  hideDebugger(): void {
    this.#reconfigure(this.#debugging, []);
  }

  /** Scrolls only the editor. In a narrow window, the page must stay on the debugger's buttons. */
  #reveal(position: number): void {
    const { top, bottom } = this.#view.lineBlockAt(position);
    const scroller = this.#view.scrollDOM;
    const isInView =
      top >= scroller.scrollTop && bottom < scroller.scrollTop + scroller.clientHeight;
    if (!isInView) scroller.scrollTop = top - scroller.clientHeight / 2;
  }

  #reconfigure(compartment: Compartment, extension: Extension): void {
    this.#view.dispatch({ effects: compartment.reconfigure(extension) });
  }
}
