package report

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"needlint/internal/support/visible"
	"needlint/internal/trace/evidence"
	"needlint/internal/trace/junit"
)

// TraceFormats names the formats that WriteTrace knows.
var TraceFormats = []string{"text", "json", "csv"}

// WriteTrace lists each record's code and tests. withResults says that the tests' results were looked for.
func WriteTrace(w io.Writer, format string, records []*Record, withResults bool) error {
	switch format {
	case "json":
		return writeTraceJSON(w, records)
	case "csv":
		return writeTraceCSV(w, records)
	}
	return writeTraceText(w, records, withResults)
}

type jsonCode struct {
	Path   string `json:"path"`
	Symbol string `json:"symbol"`
	Line   int    `json:"line"`
	Via    string `json:"via,omitempty"`
}

type jsonTest struct {
	Path   string `json:"path"`
	Name   string `json:"name"`
	Line   int    `json:"line"`
	Result string `json:"result"`
	Via    string `json:"via,omitempty"`
}

func jsonEvidence(e evidence.Evidence) ([]jsonCode, []jsonTest) {
	code, tests := []jsonCode{}, []jsonTest{}
	for _, c := range e.Code {
		code = append(code, jsonCode{c.Path, c.Symbol, c.Line, c.Via})
	}
	for _, t := range e.Tests {
		tests = append(tests, jsonTest{t.Path, t.Name, t.Line, t.Result().String(), t.Via})
	}
	return code, tests
}

func writeTraceJSON(w io.Writer, records []*Record) error {
	type traced struct {
		ID     string     `json:"id"`
		Type   string     `json:"type"`
		Title  string     `json:"title"`
		Status string     `json:"status"`
		Path   string     `json:"path"`
		Line   int        `json:"line"`
		Code   []jsonCode `json:"code"`
		Tests  []jsonTest `json:"tests"`
	}
	all := make([]traced, len(records))
	for i, r := range records {
		all[i] = traced{ID: r.ID, Type: r.Type, Title: r.Title, Status: r.Status, Path: r.Path, Line: r.Line}
		all[i].Code, all[i].Tests = jsonEvidence(r.Evidence)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(struct {
		Version int      `json:"version"`
		Records []traced `json:"records"`
	}{1, all})
}

// writeTraceCSV gives a row to each piece of evidence, and one to a record that has none.
func writeTraceCSV(w io.Writer, records []*Record) error {
	rows := [][]string{{"id", "type", "title", "status", "kind", "path", "line", "name", "result", "via"}}
	for _, r := range records {
		add := func(kind, path string, line int, name, result, via string) {
			row := []string{r.ID, r.Type, r.Title, r.Status, kind, path, "", name, result, via}
			for i, cell := range row {
				row[i] = asText(cell)
			}
			if line > 0 {
				row[6] = strconv.Itoa(line)
			}
			rows = append(rows, row)
		}
		for _, c := range r.Evidence.Code {
			add("code", c.Path, c.Line, c.Symbol, "", c.Via)
		}
		for _, t := range r.Evidence.Tests {
			add("test", t.Path, t.Line, t.Name, t.Result().String(), t.Via)
		}
		if len(r.Evidence.Code)+len(r.Evidence.Tests) == 0 {
			add("", "", 0, "", "", "")
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// asText keeps a spreadsheet from taking a cell for a formula, also one that splits rows at semicolons.
func asText(cell string) string {
	pieces := strings.Split(visible.Line(cell), ";")
	for i, piece := range pieces {
		if rest := strings.TrimLeft(piece, ` "`); rest != "" && strings.ContainsRune("=+-@＝＋－＠", []rune(rest)[0]) {
			pieces[i] = "'" + piece
		}
	}
	return strings.Join(pieces, ";")
}

func writeTraceText(w io.Writer, records []*Record, withResults bool) error {
	var out strings.Builder
	coded, tested, passed, failed := 0, 0, 0, 0
	for _, r := range records {
		fmt.Fprintln(&out, visible.Line(strings.TrimSpace(r.ID+"  "+r.Title)))
		entry := func(kind, path string, line int, name, via string) {
			parts := strings.TrimSpace(place(path, line, 0) + "  " + name)
			if via != "" {
				parts += "  (via " + via + ")"
			}
			fmt.Fprintf(&out, "  %-8s%s\n", kind, visible.Line(parts))
		}
		for _, c := range r.Evidence.Code {
			entry("code", c.Path, c.Line, c.Symbol, c.Via)
		}
		results := map[junit.Result]int{}
		for _, t := range r.Evidence.Tests {
			kind := "test"
			if results[t.Result()]++; withResults {
				kind = t.Result().String()
			}
			entry(kind, t.Path, t.Line, t.Name, t.Via)
		}
		var lacks []string
		if len(r.Evidence.Code) == 0 {
			lacks = append(lacks, "no code")
		}
		if len(r.Evidence.Tests) == 0 {
			lacks = append(lacks, "no test")
		}
		coded, tested = coded+min(1, len(r.Evidence.Code)), tested+min(1, len(r.Evidence.Tests))
		if lacks != nil {
			fmt.Fprintf(&out, "  %s\n", strings.Join(lacks, ", "))
		}
		if results[junit.Failed] > 0 {
			failed++
		} else if results[junit.Passed] > 0 && len(results) == 1 {
			passed++
		}
	}
	fmt.Fprintf(&out, "\n%s: %d with code, %d with a test", count(len(records), "record"), coded, tested)
	if withResults {
		fmt.Fprintf(&out, ", %d with all tests passed, %d with a failed one", passed, failed)
	}
	_, err := fmt.Fprintln(w, strings.TrimPrefix(out.String(), "\n"))
	return err
}
