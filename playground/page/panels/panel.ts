// What the tabs beside the editor have in common.

import { byId, element } from "../dom";
import type { Editor } from "../editor";
import type { Message, Program } from "../protocol";

export interface Panel {
  /** Is called when its tab is chosen, and on every change from then on. */
  show(program: Program): void;
  hide?(): void;
}

/** Fills the element `id` with `messages`. Choosing one puts the cursor at its place. */
export function showMessages(id: string, messages: Message[], editor: Editor): void {
  const nodes = messages.map(({ text, isWarning, marks: [mark] }) => {
    const node = element("pre", isWarning ? "message warning" : "message", [text.trimEnd()]);
    if (mark) {
      node.tabIndex = 0;
      node.role = "link";
      node.onclick = () => getSelection()?.type === "Range" || editor.goTo(mark.from);
      node.onkeydown = (event) => {
        if (event.key !== "Enter" || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        editor.goTo(mark.from);
      };
    }
    return node;
  });
  byId(id).replaceChildren(...nodes);
}

/** Marks the panel `id` as busy until `work` gives something. If it gives null, other work follows. */
export async function whileBusy<T>(id: string, work: Promise<T | null>): Promise<T | null> {
  byId(id).ariaBusy = "true";
  const result = await work;
  if (result !== null) byId(id).ariaBusy = "false";
  return result;
}
