// Terms, differences and diagnostics as elements.
import { Failure } from "./api.js";
import { all, element, fileName } from "./dom.js";

/** @import {Change, Diagnostic, Excerpt, Part} from "./api.js" */

const KEYWORDS = new Set(
  `spec body endspec use sorts ops props axioms private constructors define rename if then else let
   in case is otherwise esac all ex defined and or not div mod error`.split(/\s+/),
);
const TOKENS = /(\/\/.*|\/\*[^]*?\*\/|[\p{L}\p{N}_'?]+)/u;

/**
 * @param {string} text
 * @returns {(Node | string)[]}
 */
export function coloured(text) {
  return text.split(TOKENS).map((token) => {
    const kind = /^\/[/*]/.test(token) ? "comment" : /^\d+$/.test(token) ? "numeral" : "keyword";
    const isPlain = kind === "keyword" && !KEYWORDS.has(token);
    return isPlain ? token : element("span", { class: kind }, token);
  });
}

/**
 * @param {Part[]} parts
 * @returns {(Node | string)[]}
 */
function nodesOf(parts) {
  return parts.flatMap((part) => {
    if (typeof part === "string") {
      return coloured(part);
    }
    const attributes = { "data-path": part.path, "data-sort": part.sort };
    return element("span", attributes, ...nodesOf(part.parts));
  });
}

/**
 * A definition, with an element for each subterm. The block itself stands for the whole body.
 * @param {Part[]} parts
 * @returns {HTMLElement}
 */
export function definitionBlock(parts) {
  return element("pre", { "data-path": "" }, ...nodesOf(parts));
}

/**
 * The element of a subterm or, as some have none, of the nearest term around it.
 * @param {HTMLElement} block
 * @param {string} path
 * @returns {HTMLElement}
 */
export function subtermAt(block, path) {
  const around = all(block, "[data-path]").filter(
    ({ dataset }) => dataset.path === "" || `${path}.`.startsWith(`${dataset.path}.`),
  );
  return around.at(-1) ?? block;
}

/**
 * The changed subterm alone, moved to the left margin.
 * @param {Part[]} parts
 * @param {string} path
 * @returns {string}
 */
function excerptAt(parts, path) {
  const block = definitionBlock(parts);
  const subterm = subtermAt(block, path);
  const before = new Range();
  before.setStart(block, 0);
  before.setEnd(subterm, 0);
  const column = before.toString().split("\n").at(-1)?.length ?? 0;
  return (subterm.textContent ?? "").replace(new RegExp(`\n {0,${column}}`, "g"), "\n");
}

/**
 * What a change takes away and what it puts there.
 * @param {Change} change
 * @param {boolean} showsBefore
 * @returns {HTMLElement}
 */
export function changeBlock({ before, after, path }, showsBefore) {
  /** @type {(sign: string, kind: string, parts: Part[]) => Node[]} */
  const side = (sign, kind, parts) => {
    const whole = definitionBlock(parts).textContent ?? "";
    const text = before && after ? excerptAt(parts, path) : whole;
    return [
      element("span", { class: "sign" }, sign),
      element("pre", {}, element("span", { class: kind }, ...coloured(text))),
    ];
  };
  return element(
    "div",
    { class: "change" },
    ...(before && (showsBefore || !after) ? side("−", "removed", before) : []),
    ...(after ? side(showsBefore || !before ? "+" : "→", "added", after) : []),
  );
}

/**
 * @param {Excerpt} excerpt
 * @returns {HTMLElement}
 */
function excerptBlock({ first_line: firstLine, before, marked, after }) {
  const above = before.split("\n");
  const below = after.replace(/\n+$/, "").split("\n");
  const middle = [above.pop(), element("mark", {}, marked || " "), below.shift()];
  const lines = [...above.map(coloured), middle, ...below.map(coloured)];
  const cells = lines.flatMap((line, index) => [
    element("span", { class: "faint" }, String(firstLine + index)),
    element("pre", {}, ...line),
  ]);
  return element("div", { class: "excerpt" }, ...cells);
}

/**
 * @param {Diagnostic} diagnostic
 * @returns {HTMLElement}
 */
export function diagnosticBlock({ severity, message, notes, file, line, column, excerpt }) {
  const place = file && !file.startsWith("<") && `${fileName(file)}:${line}:${column} `;
  return element(
    "div",
    { class: `diagnostic ${severity}` },
    element("p", {}, element("span", { class: "faint" }, place), element("b", {}, message)),
    ...notes.map((note) => element("p", {}, note)),
    excerpt && excerptBlock(excerpt),
  );
}

/**
 * What to show for a call that failed. Anything else that was thrown is thrown on.
 * @param {unknown} error
 * @returns {HTMLElement[]}
 */
export function failureBlocks(error) {
  if (!(error instanceof Failure)) {
    throw error;
  }
  return error.isOutOfDate ? [] : error.diagnostics.map(diagnosticBlock);
}

/**
 * How many characters of code fit into an element.
 * @param {HTMLElement} container
 * @returns {number}
 */
export function columnsOf(container) {
  const CHARACTER_PIXELS = 8.5;
  const MARGIN_PIXELS = 36;
  return Math.floor((container.clientWidth - MARGIN_PIXELS) / CHARACTER_PIXELS);
}
