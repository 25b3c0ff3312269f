// The coverage view: the project in three charts, then folder by folder.

import { address, badge, count, el, figure, heading, recordLink } from "./dom.js";
import { paged } from "./list.js";
import { naturally, needs, report, severities, tracingOf, verdicts } from "./model.js";
/** @import {PublicSymbol, Severity, Tracing, Verdict} from "./model.js" */

/**
 * A folder, or a file, with the symbols at and below it counted.
 * @typedef {{name: string, entries: Map<string, Entry>, symbols: PublicSymbol[], counts: Record<Tracing, number>}} Entry
 * @typedef {{state: Tracing | Verdict | Severity, label: string, n: number}} Share
 */

const entriesPerPage = 200;
/** Folders start open while the tree stays about this short. */
const openRows = 40;

/** @type {Tracing[]} */
const tracings = ["record", "marker", "missing"];
const tracingLabels = { record: "record", marker: "marker only", missing: "missing" };

/** @type {HTMLElement[] | undefined} Kept, so that the folders stay as the reader left them. */
let coverageParts;

/** @returns {Entry} */
function buildTree() {
  /** @type {(name: string) => Entry} */
  const newEntry = (name) => ({ name, entries: new Map(), symbols: [], counts: { record: 0, marker: 0, missing: 0 } });
  const root = newEntry("");
  for (const file of report.files.filter((f) => f.symbols.length > 0)) {
    const trail = [root];
    let entry = root;
    for (const name of file.path.split(/(?<=\/)/)) {
      const next = entry.entries.get(name) ?? newEntry(name);
      entry.entries.set(name, next);
      trail.push((entry = next));
    }
    entry.symbols = file.symbols;
    for (const tracing of file.symbols.map(tracingOf)) {
      for (const { counts } of trail) counts[tracing]++;
    }
  }
  return root;
}

/** @returns {HTMLElement[]} */
export function coverageView() {
  if (coverageParts) return coverageParts;
  const root = buildTree();
  const claims = Object.groupBy(needs.flatMap((need) => need.claims), (claim) => claim.verdict);
  const findings = Object.groupBy(report.findings, (finding) => finding.severity);
  const claimShares = verdicts.map((state) => ({ state, label: state, n: claims[state]?.length ?? 0 }));
  const findingShares = severities.map((state) => ({ state, label: `${state}s`, n: findings[state]?.length ?? 0 }));
  const symbols = total(sharesOf(root));
  const findingsCaption = [
    report.findings.length === 1 ? "finding" : "findings",
    report.compared && " in this change",
    report.silenced && `, besides ${report.silenced}`,
  ].join("");
  const columns = el("div", { class: "branch columns", "aria-hidden": "true" }, el("span", "", "Folder or file"), el("span", ""),
    ...["Traced", "Record", "Marker", "Missing"].map((title) => el("span", "amount", title)));

  coverageParts = [
    heading("Coverage", `${count(needs.length, "record")} against ${count(symbols, "public symbol")} in ${count(report.files.length, "file")}.`),
    el("div", "tiles",
      tile(percent(symbols - root.counts.missing, symbols), "of public symbols are traced", sharesOf(root), "matrix"),
      tile(percent(claimShares[0].n, total(claimShares)), "of sentences are confirmed by the code", claimShares, "records"),
      tile(figure(report.findings.length), findingsCaption, findingShares, "findings")),
    el("h3", "section", "By folder and file"),
    symbols > 0 ? el("div", "card tree", columns, ...entriesOf(root, 0, openRows)) : el("p", "empty", "No public symbols were found."),
  ];
  return coverageParts;
}

/**
 * @param {Entry} entry
 * @returns {Share[]}
 */
function sharesOf(entry) {
  return tracings.map((state) => ({ state, label: tracingLabels[state], n: entry.counts[state] }));
}

/**
 * @param {Share[]} shares
 * @returns {number}
 */
function total(shares) {
  return shares.reduce((sum, share) => sum + share.n, 0);
}

