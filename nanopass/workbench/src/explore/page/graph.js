// Control-flow graphs, before and after a pass.

import { blocksOf, changedLines } from "./data.js";
import { element, shape } from "./dom.js";
import { layOut } from "./layout.js";
import { linkedLine } from "./source.js";

const MAX_BLOCKS = 400;
const MAX_COLUMNS = 64;
const MIN_ZOOM = 0.6;

// These follow `style.css`.
const LINE_HEIGHT = 18;
const COLUMN_WIDTH = 7.25;
const PADDING = 20;

/**
 * @param {import("./data.js").Part} part
 * @param {number} room The width that there is.
 */
export function drawGraphs(part, room) {
  const { removed, added } = changedLines(part);
  const sides = [
    {
      caption: "Before",
      blocks: part.edits ? blocksOf(part.before) : [],
      changed: removed,
      change: "removed",
    },
    { caption: "After", blocks: blocksOf(part.after), changed: added, change: "added" },
  ].filter(({ blocks }) => blocks.length);
  const figures = sides.map(({ caption, blocks, changed, change }) => {
    // Where every line is new, marking them all would say nothing.
    const isMarked = sides.length > 1 && part.edits?.some(([isEqual]) => isEqual);
    const graph =
      blocks.length > MAX_BLOCKS
        ? element("p", "faint", [`${blocks.length} blocks are too many to draw.`])
        : drawGraph(
            blocks,
            (line) => (isMarked && changed.has(line) ? change : ""),
            room / sides.length,
          );
    return element("figure", "", [element("figcaption", "", [part.edits ? caption : ""]), graph]);
  });
  return element("div", "sides", figures);
}

/**
 * @param {import("./data.js").Block[]} blocks
 * @param {(line: number) => string} changeOf
 * @param {number} room
 */
function drawGraph(blocks, changeOf, room) {
  const texts = blocks.map(({ lines }) => lines.map((line) => line.text.replace(/^ {4}/, "  ")));
  const boxes = texts.map((lines, at) => {
    const columns = lines.reduce((most, line) => Math.max(most, line.length), 0);
    const width = Math.ceil(Math.min(columns, MAX_COLUMNS) * COLUMN_WIDTH) + PADDING;
    return { width, height: lines.length * LINE_HEIGHT + 2, successors: blocks[at].successors };
  });
  const { width, height, blocks: places, routes } = layOut(boxes);

  const nodes = blocks.map(({ firstLine, lines: originals }, at) => {
    const lines = texts[at].map((text, line) => {
      const change = firstLine === null ? "" : changeOf(firstLine + line);
      const node = linkedLine(
        { ...originals[line], text },
        `${change} ${/^\S/.test(text) ? "heading" : ""}`,
      );
      if (text.length > MAX_COLUMNS) node.title = text;
      return node;
    });
    const node = element("div", "block", lines);
    const { x, y, width, height } = places[at];
    node.style.cssText = `left:${x - width / 2}px;top:${y}px;width:${width}px;height:${height}px`;
    return node;
  });
  const edges = routes.map((route) => drawEdge(route, blocks[route.from].successors.length === 2));
  const graph = element("div", "graph", [shape("svg", { width, height }, edges), ...nodes]);
  const zoom = Math.max(MIN_ZOOM, Math.min(1, (room - 2 * PADDING) / width));
  graph.style.cssText = `width:${width}px;height:${height}px;zoom:${zoom}`;
  return graph;
}

/**
 * @param {ReturnType<typeof layOut>["routes"][number]} route
 * @param {boolean} isConditional
 */
function drawEdge({ points, branch, isBack }, isConditional) {
  const [start, end] = [points[0], points[points.length - 1]];
  let path = `M${start.x},${start.y}`;
  for (let at = 1; at < points.length; at += 2) {
    const [from, to] = [points[at], points[at + 1]];
    // Between layers it bends like an S, and where a back edge turns round, like a U.
    const turn = at === 1 ? from.y + 24 : from.y - 24;
    const bend = from.y === to.y ? turn : (from.y + to.y) / 2;
    const arrival = to === end ? to.y - 6 : to.y;
    path += `L${from.x},${from.y}C${from.x},${bend} ${to.x},${bend} ${to.x},${arrival}`;
  }
  const head = `${end.x},${end.y} ${end.x - 4},${end.y - 7} ${end.x + 4},${end.y - 7}`;
  const parts = [shape("path", { d: path }), shape("polygon", { points: head })];
  if (isConditional) parts.push(shape("text", { x: start.x + 4, y: start.y + 10 }, ["TF"[branch]]));
  const kind = isConditional ? ["then", "otherwise"][branch] : "";
  return shape("g", { class: `edge ${kind} ${isBack ? "back" : ""}` }, parts);
}
