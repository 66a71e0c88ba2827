// Works the page as a user would, from a file and mostly by keyboard.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, resolve } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import {
  ADDRESS,
  DIST,
  fragmentOf,
  launch,
  load,
  ROOT,
  settled,
  textOf,
  visit,
} from "../tools/browser";
import { AS_IN_THE_PAGE, splc } from "../tools/command-line";

const ENDLESS = "main() {\n    println(1);\n    while (True) {}\n}\n";
const SORT = readFileSync(resolve(ROOT, "examples/sort.spl"), "utf8");
const example = (name: string) => readFileSync(resolve(ROOT, "playground/examples", name), "utf8");

const browser = await launch();
after(() => browser.close());

test("the files take under 3 MB compressed", () => {
  const sizes = readdirSync(DIST).map((name) => gzipSync(readFileSync(resolve(DIST, name))).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) < 3e6, `${sizes}`);
});

test("from a web server, it fetches its own files and nothing else", async () => {
  const server = createServer(({ url = "" }, response) => {
    response.setHeader(
      "Content-Type",
      url.endsWith(".css") ? "text/css" : url.endsWith(".js") ? "text/javascript" : "text/html",
    );
    response.end(readFileSync(resolve(DIST, basename(url))));
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  after(() => server.close());
  const folder = `http://127.0.0.1:${(server.address() as AddressInfo).port}/course/`;
  const page = await visit(browser, `${folder}index.html`);
  await page.click("#passes-tab");
  await page.frameLocator("iframe").getByRole("link", { name: "construct-ssa" }).waitFor();
  const fetched = await page.evaluate(() =>
    performance.getEntriesByType("resource").map((it) => it.name),
  );
  const files = ["compiler.js", "main.js", "style.css"].map((name) => folder + name);
  assert.deepEqual(fetched.filter((name) => !name.startsWith("blob:")).sort(), files);
  await page.close();
});

inPage("every example runs, and Back brings the last program back", async (page) => {
  const titles = await page.locator("#examples option:enabled").allTextContents();
  for (const title of titles.slice(1)) {
    const before = await textOf(page, "#status");
    await page.selectOption("#examples", title);
    await page.locator("#status").filter({ hasNotText: before, hasText: "steps" }).waitFor();
    assert.match(await textOf(page, "#status"), title.includes("mistake") ? /^Faulted/ : /^Halted/);
  }
  await page.goBack();
  await page.locator("#printed", { hasText: /^12/ }).waitFor();
});

inPage(
  "errors are underlined as one types, in the right place after wide characters",
  async (page) => {
    await load(page, { text: "" });
    await page.focus("#editor .cm-content");
    await page.keyboard.insertText('main() { print("é😀"); print(missing); }');
    await settled(page, "output");
    assert.equal(await textOf(page, ".cm-lintRange-error"), "missing");

    await page.press("#messages .message", "Enter");
    await page.keyboard.press("Control+Shift+ArrowRight");
    await page.keyboard.type("42");
    await settled(page, "output");
    assert.equal(await textOf(page, "#printed"), "é😀42");
    assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
  },
);

inPage("the input and the options count", async (page) => {
  const text = example("reverse.spl");
  await load(page, { text });
  assert.match(await textOf(page, "#status"), /^Faulted/);
  await page.fill("#input", "7\n8\n0\n");
  await page.selectOption("#code", "textbook");
  await page.selectOption("#machine", "utrecht");
  await page.selectOption("#memory", "5000");
  await settled(page, "output");
  const flags = ["run", "--stats", "--style=textbook", "--machine=utrecht", "--memory=5000"];
  const { stdout, stderr } = splc(flags, "program.spl", text, "7\n8\n0\n");
  assert.equal(await textOf(page, "#printed"), stdout);
  assert.equal((await textOf(page, "#status")).replace(/\D/g, ""), stderr.match(/\d+/)?.[0]);
});

inPage("a Spiral program can read a file that it has written", async (page) => {
  const text = `(program (import std std.io)
    (var file (io-file-create "note")) (io-write file "kept") (io-close file)
    (println (io-file-read "note")))`;
  await load(page, { text, language: "spiral" });
  assert.equal(await textOf(page, "#printed"), "kept\n");
});

inPage("a link carries the program, and its text never becomes markup", async (page) => {
  const markup = "</script><img src=x onerror=alert(1)><b id=injected>";
  await load(page, { text: `// ${markup}\nmain() { print("${markup}"); }`, code: "0" });
  await page.fill("#input", markup);
  await page.click("#share");
  await page.locator("#notice p").waitFor();

  const other = await visit(browser, page.url());
  assert.equal(await textOf(other, "#printed"), markup);
  assert.deepEqual(
    [await other.inputValue("#input"), await other.inputValue("#code")],
    [markup, "0"],
  );
  for (const tab of ["assembly", "debugger", "passes"]) await chooseTab(other, tab);
  await other.frameLocator("iframe").getByText("onerror").first().waitFor();
  for (const frame of other.frames())
    assert.equal(await frame.locator("#injected, img[src=x]").count(), 0);
  await other.close();
});

inPage("a damaged link says so, and leaves the program alone", async (page) => {
  const printed = await textOf(page, "#printed");
  const cutShort = fragmentOf({ text: SORT }).slice(0, 100);
  const tooLong = fragmentOf({ text: " ".repeat(1 << 25) });
  for (const fragment of [
    cutShort,
    tooLong,
    "#%",
    fragmentOf({ text: "", language: "constructor" }),
  ]) {
    await page.evaluate(() => document.getElementById("notice")?.replaceChildren());
    await page.goto(ADDRESS + fragment);
    assert.match(await textOf(page, "#notice p"), /damaged/);
    assert.equal(await textOf(page, "#printed"), printed);
  }
});

inPage(
  "an endless loop is cut short, can be run and stopped, and gives way to an edit",
  async (page) => {
    await load(page, { text: ENDLESS });
    assert.match(await textOf(page, "#status"), /^Cut short after 10,000,000 steps/);
    const run = async () => {
      await page.press("#editor .cm-content", "Control+Enter");
      await page.locator("#status", { hasText: "Running" }).waitFor();
      await page.locator("#printed", { hasText: "1" }).waitFor();
    };
    await run();
    await page.press("#stop", "Enter");
    await settled(page, "output");
    assert.equal(await textOf(page, "#messages"), "Stopped.");
    await run();
    await load(page, { text: "main() { print(2); }" });
    assert.equal(await textOf(page, "#printed"), "2");
  },
);

inPage("endless output is stopped", async (page) => {
  await load(page, { text: "main() { while (True) { println(1234567890); } }" });
  assert.match(await textOf(page, "#messages"), /printed more than 1 MiB/);
  assert.equal((await textOf(page, "#printed")).length, 1 << 20);
});

inPage("a program that is too deep gets a message, and the next one runs", async (page) => {
  const nested = (depth: number) => `main() { print(${"-(".repeat(depth)}1${")".repeat(depth)}); }`;
  await load(page, { text: nested(20_000) });
  assert.match(await textOf(page, "#messages"), /too deeply for the browser/);
  await load(page, { text: nested(100) });
  assert.equal(await textOf(page, "#printed"), "1");
});

inPage("the assembly is that of the command line, and can be made the program", async (page) => {
  const printed = await textOf(page, "#printed");
  await chooseTab(page, "assembly");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.click("#save-assembly"),
  ]);
  assert.equal(
    readFileSync(await download.path(), "utf8"),
    splc(["-o", "-"], "program.spl", SORT).stdout,
  );
  await page.click("#edit-assembly");
  await page.locator("#assembly-messages .message").waitFor();
  await settled(page, "output");
  assert.deepEqual(
    [await page.inputValue("#language"), await textOf(page, "#printed")],
    ["ssm", printed],
  );
});

