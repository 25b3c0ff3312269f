package checks

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
)

// Severity says how sure and how urgent a finding is.
type Severity int

// The severities, from least to most severe.
const (
	// Off turns a rule off; no finding has it.
	Off Severity = iota
	// Note is advice.
	Note
	// Warning needs a person's look.
	Warning
	// Error is provably wrong or breaks a declared policy.
	Error
)

var severityNames = []string{"off", "note", "warning", "error"}

// String returns "off", "note", "warning" or "error".
func (s Severity) String() string { return severityNames[s] }

// ParseSeverity is the inverse of Severity.String.
func ParseSeverity(name string) (Severity, error) {
	if i := slices.Index(severityNames, name); i >= 0 {
		return Severity(i), nil
	}
	return Off, fmt.Errorf("%q is no severity: use error, warning, note or off", name)
}

// Location is a stretch of one line. Path is relative to the repository root;
// Line and Column count from 1; Column and Length count characters. Length is
// 0 when only the start is known.
type Location struct {
	Path   string
	Line   int
	Column int
	Length int
}

// Related is a second place that a finding involves.
type Related struct {
	Location
	Message string
}

// Finding is one thing that a rule reports.
type Finding struct {
	Rule     string
	Severity Severity
	// Message says what is wrong, and Help what to do about it.
	Message string
	Help    string
	Location
	Related []Related
	// Need is the id of the record concerned, or "".
	Need string
	// Symbol is the symbol concerned, or "", and Source the source file concerned.
	Symbol string
	Source string
	// Claim tells apart the findings of one rule about one record and symbol.
	Claim string
	// Fingerprint identifies the finding whatever line it moves to.
	Fingerprint string
	// Suppressed is set when a comment beside the record or the symbol hides the finding.
	Suppressed bool

	// cause is the same for the findings that one change of code gave to several records.
	cause string
}

// fingerprint leaves the path out where a record's id identifies the finding,
// so that a record keeps its fingerprints when it moves to another document.
func fingerprint(f *Finding) string {
	place := ""
	if f.Need == "" {
		place = f.Path
	}
	sum := sha256.Sum256([]byte(strings.Join([]string{f.Rule, f.Need, place, f.Symbol, f.Claim}, "\x00")))
	return hex.EncodeToString(sum[:10])
}

// Sort puts findings in the order of the reports: by place, then by rule.
func Sort(findings []Finding) {
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(
			cmp.Compare(a.Path, b.Path), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column),
			cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Message, b.Message), cmp.Compare(a.Fingerprint, b.Fingerprint),
		)
	})
}

// Distinct sorts findings, and keeps the first of each fingerprint.
func Distinct(findings []Finding) []Finding {
	Sort(findings)
	seen := make(map[string]bool, len(findings))
	return slices.DeleteFunc(findings, func(f Finding) bool {
		again := seen[f.Fingerprint]
		seen[f.Fingerprint] = true
		return again
	})
}
