// The panel of props, with verdicts, proofs and counterexamples.
import { call, shown } from "./api.js";
import { element, fill, remark } from "./dom.js";
import { coloured, columnsOf, failureBlocks } from "./terms.js";

/** @import {Judgement, Prop} from "./api.js" */

const FIRST_SECONDS = 3;
const LONGER_SECONDS = 60;

/** The verdicts so far by the prop's index, so that coming back to the panel costs nothing. */
let known = { revision: 0, judgements: /** @type {Judgement[]} */ ([]) };

/**
 * @param {Judgement} judgement
 * @returns {import("./dom.js").Child[]}
 */
function details({ proof, axioms, counterexample, stuck, was_cancelled: wasCancelled }) {
  return [
    counterexample.length > 0 && element("pre", { class: "refusal" }, counterexample.join("\n")),
    wasCancelled && remark("The search was cancelled."),
    stuck && remark("The search stuck at this goal. A lemma for it may help."),
    stuck && element("pre", {}, ...coloured(stuck)),
    proof && axioms.length > 0 && remark(`Rests on ${axioms.join(", ")}`),
    proof &&
      element(
        "details",
        {},
        element("summary", { class: "faint" }, "Proof"),
        element("pre", { class: "listing" }, proof),
      ),
  ];
}

/**
 * @param {Prop} prop
 * @param {number} index
 * @param {number} width
 * @returns {{entry: HTMLElement, settle: () => Promise<Judgement | undefined>}}
 */
function propEntry({ name, role, formula }, index, width) {
  const { judgements } = known;
  const badge = element("span", { class: "badge" }, role);
  const outcome = element("div");
  const click = () => prove(judgements[index] ? LONGER_SECONDS : FIRST_SECONDS);
  const button = element("button", { click, hidden: role === "axiom" }, "Prove");

  /** @param {Judgement} judgement */
  function show(judgement) {
    judgements[index] = judgement;
    badge.className = `badge ${judgement.verdict}`;
    badge.textContent = judgement.verdict;
    button.textContent = `Try for ${LONGER_SECONDS} s`;
    button.hidden = judgement.verdict !== "unknown";
    fill(outcome, details(judgement));
    return judgement;
  }

  /** @param {number} seconds */
  async function prove(seconds) {
    badge.textContent = "proving…";
    try {
      return show(await call("prove", { index, seconds, width }, `Proving ${name}`));
    } catch (error) {
      badge.textContent = role;
      fill(outcome, failureBlocks(error));
      return undefined;
    }
  }

  if (judgements[index]) {
    show(judgements[index]);
  }
  const heading = element("div", { class: "heading" }, element("b", {}, name), button, badge);
  const text = element("pre", {}, ...coloured(formula));
  return {
    entry: element("div", { class: "entry" }, heading, text, outcome),
    settle: async () => judgements[index] ?? prove(FIRST_SECONDS),
  };
}

/** @param {HTMLElement} panel */
export async function drawProps(panel) {
  if (known.revision !== shown.revision) {
    known = { revision: shown.revision, judgements: [] };
  }
  const width = columnsOf(panel);
  const { props } = await call("props", { width });
  const rows = props.map((prop, index) => ({ prop, ...propEntry(prop, index, width) }));
  const own = rows.filter(({ prop }) => prop.is_own);
  const used = rows.filter(({ prop }) => !prop.is_own);
  fill(panel, [
    element("h3", {}, "This spec"),
    own.length === 0 && remark("It states no props."),
    ...own.map(({ entry }) => entry),
    used.length > 0 && element("h3", {}, "From the specs that it uses"),
    ...used.map(({ entry }) => entry),
  ]);
  for (const { settle } of own) {
    const judgement = panel.isConnected ? await settle() : undefined;
    if (!judgement || judgement.was_cancelled) {
      return;
    }
  }
}