inPage(
  "the explorer is that of the command line, and keeps its place through an edit",
  async (page) => {
    // With no globals, not even the collector's, its code is the same on every host.
    const text = "main() { var n = readInt(); while (n > 1) { n = n / 2; print(n); } }";
    await load(page, { text });
    await chooseTab(page, "passes");
    const explorer = page.frameLocator("iframe");
    await explorer.getByRole("link", { name: "construct-ssa" }).click();
    const html = splc(["explore", "-o", "-", ...AS_IN_THE_PAGE], "program.spl", text).stdout;
    const untimed = (json: string) =>
      JSON.parse(json, (key, value) => (key === "microseconds" ? 0 : value));
    assert.deepEqual(
      untimed((await explorer.locator("#data").textContent()) ?? ""),
      untimed(html.match(/"application\/json">(.*)<\/script>/)?.[1] ?? ""),
    );
    await page.keyboard.press("2");
    await explorer.locator("svg").first().waitFor();

    await page.press("#editor .cm-content", "Control+End");
    await page.keyboard.insertText("unusual() { return 1; }");
    await page.waitForFunction(() =>
      frames[0]?.document.getElementById("data")?.textContent?.includes("unusual"),
    );
    await explorer.getByRole("heading", { name: "construct-ssa" }).waitFor();
    assert.equal(await page.locator("#editor .cm-focused").count(), 1);
  },
);

