package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"needlint/internal/support/visible"
)

const (
	// maxPageLines is how many lines of one record, symbol or file are embedded,
	// and maxPageLine how many characters of one line.
	maxPageLines = 2000
	maxPageLine  = 1000
	// evidenceContext is how many lines are embedded on each side of a claim's evidence.
	evidenceContext = 2
)

// pageData is what the HTML report's script reads. page/model.js declares the same shapes.
type pageData struct {
	Compared string                `json:"compared"`
	Silenced string                `json:"silenced"`
	Results  bool                  `json:"results"`
	Records  []pageRecord          `json:"records"`
	Files    []pageCoverage        `json:"files"`
	Findings []jsonFinding         `json:"findings"`
	Sources  map[string]pageSource `json:"sources"`
}

type pageRecord struct {
	ID      string `json:"id"`
	Type    string `json:"type"`
	Title   string `json:"title"`
	Status  string `json:"status"`
	Path    string `json:"path"`
	Line    int    `json:"line"`
	EndLine int    `json:"endLine"`
	// Parents holds indexes into pageData.Records.
	Parents []int         `json:"parents,omitempty"`
	Code    []pageExcerpt `json:"code,omitempty"`
	Claims  []pageClaim   `json:"claims,omitempty"`
	// Named holds the code that names the record, and Tests all its tests.
	Named []jsonCode `json:"named,omitempty"`
	Tests []jsonTest `json:"tests,omitempty"`
}

type pageExcerpt struct {
	Path    string `json:"path"`
	Symbol  string `json:"symbol"`
	Line    int    `json:"line"`
	EndLine int    `json:"endLine"`
}

// pageClaim is a sentence with its one verdict.
type pageClaim struct {
	Text    string `json:"text"`
	Verdict string `json:"verdict"`
	Reason  string `json:"reason"`
	// Lines holds its part of each line that it stands on.
	Lines    []pageWords   `json:"lines"`
	Evidence []jsonRelated `json:"evidence"`
}

