// The matrix view: requirement, module record, symbol record and code, one chain to a row.

import { badge, el, heading, placeOf, prose, recordLink, tallies, testEntry } from "./dom.js";
import { paged, searchable, textMatcher } from "./list.js";
import { hasVerdict, levels, naturally, needs, needsWithId, reachable, report, tracingOf } from "./model.js";
/** @import {Need, Test, Tracing} from "./model.js" */

/**
 * @typedef {object} Row
 * @property {Need[][]} cells the records at each of the three levels
 * @property {Need} [owner] the record whose claims and findings the row shows
 * @property {{path: string, symbol: string, line: number}} [code]
 * @property {Tracing | "uncited" | "named"} state
 */

const rowsPerPage = 100;
const testsPerCell = 4;

const levelTitles = ["Requirement", "Module record", "Symbol record"];
/** A project whose code only names its requirements has no records at the lower levels. */
const shownLevels = needs.some((need) => need.level !== "requirement") ? [0, 1, 2] : [0];
const hasTests = needs.some((need) => need.tests.length > 0);

/** @type {Row[] | undefined} */
let matrixRows;

const titleMatcher = textMatcher((/** @type {Need} */ need) => [need.id, need.title]);
const codeMatcher = textMatcher((/** @type {Row} */ row) => [
  ...(row.code ? [`${row.code.path}::${row.code.symbol}`] : []), ...testsOf(row).map((test) => test.name),
]);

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
  /** @type {Set<string>} */
  const named = new Set();
  for (const owner of needs) {
    for (const code of owner.code) rows.push({ cells: chainFrom([owner]), owner, code, state: "record" });
    for (const code of owner.named) {
      rows.push({ cells: chainFrom([owner]), owner, code, state: "named" });
      if (code.symbol) named.add(`${code.path}::${code.symbol}`);
    }
  }
  for (const { path, symbols } of report.files) {
    for (const symbol of symbols) {
      const code = { path, symbol: symbol.symbol, line: symbol.line };
      const covering = (symbol.records ?? symbol.markers ?? []).flatMap(needsWithId);
      // A method that the record of its class covers has no row yet.
      const hasRow = symbol.records && covering.some((need) => need.code.some((e) => e.path === path && e.symbol === code.symbol));
      if (!hasRow && !named.has(`${path}::${code.symbol}`)) rows.push({ cells: chainFrom(covering), code, state: tracingOf(symbol) });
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
        { key: "contradicted", label: "Contradicted sentences", keep: (row) => !!row.owner && hasVerdict(row.owner, "contradicted") },
        { key: "findings", label: "Records with findings", keep: (row) => !!row.owner?.findings.length },
        { key: "uncited", label: "Records that reach no code", keep: (row) => row.state === "uncited" },
        { key: "orphan", label: "Rows with no requirement", keep: (row) => row.cells[0].length === 0 },
        { key: "record", label: "Symbols with a record", keep: (row) => row.state === "record" && !!row.code?.symbol },
        { key: "marker", label: "Symbols with a marker only", keep: (row) => row.state === "marker" },
        { key: "missing", label: "Missing symbols", keep: (row) => row.state === "missing" },
        { key: "untested", label: "Records with no test", keep: (row) => !!row.owner && testsOf(row).length === 0 },
        { key: "failed", label: "Failed tests", keep: (row) => testsOf(row).some((test) => test.result === "failed") },
      ],
      draw(rows) {
        const body = el("tbody", "");
        const titles = [...shownLevels.map((level) => levelTitles[level]), "Code", ...(hasTests ? ["Tests"] : []), "State"];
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
  const cells = shownLevels.map((level) => {
    const cell = row.cells[level];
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
    hasTests && testsCell(row),
    el("td", "", el("div", "meta", stateBadge(row), ...(row.owner ? tallies(row.owner) : []))));
}

/**
 * @param {Row} row
 * @returns {Test[]} those of the row's lowest record, the failed ones first
 */
function testsOf(row) {
  const tested = row.owner ?? row.cells.flat().at(-1);
  return (tested?.tests ?? []).toSorted((a, b) => Number(b.result === "failed") - Number(a.result === "failed"));
}

/**
 * @param {Row} row
 * @returns {HTMLElement}
 */
function testsCell(row) {
  const tests = testsOf(row);
  if (tests.length === 0) return emptyCell();
  return el("td", "", ...tests.slice(0, testsPerCell).map((test) => el("div", "test", ...testEntry(test))),
    tests.length > testsPerCell && el("div", "muted", `and ${tests.length - testsPerCell} more`));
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
  if (row.state === "named") return el("span", "tag", "names it");
  return row.state !== "record" && badge(row.state, row.state === "marker" ? "marker only" : "missing");
}
