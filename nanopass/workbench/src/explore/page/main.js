// The list of passes, the heading, and the keys. The address holds the pass and the view.

import { data, partsOf } from "./data.js";
import { byId, element, prose } from "./dom.js";
import { followLinks, showSource } from "./source.js";
import { VIEWS } from "./views.js";

const { steps } = data;
const filter = /** @type {HTMLInputElement} */ (byId("filter"));
const state = { step: 0, view: 0 };
const slowest = Math.max(1, ...steps.map((step) => step.microseconds ?? 0));
const links = steps.map(passLink);
const buttons = VIEWS.map(({ name }, view) => {
  const button = element("button", "", [`${name} `, element("kbd", "", [`${view + 1}`])]);
  button.addEventListener("click", () => go({ view }));
  return button;
});

/** @type {Record<string, () => void>} */
const KEYS = {
  j: () => move(1, () => true),
  k: () => move(-1, () => true),
  ArrowRight: () => move(1, () => true),
  ArrowLeft: () => move(-1, () => true),
  n: () => move(1, isEventful),
  p: () => move(-1, isEventful),
  g: () => go({ step: 0 }),
  G: () => go({ step: steps.length - 1 }),
  1: () => go({ view: 0 }),
  2: () => go({ view: 1 }),
  3: () => go({ view: 2 }),
  "/": () => filter.select(),
  s: () => showSource(Boolean(byId("source").hidden)),
  t: switchTheme,
};

start();

function start() {
  document.title = `${data.file} · ${data.tool} explore`;
  byId("file").textContent = data.file;
  const passes = steps.slice(1);
  const time = milliseconds(passes.reduce((sum, step) => sum + (step.microseconds ?? 0), 0));
  const busy = passes.filter((step) => partsOf(step).some((part) => part.edits)).length;
  byId("totals").textContent = `${passes.length} passes, ${busy} with changes, ${time}`;
  const columns = ["pass", "size", "time"].map((title, at) =>
    element(at ? "small" : "span", "faint", [title]),
  );
  byId("passes").append(element("div", "pass columns", columns), ...links);
  byId("views").append(...buttons);

  document.addEventListener("keydown", onKey);
  filter.addEventListener("input", show);
  window.addEventListener("hashchange", followAddress);
  followLinks(show);
  followAddress();
  // As a part of another page, it must not take the keys from that page's editor.
  if (window === top) byId("content").focus();
}

/** With no pass in the address, the page opens on the one that failed, or else on the source. */
function followAddress() {
  const [name, viewName] = location.hash.slice(1).split("/");
  const step = steps.findIndex((each) => each.name === name);
  const view = VIEWS.findIndex((each) => each.name.toLowerCase() === viewName);
  state.step =
    step >= 0
      ? step
      : Math.max(
          0,
          steps.findIndex((each) => each.failure),
        );
  state.view = view >= 0 ? view : state.view;
  show();
}

/** @param {Partial<typeof state>} change */
function go(change) {
  Object.assign(state, change);
  show();
  history.replaceState(
    null,
    "",
    `#${steps[state.step].name}/${VIEWS[state.view].name.toLowerCase()}`,
  );
}

/**
 * @param {1 | -1} direction
 * @param {(step: import("./data.js").Step) => boolean} isWanted
 */
function move(direction, isWanted) {
  let step = state.step + direction;
  while (steps[step] && !isWanted(steps[step])) step += direction;
  if (steps[step]) go({ step });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.target === filter) {
    if (event.key === "Enter" || event.key === "Escape") byId("content").focus();
  } else if (!event.ctrlKey && !event.metaKey && !event.altKey && Object.hasOwn(KEYS, event.key)) {
    event.preventDefault();
    KEYS[event.key]();
  }
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

/** @param {import("./data.js").Step} step */
function filteredParts(step) {
  return partsOf(step).filter((part) => part.name.includes(filter.value.trim()));
}

/**
 * Whether the step failed, or changed a function that passes the filter.
 * @param {import("./data.js").Step} step
 */
function isEventful(step) {
  return Boolean(step.failure) || filteredParts(step).some((part) => part.edits);
}

function show() {
  const step = steps[state.step];
  for (const [at, link] of links.entries()) {
    link.classList.toggle("idle", !isEventful(steps[at]));
    link.ariaCurrent = at === state.step ? "true" : null;
  }
  for (const [at, button] of buttons.entries()) button.ariaPressed = String(at === state.view);
  links[state.step].scrollIntoView({ block: "nearest" });

  const chips = facts(step, steps[state.step - 1]).map((fact) => element("span", "chip", [fact]));
  const title = element("div", "title", [element("h2", "", [step.name]), ...chips]);
  byId("heading").replaceChildren(title, ...prose(step.description));
  const failure = step.failure ? [element("pre", "failure", [step.failure])] : [];
  const content = VIEWS[state.view].draw(step, filteredParts(step));
  byId("content").replaceChildren(element("div", "view", [...failure, ...content]));
  byId("content").scrollTop = 0;
  byId("content").querySelector(".linked")?.scrollIntoView({ block: "center" });
}

/**
 * @param {import("./data.js").Step} step
 * @param {import("./data.js").Step | undefined} previous
 */
function facts({ input, output, size, microseconds }, previous) {
  /** @type {(before: unknown, after: unknown) => string} */
  const change = (before, after) =>
    (before ?? after) === after ? `${after}` : `${before} → ${after}`;
  const all = [change(input, output)];
  if (size !== null) all.push(`size ${change(previous?.size, size)}`);
  if (typeof microseconds === "number") all.push(milliseconds(microseconds));
  return all;
}

/** @param {import("./data.js").Step} step */
function passLink({ name, size, microseconds, failure }) {
  const time = element("small", "time", [
    typeof microseconds === "number" ? milliseconds(microseconds) : "",
  ]);
  time.style.setProperty("--share", `${(100 * (microseconds ?? 0)) / slowest}%`);
  const cells = [element("span", "", [name]), element("small", "", [`${size ?? "failed"}`]), time];
  const link = element("a", failure ? "pass failed" : "pass", cells);
  link.href = `#${name}`;
  return link;
}

/** @param {number} microseconds */
function milliseconds(microseconds) {
  return `${(microseconds / 1000).toFixed(microseconds < 10_000 ? 2 : 0)} ms`;
}
