package report

import (
	"bytes"
	"encoding/json"
	"io"

	"needlint/checks"
	"needlint/internal/report/visible"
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
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := w.Write(visible.JSON(data.Bytes()))
	return err
}
