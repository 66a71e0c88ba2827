// The built page in Chromium, for the tests and the benchmark.

import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { type Browser, chromium, type Page } from "playwright-core";
import type { Draft } from "../page/draft";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = resolve(ROOT, "playground/dist");
export const ADDRESS = pathToFileURL(resolve(DIST, "index.html")).href;

/** Only a hang should ever reach this. */
const TIMEOUT_MILLISECONDS = 60_000;

export function launch(): Promise<Browser> {
  const name = process.env.CHROMIUM ?? "chromium";
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const executablePath = folders.map((folder) => resolve(folder, name)).find(existsSync);
  if (!executablePath) throw new Error(`there is no ${name}; CHROMIUM can name another browser`);
  return chromium.launch({ executablePath });
}

/** Opens the page, and waits for its first result. */
export async function visit(browser: Browser, address = ADDRESS): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(TIMEOUT_MILLISECONDS);
  await page.goto(address);
  await settled(page, "output");
  return page;
}

export function fragmentOf(draft: Partial<Draft>): string {
  return `#${gzipSync(JSON.stringify(draft)).toString("base64url")}`;
}

/** Follows a link to `draft`, which must differ from the present one, and waits for its result. */
export async function load(page: Page, draft: Partial<Draft>): Promise<void> {
  await page.evaluate((fragment) => {
    document.getElementById("output")?.setAttribute("aria-busy", "true");
    location.hash = fragment;
  }, fragmentOf(draft));
  await settled(page, "output");
}

export async function settled(page: Page, panel: string): Promise<void> {
  await page.waitForFunction((id) => document.getElementById(id)?.ariaBusy === "false", panel);
}

export async function textOf(page: Page, selector: string): Promise<string> {
  return (await page.textContent(selector)) ?? "";
}
