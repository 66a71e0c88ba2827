// Runs the compiler off the page's thread. `../src/lib.rs` is the other side.

import { type FromWorker, failure, type Reply, Status, type ToWorker } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  serve(length: number): void;
}

let compiler: Exports | undefined;
/** What belongs to the request at hand. A character may be split between two pieces of output. */
let current = { request: new Uint8Array(), printer: new TextDecoder(), panic: "" };

addEventListener("message", ({ data: { module, request } }: MessageEvent<ToWorker>) => {
  const bytes = new TextEncoder().encode(JSON.stringify(request));
  current = { request: bytes, printer: new TextDecoder("utf-8", { ignoreBOM: true }), panic: "" };
  try {
    compiler ??= instantiate(module);
    compiler.serve(bytes.length);
  } catch (error) {
    send({ reply: explain(error), hasCrashed: true });
  }
});

function instantiate(module: WebAssembly.Module): Exports {
  // Addresses arrive as signed numbers, and growing the memory replaces its buffer.
  const bytesAt = (address: number, length: number) =>
    new Uint8Array(exports.memory.buffer, address >>> 0, length);
  const textAt = (address: number, length: number) =>
    new TextDecoder().decode(bytesAt(address, length));
  const worker = {
    request: (address: number) => bytesAt(address, current.request.length).set(current.request),
    print(address: number, length: number) {
      send({ printed: current.printer.decode(bytesAt(address, length), { stream: true }) });
    },
    reply(address: number, length: number) {
      send({ printed: current.printer.decode() });
      send({ reply: JSON.parse(textAt(address, length)), hasCrashed: false });
    },
    panicked(address: number, length: number) {
      current.panic = textAt(address, length);
    },
    milliseconds: () => performance.now(),
  };
  const imports = { ...unusedImports(module), worker };
  const exports = new WebAssembly.Instance(module, imports).exports as unknown as Exports;
  return exports;
}

/** egg links in the bindings for a browser's clock, but splc gives it another. */
function unusedImports(module: WebAssembly.Module): WebAssembly.Imports {
  const imports: WebAssembly.Imports = {};
  for (const { module: group, name } of WebAssembly.Module.imports(module)) {
    imports[group] ??= {};
    imports[group][name] = () => {
      throw new Error(`${name} is not supplied`);
    };
  }
  return imports;
}

function explain(error: unknown): Reply {
  // Chromium and Safari speak of the call stack, and Firefox of recursion.
  if (/call stack|recursion/i.test(String(error))) {
    return failure(
      Status.Usage,
      "error: this program is nested too deeply for the browser's stack\n" +
        "  = note: split the longest expression or function, or use splc on the command line",
    );
  }
  // Rust aborts without a panic only when it is refused memory.
  if (!current.panic && /unreachable|memory/i.test(String(error))) {
    return failure(Status.Usage, "error: the browser has run out of memory for this program");
  }
  return failure(Status.Bug, `internal error: ${current.panic || error}`);
}

function send(message: FromWorker): void {
  postMessage(message);
}