inPage("the debugger draws a list as it is reversed, forwards and backwards", async (page) => {
  await load(page, { text: example("reverse.spl"), input: "3\n1\n4\n0\n" });
  await chooseTab(page, "debugger");
  await page.press("#editor .cm-content", "Control+Home");
  for (let line = 1; line < 16; line++) await page.keyboard.press("ArrowDown");
  await debugWith(page, "F9");
  await page.focus("#diagram");
  await debugWith(page, "c");
  assert.match(await textOf(page, ".cm-line.present"), /list.tl = done/);
  const labels = () => page.locator("#diagram .purpose").allTextContents();
  const arrows = () => page.locator("#diagram .arrow:not(.to-stack)").count();
  assert.ok((await labels()).includes("rest = [1,4]"));
  assert.equal((await labels()).filter((label) => label === "tl").length, 3);
  const before = { arrows: await arrows(), registers: await textOf(page, "#registers") };

  await debugWith(page, "n");
  assert.ok((await labels()).includes("list = [3]"));
  assert.equal(await arrows(), before.arrows - 1);
  await debugWith(page, "Shift+N");
  assert.deepEqual({ arrows: await arrows(), registers: await textOf(page, "#registers") }, before);

  await page.fill("#command", "print rest.hd");
  await debugWith(page, "Enter");
  assert.match(await textOf(page, "#transcript"), /rest.hd = 1\n$/);

  // The breakpoint moves with its line.
  await page.press("#editor .cm-content", "Control+Home");
  await debugWith(page, "Enter");
  assert.match(await textOf(page, "#transcript"), /Breakpoint 1 at program.spl:17/);
});

inPage("the debugger can pause an endless loop, and says what it cannot take", async (page) => {
  await load(page, { text: ENDLESS });
  await chooseTab(page, "debugger");
  await page.press("#diagram", "c");
  await page.locator("#interrupt[aria-disabled=false]").waitFor();
  await debugWith(page, "Escape");
  assert.match(await textOf(page, "#transcript"), /Interrupted, main\(\) at program.spl:3/);
  await load(page, { text: "print(1)", language: "lang0" });
  await settled(page, "debugger");
  assert.match(await textOf(page, "#debugger-messages"), /takes assembly/);
});

inPage("the sanitizer takes the debugger to the mistake", async (page) => {
  await load(page, { text: example("mistake.ssm"), language: "ssm", sanitize: true });
  await page.press("#inspect", "Enter");
  await page.locator("#instructions .present", { hasText: "mul" }).waitFor();
  assert.match(await textOf(page, "#debugger-messages"), /never set/);
  assert.equal(await textOf(page, ".cm-line.present .cm-lintRange-error"), "mul");
});

inPage("the keyboard leads out of the editor, and along the tabs", async (page) => {
  await page.focus("#editor .cm-content");
  for (const key of ["Escape", "Tab", "Tab", "ArrowLeft"]) await page.keyboard.press(key);
  assert.equal(await page.evaluate(() => document.activeElement?.id), "debugger-tab");
  await settled(page, "debugger");
  await page.keyboard.press("Tab");
  await debugWith(page, "i");
  assert.match(await textOf(page, "#registers"), /^step 1PC/);
});

inPage("no tab is wider than a telephone", async (page) => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const tab of ["assembly", "passes", "debugger", "output"]) {
    await chooseTab(page, tab);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, tab);
  }
});

/** A test in a fresh page, which must throw and log no error. */
function inPage(name: string, body: (page: Page) => Promise<void>): void {
  test(name, async () => {
    const page = await visit(browser);
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (line) => line.type() === "error" && errors.push(line.text()));
    await body(page).finally(() => page.close());
    assert.deepEqual(errors, []);
  });
}

async function chooseTab(page: Page, tab: string): Promise<void> {
  await page.click(`#${tab}-tab`);
  await settled(page, tab);
}

async function debugWith(page: Page, key: string): Promise<void> {
  await page.keyboard.press(key);
  await settled(page, "debugger");
}
