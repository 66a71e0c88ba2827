// The page that `splc explore` would write, in a frame.

import { byId, element } from "../dom";
import type { Editor } from "../editor";
import { Engine } from "../engine";
import type { Program } from "../protocol";
import { type Panel, showMessages, whileBusy } from "./panel";

/** Recording every pass takes far longer than compiling, so it waits for a pause in the typing. */
const PAUSE_MILLISECONDS = 250;

export class Passes implements Panel {
  #engine = new Engine();
  #timer?: number;
  #frame?: HTMLIFrameElement;
  /** The pass and the view, which the explorer keeps in its address. They outlast an edit. */
  #place = "";

  constructor(private editor: Editor) {}

  show(program: Program): void {
    this.hide();
    byId("passes").ariaBusy = "true";
    this.#timer = window.setTimeout(() => this.#explore(program), PAUSE_MILLISECONDS);
  }

  hide(): void {
    clearTimeout(this.#timer);
    this.#engine.abandon();
  }

  async #explore(program: Program): Promise<void> {
    const reply = await whileBusy("passes", this.#engine.replace({ explore: { program } }));
    if (!reply) return;
    showMessages("passes-messages", reply.text ? [] : reply.messages, this.editor);
    this.#place = this.#frame?.contentWindow?.location.hash || this.#place;
    // A new frame, since a new page in the old one would go into the browser's history.
    this.#frame?.remove();
    this.#frame = reply.text ? frameOf(reply.text, this.#place) : undefined;
    if (this.#frame) byId("passes").append(this.#frame);
  }
}

function frameOf(page: string, fragment: string): HTMLIFrameElement {
  const frame = element("iframe");
  frame.title = "The pass explorer";
  // Otherwise its links would start from the playground's address.
  frame.srcdoc = page.replace("<head>", '<head><base href="about:srcdoc">');
  if (fragment)
    frame.onload = () => frame.contentWindow?.location.replace(`about:srcdoc${fragment}`);
  return frame;
}
