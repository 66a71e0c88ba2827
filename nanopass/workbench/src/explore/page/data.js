// What `record.rs` writes. A number that stands for a line, a text or a part is its index.

/**
 * @typedef {object} Data
 * @property {string} tool
 * @property {string} file
 * @property {{name: string, text: number}[]} sources The user's files.
 * @property {Record<string, {description: string, productions: string[]}>} irs
 * @property {string[]} lines
 * @property {{lines: StoredLines, blocks: StoredBlock[]}[]} texts
 * @property {Part[]} parts
 * @property {Step[]} steps
 */

/**
 * One run of a pass, or the reading of the source, which has no input.
 * @typedef {object} Step
 * @property {string} name
 * @property {string} description
 * @property {string} [input]
 * @property {string} output
 * @property {number | null} size
 * @property {number | null} [microseconds]
 * @property {number[]} parts
 * @property {string} [failure]
 */

/**
 * A function before and after a step.
 * @typedef {object} Part
 * @property {string} name
 * @property {"user" | "library" | null} author
 * @property {number | null} before
 * @property {number | null} after
 * @property {Edit[] | null} edits Null if nothing changed.
 */

/** @typedef {[isEqual: boolean, linesBefore: number, linesAfter: number]} Edit */

/**
 * @typedef {[successors: number[], firstLine: number, length: number]
 *   | [successors: number[], lines: StoredLines]} StoredBlock
 */

/** @typedef {[lines: number[], origins: number[]]} StoredLines */

/**
 * The origin is the line of source that it comes from, counted through all the files, or else 0.
 * @typedef {{text: string, origin: number}} Line
 */

/** @typedef {{successors: number[], lines: Line[], firstLine: number | null}} Block */

/** @type {Data} */
export const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @param {Step} step */
export function partsOf(step) {
  return step.parts.map((part) => data.parts[part]);
}

/** @param {number | null} text */
export function linesOf(text) {
  return text === null ? [] : unpack(data.texts[text].lines);
}

/**
 * @param {StoredLines} stored
 * @returns {Line[]}
 */
function unpack([lines, origins]) {
  return lines.map((line, at) => ({ text: data.lines[line], origin: origins[at] ?? 0 }));
}

/**
 * @param {number | null} text
 * @returns {Block[]}
 */
export function blocksOf(text) {
  if (text === null) return [];
  const all = linesOf(text);
  return data.texts[text].blocks.map(([successors, start, length = 0]) =>
    typeof start === "number"
      ? { successors, lines: all.slice(start, start + length), firstLine: start }
      : { successors, lines: unpack(start), firstLine: null },
  );
}

/**
 * The positions of the lines that a step removed, and of those that it added.
 * @param {Part} part
 */
export function changedLines(part) {
  /** @type {{removed: Set<number>, added: Set<number>}} */
  const { removed, added } = { removed: new Set(), added: new Set() };
  let [before, after] = [0, 0];
  for (const [isEqual, linesBefore, linesAfter] of part.edits ?? []) {
    for (let line = 0; !isEqual && line < linesBefore; line++) removed.add(before + line);
    for (let line = 0; !isEqual && line < linesAfter; line++) added.add(after + line);
    before += linesBefore;
    after += linesAfter;
  }
  return { removed, added };
}
