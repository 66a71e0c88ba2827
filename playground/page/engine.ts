// The compiler in a worker, which can be stopped whatever it is doing.

import { element } from "./dom";
import { unpack } from "./packing";
import {
  type FromWorker,
  failure,
  type Reply,
  type Request,
  Status,
  type ToWorker,
} from "./protocol";

/** How long unwanted work may go on. A new worker is slower, since it must read the library again. */
const GRACE_MILLISECONDS = 400;

const workerAddress = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
const compiler = loadCompiler();

interface Task {
  request: Request;
  print: (text: string) => void;
  settle: (reply: Reply | null) => void;
}

/** Answers requests in order. A reply is null if its request has been replaced. */
export class Engine {
  #worker?: Worker;
  /** The first is the one in the worker. */
  #tasks: Task[] = [];
  #deadline?: number;

  ask(request: Request, print: Task["print"] = () => {}): Promise<Reply | null> {
    return new Promise((settle) => {
      if (this.#tasks.push({ request, print, settle }) === 1) this.#start();
    });
  }

  /** Asks this in place of all that is still unanswered. */
  replace(request: Request, print?: Task["print"]): Promise<Reply | null> {
    this.abandon();
    return this.ask(request, print);
  }

  abandon(): void {
    for (const task of this.#tasks) {
      task.settle(null);
      task.print = () => {};
    }
    this.#tasks.splice(1);
    if (this.#tasks.length > 0) {
      this.#deadline ??= window.setTimeout(() => this.stop(), GRACE_MILLISECONDS);
    }
  }

  /** Ends the request at hand. The worker goes with it, and so does any debugger in there. */
  stop(): void {
    if (this.#tasks.length > 0) this.#crash(failure(Status.Usage, "Stopped."));
  }

  async #start(): Promise<void> {
    const [task] = this.#tasks;
    try {
      const message: ToWorker = { module: await compiler, request: task.request };
      if (task !== this.#tasks[0]) return;
      this.#worker ??= this.#newWorker();
      this.#worker.postMessage(message);
    } catch (error) {
      const reply = failure(Status.Usage, `error: the compiler cannot be loaded: ${error}`);
      if (task === this.#tasks[0]) this.#crash(reply);
    }
  }

  #newWorker(): Worker {
    const worker = new Worker(workerAddress);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (worker !== this.#worker) return;
      if ("printed" in data) this.#tasks[0].print(data.printed);
      else if (data.hasCrashed) this.#crash(data.reply);
      else this.#finish(data.reply);
    };
    worker.onerror = () =>
      this.#crash(failure(Status.Usage, "error: the browser refused a worker"));
    return worker;
  }

  #crash(reply: Reply): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish(reply);
  }

  #finish(reply: Reply): void {
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
    this.#tasks.shift()?.settle(reply);
    if (this.#tasks.length > 0) this.#start();
  }
}

/** It comes in a script of its own, so that the editor need not wait for it. */
async function loadCompiler(): Promise<WebAssembly.Module> {
  await new Promise((resolve, reject) => {
    const script = element("script");
    script.src = "compiler.js";
    script.onload = resolve;
    script.onerror = () => reject("compiler.js is missing");
    document.head.append(script);
  });
  return WebAssembly.compile(await new Response(unpack(PACKED_COMPILER)).arrayBuffer());
}
