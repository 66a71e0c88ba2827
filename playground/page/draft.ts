// All that the user has set: the program, its input and the options. A link carries exactly this.

import { byId } from "./dom";
import type { Editor } from "./editor";
import { LANGUAGES } from "./languages";
import type { Program } from "./protocol";

/** Each field but `text` has the control with that id. */
export const BLANK = {
  text: "",
  input: "",
  language: "spl",
  /** A level, or `textbook`. */
  code: "2",
  machine: "radboud-2.3",
  memory: "",
  sanitize: false,
};

export type Draft = typeof BLANK;

const WORDED = ["input", "language", "code", "machine", "memory"] as const;

export function readDraft(editor: Editor): Draft {
  const draft = { ...BLANK, text: editor.text, sanitize: control("sanitize").checked };
  for (const field of WORDED) draft[field] = control(field).value;
  return draft;
}

export function writeDraft(editor: Editor, draft: Draft): void {
  for (const field of WORDED) control(field).value = draft[field];
  control("sanitize").checked = draft.sanitize;
  editor.text = draft.text;
}

/** Whether the controls could hold `value`, which comes from outside. */
export function isDraft(value: Record<string, unknown>): value is Draft {
  const isOffered = (field: string) => {
    const menu = byId(field);
    const options = menu instanceof HTMLSelectElement ? [...menu.options] : undefined;
    return options?.some((option) => option.value === value[field]) ?? true;
  };
  const hasTypes = Object.entries(BLANK).every(([field, it]) => typeof value[field] === typeof it);
  return hasTypes && WORDED.every(isOffered);
}

export function programOf({
  text,
  input,
  language,
  code,
  machine,
  memory,
  sanitize,
}: Draft): Program {
  return {
    name: `program.${LANGUAGES[language].extension}`,
    // Rust takes no half of a surrogate pair.
    text: text.toWellFormed(),
    input: input.toWellFormed(),
    language,
    code,
    machine,
    memory: memory ? Number(memory) : null,
    sanitizes: sanitize,
  };
}

function control(id: string): HTMLInputElement {
  return byId(id) as HTMLInputElement;
}
