// Package evidence tells tests from the code that they test, and holds what
// shows that a record is met: its code, its tests and their results.
package evidence

import (
	"needlint/internal/trace/citation"
	"needlint/internal/trace/junit"
	"needlint/internal/trace/reference"
)

// Sources is where evidence comes from. With the zero value, only :source_doc: and markers count.
type Sources struct {
	Citing     citation.Style
	References *reference.Index
	// Shapes holds those of the project's own ids. It is nil when dead references are not guessed at.
	Shapes reference.Shapes
	// Results is nil when no report was given.
	Results *junit.Results
}

// Evidence is what is tied to one record, sorted by place.
type Evidence struct {
	Code  []Code
	Tests []Test
}

// Code is a symbol, or a whole file when Symbol is "".
type Code struct {
	Path, Symbol  string
	Line, EndLine int
	// Via is the record that stands for the code and links to this one, or "".
	Via string
}

// Test is a test with its result. Name is "" for a file whose tests cannot be told
// apart, and Path for a test that is known only from a report.
type Test struct {
	Path, Name string
	Line       int
	Via        string
	// Cases holds what the reports have of it.
	Cases []*junit.Case
}

// Result is failed if any case failed, and passed if another passed.
func (t Test) Result() (result junit.Result) {
	for _, c := range t.Cases {
		result = max(result, c.Result)
	}
	return result
}

// Label returns the test's name, or else its file.
func (t Test) Label() string {
	if t.Name == "" {
		return t.Path
	}
	return t.Name
}