type pageWords struct {
	Path   string `json:"path"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Length int    `json:"length"`
}

type pageCoverage struct {
	Path    string       `json:"path"`
	Symbols []pageSymbol `json:"symbols"`
}

type pageSymbol struct {
	Symbol  string   `json:"symbol"`
	Line    int      `json:"line"`
	Axes    []string `json:"axes,omitempty"`
	Records []string `json:"records,omitempty"`
	Markers []string `json:"markers,omitempty"`
}

// pageSource holds the lines of a file that the page can show, each of them once.
type pageSource struct {
	Length int       `json:"length"`
	Runs   []pageRun `json:"runs"`
}

// pageRun is consecutive lines, starting at Line.
type pageRun struct {
	Line int    `json:"line"`
	Text string `json:"text"`
}

func newPageData(r *Result) pageData {
	var audit Audit
	if r.Audit != nil {
		audit = r.Audit()
	}
	wanted := wantedLines{}
	data := pageData{
		Compared: r.Compared,
		Silenced: silenced(r),
		Results:  r.HasResults,
		Records:  pageRecords(audit.Records, wanted),
		Files:    []pageCoverage{},
		Findings: jsonFindings(severestFirst(r.Findings)),
	}
	for _, file := range audit.Files {
		symbols := make([]pageSymbol, len(file.Symbols))
		for i, symbol := range file.Symbols {
			symbols[i] = pageSymbol(symbol)
		}
		data.Files = append(data.Files, pageCoverage{file.Path, symbols})
	}
	for _, f := range data.Findings {
		wanted.add(f.Path, f.Line, f.Line)
	}
	data.Sources = wanted.read(r.Source)
	return data
}

// pageRecords converts records, and after them the parents that are not among them.
func pageRecords(records []*Record, wanted wantedLines) []pageRecord {
	// An id alone will not do: a project may use one twice.
	type identity struct {
		id, path string
		line     int
	}
	index := make(map[identity]int, len(records))
	var all []*Record
	indexOf := func(r *Record) int {
		key := identity{r.ID, r.Path, r.Line}
		if _, ok := index[key]; !ok {
			index[key] = len(all)
			all = append(all, r)
		}
		return index[key]
	}
	for _, r := range records {
		indexOf(r)
	}
	converted := make([]pageRecord, 0, len(all))
	for i := 0; i < len(all); i++ {
		record := newPageRecord(all[i], wanted)
		for _, parent := range all[i].Parents {
			record.Parents = append(record.Parents, indexOf(parent))
		}
		converted = append(converted, record)
	}
	return converted
}

func newPageRecord(r *Record, wanted wantedLines) pageRecord {
	record := pageRecord{ID: r.ID, Type: r.Type, Title: r.Title, Status: r.Status, Path: r.Path, Line: r.Line, EndLine: max(r.EndLine, r.Line)}
	wanted.add(r.Path, r.Line, record.EndLine)
	record.Named, record.Tests = jsonEvidence(r.Evidence)
	record.Named = slices.DeleteFunc(record.Named, func(c jsonCode) bool {
		return c.Via != "" || slices.ContainsFunc(r.Code, func(cited Excerpt) bool { return cited.Path == c.Path && cited.Symbol == c.Symbol })
	})
	for _, excerpt := range r.Code {
		if excerpt.Symbol == "" && excerpt.EndLine == 0 {
			excerpt.EndLine = math.MaxInt32
		}
		excerpt.Line = max(excerpt.Line, 1)
		excerpt.EndLine = max(excerpt.EndLine, excerpt.Line)
		record.Code = append(record.Code, pageExcerpt(excerpt))
		wanted.add(excerpt.Path, excerpt.Line, excerpt.EndLine)
	}
	for _, v := range r.Claims {
		claim := pageClaim{Text: v.Claim, Verdict: v.Outcome, Reason: v.Reason, Lines: []pageWords{}, Evidence: []jsonRelated{}}
		for _, at := range v.Lines {
			claim.Lines = append(claim.Lines, pageWords(at))
		}
		for _, place := range v.Places {
			claim.Evidence = append(claim.Evidence, jsonRelated{place.Path, place.Line, place.Message})
			wanted.add(place.Path, place.Line-evidenceContext, place.Line+evidenceContext)
		}
		record.Claims = append(record.Claims, claim)
	}
	return record
}

// wantedLines collects, per file, the stretches that the page shows.
type wantedLines map[string][]stretch

type stretch struct{ first, last int }

func (w wantedLines) add(path string, first, last int) {
	if path != "" && last > 0 {
		first = max(first, 1)
		w[path] = append(w[path], stretch{first, min(last, first+maxPageLines-1)})
	}
}

func (w wantedLines) read(source func(string) (string, bool)) map[string]pageSource {
	sources := map[string]pageSource{}
	if source == nil {
		return sources
	}
	for _, path := range slices.Sorted(maps.Keys(w)) {
		text, ok := source(path)
		if !ok {
			continue
		}
		lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
		runs := []pageRun{}
		for _, s := range merged(w[path]) {
			if s.first > len(lines) {
				break
			}
			run := lines[s.first-1 : min(s.last, len(lines))]
			for i, line := range run {
				run[i] = visible.Clip(line, maxPageLine)
			}
			runs = append(runs, pageRun{s.first, strings.Join(run, "\n")})
		}
		sources[path] = pageSource{len(lines), runs}
	}
	return sources
}

// merged joins the stretches that overlap or touch.
func merged(stretches []stretch) (joined []stretch) {
	slices.SortFunc(stretches, func(a, b stretch) int { return cmp.Compare(a.first, b.first) })
	for _, s := range stretches {
		if last := len(joined) - 1; last >= 0 && s.first <= joined[last].last+1 {
			joined[last].last = max(joined[last].last, s.last)
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}