/**
 * Rounds down: 100% must mean all.
 * @param {number} part
 * @param {number} whole
 * @returns {string}
 */
function percent(part, whole) {
  return whole === 0 ? "–" : `${Math.floor((100 * part) / whole)}%`;
}

/**
 * @param {Share[]} shares
 * @returns {HTMLElement}
 */
function bar(shares) {
  const label = shares.map((share) => `${share.label}: ${share.n}`).join(", ");
  const chart = el("span", { class: "bar", role: "img", "aria-label": label, title: label });
  for (const share of shares.filter(({ n }) => n > 0)) {
    const segment = el("span", `fill ${share.state}`);
    segment.style.flexGrow = String(share.n);
    chart.append(segment);
  }
  return chart;
}

/**
 * @param {string} headline
 * @param {string} caption
 * @param {Share[]} shares
 * @param {string} view where the legend's links lead
 * @returns {HTMLElement}
 */
function tile(headline, caption, shares, view) {
  return el("section", "card tile", el("h3", "", el("b", "", headline), " ", caption), bar(shares),
    el("ul", "legend", ...shares.map(({ state, label, n }) =>
      el("li", "", el("span", `fill ${state}`), el("a", { href: address(view, { show: state }) }, label), el("b", "", figure(n))))));
}

/**
 * @param {Entry} folder
 * @param {number} depth
 * @param {number} room how many rows may start open at and below this level
 * @returns {HTMLElement[]}
 */
function entriesOf(folder, depth, room) {
  const entries = [...folder.entries.values()].map(joinedWithOnlyChild);
  entries.sort((a, b) => Math.sign(b.entries.size) - Math.sign(a.entries.size) || naturally(a.name, b.name));
  const folders = entries.filter((entry) => entry.entries.size > 0).length;
  const roomEach = (room - entries.length) / folders;
  const list = el("div", "");
  return [list, paged(list, entries, entriesPerPage, (entry) => branch(entry, depth, roomEach))];
}

/**
 * Shows src/main/java/ as one row.
 * @param {Entry} entry
 * @returns {Entry}
 */
function joinedWithOnlyChild(entry) {
  const [only] = entry.entries.values();
  if (entry.entries.size !== 1 || only.entries.size === 0) return entry;
  return joinedWithOnlyChild({ ...only, name: entry.name + only.name });
}

/**
 * @param {Entry} entry
 * @param {number} depth
 * @param {number} room
 * @returns {HTMLElement}
 */
function branch(entry, depth, room) {
  const isFolder = entry.entries.size > 0;
  const shares = sharesOf(entry);
  const details = el("details", "", el("summary", "branch",
    el("span", isFolder ? "name folder" : "name", entry.name), bar(shares),
    el("b", "amount", percent(total(shares) - entry.counts.missing, total(shares))),
    ...shares.map(({ n }) => el("span", { class: n ? "amount" : "amount muted", "aria-hidden": "true" }, figure(n)))));
  details.style.setProperty("--depth", String(depth));

  /** @type {() => void} */
  const fill = () => {
    if (!details.open || details.children.length > 1) return;
    const list = el("ul", "rows symbols");
    details.append(...(isFolder ? entriesOf(entry, depth + 1, room) : [list, paged(list, entry.symbols, entriesPerPage, symbolRow)]));
  };
  details.addEventListener("toggle", fill);
  details.open = isFolder && entry.entries.size <= room;
  fill();
  return details;
}

/**
 * @param {PublicSymbol} symbol
 * @returns {HTMLElement}
 */
function symbolRow(symbol) {
  const tracing = tracingOf(symbol);
  const need = symbol.axes ? `earns a record: ${symbol.axes.join(", ")}` : "a marker is enough";
  return el("li", "", badge(tracing, tracingLabels[tracing]),
    el("span", "grow", el("span", "symbol", symbol.symbol), " ", el("span", "place", `line ${symbol.line}`)),
    tracing !== "record" && el("span", symbol.axes ? "" : "muted", need),
    ...(symbol.records ?? symbol.markers ?? []).map(recordLink));
}
