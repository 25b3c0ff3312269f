package report

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"

	"needlint/checks"
	"needlint/internal/support/parallel"
	"needlint/internal/support/visible"
)

// jsonVersion changes only when a key is removed or changes its meaning.
const jsonVersion = 1

type jsonReport struct {
	Version  int           `json:"version"`
	Summary  jsonSummary   `json:"summary"`
	Findings []jsonFinding `json:"findings"`
}

type jsonSummary struct {
	Needs      int `json:"needs"`
	Files      int `json:"files"`
	Symbols    int `json:"symbols"`
	Errors     int `json:"errors"`
	Warnings   int `json:"warnings"`
	Notes      int `json:"notes"`
	Suppressed int `json:"suppressed"`
	Baselined  int `json:"baselined"`
}

type jsonFinding struct {
	Rule        string        `json:"rule"`
	Severity    string        `json:"severity"`
	Message     string        `json:"message"`
	Help        string        `json:"help"`
	Path        string        `json:"path"`
	Line        int           `json:"line"`
	Column      int           `json:"column"`
	EndColumn   int           `json:"end_column"`
	Need        string        `json:"need"`
	Symbol      string        `json:"symbol"`
	Fingerprint string        `json:"fingerprint"`
	Related     []jsonRelated `json:"related"`
}

type jsonRelated struct {
	Path    string `json:"path"`
	Line    int    `json:"line"`
	Message string `json:"message"`
}

func writeJSON(w io.Writer, r *Result) error {
	s, found := r.Summary, tallyOf(r.Findings)
	return EncodeJSON(w, jsonReport{
		Version: jsonVersion,
		Summary: jsonSummary{
			Needs: s.Needs, Files: s.Files, Symbols: s.Symbols,
			Errors: found[checks.Error], Warnings: found[checks.Warning], Notes: found[checks.Note],
			Suppressed: s.Suppressed, Baselined: s.Baselined,
		},
		Findings: jsonFindings(r.Findings),
	})
}

func jsonFindings(findings []checks.Finding) []jsonFinding {
	converted := make([]jsonFinding, len(findings))
	for i, f := range findings {
		related := make([]jsonRelated, len(f.Related))
		for j, other := range f.Related {
			related[j] = jsonRelated{other.Path, max(other.Line, 1), other.Message}
		}
		column := max(f.Column, 1)
		converted[i] = jsonFinding{
			Rule: f.Rule, Severity: f.Severity.String(), Message: f.Message, Help: f.Help,
			Path: f.Path, Line: max(f.Line, 1), Column: column, EndColumn: column + f.Length,
			Need: f.Need, Symbol: f.Symbol, Fingerprint: f.Fingerprint, Related: related,
		}
	}
	return converted
}

// EncodeJSON writes value as indented JSON that is safe to print on a terminal
// or in a CI log.
func EncodeJSON(w io.Writer, value any) error {
	data, err := indented(value, "")
	if err != nil {
		return err
	}
	_, err = w.Write(data)
	return err
}

// EncodeJSONList is EncodeJSON for an object whose last member is a long list,
// which all cores encode. In object, that list is empty.
func EncodeJSONList[T any](w io.Writer, object any, items []T) error {
	const itemsPerPart, opening, closing = 256, "[", "\n  ]\n"
	whole, err := indented(object, "")
	if err != nil || len(items) == 0 {
		return EncodeJSON(w, object)
	}
	type part struct {
		data []byte
		err  error
	}
	before := bytes.TrimSuffix(whole, []byte("]\n}\n"))
	for _, p := range parallel.Map(slices.Collect(slices.Chunk(items, itemsPerPart)), func(some []T) (p part) {
		p.data, p.err = indented(some, "  ")
		return p
	}) {
		if p.err != nil {
			return p.err
		}
		for _, data := range [][]byte{before, p.data[len(opening) : len(p.data)-len(closing)]} {
			if _, err := w.Write(data); err != nil {
				return err
			}
		}
		before = []byte(",")
	}
	_, err = io.WriteString(w, closing+"}\n")
	return err
}

func indented(value any, prefix string) ([]byte, error) {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent(prefix, "  ")
	err := encoder.Encode(value)
	return visible.JSON(data.Bytes()), err
}
