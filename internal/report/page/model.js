// The report's data, as html_data.go writes it, and the indexes over it.

/**
 * @typedef {"confirmed" | "contradicted" | "unchecked"} Verdict
 * @typedef {"error" | "warning" | "note"} Severity
 * @typedef {"record" | "marker" | "missing"} Tracing
 * @typedef {{path: string, line: number, message: string}} Related
 * @typedef {{path: string, symbol: string, line: number, endLine: number}} Excerpt
 * @typedef {"passed" | "failed" | "skipped" | "not-run"} Result
 * @typedef {{path: string, symbol: string, line: number}} Named
 * @typedef {{path: string, name: string, line: number, result: Result, via?: string}} Test
 * @typedef {{path: string, line: number, column: number, length: number}} Words
 * @typedef {{text: string, verdict: Verdict, reason: string, lines: Words[], evidence: Related[]}} Claim
 * @typedef {{id: string, type: string, title: string, status: string, path: string, line: number,
 *   endLine: number, parents?: number[], code?: Excerpt[], claims?: Claim[], named?: Named[], tests?: Test[]}} StoredRecord
 * @typedef {{symbol: string, line: number, axes?: string[], records?: string[], markers?: string[]}} PublicSymbol
 * @typedef {{path: string, symbols: PublicSymbol[]}} CoveredFile
 * @typedef {{rule: string, severity: Severity, message: string, help: string, path: string, line: number,
 *   column: number, end_column: number, need: string, symbol: string, related: Related[]}} Finding
 * @typedef {{length: number, runs: {line: number, text: string}[]}} Source
 * @typedef {{compared: string, results: boolean, silenced: string, records: StoredRecord[], files: CoveredFile[],
 *   findings: Finding[], sources: Record<string, Source>}} Report
 */

/**
 * A record with its links resolved. Its level follows from what it cites, so
 * that a project may name its types as it likes.
 * @typedef {Omit<StoredRecord, "parents" | "code" | "claims" | "named" | "tests"> & {
 *   parents: Need[], children: Need[], code: Excerpt[], claims: Claim[], named: Named[], tests: Test[], findings: Finding[],
 *   level: "requirement" | "module" | "symbol", rank: number}} Need
 */

/** @type {Report} */
export const report = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @type {Verdict[]} */
export const verdicts = ["confirmed", "contradicted", "unchecked"];
/** @type {Severity[]} */
export const severities = ["error", "warning", "note"];
/** @type {Need["level"][]} From the top down. */
export const levels = ["requirement", "module", "symbol"];

/** Puts REQ_2 before REQ_10. */
export const naturally = new Intl.Collator("en", { numeric: true }).compare;

/** Every record, sorted by id; a record's rank is its index here. */
export const needs = linkRecords();

const needsById = Map.groupBy(needs, (need) => need.id);
const sources = new Map(Object.entries(report.sources));
/** @type {Map<string, string[]>} */
const linesByPath = new Map();

/** @returns {Need[]} */
function linkRecords() {
  const findingsByNeed = Map.groupBy(report.findings.filter((f) => f.need), (f) => f.need);
  /** @type {Need[]} */
  const all = report.records.map((record) => {
    const code = record.code ?? [];
    const cited = code.some((excerpt) => excerpt.symbol) ? "symbol" : "module";
    return {
      ...record,
      parents: [],
      children: [],
      code,
      claims: record.claims ?? [],
      named: record.named ?? [],
      tests: record.tests ?? [],
      findings: findingsByNeed.get(record.id) ?? [],
      level: code.length > 0 ? cited : "requirement",
      rank: 0,
    };
  });
  report.records.forEach((record, i) => {
    for (const parent of new Set(record.parents)) {
      all[i].parents.push(all[parent]);
      all[parent].children.push(all[i]);
    }
  });
  placeUnresolved(all);
  all.sort((a, b) => naturally(a.id, b.id));
  all.forEach((need, i) => (need.rank = i));
  return all;
}

/**
 * A record whose code has gone is still no requirement: it takes the level that most of its type have.
 * @param {Need[]} all
 * @returns {void}
 */
function placeUnresolved(all) {
  for (const ofOneType of Map.groupBy(all, (need) => need.type).values()) {
    const counts = { requirement: 0, module: 0, symbol: 0 };
    for (const need of ofOneType) counts[need.level]++;
    const usual = levels.reduce((best, level) => (counts[level] >= counts[best] ? level : best));
    for (const need of ofOneType) {
      if (need.code.length === 0) need.level = usual;
    }
  }
}

/**
 * @param {string} id
 * @returns {Need[]} none for a dead link, and several for a duplicate id
 */
export function needsWithId(id) {
  return needsById.get(id) ?? [];
}

/**
 * @param {string} path
 * @returns {string[]} a file's lines by number from 1, with holes where the report holds none
 */
export function linesOf(path) {
  const known = linesByPath.get(path);
  if (known) return known;
  const source = sources.get(path);
  /** @type {string[]} */
  const lines = new Array((source?.length ?? 0) + 1);
  for (const run of source?.runs ?? []) {
    run.text.split("\n").forEach((text, i) => (lines[run.line + i] = text));
  }
  linesByPath.set(path, lines);
  return lines;
}

/**
 * @param {PublicSymbol} symbol
 * @returns {Tracing}
 */
export function tracingOf(symbol) {
  if (symbol.records) return "record";
  return symbol.markers ? "marker" : "missing";
}

/**
 * @param {Need} need
 * @param {Verdict} verdict
 * @returns {boolean}
 */
export function hasVerdict(need, verdict) {
  return need.claims.some((claim) => claim.verdict === verdict);
}

/**
 * @param {Need[]} start
 * @param {"parents" | "children"} direction
 * @returns {Set<Need>} start and all that its links lead to, cycles included
 */
export function reachable(start, direction) {
  const found = new Set(start);
  for (const need of found) {
    for (const next of need[direction]) found.add(next);
  }
  return found;
}
