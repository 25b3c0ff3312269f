// The findings view.

import { badge, el, heading, placeOf, prose, recordLink } from "./dom.js";
import { paged, searchable, textMatcher } from "./list.js";
import { listing } from "./listing.js";
import { linesOf, report, severities } from "./model.js";
/** @import {Finding} from "./model.js" */

const findingsPerPage = 50;

const findingMatcher = textMatcher((/** @type {Finding} */ f) => [f.rule, f.message, f.path, f.need, f.symbol]);

/**
 * @param {URLSearchParams} parameters
 * @returns {HTMLElement[]}
 */
export function findingsView(parameters) {
  const scope = report.compared ? `What the comparison of ${report.compared} reports` : "What the run reports";
  return [
    heading("Findings", `${scope}, most severe first.${report.silenced && ` Not shown: ${report.silenced}.`}`),
    searchable({
      view: "findings",
      noun: "finding",
      hint: "Search by rule, message, record or path",
      items: report.findings,
      matcher: findingMatcher,
      filters: severities.map((key) => ({ key, label: `Only ${key}s`, keep: (/** @type {Finding} */ f) => f.severity === key })),
      draw(findings) {
        const cards = el("div", "cards");
        return [cards, paged(cards, findings, findingsPerPage, findingCard)];
      },
    }, parameters),
  ];
}

/**
 * @param {Finding} finding
 * @returns {HTMLElement}
 */
function findingCard(finding) {
  const { path, line, column } = finding;
  const mark = { line, column, length: finding.end_column - column, state: finding.severity };
  return el("article", `card finding ${finding.severity}`,
    el("p", "meta", badge(finding.severity), el("span", "rule", finding.rule), placeOf(finding),
      finding.need && recordLink(finding.need)),
    el("h3", "", ...prose(finding.message)),
    linesOf(path)[line] && listing({ path, line, endLine: line }, [mark], 1),
    ...findingAdvice(finding));
}

/**
 * @param {Finding} finding
 * @returns {HTMLElement[]} the related places and the help
 */
export function findingAdvice(finding) {
  const advice = finding.related.map((related) => el("p", "advice", placeOf(related), " ", ...prose(related.message)));
  if (finding.help) advice.push(el("p", "advice", el("b", "", "Help: "), ...prose(finding.help)));
  return advice;
}
