// The panel that tells how the current op's recursion is removed, with the network of rules.
import { call } from "./api.js";
import { element, fill, remark } from "./dom.js";
import { store } from "./store.js";

/** @import {NetworkNode, Report} from "./api.js" */

/**
 * @param {NetworkNode} node
 * @param {NetworkNode[]} network
 * @param {Report} report
 * @returns {HTMLElement}
 */
function branch(node, network, report) {
  const isOnPath = report.path.includes(node.id);
  const refusal = isOnPath ? undefined : report.refusals.find((each) => each.node === node.id);
  const children = network.filter(({ parent }) => parent === node.id);
  children.sort((one, other) => +report.path.includes(other.id) - +report.path.includes(one.id));
  return element(
    "li",
    { class: isOnPath && "on-path", "aria-current": isOnPath && "step" },
    element(
      "span",
      { class: `node ${node.kind} ${refusal ? "failed" : ""}` },
      node.label,
      refusal && element("span", { class: "refusal" }, `✕ ${refusal.reason}`),
    ),
    children.length > 0 &&
      element("ul", {}, ...children.map((child) => branch(child, network, report))),
  );
}

/**
 * Indented text whose long lines wrap under themselves.
 * @param {string[]} lines
 * @returns {HTMLElement[]}
 */
function outline(lines) {
  return lines.map((line) => {
    const row = element("pre", { class: "hanging" }, line.trim());
    row.style.marginLeft = `${line.search(/\S|$/)}ch`;
    return row;
  });
}

/** @param {HTMLElement} panel */
export async function drawExplanation(panel) {
  const SUMMARY_LINES = 4;
  if (!store.op) {
    panel.append(remark("There is no definition to explain."));
    return;
  }
  const { text, report, network } = await call("explain", { op: store.op }, "Choosing methods");
  const lines = text.trimEnd().split("\n");
  const schemes = network.filter(({ kind }) => kind === "scheme");
  const taken = schemes.filter(({ id }) => report.path.includes(id));
  const others = schemes.filter((scheme) => !taken.includes(scheme));
  /** @type {(roots: NetworkNode[]) => HTMLElement} */
  const tree = (roots) =>
    element("ul", { class: "network" }, ...roots.map((root) => branch(root, network, report)));
  /** @type {(title: string, isOpen: boolean, ...content: HTMLElement[]) => HTMLElement} */
  const section = (title, isOpen, ...content) =>
    element("details", { class: "entry", open: isOpen }, element("summary", {}, title), ...content);
  fill(panel, [
    ...outline(lines.slice(0, SUMMARY_LINES)),
    taken.length === 0 && remark(`${store.op} is compiled without a rule.`),
    lines.length > SUMMARY_LINES &&
      section("Bindings, proofs and result", false, ...outline(lines.slice(SUMMARY_LINES))),
    taken.length > 0 && section("Its path through the rule network", true, tree(taken)),
    section(
      taken.length > 0 ? "The other schemes" : "The rule network",
      taken.length === 0,
      tree(others),
    ),
  ]);
}
