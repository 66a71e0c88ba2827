// The `.ssm` file that `splc FILE` would write.

import { byId, dim, element, onClick } from "../dom";
import { Editor } from "../editor";
import { Engine } from "../engine";
import type { Program } from "../protocol";
import { type Panel, showMessages, whileBusy } from "./panel";

export class Assembly implements Panel {
  #engine = new Engine();
  #listing = new Editor(byId("listing"), "Assembly");

  /** `edit` makes some assembly the program. */
  constructor(
    private editor: Editor,
    edit: (text: string) => void,
  ) {
    this.#listing.language = "ssm";
    onClick("edit-assembly", () => this.#listing.text && edit(this.#listing.text));
    onClick("save-assembly", () => this.#listing.text && save("program.ssm", this.#listing.text));
  }

  async show(program: Program): Promise<void> {
    const reply = await whileBusy("assembly", this.#engine.replace({ compile: { program } }));
    if (!reply) return;
    this.#listing.text = reply.text ?? "";
    for (const button of ["edit-assembly", "save-assembly"]) dim(button, !reply.text);
    showMessages("assembly-messages", reply.text ? [] : reply.messages, this.editor);
  }

  hide(): void {
    this.#engine.abandon();
  }
}

function save(name: string, text: string): void {
  const link = element("a");
  link.download = name;
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.click();
  URL.revokeObjectURL(link.href);
}
