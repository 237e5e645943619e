// The panels that show text: the generated C, values of terms, the library, and help.
import { call, shown } from "./api.js";
import { byId, downloadButton, element, fileName, fill, remark } from "./dom.js";
import { coloured, failureBlocks } from "./terms.js";

/** @import {State} from "./api.js" */

/**
 * A choice of texts, of which one is shown.
 * @param {string} label
 * @param {{name: string, text: string}[]} files
 * @param {(text: string) => (Node | string)[]} format
 * @returns {HTMLElement[]}
 */
function chooser(label, files, format) {
  const listing = element("pre", { class: "listing" });
  const change = () => fill(listing, format(files[select.selectedIndex].text));
  const options = files.map(({ name }) => element("option", {}, name));
  /** @type {HTMLSelectElement} */
  const select = element("select", { "aria-label": label, change }, ...options);
  change();
  return [select, listing];
}

/**
 * @param {HTMLElement} panel
 * @param {State} state
 */
export async function drawCode(panel, { file }) {
  const { source, header } = await call("code", {}, "Compiling");
  const name = fileName(file).replace(/\.\w+$/, "");
  const ops = source.split(/^(?=\/\/ ---- )/m).find((part) => part.startsWith("// ---- Ops"));
  const parts = [
    { name: "The ops", text: ops ?? source },
    { name: `${name}.h`, text: header },
    { name: `${name}.c, with the runtime`, text: source },
  ];
  /** @type {(text: string) => (Node | string)[]} */
  const format = (text) =>
    text
      .split(/(^ *\/\/.*)/m)
      .map((piece, at) => (at % 2 ? element("span", { class: "comment" }, piece) : piece));
  const [select, listing] = chooser("Part of the C", parts, format);
  const downloads = [
    downloadButton(`Download ${name}.c`, `${name}.c`, async () => source),
    downloadButton(`Download ${name}.h`, `${name}.h`, async () => header),
  ];
  panel.append(
    element("div", { class: "buttons" }, ...downloads),
    element("div", {}, select),
    listing,
  );
}

// These outlive the panel, so that results can be compared across steps.
const results = element("div", { "aria-live": "polite" });
const termInput = element("input", {
  "aria-label": "Term",
  placeholder: "A term",
  spellcheck: "false",
});

let resultsRevision = 0;

/** @param {Event} event */
async function evaluate(event) {
  event.preventDefault();
  const term = termInput.value;
  const entry = element("div", { class: "entry" }, element("pre", { class: "faint" }, term));
  results.prepend(entry);
  try {
    const { value } = await call("evaluate", { term }, "Evaluating");
    entry.append(element("pre", { class: "value" }, ...coloured(value)));
  } catch (error) {
    entry.append(...failureBlocks(error));
  }
}

/** @param {HTMLElement} panel */
export async function drawEvaluation(panel) {
  if (resultsRevision !== shown.revision && results.firstElementChild?.matches(".entry")) {
    results.prepend(element("h3", {}, "Before the spec changed"));
  }
  resultsRevision = shown.revision;
  panel.append(
    element("form", { submit: evaluate }, termInput, element("button", {}, "Evaluate")),
    remark("Uses the current definitions. A name that is no op is a variable."),
    results,
  );
}

/** @param {HTMLElement} panel */
export async function drawExamples(panel) {
  const { files } = await call("examples");
  files.sort((one, other) => +other.name.includes("/") - +one.name.includes("/"));
  panel.append(
    remark("The library. Any spec can use these by name; a .pt file is a derivation."),
    ...chooser("File of the library", files, coloured),
  );
}

/**
 * @param {HTMLElement} panel
 * @param {State} state
 */
export async function drawHelp(panel, { spec }) {
  panel.append(/** @type {HTMLTemplateElement} */ (byId("help")).content.cloneNode(true));
  if (spec) {
    const { text } = await call("try", { line: "HELP" });
    panel.append(element("pre", { class: "listing" }, text));
  }
}
