// Colours for one line of any IR, or of source. They go by the look of a word, not by a grammar.

import { element } from "./dom.js";

const TOKEN =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|\|(?:\\.|[^|\\ ])+\||^;.*|\/\/.*|\s+|[()[\]{},;]|[^\s()[\]{},;"]+|./gs;

const SOURCE_KEYWORDS = new Set(["if", "else", "while", "return", "var", "function"]);

/** @param {string} line */
export function tokens(line) {
  return line.match(TOKEN) ?? [];
}

/**
 * @param {string[]} words The tokens of a line.
 * @param {number} index
 * @param {boolean} isSource
 */
function kindOf(words, index, isSource) {
  const word = words[index];
  if (/^(;.|\/\/)/.test(word)) return "comment";
  if (/^["']/.test(word)) return "string";
  if (/^-?\d/.test(word)) return "number";
  if (SOURCE_KEYWORDS.has(word)) return "keyword";
  if (isSource) return "";
  if (/^[()[\]{},]$/.test(word)) return "bracket";
  if (/^%.*\d$|^[vs]\d+$|#\d+:?$/.test(word)) return "variable";
  if (/^(loop\d+\.)?(b|loop)\d+$|^@|.:$/.test(word)) return "label";
  const startsInstruction = index === 1 && words[0] === "    " && /^[a-z][a-z-]*$/.test(word);
  return words[index - 1] === "(" || words[index - 2] === "=" || startsInstruction ? "keyword" : "";
}

/**
 * @param {string} text
 * @param {string} className
 * @param {{marked?: Set<number>, isSource?: boolean}} options `marked` holds positions of tokens.
 */
export function codeLine(text, className = "", { marked, isSource = false } = {}) {
  const words = tokens(text);
  const nodes = words.map((word, index) => {
    const kind = kindOf(words, index, isSource);
    const node = kind ? element("span", kind, [word]) : word;
    return marked?.has(index) ? element("mark", "", [node]) : node;
  });
  return element("div", `line ${className}`, nodes);
}
