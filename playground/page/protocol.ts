// What the compiler takes and gives. `src/playground` and `src/debug/picture.rs` are the other side.

export type Request =
  | { run: { program: Program; maxSteps: number | null } }
  | { compile: { program: Program } }
  | { explore: { program: Program } }
  | { debug: { program: Program } }
  | { command: { line: string } }
  | { resume: Record<string, never> }
  | { interrupt: Record<string, never> };

export interface Program {
  name: string;
  text: string;
  input: string;
  language: string;
  code: string;
  machine: string;
  memory: number | null;
  sanitizes: boolean;
}

/** As the command would exit. */
export enum Status {
  Success,
  Rejected,
  Usage,
  Faulted,
  Bug,
}

export interface Reply {
  status: Status;
  messages: Message[];
  steps?: number | null;
  /** The last state before a run went wrong. */
  lastGoodStep?: number | null;
  /** Whether a run or a command has more steps to take. */
  isUnfinished?: boolean;
  /** The assembly, or the explorer's page. */
  text?: string | null;
  picture?: Picture | null;
}

export interface Message {
  isWarning: boolean;
  text: string;
  marks: { from: number; to: number; isMain: boolean; remark: string }[];
}

export interface Picture {
  steps: number;
  registers: [name: string, value: number][];
  line: number | null;
  code: { address: number; label: string | null; text: string; line: number | null }[];
  breakpoints: { number: number; addresses: number[]; line: number | null }[];
  frames: Block[];
  hasMoreFrames: boolean;
  cells: Block[];
  hasMoreCells: boolean;
}

/** A frame or a cell. The middle of a large one is left out. */
export interface Block {
  title: string;
  words: Word[];
}

export interface Word {
  address: number;
  value: number | null;
  registers: string[];
  purposes: string[];
  target: number | null;
}

export type ToWorker = { module: WebAssembly.Module; request: Request };

/** After a crash, the worker is of no more use. */
export type FromWorker = { printed: string } | { reply: Reply; hasCrashed: boolean };

/** A reply for when the compiler could give none. */
export function failure(status: Status, reason: string): Reply {
  return { status, messages: [{ isWarning: false, text: `${reason}\n`, marks: [] }] };
}
