// Building the page. Strings only ever become text nodes, so a program's text cannot be markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className = "", children = []) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children) node.append(child);
  return node;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function shape(tag, attributes, children = []) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  for (const child of children) node.append(child);
  return node;
}

/** @param {string} id */
export function byId(id) {
  const node = document.getElementById(id);
  if (!node) throw new Error(`the page has no #${id}`);
  return node;
}

/**
 * The paragraphs of a doc comment, with its `code` set as such.
 * @param {string} text
 */
export function prose(text) {
  return text.split("\n\n").map((paragraph, index) => {
    const pieces = paragraph.replace(/\[(`[^`]*`)\](\([^)]*\))?/g, "$1").split("`");
    const nodes = pieces.map((piece, at) => (at % 2 ? element("code", "", [piece]) : piece));
    return element("p", index ? "faint" : "", nodes);
  });
}
