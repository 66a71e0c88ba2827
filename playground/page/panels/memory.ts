// Draws the frames and the cells side by side, the newest of each on top, with their arrows.

import { shape } from "../dom";
import type { Block, Picture, Word } from "../protocol";

// All in pixels.
const ROW = 20;
const GAP = 8;
const CHARACTER = 7.25;
const PADDING = 6;
const STACK = { left: 52, width: 300 };
const HEAP = { left: 416, width: 170 };
const MOST_BULGE = 52;

type Column = typeof STACK;

/** A word, and the middle of its row. */
type Placed = { word: Word; column: Column; y: number };

/** Words that differ from the `previous` picture are marked. */
export function drawMemory(picture: Picture, previous?: Picture): Element {
  const sheet = new Sheet(previous);
  const cells = picture.cells.toReversed().map((cell) => ({ ...cell, title: "" }));
  const height = Math.max(
    sheet.column(STACK, "Stack", picture.frames, picture.hasMoreFrames && "and older frames"),
    sheet.column(HEAP, "Heap", cells, picture.hasMoreCells && "and other cells"),
  );
  const viewBox = `0 0 ${HEAP.left + HEAP.width + MOST_BULGE} ${height}`;
  return shape("svg", { viewBox }, [...sheet.shapes, ...sheet.arrows()]);
}

class Sheet {
  shapes: Element[] = [];
  #placed = new Map<number, Placed>();
  #oldValues?: Map<number, number | null>;

  constructor(previous?: Picture) {
    const words = previous && [...previous.frames, ...previous.cells].flatMap((it) => it.words);
    this.#oldValues = words && new Map(words.map(({ address, value }) => [address, value]));
  }

  /** Gives the height that it has taken. */
  column(column: Column, heading: string, blocks: Block[], footnote: string | false): number {
    this.#text("heading", column.left, GAP + ROW / 2, heading);
    let top = GAP + ROW + GAP / 2;
    for (const block of blocks) top = this.#block(column, block, top) + GAP;
    const note = blocks.length === 0 ? "no cells" : footnote;
    if (note) this.#text("faint", column.left, top + ROW / 2, note);
    return top + ROW;
  }

  arrows(): Element[] {
    return [...this.#placed.values()].flatMap((from) => {
      const to = from.word.target === null ? undefined : this.#placed.get(from.word.target);
      return to ? [arrow(from, to)] : [];
    });
  }

  /** Gives its bottom. */
  #block(column: Column, { title, words }: Block, top: number): number {
    const { left, width } = column;
    let y = top;
    const nextRow = (className: string) => {
      this.shapes.push(shape("rect", { class: className, x: left, y, width, height: ROW }));
      y += ROW;
      return y - ROW / 2;
    };
    if (title) this.#text("title", left + PADDING, nextRow("title"), title, width - 2 * PADDING);
    for (const [at, word] of words.entries()) {
      const skipped = at > 0 ? Math.abs(word.address - words[at - 1].address) - 1 : 0;
      if (skipped > 0) this.#text("faint", left + PADDING, nextRow(""), `${skipped} more words`);
      const isNew = this.#oldValues && this.#oldValues.get(word.address) !== word.value;
      this.#word({ word, column, y: nextRow(isNew ? "changed" : "") });
    }
    return y;
  }

  #word(placed: Placed): void {
    const { word, column, y } = placed;
    const [address, value] = [`${word.address}`, `${word.value ?? "?"}`];
    const [start, end] = [column.left + PADDING, column.left + column.width - 2 * PADDING];
    const purposeStart = start + (address.length + 1) * CHARACTER;
    const room = end - (value.length + 1) * CHARACTER - purposeStart;
    this.#placed.set(word.address, placed);
    this.#text("pointers", column.left - PADDING, y, word.registers.join(" "));
    this.#text("faint", start, y, address);
    this.#text("purpose", purposeStart, y, word.purposes.join(", "), room);
    this.#text("value", end, y, value);
  }

  /** What does not fit in `room` is left to a tooltip. */
  #text(className: string, x: number, y: number, text: string, room = Infinity): void {
    const most = Math.max(1, Math.floor(room / CHARACTER));
    const content =
      text.length > most ? [`${text.slice(0, most - 1)}…`, shape("title", {}, [text])] : [text];
    if (text) this.shapes.push(shape("text", { class: className, x, y }, content));
  }
}

/** It crosses from the stack to the heap, or else swings out to the right and back. */
function arrow(from: Placed, to: Placed): Element {
  const start = from.column.left + from.column.width;
  const crosses = from.column === STACK && to.column === HEAP;
  const end = crosses ? to.column.left : to.column.left + to.column.width;
  const bulge = crosses
    ? (end - start) / 2
    : Math.min(MOST_BULGE, 20 + Math.abs(to.y - from.y) / 8);
  // An arrow arrives a little above the middle, where another may leave.
  const [side, y] = [crosses ? -1 : 1, to.y - 4];
  const curve = `M${start - 4} ${from.y} C${start + bulge} ${from.y} ${end + side * bulge} ${y} ${end + side * 6} ${y}`;
  return shape("g", { class: to.column === STACK ? "arrow to-stack" : "arrow" }, [
    shape("circle", { cx: start - 4, cy: from.y, r: 2.5 }),
    shape("path", { d: curve }),
    shape("polygon", {
      points: `${end},${y} ${end + side * 7},${y - 3.5} ${end + side * 7},${y + 3.5}`,
    }),
  ]);
}
