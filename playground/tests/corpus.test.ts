// A sample of every corpus gives the same output, messages and status as under `splc run`.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join, relative, resolve, sep } from "node:path";
import { after, test } from "node:test";
import { launch, load, ROOT, settled, textOf, visit } from "../tools/browser";
import { AS_IN_THE_PAGE, splc } from "../tools/command-line";

/** How many programs are taken from each corpus, for each kind of expectation. */
const SAMPLE = Number(process.env.SAMPLE ?? 4);
const KINDS = [".out", ".trap", ".err"];

const LANGUAGES: Record<string, string> = {
  ".spl": "spl",
  ".splb": "splb",
  ".spiral": "spiral",
  ".l0": "lang0",
  ".ssm": "ssm",
};

const browser = await launch();
const page = await visit(browser);
after(() => browser.close());

for (const corpus of corpora()) {
  test(relative(ROOT, corpus), async (context) => {
    const paths = sampleOf(corpus);
    assert.notEqual(paths.length, 0);
    for (const path of paths) await context.test(relative(corpus, path), () => compare(path));
  });
}

function corpora(): string[] {
  const foldersIn = (parent: string) =>
    readdirSync(parent, { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => join(parent, name));
  const shared = resolve(ROOT, "../shared");
  return existsSync(shared)
    ? [
        ...foldersIn(join(shared, "corpus")),
        join(shared, "ssm/cases"),
        join(shared, "ssm/mistakes"),
      ]
    : foldersIn(resolve(ROOT, "tests/cases"));
}

function sampleOf(corpus: string): string[] {
  const names = readdirSync(corpus, { recursive: true, encoding: "utf8" }).sort();
  const paths = names
    .filter((name) => extname(name) in LANGUAGES)
    .map((name) => join(corpus, name));
  const usable = paths.filter((path) => !needsAHost(path) && !isLoadTest(path));
  const kinds = KINDS.map((kind) => usable.filter((path) => existsSync(beside(path, kind))));
  return [...kinds, usable.filter(isMistake)].flatMap((all) => {
    const stride = Math.ceil(all.length / SAMPLE);
    return all.filter((_, at) => at % stride === 0);
  });
}

/** The page has no disk, no environment and no arguments. */
function needsAHost(path: string): boolean {
  const hasSetting = [".args", ".env", ".cwd"].some((it) => existsSync(beside(path, it)));
  return hasSetting || /\btrap\s+2[01]\b/i.test(readFileSync(path, "utf8"));
}

/** These take minutes. */
function isLoadTest(path: string): boolean {
  return path.includes(`load${sep}big-`);
}

function isMistake(path: string): boolean {
  return path.split(sep).includes("mistakes");
}

function beside(path: string, extension: string): string {
  return path.replace(/\.\w+$/, extension);
}

async function compare(path: string): Promise<void> {
  // An editor has one kind of line ending.
  const read = (file: string) =>
    existsSync(file) ? readFileSync(file, "utf8").replace(/\r\n?/g, "\n") : "";
  const [text, input, sanitize] = [read(path), read(beside(path, ".in")), isMistake(path)];
  const dialect = path.split(sep).findLast((folder) => ["andspl", "myspl"].includes(folder));
  const language = dialect ?? LANGUAGES[extname(path)];

  await load(page, { text, input, language, sanitize });
  if ((await textOf(page, "#status")).startsWith("Cut short")) {
    await page.click("#run");
    await settled(page, "output");
  }
  const messages = await page.locator("#messages .message").allTextContents();
  const actual = {
    status: Number(await page.getAttribute("#status", "data-status")),
    steps: (await textOf(page, "#status")).replace(/\D/g, ""),
    printed: await textOf(page, "#printed"),
    messages: messages.join("\n"),
  };

  const flags = language === "ssm" ? [] : [`--lang=${language}`, ...AS_IN_THE_PAGE];
  if (sanitize) flags.push("--sanitize");
  const { status, stdout, stderr } = splc(
    ["run", "--stats", ...flags],
    `program${extname(path)}`,
    text,
    input,
  );
  const statistics = /^steps=(\d+)\ncode_words=.*\nseconds=.*\n/m;
  const expected = {
    status,
    steps: stderr.match(statistics)?.[1] ?? "",
    printed: stdout,
    messages: stderr.replace(statistics, "").trimEnd(),
  };
  // Hashes have fewer bits in WebAssembly, which may sway the optimiser.
  if (language !== "ssm") expected.steps = actual.steps;
  // The page does not show what macros print, which comes before any message.
  if (language === "lang0")
    expected.messages = expected.messages.match(/^(error|warning): .*/ms)?.[0] ?? "";
  // For Spiral, the command line words a fault as the original compiler does.
  if (language === "spiral" && status === 3) {
    for (const side of [actual, expected]) {
      side.messages = side.messages.match(/^(?:Panic|error): (.*)/m)?.[1] ?? side.messages;
    }
  }
  assert.deepEqual(actual, expected);
}
