// Appended to a page by `explorer.rs`. It uses the page as a reader would, and leaves a report.

/** @type {string[]} */
const problems = [];
window.addEventListener("error", (event) => problems.push(event.message));

/** @type {(claim: string, holds: unknown) => void} */
const check = (claim, holds) => void (holds || problems.push(`not so: ${claim}`));
/** @param {string} selector */
const all = (selector) => [...document.querySelectorAll(selector)];
/** @param {string} selector */
const texts = (selector) => all(selector).map((node) => node.textContent ?? "");
/** @param {string} key */
const press = (key) =>
  document.activeElement?.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const current = () => all("a.pass").findIndex((link) => link.ariaCurrent);
/** @param {string} name */
const visit = (name) => {
  location.hash = name;
  window.dispatchEvent(new Event("hashchange"));
};

/** @type {(one: DOMRect, other: DOMRect) => boolean} */
const overlap = (one, other) =>
  one.left < other.right &&
  other.left < one.right &&
  one.top < other.bottom &&
  other.top < one.bottom;

function probeWholePage() {
  check(
    "source text is shown as it is",
    texts(".line").some((line) => line.includes("\x3c/script><img src=x>\x3c!--")),
  );
  check("source text makes no elements", !all("img").length);
  check("the file's name is text", texts("h1")[0] === "<b>&amp;.spl");

  const passes = all("a.pass");
  for (const key of "jjjk") press(key);
  check(
    "j and k move by one pass",
    current() === 2 && texts("h2")[0] === texts("a.pass > span")[2],
  );
  check("some passes are dimmed", all(".pass.idle").length > 0);
  /** @type {Element[]} */
  const visited = [];
  press("g");
  for (const _ of passes) {
    press("n");
    visited.push(passes[current()]);
    for (const view of "231") press(view);
  }
  const busy = all("a.pass:not(.idle)").slice(1);
  check(
    "n visits the passes that are not dimmed",
    new Set(visited).size === busy.length && busy.every((pass) => visited.includes(pass)),
  );

  visit("guard-divisions/changes");
  check(
    "the change is marked",
    texts(".added").join().includes("division by zero") && all(".removed").length,
  );
  visit("desugar");
  const cards = all(".view > *").map(
    (node) => node.querySelector("code")?.textContent ?? node.textContent,
  );
  check(
    "the user's functions come first",
    cards.slice(0, 2).join() === "divide,main" && cards.includes("Library"),
  );

  visit("remove-connectives");
  press("3");
  check(
    "the grammar's change is shown",
    texts(".removed").includes("Expr = (and left:Expr right:Expr)"),
  );

  for (const pass of ["split-blocks", "construct-ssa", texts("a.pass > span").at(-1)]) {
    visit(`${pass}/graphs`);
    const boxes = all(".block").map((block) => block.getBoundingClientRect());
    check(`${pass} has a loop, with a test`, all(".edge.back").length && all(".edge.then").length);
    check(
      `no blocks overlap in ${pass}`,
      boxes.every((one, at) => !boxes.slice(0, at).some((other) => overlap(one, other))),
    );
  }

  probeLinks();

  visit("construct-ssa/changes");
  press("/");
  const filter = /** @type {HTMLInputElement} */ (document.activeElement);
  filter.value = "divide";
  filter.dispatchEvent(new Event("input"));
  press("j");
  check(
    "the filter takes the keys, and narrows the list",
    texts("h2")[0] === "construct-ssa" && texts("summary code").join() === "divide",
  );
  press("Escape");
  const light = getComputedStyle(document.body).backgroundColor;
  press("t");
  check("t switches the theme", getComputedStyle(document.body).backgroundColor !== light);
}

function probeLinks() {
  /** @type {(selector: string, text: string) => unknown} */
  const click = (selector, text) =>
    all(selector)
      .find((line) => line.textContent?.includes(text))
      ?.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  visit("construct-ssa/changes");
  click("#content .line", " = div ");
  check(
    "an instruction leads to its source line",
    all("#source:not([hidden])").length &&
      texts("#source .linked").join() === "divide(a, b) { return a / b; }",
  );
  click("#source .line", "n = n - 1;");
  for (const view of ["construct-ssa/changes", "construct-ssa/graphs", "place-data/changes"]) {
    visit(view);
    const linked = texts("#content .linked").join();
    check(
      `a source line leads to its instructions in ${view}`,
      /\bsub\b| -1\b/.test(linked) && !/\bdiv\b/.test(linked),
    );
  }
  click("#source .line", "n = n - 1;");
  press("s");
  check("the link and the source go away", !all(".linked").length && all("#source[hidden]").length);
}

function probeFailure() {
  check(
    "the page opens on the last pass",
    current() === all("a.pass").length - 1 && texts("h2")[0] === "mock",
  );
  check("the error is shown", texts(".failure")[0].includes("crashed"));
  press("k");
  check("the pass before it is there", texts("h2")[0] === "construct-ssa" && all(".added").length);
}

try {
  (all(".failed").length ? probeFailure : probeWholePage)();
} catch (error) {
  problems.push(String(error));
}
document.documentElement.textContent = `report: ${problems.join("; ") || "all is well"}.`;
