// Package report writes the result of a run in each output format.
package report

import (
	"needlint/checks"
	"needlint/internal/trace/evidence"
)

// Result is everything that a report can show.
type Result struct {
	// Version is needlint's version.
	Version string
	// Findings is sorted and holds no suppressed or baselined finding.
	Findings []checks.Finding
	Summary  Summary
	// Compared names the two sides of a diff run, such as "HEAD~1 and the working
	// tree". It is "" for a full run.
	Compared string
	// LookedIn holds the folders that were searched for records.
	LookedIn []string
	// Source returns a file's text, as UTF-8 with LF line endings, for excerpts.
	Source func(path string) (text string, ok bool)
	// Changes returns the symbols that a diff touched. It is nil for a full run.
	Changes func() []Change
	// Judged returns the verdicts on the records that the run held against code. It may be nil.
	Judged func() []Judged
	// HasResults says that the results of tests were given.
	HasResults bool
	// Audit returns the whole project's records and coverage.
	Audit func() Audit
}

// Summary says how much was checked.
type Summary struct {
	// Needs counts the project's records; Files and Symbols count the source
	// files that were checked and the symbols in them.
	Needs, Files, Symbols int
	// Suppressed and Baselined count the findings that were left out.
	Suppressed, Baselined int
}

// Change is a symbol that a diff added, edited or removed.
type Change struct {
	Path, Symbol string
	Line         int
	// How is "added", "edited" or "removed".
	How string
	// Records holds the records that cover the symbol.
	Records []*Record
}

// Record is a record with what it answers to and what it says about the code.
type Record struct {
	ID, Type, Title, Status string
	Path                    string
	Line, EndLine           int
	// Parents holds the records that this one links to. Links may form a cycle.
	Parents []*Record
	// Code holds what the record cites; Changes leaves Code and Claims empty.
	Code   []Excerpt
	Claims []checks.Verdict
	// Evidence holds all code and tests that are tied to the record.
	Evidence evidence.Evidence
	// Named is set by Changes where changed code names the record itself.
	Named bool
}

// Excerpt is a cited symbol's lines, or a whole cited file when Symbol is "".
type Excerpt struct {
	Path, Symbol  string
	Line, EndLine int
}

// Audit is the project as an auditor reads it.
type Audit struct {
	Records []*Record
	Files   []FileCoverage
}

// FileCoverage is the public symbols of one source file.
type FileCoverage struct {
	Path    string
	Symbols []SymbolCoverage
}

// SymbolCoverage says how a public symbol is traced.
type SymbolCoverage struct {
	Symbol string
	Line   int
	// Axes holds the granularity axes that fire; with none, a marker is enough.
	Axes []string
	// Records holds the ids of its symbol records, and Markers the ids that mark
	// it. With neither it is missing.
	Records, Markers []string
}
