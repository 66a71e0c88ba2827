// The source beside the IR. Choosing a line on either side marks all that shares its origin.

import { data, linesOf } from "./data.js";
import { byId, element } from "./dom.js";
import { codeLine } from "./highlight.js";

/** The line of source that is chosen, or 0. It stays chosen from pass to pass. */
let chosenOrigin = 0;

/** For each origin, its number in its own file. */
const NUMBERS = [0, ...data.sources.flatMap(({ text }) => linesOf(text).map((_, at) => at + 1))];

/**
 * A line of IR, with the number of the line that it comes from.
 * @param {import("./data.js").Line} line
 * @param {string} className
 * @param {Parameters<typeof codeLine>[2]} options
 */
export function linkedLine({ text, origin }, className = "", options = {}) {
  const node = codeLine(text, className, options);
  if (origin) {
    node.dataset.origin = String(origin);
    node.dataset.number = String(NUMBERS[origin]);
    node.classList.toggle("linked", origin === chosenOrigin);
  }
  return node;
}

/**
 * Whether some of the function comes from the chosen line.
 * @param {import("./data.js").Part} part
 */
export function isLinked({ before, after }) {
  /** @param {number | null} text */
  const has = (text) => text !== null && data.texts[text].lines[1].includes(chosenOrigin);
  return chosenOrigin > 0 && (has(before) || has(after));
}

/** @param {() => void} redraw Draws the IR again, which opens whatever is linked. */
export function followLinks(redraw) {
  for (const side of ["content", "source"]) {
    byId(side).addEventListener("click", ({ target }) => {
      const line = target instanceof Element ? target.closest("[data-origin]") : null;
      if (!(line instanceof HTMLElement) || getSelection()?.isCollapsed === false) return;
      const origin = Number(line.dataset.origin);
      chosenOrigin = origin === chosenOrigin ? 0 : origin;
      if (side === "source" && chosenOrigin) redraw();
      if (chosenOrigin) showSource(true);
      for (const each of document.querySelectorAll("[data-origin]")) {
        each.classList.toggle("linked", each.getAttribute("data-origin") === String(chosenOrigin));
      }
      byId("source").querySelector(".linked")?.scrollIntoView({ block: "nearest" });
    });
  }
}

/** @param {boolean} isShown */
export function showSource(isShown) {
  const pane = byId("source");
  pane.hidden = !isShown;
  if (pane.hasChildNodes()) return;
  let origin = 0;
  for (const { name, text } of data.sources) {
    const lines = linesOf(text).map((line) =>
      linkedLine({ ...line, origin: ++origin }, "", { isSource: true }),
    );
    pane.append(element("h3", "", [name]), element("div", "", lines));
  }
}
