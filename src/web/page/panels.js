// The tabs, and drawing the chosen panel again when what it shows has changed.
import { all, byId, element, fill, remark } from "./dom.js";
import { drawExplanation } from "./explain.js";
import { drawHistory } from "./history.js";
import { drawCode, drawEvaluation, drawExamples, drawHelp } from "./listings.js";
import { drawProps } from "./props.js";
import { events, store } from "./store.js";
import { failureBlocks } from "./terms.js";

/**
 * `follows` is the most that the panel depends on: the current op, the spec, or neither.
 * @type {{name: string, follows: "op" | "spec" | "",
 *   draw: (panel: HTMLElement, state: import("./api.js").State) => Promise<void>}[]}
 */
const PANELS = [
  { name: "History", follows: "op", draw: drawHistory },
  { name: "Props", follows: "spec", draw: drawProps },
  { name: "Explain", follows: "op", draw: drawExplanation },
  { name: "C", follows: "spec", draw: drawCode },
  { name: "Evaluate", follows: "spec", draw: drawEvaluation },
  { name: "Examples", follows: "", draw: drawExamples },
  { name: "Help", follows: "", draw: drawHelp },
];

let chosen = PANELS.find(({ name }) => `#${name}` === location.hash) ?? PANELS[0];
let drawnKey = "";

// Each drawing has an element of its own, so a slow one that is out of date shows nowhere.
async function draw() {
  const { state, op } = store;
  const key = [
    chosen.name,
    chosen.follows && state?.revision,
    chosen.follows === "op" && op,
  ].join();
  if (!state || key === drawnKey) {
    return;
  }
  drawnKey = key;
  for (const tab of all(byId("tabs"), "button")) {
    tab.ariaSelected = String(tab.textContent === chosen.name);
    tab.tabIndex = tab.textContent === chosen.name ? 0 : -1;
  }
  const content = element("div", { "aria-busy": "true" });
  const hadFocus = byId("panel").contains(document.activeElement);
  fill(byId("panel"), [content]);
  byId("panel").ariaLabel = chosen.name;
  if (hadFocus) {
    byId("panel").focus();
  }
  try {
    if (state.spec || !chosen.follows) {
      await chosen.draw(content, state);
    } else {
      content.append(remark("This panel comes back when the file is right again."));
    }
  } catch (error) {
    content.append(...failureBlocks(error));
    drawnKey = content.isConnected ? "" : drawnKey; // choosing the tab again tries again
  }
  content.ariaBusy = "false";
}

/** @param {string} name */
export function showPanel(name) {
  const index = PANELS.findIndex((panel) => panel.name === name);
  chosen = PANELS[index];
  history.replaceState(null, "", `#${name}`);
  all(byId("tabs"), "button")[index].focus();
  draw();
}

export function startPanels() {
  const tabs = PANELS.map(({ name }) =>
    element("button", { role: "tab", click: () => showPanel(name) }, name),
  );
  fill(byId("tabs"), tabs);
  byId("tabs").addEventListener("keydown", ({ key }) => {
    if (key === "ArrowRight" || key === "ArrowLeft") {
      const index = PANELS.indexOf(chosen) + (key === "ArrowRight" ? 1 : PANELS.length - 1);
      showPanel(PANELS[index % PANELS.length].name);
    }
  });
  events.addEventListener("state", draw);
  events.addEventListener("op", draw);
}
