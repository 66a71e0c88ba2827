// Two versions of a function side by side, with the change marked.

import { linesOf } from "./data.js";
import { element } from "./dom.js";
import { codeLine, tokens } from "./highlight.js";
import { isLinked, linkedLine } from "./source.js";

const CONTEXT_LINES = 6;
const ROWS_AT_ONCE = 600;
const MAX_TOKENS = 200;

/** @typedef {() => HTMLElement} Row A row that is built only when it is shown. */

/**
 * @param {import("./data.js").Part} part
 * @param {boolean} isSource
 */
export function drawDiff(part, isSource) {
  const [before, after] = [linesOf(part.before), linesOf(part.after)];
  // Nothing that comes from the chosen line may be folded away.
  const isWhole = isLinked(part);
  const atOnce = isWhole ? Infinity : ROWS_AT_ONCE;
  if (!part.edits || !before.length || !after.length) {
    const [lines, change] = after.length ? [after, "added"] : [before, "removed"];
    const className = part.edits ? change : "";
    return rowsInTurn(
      lines.map((line) => () => linkedLine(line, className, { isSource })),
      atOnce,
    );
  }
  const rows = part.edits.flatMap(([isEqual, linesBefore, linesAfter]) => {
    const [old, fresh] = [before.splice(0, linesBefore), after.splice(0, linesAfter)];
    if (isEqual) {
      const same = old.map((line, at) => () => row(linkedLine(line), linkedLine(fresh[at])));
      return isWhole ? same : folded(same);
    }
    const length = Math.max(linesBefore, linesAfter);
    return Array.from({ length }, (_, at) => () => changedRow(old[at], fresh[at]));
  });
  return rowsInTurn(rows, atOnce);
}

/**
 * @param {HTMLElement} left
 * @param {HTMLElement} right
 */
function row(left, right) {
  return element("div", "row", [left, right]);
}

/**
 * @param {import("./data.js").Line | undefined} old
 * @param {import("./data.js").Line | undefined} fresh
 */
function changedRow(old, fresh) {
  const [removed, added] = changedTokens(tokens(old?.text ?? ""), tokens(fresh?.text ?? ""));
  return row(
    old === undefined ? codeLine("", "absent") : linkedLine(old, "removed", { marked: removed }),
    fresh === undefined ? codeLine("", "absent") : linkedLine(fresh, "added", { marked: added }),
  );
}

/**
 * The tokens outside a longest common subsequence, unless the lines have too little in common.
 * @param {string[]} old
 * @param {string[]} fresh
 * @returns {Set<number>[]}
 */
function changedTokens(old, fresh) {
  if (old.length > MAX_TOKENS || fresh.length > MAX_TOKENS) return [];
  const common = Array.from({ length: old.length + 1 }, () => new Uint8Array(fresh.length + 1));
  for (let i = old.length - 1; i >= 0; i--) {
    for (let j = fresh.length - 1; j >= 0; j--) {
      const skipping = Math.max(common[i + 1][j], common[i][j + 1]);
      common[i][j] = old[i] === fresh[j] ? common[i + 1][j + 1] + 1 : skipping;
    }
  }
  const [removed, added] = [new Set(old.keys()), new Set(fresh.keys())];
  let sharedWords = 0;
  for (let i = 0, j = 0; i < old.length && j < fresh.length; ) {
    if (old[i] === fresh[j]) {
      if (/\w/.test(old[i])) sharedWords++;
      removed.delete(i++);
      added.delete(j++);
    } else if (common[i + 1][j] >= common[i][j + 1]) i++;
    else j++;
  }
  if (!old[0]?.trim()) removed.delete(0);
  if (!fresh[0]?.trim()) added.delete(0);
  return sharedWords ? [removed, added] : [];
}

/**
 * Hides the middle of a long run of unchanged rows.
 * @param {Row[]} rows
 */
function folded(rows) {
  const middle = rows.slice(CONTEXT_LINES, -CONTEXT_LINES);
  if (middle.length < CONTEXT_LINES) return rows;
  const fold = () => unfolder(`${middle.length} unchanged lines`, middle);
  return [...rows.slice(0, CONTEXT_LINES), fold, ...rows.slice(-CONTEXT_LINES)];
}

/**
 * The first rows, and a button for the rest.
 * @param {Row[]} rows
 * @param {number} atOnce
 * @returns {HTMLElement}
 */
function rowsInTurn(rows, atOnce = ROWS_AT_ONCE) {
  const shown = rows.slice(0, atOnce).map((build) => build());
  const rest = rows.slice(atOnce);
  return element(
    "div",
    "",
    rest.length ? [...shown, unfolder(`${rest.length} more lines`, rest)] : shown,
  );
}

/**
 * @param {string} label
 * @param {Row[]} rows
 */
function unfolder(label, rows) {
  const button = element("button", "fold", [label]);
  button.addEventListener("click", () => button.replaceWith(rowsInTurn(rows)));
  return button;
}
