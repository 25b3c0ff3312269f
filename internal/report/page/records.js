// The records view: each record beside the code that it cites.

import { badge, el, heading, placeOf, prose, recordLink, tallies, testEntry } from "./dom.js";
import { findingAdvice } from "./findings.js";
import { paged, searchable, textMatcher } from "./list.js";
import { listing, markContext } from "./listing.js";
import { hasVerdict, linesOf, needs, needsWithId, verdicts } from "./model.js";
/** @import {Claim, Excerpt, Need} from "./model.js" */
/** @import {Mark} from "./listing.js" */

const recordsPerPage = 20;
const linksPerPage = 50;

/** How many lines of a record, a symbol and a whole file show before the rest folds. */
const openLines = { record: 40, symbol: 30, file: 12 };

const recordMatcher = textMatcher((/** @type {Need} */ need) => [
  need.id, need.title, need.type, need.status, need.path,
  ...need.code.flatMap((excerpt) => [excerpt.path, excerpt.symbol]),
  linesOf(need.path).slice(need.line, need.endLine + 1).join("\n"),
]);

/**
 * @param {Need} need
 * @returns {number} its place in the order of reading: what needs a look, then what has evidence
 */
function readingOrder(need) {
  if (hasVerdict(need, "contradicted")) return 0;
  if (need.findings.some((finding) => finding.severity !== "note")) return 1;
  if (need.claims.length > 0) return 2;
  return need.code.length > 0 ? 3 : 4;
}

/**
 * @param {URLSearchParams} parameters
 * @returns {HTMLElement[]}
 */
export function recordsView(parameters) {
  return [
    heading("Records", "What each record says, beside what the code does. Contradictions come first."),
    searchable({
      view: "records",
      noun: "record",
      hint: "Search by id, title, text, symbol or path",
      items: needs.toSorted((a, b) => readingOrder(a) - readingOrder(b)),
      matcher: recordMatcher,
      filters: [
        ...verdicts.map((key) => ({ key, label: `With ${key} sentences`, keep: (/** @type {Need} */ need) => hasVerdict(need, key) })),
        { key: "findings", label: "With findings", keep: (need) => need.findings.length > 0 },
      ],
      draw(found) {
        const cards = el("div", "cards");
        return [cards, paged(cards, found, recordsPerPage, recordCard)];
      },
    }, parameters),
  ];
}

/**
 * @param {URLSearchParams} parameters
 * @returns {HTMLElement[]}
 */
export function recordView(parameters) {
  const id = parameters.get("id") ?? "";
  const found = needsWithId(id);
  const lead = ["This report has no such record.", ""][found.length] ?? `${found.length} records have this id.`;
  const parts = [heading(id, lead), el("div", "cards", ...found.map(recordCard))];
  const children = found.flatMap((need) => need.children).sort((a, b) => a.rank - b.rank);
  if (children.length > 0) {
    const list = el("ul", "card rows");
    parts.push(el("h3", "section", "Records that link to it"), list, paged(list, children, linksPerPage, (child) =>
      el("li", "", recordLink(child.id), el("span", "grow", ...prose(child.title)), ...tallies(child))));
  }
  return parts;
}

/**
 * @param {Need} need
 * @returns {HTMLElement}
 */
function recordCard(need) {
  const claimed = need.claims.flatMap((claim) =>
    claim.lines.filter((words) => words.path === need.path).map((words) => ({ ...words, state: claim.verdict })));
  const code = [...need.code, ...evidenceElsewhere(need)];
  return el("article", "card need",
    el("header", "",
      el("div", "grow",
        el("h3", "", ...prose(need.title || need.id)),
        el("p", "meta", recordLink(need.id), el("span", "tag", need.type), el("span", "tag", need.status),
          need.parents.length > 0 && el("span", "muted", "links to"), ...need.parents.map((parent) => recordLink(parent.id)))),
      el("p", "meta", ...tallies(need))),
    el("div", "beside",
      el("div", "", pane("Record", need, listing(need, claimed, openLines.record))),
      code.length > 0 && el("div", "", ...code.map((excerpt) => codePane(need, excerpt)))),
    el("ul", "rows",
      ...need.claims.map(claimRow),
      need.code.some((excerpt) => excerpt.symbol) && need.claims.length === 0 &&
        el("li", "muted", "It has no sentence that could be held against the code."),
      ...need.named.map((named) => el("li", "", el("span", "tag", "code"), el("span", "grow symbol", named.symbol), placeOf(named))),
      ...need.tests.map((test) => el("li", "", el("span", "tag", "test"), ...testEntry(test))),
      ...need.findings.map((finding) =>
        el("li", "", badge(finding.severity), el("div", "grow", ...prose(finding.message), ...findingAdvice(finding)),
          el("span", "rule", finding.rule)))));
}

/**
 * @param {string} label
 * @param {{path: string, line: number}} at
 * @param {HTMLElement} body
 * @returns {HTMLElement}
 */
function pane(label, at, body) {
  return el("figure", "", el("figcaption", "", el("b", "", label), placeOf(at)), body);
}

/**
 * @param {Need} need
 * @param {Excerpt} excerpt
 * @returns {HTMLElement}
 */
function codePane(need, excerpt) {
  /** @type {Mark[]} */
  const marks = need.claims.flatMap((claim) =>
    claim.evidence.filter((place) => place.path === excerpt.path).map(({ line }) => ({ line, column: 0, length: 0, state: claim.verdict })));
  const label = need.code.includes(excerpt) ? excerpt.symbol || "File" : "Evidence";
  return pane(label, excerpt, listing(excerpt, marks, excerpt.symbol ? openLines.symbol : openLines.file));
}

/**
 * @param {Need} need
 * @returns {Excerpt[]} the lines around evidence that lies outside the cited code, as in a helper
 */
function evidenceElsewhere(need) {
  /** @type {Excerpt[]} */
  const excerpts = [];
  for (const { path, line } of need.claims.flatMap((claim) => claim.evidence)) {
    const inView = [...need.code, ...excerpts].some((e) => e.path === path && e.line <= line && line <= e.endLine);
    if (path && line && !inView) {
      excerpts.push({ path, symbol: "", line: Math.max(line - markContext, 1), endLine: line + markContext });
    }
  }
  return excerpts;
}

/**
 * @param {Claim} claim
 * @returns {HTMLElement}
 */
function claimRow(claim) {
  // A reason already says what the code does at those places.
  const grounds = claim.reason
    ? [el("div", "reason", ...prose(claim.reason), ...claim.evidence.flatMap((place) => [" ", placeOf(place)]))]
    : claim.evidence.map((place) => el("div", "", ...prose(place.message), " ", placeOf(place)));
  return el("li", "claim", badge(claim.verdict), el("span", "grow", ...prose(claim.text)), el("div", "evidence", ...grounds));
}
