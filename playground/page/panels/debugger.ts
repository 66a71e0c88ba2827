// The debugger of `splc debug`. Each button gives one of its commands, and each reply is drawn.

import { byId, count, dim, element, onClick } from "../dom";
import type { Editor } from "../editor";
import { Engine } from "../engine";
import type { Picture, Program, Reply, Request } from "../protocol";
import { drawMemory } from "./memory";
import { type Panel, showMessages, whileBusy } from "./panel";

/** A key gives the first command, and with Shift the second. */
const MOTIONS = [
  { title: "Instruction", key: "i", forwards: "stepi", backwards: "reverse-stepi" },
  { title: "Step", key: "s", forwards: "step", backwards: "back" },
  { title: "Next", key: "n", forwards: "next", backwards: "reverse-next" },
  { title: "Finish", key: "f", forwards: "finish", backwards: "reverse-finish" },
  { title: "Continue", key: "c", forwards: "continue", backwards: "reverse-continue" },
];

/** How much of the transcript is kept. */
const MOST_CHARACTERS = 20_000;

export class Debugger implements Panel {
  #engine = new Engine();
  /** It has a worker of its own, so that stopping it leaves the debugger alone. */
  #sanitizer = new Engine();
  #program?: Program;
  #picture?: Picture;
  #transcript = "";
  /** Counts requests. One that runs in slices goes on only while it is the latest. */
  #latest = 0;

