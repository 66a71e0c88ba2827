// The explorer's helpers, with which a string only ever becomes text, and a few more.

import { byId } from "../../nanopass/workbench/src/explore/page/dom.js";

export { byId, element, shape } from "../../nanopass/workbench/src/explore/page/dom.js";

export function onClick(id: string, action: () => void): void {
  byId(id).addEventListener("click", action);
}

/** Unlike a disabled button, a dimmed one keeps the keyboard's focus. */
export function dim(id: string, isDimmed: boolean): void {
  byId(id).ariaDisabled = String(isDimmed);
}

export function count(number: number): string {
  return number.toLocaleString("en");
}
