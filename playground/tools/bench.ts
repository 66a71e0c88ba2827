// Measures the download, and the time from a key to the picture that shows its result.

import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { DIST, launch, load, ROOT, textOf, visit } from "./browser";
import { AS_IN_THE_PAGE, splc } from "./command-line";

const TARGET_MILLISECONDS = 100;
const EDITS = 30;

/** Each has about 100 lines. */
const PROGRAMS = [
  { path: "benches/realistic/parser-small.spl", language: "spl" },
  { path: "benches/realistic/graph-small.spl", language: "spl" },
  { path: "benches/realistic/text-small.spl", language: "spl" },
  { path: "playground/examples/calculus.spiral", language: "spiral" },
  { path: "playground/examples/machine.l0", language: "lang0" },
];

const sizes = readdirSync(DIST).map((name) => gzipSync(readFileSync(resolve(DIST, name))).length);
console.log(`compressed: ${(sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(2)} MB`);

const browser = await launch();
const rows: Record<string, object> = {};
for (const { path, language } of PROGRAMS) {
  const text = readFileSync(resolve(ROOT, path), "utf8");
  const expected = splc(["run", `--lang=${language}`, ...AS_IN_THE_PAGE], "program", text).stdout;
  const page = await visit(browser);
  await load(page, { text: `${language === "spiral" ? ";" : "//"} \n${text}`, language });
  await page.focus("#editor .cm-content");
  await page.keyboard.press("Control+Home");
  await page.keyboard.press("End");
  const times = [];
  while (times.length < EDITS) {
    times.push(await timeEdit(page));
    if ((await textOf(page, "#printed")) !== expected) throw new Error(`${path} prints wrongly`);
  }
  const [first, sorted] = [times[0], times.toSorted((one, other) => one - other)];
  const [median, slowest] = [sorted[EDITS / 2], sorted[EDITS - 1]];
  rows[path] = { lines: text.split("\n").length - 1, first, median, slowest };
  if (median > TARGET_MILLISECONDS) process.exitCode = 1;
  await page.close();
}
console.log(
  `milliseconds for an edit, of which the median should be at most ${TARGET_MILLISECONDS}:`,
);
console.table(rows);
await browser.close();

/** Types into a comment. That costs as much as any edit, since the whole program is compiled again. */
async function timeEdit(page: Page): Promise<number> {
  const measurement = await page.evaluateHandle(() => ({
    time: new Promise<number>((resolve) => {
      let start = 0;
      addEventListener("keydown", (event) => (start = event.timeStamp), { once: true });
      const output = document.getElementById("output") as HTMLElement;
      const observer = new MutationObserver(() => {
        if (output.ariaBusy === "true") return;
        observer.disconnect();
        // A timer that is set in a frame runs once that frame is painted.
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      });
      observer.observe(output, { attributeFilter: ["aria-busy"] });
    }),
  }));
  await page.keyboard.press("x");
  return Math.round(await measurement.evaluate(({ time }) => time));
}
