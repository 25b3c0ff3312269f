package cpp

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/support/ident"
)

// readAffected returns a file of only the functions whose behaviour the learned
// names may change, or nil.
func readAffected(file *code.File, learned map[string]meaning) *code.File {
	if len(learned) == 0 {
		return nil
	}
	names := map[string]bool{}
	for name := range learned {
		names[ident.Last(name)] = true
	}
	o, before := readOutline(file.Path, file.Text), *notesByFile.Of(file)
	defer o.recycle()
	// A function that comes to always fail, or ceases to, changes its callers too.
	// That goes no further, so there are two rounds at most.
	for {
		again, err := o.read(file.Path, file.Text, o.mentioning(names), &reader{learned: learned, notes: before})
		if err != nil {
			return nil
		}
		again.Recycle()
		count := len(names)
		for _, s := range again.File.Symbols {
			if short := ident.Last(s.Name); again.Failing[short] != before.failing[short] {
				names[short] = true
			}
		}
		if len(names) == count {
			return again.File
		}
	}
}

// mentioning returns the functions whose code has one of the names, and all that
// share the last part of their names, since overloads are judged together.
func (o *outline) mentioning(names map[string]bool) []*entity {
	for name := range names {
		// The name of an operator or a destructor is not one token.
		if strings.HasPrefix(name, "operator") || strings.HasPrefix(name, "~") {
			return o.entities
		}
	}
	isNamed := func(t token) bool { return t.kind == word && names[t.text] }
	chosen := map[string]bool{}
	for _, e := range o.entities {
		if e.Kind != code.Function {
			continue
		}
		body := e.code
		if e.form == macroDefinition {
			body = paste(body)
		}
		if slices.ContainsFunc(body, isNamed) || slices.ContainsFunc(e.initialisers, isNamed) {
			chosen[ident.Last(e.Name)] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(o.entities), func(e *entity) bool { return !chosen[ident.Last(e.Name)] })
}
