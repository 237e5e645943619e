// Starts the page: the header, the file's problems, the command line and the keys.
import { cancel } from "./api.js";
import { KINDS, chooseKind, focusDefinition, startDefinitions } from "./definitions.js";
import { byId, element, fileName, fill } from "./dom.js";
import { closeMenu } from "./menu.js";
import { showPanel, startPanels } from "./panels.js";
import { events, follow, refresh, run, showFailure, store } from "./store.js";
import { columnsOf, diagnosticBlock } from "./terms.js";

/** @import {State} from "./api.js" */

const FOLLOW_MS = 400;

/** @param {State} state */
function drawHeader({ file, script, spec, steps, undone }) {
  document.title = `${fileName(file)} – aspik`;
  fill(byId("title"), [
    element("b", {}, spec),
    element("span", { class: "faint" }, ` ${fileName(file)}`),
  ]);
  const count = `${steps.length} ${steps.length === 1 ? "step" : "steps"}`;
  byId("saved").textContent = steps.length > 0 ? `${count} saved in ${fileName(script)}` : "";
  byId("undo").toggleAttribute("disabled", steps.length === 0);
  byId("redo").toggleAttribute("disabled", undone.length === 0);
}

/** @param {State} state */
function drawProblems({ diagnostics, stalled }) {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const warnings = diagnostics.filter(({ severity }) => severity !== "error");
  const count = `${warnings.length} ${warnings.length === 1 ? "warning" : "warnings"}`;
  fill(byId("problems"), [
    stalled.length > 0 &&
      diagnosticBlock({
        severity: "warning",
        message: "These steps of the script no longer apply:",
        notes: [
          ...stalled,
          "Mend the spec and they are replayed. Another step turns them into comments.",
        ],
      }),
    ...errors.map(diagnosticBlock),
    warnings.length > 0 &&
      element(
        "details",
        { class: "warnings" },
        element("summary", { class: "faint" }, count),
        ...warnings.map(diagnosticBlock),
      ),
  ]);
  if (errors.length > 0) {
    byId("scroller").scrollTop = 0;
  }
}

/** @type {Record<string, () => unknown>} */
const KEYS = {
  j: () => focusDefinition(1),
  k: () => focusDefinition(-1),
  u: () => byId("undo").click(),
  r: () => byId("redo").click(),
  ":": () => byId("line").focus(),
  "/": () => byId("filter").focus(),
  "?": () => showPanel("Help"),
  ...Object.fromEntries(KINDS.map(([kind], index) => [index + 1, () => chooseKind(kind)])),
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isTyping = /** @type {HTMLElement} */ (event.target).matches("input, select");
  if (event.key === "Escape" && !cancel() && !closeMenu()) {
    chooseKind("");
    focusDefinition(0);
  } else if (!isTyping && !event.ctrlKey && !event.metaKey && !event.altKey && KEYS[event.key]) {
    event.preventDefault();
    KEYS[event.key]();
  }
}

/** @param {Event} event */
async function onCommand(event) {
  event.preventDefault();
  const input = /** @type {HTMLInputElement} */ (byId("line"));
  if (input.value.trim() && (await run(input.value))) {
    input.value = "";
  }
}

let lastMove = Promise.resolve(true);

/**
 * Quick presses wait for one another: sent at once, all but the first would be out of date.
 * @param {"UNDO" | "REDO"} line
 */
function move(line) {
  lastMove = lastMove.then(() => run(line));
}

async function keepFollowing() {
  await follow().catch(() => {}); // the page already says that the server is gone
  setTimeout(keepFollowing, FOLLOW_MS);
}

// Lines are broken by the server, so another width needs them anew.
function followWidth() {
  let columns = columnsOf(byId("definitions"));
  addEventListener("resize", () => {
    if (Math.abs(columnsOf(byId("definitions")) - columns) > 3) {
      columns = columnsOf(byId("definitions"));
      refresh().catch(showFailure);
    }
  });
}

events.addEventListener("state", () => {
  if (store.state) {
    drawHeader(store.state);
    drawProblems(store.state);
  }
});
startDefinitions();
startPanels();
followWidth();
document.addEventListener("keydown", onKey);
byId("command").addEventListener("submit", onCommand);
byId("filter").addEventListener("input", () => refresh().catch(showFailure));
byId("undo").addEventListener("click", () => move("UNDO"));
byId("redo").addEventListener("click", () => move("REDO"));
// On a narrow screen, the half that was clicked last gets more room.
document.querySelector("main")?.addEventListener("click", (event) => {
  const isInPanels = event.composedPath().some((node) => node === document.querySelector("aside"));
  document.querySelector("main")?.classList.toggle("reading", isInPanels);
});
byId("cancel").addEventListener("click", cancel);
keepFollowing();
