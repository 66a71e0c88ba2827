// The command line, whose results the page must give.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { ROOT } from "./browser";

const SPLC = resolve(ROOT, process.env.SPLC ?? "target/debug/splc");

/** The flags that the page implies for a run of source. */
export const AS_IN_THE_PAGE = ["--target=ssm", "--memory=4194304"];

/** Runs `splc ARGUMENTS... NAME` in a folder that has only that file. */
export function splc(flags: string[], name: string, text: string, input = "") {
  const cwd = mkdtempSync(join(tmpdir(), "playground-"));
  try {
    writeFileSync(join(cwd, name), text);
    const options = { cwd, input, encoding: "utf8", maxBuffer: 1 << 28 } as const;
    const result = spawnSync(SPLC, [...flags, name], options);
    if (result.status === null) throw result.error ?? new Error(`splc got ${result.signal}`);
    return result;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
