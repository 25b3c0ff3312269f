package setup

import (
	"fmt"
	"slices"
	"strings"

	"needlint/internal/support/parallel"
	"needlint/internal/trace/reference"
	"needlint/need"
)

// references is how a project's files name its records.
type references struct {
	// forms counts them by what announces them, and records by the id.
	forms, records map[string]int
	files          int
	// own counts those that are not sphinx-codelinks' default marker, which two-level projects use too.
	own int
}

func (s *survey) findReferences() references {
	found := references{forms: map[string]int{}, records: map[string]int{}}
	isRecord := func(word string) bool { return len(s.records.Graph.WithID(word)) > 0 }
	files := s.References.Having(isRecord)
	for _, mentions := range parallel.Map(files, func(file string) []reference.Mention { return s.References.Scan(file, s.References.Text(file)) }) {
		hasOne := false
		for _, m := range mentions {
			for _, id := range reference.Readings(m.Word) {
				if !isRecord(id) || m.Context == reference.Aside {
					continue
				}
				form := "bare"
				if m.Cue != "" {
					form = "after `" + m.Cue + "`"
				}
				if m.Cue != "@need-ids:" {
					found.own++
				}
				found.forms[form]++
				found.records[id]++
				hasOne = true
				break
			}
		}
		if hasOne {
			found.files++
		}
	}
	return found
}

func (r references) String() string {
	if len(r.records) == 0 {
		return "none; an id in a comment, a decorator or a test property would be one"
	}
	return fmt.Sprintf("%s named in %s: %s", counted(len(r.records), "record"), counted(r.files, "file"), tally(r.forms, "%[2]d %[1]s"))
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// citations says through which options the records cite code, or is "".
func (s *survey) citations() string {
	options := map[string]int{}
	for _, n := range s.own() {
		names, _ := s.Config.Citations.FileOptions(n)
		for _, name := range names {
			options[name]++
		}
	}
	return tally(options, "%[2]d `:%[1]s:`")
}

// tracesByReference reports whether the project ties code to records in its own way, so
// that a two-level catalog would ask for a second trace of each function.
func (s *survey) tracesByReference() bool {
	return s.named.own > 0 && !s.records.Catalog.TwoLevel() && s.Config.Levels.Symbol == "" &&
		!slices.ContainsFunc(s.own(), func(n *need.Need) bool { return n.Field("source_symbol") != nil })
}

// referenceSettings is the settings file of such a project.
func (s *survey) referenceSettings() string {
	marker := "@covers"
	for _, form := range commonest(s.named.forms) {
		if word, announced := strings.CutPrefix(form, "after `"); announced && !strings.HasPrefix(word, ":") && word != "id:`" {
			marker = strings.TrimSuffix(word, "`")
			break
		}
	}
	return `# Settings for needlint. Every key is optional.

# A word that is shaped like an id and names no record is a warning.
# After these words it is an error:
# references:
#   markers: [` + yamlWord(marker) + `]

# A rule can be an error, a warning, a note or off. "needlint explain" lists them.
# rules:
#   stale-record: error
`
}
