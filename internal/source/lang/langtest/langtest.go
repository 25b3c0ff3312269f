// Package langtest checks a language against fixtures that state their
// expectations inline.
//
// A fixture is a txtar file that holds a small project. A comment
//
//	expect NAME: branches, boundary; paths 3; raises Full, ValueError
//
// gives exactly the axes that fire for a symbol of its file: "marker" for none,
// "private" when the symbol is not decided, "absent" when there is no such
// symbol. The optional clauses after it are "paths N", "outcomes N", "raises"
// (errors made in the scope), "beyond" (errors of the functions it calls) and
// "compares" (as `subject == value`), each with its whole list or "nothing".
// Every public function needs an expectation.
package langtest

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/code"
	"needlint/granularity"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/program"
)

// Run checks every .txtar file in a folder.
func Run(t *testing.T, folder string) {
	fixtures, _ := filepath.Glob(filepath.Join(folder, "*.txtar"))
	if len(fixtures) == 0 {
		t.Fatalf("no fixtures in %s", folder)
	}
	for _, fixture := range fixtures {
		t.Run(strings.TrimSuffix(filepath.Base(fixture), ".txtar"), func(t *testing.T) {
			archive, err := txtar.ParseFile(fixture)
			if err != nil {
				t.Fatal(err)
			}
			files := snapshot.Memory{}
			for _, f := range archive.Files {
				files[f.Name] = string(f.Data)
			}
			Check(t, files)
		})
	}
}

// Check checks the expectations in a project's sources.
func Check(t *testing.T, files snapshot.Snapshot) {
	t.Helper()
	p := program.New(files, program.Options{})
	expectations := 0
	for _, path := range p.Sources(".") {
		file, err := p.File(path)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		var covered []*code.Symbol
		for line := range strings.Lines(file.Text) {
			_, expectation, found := strings.Cut(line, " expect ")
			name, want, complete := strings.Cut(strings.TrimSuffix(strings.TrimSpace(expectation), " */"), ": ")
			if !found || !complete {
				continue
			}
			expectations++
			covered = append(covered, file.Match(name)...)
			if got := describe(p, file, name, want); got != want {
				t.Errorf("%s: %s\n got: %s\nwant: %s", path, name, got, want)
			}
		}
		for _, s := range p.Public(file) {
			if s.Kind == code.Function && !s.Declared && !slices.Contains(covered, s) {
				t.Errorf("%s: no expectation for %s: %s", path, s.Label(), describe(p, file, s.Label(), ""))
			}
		}
	}
	if expectations == 0 {
		t.Error("the fixture expects nothing")
	}
}

// describe states the facts of a symbol in the clauses that want has.
func describe(p *program.Program, file *code.File, name, want string) string {
	matches := file.Match(name)
	if len(matches) != 1 {
		return map[bool]string{true: "absent", false: "ambiguous"}[len(matches) == 0]
	}
	scope := p.Scope(matches[0])
	var axes []string
	for _, axis := range granularity.Decide(scope, granularity.Settings{}).Firing() {
		axes = append(axes, axis.Name)
	}
	if !slices.Contains(p.Public(file), matches[0]) {
		axes = []string{"private"}
	}
	clauses := []string{list(axes, "marker")}
	for _, clause := range strings.Split(want, "; ")[1:] {
		var facts []string
		keyword, _, _ := strings.Cut(clause, " ")
		switch keyword {
		case "paths":
			facts = []string{fmt.Sprint(scope.Paths())}
		case "outcomes":
			facts = []string{fmt.Sprint(len(scope.Outcomes))}
		case "raises":
			facts = errorNames(scope.Raises)
		case "beyond":
			facts = errorNames(p.Beyond(scope))
		case "compares":
			facts = comparisons(scope)
		}
		clauses = append(clauses, keyword+" "+list(facts, "nothing"))
	}
	return strings.Join(clauses, "; ")
}

func list(items []string, empty string) string {
	if len(items) == 0 {
		return empty
	}
	return strings.Join(items, ", ")
}

// errorNames gives "?" for an error that the code does not show.
func errorNames(raises []code.Raise) (names []string) {
	for _, r := range raises {
		if r.Name == "" {
			r.Name = "?"
		}
		if !r.Passed && !slices.Contains(names, r.Name) {
			names = append(names, r.Name)
		}
	}
	return names
}

func comparisons(scope *code.Scope) (texts []string) {
	for _, c := range scope.Comparisons {
		value := c.Value
		if c.Constant.Kind != code.NoValue {
			value = c.Constant
		}
		if value.Kind != code.NoValue {
			texts = append(texts, c.Subject+" "+c.Op+" "+strings.TrimPrefix(value.String(), "?."))
		}
	}
	return texts
}
