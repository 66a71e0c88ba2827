// Ties the editor and the options to the panels, and keeps the address in step with them.

import { byId, element, onClick } from "./dom";
import { BLANK, type Draft, programOf, readDraft, writeDraft } from "./draft";
import { Editor } from "./editor";
import { EXAMPLES } from "./examples";
import { LANGUAGES } from "./languages";
import { draftIn, fragmentOf } from "./link";
import { Assembly } from "./panels/assembly";
import { Debugger } from "./panels/debugger";
import { Output, STEPS_WHILE_TYPING } from "./panels/output";
import type { Panel } from "./panels/panel";
import { Passes } from "./panels/passes";

/** Browsers limit how often the address may change. */
const SAVING_MILLISECONDS = 400;

// CodeMirror takes no change while it is reporting one.
const editor = new Editor(byId("editor"), "Program", () => queueMicrotask(onChange));
const output = new Output(editor);
const debug = new Debugger(editor);

/** By the id of their element. */
const PANELS: Record<string, Panel | undefined> = {
  output: undefined,
  assembly: new Assembly(editor, (text) => open({ ...readDraft(editor), text, language: "ssm" })),
  passes: new Passes(editor),
  debugger: debug,
};

let chosenTab = "output";
/** The draft that the panels show, as JSON. */
let shown = "";
let saver: number | undefined;

start();

function start(): void {
  const examples = byId("examples") as HTMLSelectElement;
  examples.append(...Object.keys(EXAMPLES).map((title) => new Option(title)));
  byId("language").append(
    ...Object.entries(LANGUAGES).map(([keyword, { title }]) => new Option(title, keyword)),
  );
  examples.addEventListener("change", () => open({ ...BLANK, ...EXAMPLES[examples.value] }));
  for (const id of ["options", "input"]) byId(id).addEventListener("input", onChange);

  onClick("run", run);
  onClick("stop", () => output.stop());
  onClick("share", share);
  onClick("inspect", () => {
    chooseTab("debugger", { takesFocus: true });
    debug.goToFailure();
  });
  for (const tab of Object.keys(PANELS)) onClick(`${tab}-tab`, () => chooseTab(tab));
  byId("tabs").addEventListener("keydown", onTabKey);
  document.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) run();
    if (key === "Escape") output.stop();
  });
  addEventListener("hashchange", followAddress);
  followAddress();
}

async function followAddress(): Promise<void> {
  const fragment = location.hash;
  const draft = fragment ? await draftIn(fragment) : { ...BLANK, ...Object.values(EXAMPLES)[0] };
  if (fragment !== location.hash) return;
  if (draft) writeDraft(editor, draft);
  onChange();
  // The address says this already. If it is damaged, someone may want to mend it.
  clearTimeout(saver);
  if (!draft) notify("This link is damaged, perhaps cut short, so its program cannot be shown.");
}

/** Puts `draft` in place of the present one, which the browser's Back button brings back. */
async function open(draft: Draft): Promise<void> {
  await save();
  history.pushState(null, "", await fragmentOf(draft));
  writeDraft(editor, draft);
  onChange();
}

function onChange(): void {
  const draft = readDraft(editor);
  if (JSON.stringify(draft) === shown) return;
  shown = JSON.stringify(draft);
  const program = programOf(draft);
  output.run(program, STEPS_WHILE_TYPING);
  PANELS[chosenTab]?.show(program);

  editor.language = draft.language;
  const isSame = (title: string) => EXAMPLES[title].text === draft.text;
  (byId("examples") as HTMLSelectElement).value = Object.keys(EXAMPLES).find(isSame) ?? "";
  notify();
  clearTimeout(saver);
  saver = window.setTimeout(save, SAVING_MILLISECONDS);
}

async function save(): Promise<void> {
  clearTimeout(saver);
  const before = location.hash;
  const fragment = await fragmentOf(readDraft(editor));
  if (location.hash === before) history.replaceState(null, "", fragment);
}

function run(): void {
  chooseTab("output");
  output.run(programOf(readDraft(editor)), null);
}

async function share(): Promise<void> {
  await save();
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link is copied. It holds the program, its input and the options.");
  } catch {
    notify("Copy the link from the address bar. It holds the program, its input and the options.");
  }
}

function notify(text?: string): void {
  byId("notice").replaceChildren(...(text ? [element("p", "", [text])] : []));
}

function chooseTab(tab: string, { takesFocus = false } = {}): void {
  for (const each of Object.keys(PANELS)) {
    byId(each).hidden = each !== tab;
    byId(`${each}-tab`).ariaSelected = String(each === tab);
    byId(`${each}-tab`).tabIndex = each === tab ? 0 : -1;
  }
  if (takesFocus) byId(`${tab}-tab`).focus();
  if (tab === chosenTab) return;
  PANELS[chosenTab]?.hide?.();
  chosenTab = document.body.dataset.tab = tab;
  PANELS[tab]?.show(programOf(readDraft(editor)));
}

function onTabKey({ key }: KeyboardEvent): void {
  const tabs = Object.keys(PANELS);
  const distance = { ArrowLeft: -1, ArrowRight: 1 }[key];
  const next = distance && tabs.at((tabs.indexOf(chosenTab) + distance) % tabs.length);
  if (next) chooseTab(next, { takesFocus: true });
}
