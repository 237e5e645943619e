// The panel of the current op's versions, and of the script.
import { call } from "./api.js";
import { downloadButton, element, fileName, remark } from "./dom.js";
import { run, store } from "./store.js";
import { changeBlock, coloured, columnsOf, definitionBlock } from "./terms.js";

/** @import {Change, State} from "./api.js" */

/**
 * @param {{step: string | null, change: Change}} version
 * @param {number} number
 * @param {boolean} isCurrent
 * @returns {HTMLElement}
 */
function versionEntry({ step, change }, number, isCurrent) {
  const click = () => run(`VERSION, ${store.op}, ${number}`);
  const heading = element(
    "div",
    { class: "heading" },
    element("span", { class: "faint" }, String(number)),
    element("code", {}, step ?? "as written"),
    isCurrent
      ? element("span", { class: "badge current" }, "current")
      : element("button", { click, "aria-label": `Go to version ${number}` }, "Go here"),
  );
  const body = change.before ? changeBlock(change, true) : definitionBlock(change.after ?? []);
  return element("div", { class: "entry" }, heading, body);
}

/**
 * @param {HTMLElement} panel
 * @param {State} state
 */
export async function drawHistory(panel, { file, script, steps, undone }) {
  /** @type {(line: string, kind: string) => HTMLElement} */
  const item = (line, kind) =>
    element("li", { class: kind }, element("code", {}, ...coloured(line)));
  if (store.op) {
    const { versions, current } = await call("history", { op: store.op, width: columnsOf(panel) });
    const entries = versions.map((version, at) =>
      versionEntry(version, at + 1, at + 1 === current),
    );
    panel.append(element("h3", {}, `Versions of ${store.op}`), ...entries.reverse());
  }
  const derivedName = `${fileName(file).replace(/\.\w+$/, "")}-derived.aspik`;
  panel.append(
    element("h3", {}, `Script: ${fileName(script)}`),
    steps.length + undone.length === 0
      ? remark("No step yet. Click a subterm to take one.")
      : element(
          "ol",
          {},
          ...steps.map((line) => item(line, "")),
          ...undone.map((line) => item(`${line}  // undone`, "faint")),
        ),
    element(
      "div",
      { class: "buttons" },
      downloadButton("Download the spec", derivedName, async () => (await call("files")).spec),
      downloadButton(
        "Download the script",
        fileName(script),
        async () => (await call("files")).script,
      ),
    ),
  );
}
