// The three ways to look at a step.

import { changedLines, data, partsOf } from "./data.js";
import { drawDiff } from "./diff.js";
import { byId, element, prose } from "./dom.js";
import { drawGraphs } from "./graph.js";
import { codeLine } from "./highlight.js";
import { isLinked } from "./source.js";

/** Functions are open at first until they add up to this many lines. */
const OPEN_LINES = 1200;

/** @typedef {import("./data.js").Part} Part */
/** @typedef {import("./data.js").Step} Step */

/** @type {{name: string, draw: (step: Step, parts: Part[]) => Node[]}[]} */
export const VIEWS = [
  { name: "Changes", draw: changesView },
  { name: "Graphs", draw: graphsView },
  { name: "Grammar", draw: grammarView },
];

/**
 * @param {Step} step
 * @param {Part[]} parts
 */
function changesView(step, parts) {
  if (!step.input) {
    // Here the source files are all that is unchanged, and marking the rest would say nothing.
    const files = parts.filter((part) => !part.edits);
    const rest = parts.filter((part) => part.edits).map((part) => ({ ...part, edits: null }));
    return [
      ...files.map((file) => card([name(file)], true, () => drawDiff(file, true))),
      ...functionCards(rest, (part) => drawDiff(part, false)),
    ];
  }
  const isIdle = !step.failure && !partsOf(step).some((part) => part.edits);
  const cards = functionCards(parts, (part) => drawDiff(part, false));
  return isIdle ? [remark("This pass changed nothing."), ...cards] : cards;
}

/**
 * @param {Step} step
 * @param {Part[]} parts
 */
function graphsView(step, parts) {
  /** @param {number | null} text */
  const hasBlocks = (text) => text !== null && data.texts[text].blocks.length > 0;
  /** @param {Part} part */
  const hasGraph = (part) => hasBlocks(part.before) || hasBlocks(part.after);
  if (!partsOf(step).some(hasGraph)) return [remark(`The IR ${step.output} has no basic blocks.`)];
  const room = byId("content").clientWidth - 40;
  return functionCards(parts.filter(hasGraph), (part) => drawGraphs(part, room));
}

/** @param {Step} step */
function grammarView({ input, output }) {
  const { description, productions } = data.irs[output];
  const earlier = input ? data.irs[input].productions : productions;
  const [removed, added] = [
    [earlier, productions],
    [productions, earlier],
  ].map(([these, those]) => these.filter((line) => !those.includes(line)));
  /** @param {HTMLElement[]} lines */
  const list = (lines) => () => element("div", "", lines);
  const changes = [
    ...removed.map((line) => codeLine(line, "removed")),
    ...added.map((line) => codeLine(line, "added")),
  ];
  const change = changes.length
    ? card([`From ${input} to ${output}`], true, list(changes))
    : remark("The grammar stays as it is.");
  const whole = list(productions.map((line) => codeLine(line)));
  return [
    ...prose(description),
    ...(input ? [change] : []),
    card([`All of ${output}`], true, whole),
  ];
}

/**
 * The user's functions, then the library's. In each group, those that changed come first.
 * @param {Part[]} parts
 * @param {(part: Part) => HTMLElement} draw
 */
function functionCards(parts, draw) {
  if (!parts.length) return [remark("No function has such a name.")];
  /** @param {Part} part */
  const priority = (part) => (part.edits ? 0 : 2) + (part.author === "user" ? 0 : 1);
  const sorted = parts.toSorted((one, other) => priority(one) - priority(other));
  const own = sorted.filter((part) => part.author !== "library");
  const library = sorted.filter((part) => part.author === "library");
  const showsChanges = parts.some((part) => part.edits);
  let linesLeft = OPEN_LINES;
  /** @param {Part} part */
  const functionCard = (part) => {
    const isGone = part.after === null;
    const isOwnOrOnly = part.author !== "library" || !own.some((other) => other.edits);
    const isWanted = showsChanges
      ? part.edits && isOwnOrOnly
      : part.author !== "library" || !own.length;
    const isOpen = Boolean(isWanted) && linesLeft > 0 && !(isGone && part.author === "library");
    if (isOpen) linesLeft -= data.texts[part.after ?? part.before ?? 0].lines[0].length;
    return card([name(part), ...tally(part)], isOpen || isLinked(part), () => draw(part));
  };
  const heading = library.length ? [element("h3", "", ["Library"])] : [];
  return [...own.map(functionCard), ...heading, ...library.map(functionCard)];
}

/** @param {Part} part */
function name(part) {
  return element("code", "", [part.name]);
}

/** @param {Part} part */
function tally(part) {
  if (!part.edits) return [];
  if (part.before === null) return [element("span", "more", ["new"])];
  if (part.after === null) return [element("span", "fewer", ["removed"])];
  const { removed, added } = changedLines(part);
  return [
    element("span", "fewer", [`−${removed.size}`]),
    element("span", "more", [`+${added.size}`]),
  ];
}

/**
 * A box that is filled when it is first opened.
 * @param {(Node | string)[]} title
 * @param {boolean} isOpen
 * @param {() => HTMLElement} fill
 */
function card(title, isOpen, fill) {
  const details = element("details", "", [element("summary", "", title)]);
  details.open = isOpen;
  if (isOpen) details.append(fill());
  else details.addEventListener("toggle", () => details.append(fill()), { once: true });
  return details;
}

/** @param {string} text */
function remark(text) {
  return element("p", "faint", [text]);
}
