// Runs the program. This goes on under any tab, since the editor's underlines come from it.

import { byId, count, dim } from "../dom";
import type { Editor } from "../editor";
import { Engine } from "../engine";
import { type Program, type Reply, Status } from "../protocol";
import { showMessages, whileBusy } from "./panel";

/** A run that nobody has asked for stops here, since half-typed loops are often endless. */
export const STEPS_WHILE_TYPING = 10_000_000;

/** For so long the old result stays, so that typing does not make the panel flicker. */
const QUIET_MILLISECONDS = 150;

export class Output {
  #engine = new Engine();
  #refresher?: number;

  constructor(private editor: Editor) {}

  async run(program: Program, maxSteps: number | null): Promise<void> {
    let printed = "";
    const showPrinted = () => {
      if (byId("printed").textContent !== printed) byId("printed").textContent = printed;
    };
    clearInterval(this.#refresher);
    this.#refresher = window.setInterval(() => {
      showPrinted();
      this.#conclude("Running…");
    }, QUIET_MILLISECONDS);
    dim("stop", false);

    const request = { run: { program, maxSteps } };
    const answer = this.#engine.replace(request, (text) => {
      printed += text;
    });
    const reply = await whileBusy("output", answer);
    if (!reply) return;
    clearInterval(this.#refresher);
    dim("stop", true);
    showPrinted();
    this.#conclude(summary(reply), reply);
    this.editor.underline(reply.messages);
    const canDebug = !["spiral", "lang0"].includes(program.language);
    byId("inspect").hidden = reply.status !== Status.Faulted || !canDebug;
  }

  stop(): void {
    this.#engine.stop();
  }

  #conclude(words: string, reply?: Reply): void {
    const status = byId("status");
    if (status.textContent !== words) status.textContent = words;
    status.dataset.status = String(reply?.status ?? "");
    byId("inspect").hidden = true;
    showMessages("messages", reply?.messages ?? [], this.editor);
  }
}

function summary({ status, steps, isUnfinished }: Reply): string {
  const after = `after ${count(steps ?? 0)} ${steps === 1 ? "step" : "steps"}`;
  if (isUnfinished) return `Cut short ${after}. Press Run to go to the end.`;
  if (status === Status.Success) return `Halted ${after}.`;
  if (status === Status.Faulted) return `Faulted ${after}.`;
  return status === Status.Rejected ? "The program has errors." : "The program did not finish.";
}
