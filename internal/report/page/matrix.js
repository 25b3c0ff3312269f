// The matrix view: requirement, module record, symbol record and code, one chain to a row.

import { badge, el, heading, placeOf, prose, recordLink, tallies } from "./dom.js";
import { paged, searchable, textMatcher } from "./list.js";
import { hasVerdict, levels, naturally, needs, needsWithId, reachable, report, tracingOf } from "./model.js";
/** @import {Need, Tracing} from "./model.js" */

/**
 * @typedef {object} Row
 * @property {Need[][]} cells the records at each of the three levels
 * @property {Need} [owner] the record whose claims and findings the row shows
 * @property {{path: string, symbol: string, line: number}} [code]
 * @property {Tracing | "uncited"} state
 */

const rowsPerPage = 100;

/** @type {Row[] | undefined} */
let matrixRows;

const titleMatcher = textMatcher((/** @type {Need} */ need) => [need.id, need.title]);
const codeMatcher = textMatcher((/** @type {Row} */ row) => (row.code ? [`${row.code.path}::${row.code.symbol}`] : []));

/**
 * Follows links up from the records that touch the code, as far as the nearest requirements.
 * @param {Need[]} start
 * @returns {Need[][]}
 */
function chainFrom(start) {
  const chain = new Set(start);
  for (const need of chain) {
    for (const parent of need.parents) {
      if (levels.indexOf(parent.level) < levels.indexOf(need.level)) chain.add(parent);
    }
  }
  const sorted = [...chain].sort((a, b) => a.rank - b.rank);
  return levels.map((level) => sorted.filter((need) => need.level === level));
}

/** @returns {Row[]} */
function buildRows() {
  /** @type {Row[]} */
  const rows = [];
  for (const owner of needs) {
    for (const code of owner.code) rows.push({ cells: chainFrom([owner]), owner, code, state: "record" });
  }
  for (const { path, symbols } of report.files) {
    for (const symbol of symbols) {
      const code = { path, symbol: symbol.symbol, line: symbol.line };
      const covering = (symbol.records ?? symbol.markers ?? []).flatMap(needsWithId);
      // A method that the record of its class covers has no row yet.
      const hasRow = symbol.records && covering.some((need) => need.code.some((e) => e.path === path && e.symbol === code.symbol));
      if (!hasRow) rows.push({ cells: chainFrom(covering), code, state: tracingOf(symbol) });
    }
  }
  const traced = reachable(rows.flatMap((row) => row.cells.flat()), "parents");
  for (const owner of needs) {
    if (!traced.has(owner)) rows.push({ cells: chainFrom([owner]), owner, state: "uncited" });
  }
  return rows.sort(compareRows);
}

/**
 * Rows with no requirement come last; within one, a file's own row comes before its symbols.
 * @param {Row} a
 * @param {Row} b
 * @returns {number}
 */
function compareRows(a, b) {
  /** @type {(level: number, empty: number) => number} */
  const byLevel = (level, empty) => (a.cells[level][0]?.rank ?? empty) - (b.cells[level][0]?.rank ?? empty);
  return byLevel(0, needs.length) || byLevel(1, needs.length) ||
    naturally(a.code?.path ?? "", b.code?.path ?? "") || Number(!!a.code?.symbol) - Number(!!b.code?.symbol) ||
    (a.code?.line ?? 0) - (b.code?.line ?? 0) || byLevel(2, needs.length);
}

/**
 * A word finds the rows that show it, and those anywhere below a requirement that has it.
 * @param {string} word
 * @returns {(row: Row) => boolean}
 */
function rowMatcher(word) {
  const named = needs.filter(titleMatcher(word));
  const matching = reachable(named.filter((need) => need.level === "requirement"), "children");
  for (const need of named) matching.add(need);
  const inCode = codeMatcher(word);
  return (row) => inCode(row) || row.cells.some((cell) => cell.some((need) => matching.has(need)));
}

/**
 * @param {URLSearchParams} parameters
 * @returns {HTMLElement[]}
 */
export function matrixView(parameters) {
  matrixRows ??= buildRows();
  return [
    heading("Matrix", "Each requirement, followed down to the code. Gaps at either end have rows too."),
    searchable({
      view: "matrix",
      noun: "row",
      hint: "Search by id, title, symbol or path",
      items: matrixRows,
      matcher: rowMatcher,
      filters: [
        { key: "contradicted", label: "Contradicted claims", keep: (row) => !!row.owner && hasVerdict(row.owner, "contradicted") },
        { key: "findings", label: "Records with findings", keep: (row) => !!row.owner?.findings.length },
        { key: "uncited", label: "Records that reach no code", keep: (row) => row.state === "uncited" },
        { key: "orphan", label: "Rows with no requirement", keep: (row) => row.cells[0].length === 0 },
        { key: "record", label: "Symbols with a record", keep: (row) => row.state === "record" && !!row.code?.symbol },
        { key: "marker", label: "Symbols with a marker only", keep: (row) => row.state === "marker" },
        { key: "missing", label: "Missing symbols", keep: (row) => row.state === "missing" },
      ],
      draw(rows) {
        const body = el("tbody", "");
        const titles = ["Requirement", "Module record", "Symbol record", "Code", "State"];
        const head = el("thead", "", el("tr", "", ...titles.map((title) => el("th", { scope: "col" }, title))));
        return [el("div", "card scrolls", el("table", "matrix", head, body)), paged(body, rows, rowsPerPage, matrixRow)];
      },
    }, parameters),
  ];
}

/**
 * @param {Row} row
 * @param {Row | undefined} previous
 * @returns {HTMLElement}
 */
function matrixRow(row, previous) {
  let repeats = true;
  const cells = row.cells.map((cell, level) => {
    const above = previous?.cells[level];
    repeats &&= above?.length === cell.length && cell.every((need, i) => need === above[i]);
    if (cell.length === 0) return emptyCell();
    // A cell that repeats the one above is left blank for the eye, and spares the Tab key a stop.
    if (repeats) return el("td", "repeated", el("span", "unseen", cell.map((need) => need.id).join(", ")));
    return el("td", "", ...cell.map(matrixEntry));
  });
  const { code } = row;
  return el("tr", "", ...cells,
    code ? el("td", "", el("div", code.symbol ? "symbol" : "muted", code.symbol || "whole file"), placeOf(code)) : emptyCell(),
    el("td", "", el("div", "meta", stateBadge(row), ...(row.owner ? tallies(row.owner) : []))));
}

/** @returns {HTMLElement} */
function emptyCell() {
  return el("td", "muted", el("span", { role: "img", "aria-label": "none" }, "–"));
}

/**
 * @param {Need} need
 * @returns {HTMLElement}
 */
function matrixEntry(need) {
  const above = need.level === "requirement" ? need.parents.map((parent) => parent.id) : [];
  return el("div", "entry", recordLink(need.id), el("div", "", ...prose(need.title)),
    above.length > 0 && el("div", "place", `links to ${above.join(", ")}`));
}

/**
 * @param {Row} row
 * @returns {HTMLElement | false}
 */
function stateBadge(row) {
  if (row.state === "uncited") return el("span", "tag", "reaches no code");
  return row.state !== "record" && badge(row.state, row.state === "marker" ? "marker only" : "missing");
}