  constructor(private editor: Editor) {
    byId("motions").append(...MOTIONS.map((motion) => this.#buttons(motion)));
    onClick("restart", () => this.#command("goto 0"));
    onClick("interrupt", () => this.#interrupt());
    onClick("find-mistake", () => this.goToFailure());
    byId("debugger").addEventListener("keydown", (event) => this.#onKey(event));

    // As in gdb, an empty line repeats the last command.
    const prompt = byId("command") as HTMLInputElement;
    let last = "";
    byId("prompt").addEventListener("submit", (event) => {
      event.preventDefault();
      last = prompt.value.trim() || last;
      prompt.value = "";
      this.#command(last.toWellFormed());
    });
  }

  /** Starts afresh if the program has changed, but keeps the breakpoints that are on lines. */
  show(program: Program): void {
    if (this.#picture && JSON.stringify(program) === JSON.stringify(this.#program)) {
      this.#draw(this.#picture);
    } else {
      this.#start(program);
    }
  }

  hide(): void {
    this.#interrupt();
    this.editor.hideDebugger();
  }

  /** Goes to just before the fault. In assembly, that is the first mistake that the sanitizer sees. */
  async goToFailure(): Promise<void> {
    if (this.#program?.language !== "ssm") return this.#command("run");
    const program = { ...this.#program, sanitizes: true };
    dim("interrupt", false);
    const reply = await whileBusy(
      "debugger",
      this.#sanitizer.replace({ run: { program, maxSteps: null } }),
    );
    if (!reply) return;
    dim("interrupt", true);
    showMessages("debugger-messages", reply.messages, this.editor);
    this.editor.underline(reply.messages);
    if (typeof reply.lastGoodStep === "number") this.#command(`goto ${reply.lastGoodStep}`);
    else if (reply.messages.length === 0) this.#log("The sanitizer finds no mistake.\n");
  }

  #start(program: Program): void {
    this.#program = program;
    this.#transcript = "";
    this.#sanitizer.abandon();
    this.#engine.abandon();
    byId("find-mistake").hidden = program.language !== "ssm";
    byId("debugger-messages").replaceChildren();
    const breaks = this.editor.breakpointLines.map((line) => ({
      command: { line: `break ${line}` },
    }));
    this.#picture = undefined;
    this.#send({ debug: { program } }, ...breaks);
  }

  #command(line: string): Promise<void> {
    this.#log(`(splc) ${line}\n`);
    return this.#send({ command: { line } });
  }

  #interrupt(): void {
    this.#sanitizer.stop();
    if (this.#picture) this.#send({ interrupt: {} });
  }

  /** Draws the state after the last of `requests`, and after each further slice of it. */
  async #send(...requests: Request[]): Promise<void> {
    const turn = ++this.#latest;
    byId("debugger").ariaBusy = "true";
    const replies = await Promise.all(
      requests.map((it) => this.#engine.ask(it, (text) => this.#log(text))),
    );
    const reply = replies.find((it) => !it?.picture) ?? replies.at(-1);
    if (!reply || (reply.picture && turn !== this.#latest)) return;
    this.#present(reply);
    if (reply.isUnfinished) return this.#send({ resume: {} });
    byId("debugger").ariaBusy = "false";
  }

  #present({ picture, messages, isUnfinished }: Reply): void {
    dim("interrupt", !isUnfinished);
    byId("session").hidden = !picture;
    if (picture) this.#draw(picture);
    else {
      this.editor.hideDebugger();
      // The first complaint is the cause. Later ones only say that there is no debugger.
      const isFirst = this.#picture || !byId("debugger-messages").hasChildNodes();
      if (isFirst) showMessages("debugger-messages", messages, this.editor);
    }
    this.#picture = picture ?? undefined;
  }

  #draw(picture: Picture): void {
    if (byId("debugger").hidden) return;
    const register = ([name, value]: [string, number | string]) =>
      element("span", "register", [element("small", "", [name]), ` ${value}`]);
    byId("registers").replaceChildren(
      register(["step", count(picture.steps)]),
      ...picture.registers.map(register),
    );
    byId("diagram").replaceChildren(drawMemory(picture, this.#picture));
    this.#drawCode(picture);
    const breakpoints = picture.breakpoints.flatMap(({ line }) => line ?? []);
    const toggle = (line: number) => this.#toggle(`${line}`, (it) => it.line === line);
    this.editor.showDebugger({ present: picture.line, breakpoints }, toggle);
    this.#log("");
  }

  #drawCode({ code, registers, breakpoints }: Picture): void {
    const pc = new Map(registers).get("PC");
    const presentLine = code.find(({ address }) => address === pc)?.line;
    const rows = code.flatMap(({ address, label, text, line }) => {
      const isHere = ({ addresses }: Picture["breakpoints"][0]) => addresses.includes(address);
      const row = element("div", "instruction", [element("small", "", [`${address}`]), text]);
      row.classList.toggle("present", address === pc);
      row.classList.toggle("same-line", line !== null && line === presentLine);
      row.classList.toggle("breakpoint", breakpoints.some(isHere));
      row.onclick = () => this.#toggle(`*${address}`, isHere);
      return label ? [element("div", "label", [`${label}:`]), row] : [row];
    });
    const pane = byId("instructions");
    pane.replaceChildren(...rows);
    const present = pane.querySelector<HTMLElement>(".present");
    if (present) pane.scrollTop = present.offsetTop - pane.clientHeight / 3;
  }

  #toggle(place: string, isThere: (breakpoint: Picture["breakpoints"][0]) => boolean): void {
    const numbers = this.#picture?.breakpoints.filter(isThere).map(({ number }) => number) ?? [];
    this.#command(numbers.length > 0 ? `delete ${numbers.join(" ")}` : `break ${place}`);
  }

  #log(text: string): void {
    this.#transcript = (this.#transcript + text).slice(-MOST_CHARACTERS);
    const pane = byId("transcript");
    pane.textContent = this.#transcript;
    pane.scrollTop = pane.scrollHeight;
  }

  #buttons({ title, key, forwards, backwards }: (typeof MOTIONS)[0]): HTMLElement {
    const button = (text: string, label: string, command: string, keys: string) => {
      const node = element("button", "", [text]);
      node.ariaLabel = label;
      node.title = `${command} (${keys})`;
      node.onclick = () => this.#command(command);
      return node;
    };
    return element("span", "pair", [
      button("◂", `${title} backwards`, backwards, `Shift+${key}`),
      button(`${title} ▸`, title, forwards, key),
    ]);
  }

  #onKey({ key, target, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    if (key === "Escape") this.#interrupt();
    if (target === byId("command") || ctrlKey || metaKey || altKey) return;
    const motion = MOTIONS.find((it) => it.key === key.toLowerCase());
    if (motion) this.#command(shiftKey ? motion.backwards : motion.forwards);
  }
}
