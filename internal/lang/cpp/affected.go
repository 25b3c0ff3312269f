package cpp

import (
	"runtime"
	"slices"
	"strings"
	"sync"
	"weak"

	"needlint/code"
	"needlint/internal/lang/flow"
	"needlint/internal/lang/syntax"
)

// notes is what the first reading of a file leaves for the second.
type notes struct {
	failing flow.Failing
	// trees holds, by their fragments, the bodies whose errors depend on what a
	// constant turns out to be.
	trees map[string]*syntax.Tree
}

// notesByFile holds notes, which a file's facts have no place for, as long as the file lives.
var notesByFile sync.Map

func remember(file *code.File, n notes) {
	if len(n.failing) > 0 || len(n.trees) > 0 {
		key := weak.Make(file)
		notesByFile.Store(key, n)
		runtime.AddCleanup(file, func(key weak.Pointer[code.File]) { notesByFile.Delete(key) }, key)
	}
}

func recall(file *code.File) notes {
	stored, _ := notesByFile.Load(weak.Make(file))
	n, _ := stored.(notes)
	return n
}

// tree returns the tree of a fragment, which lasts until the next call.
func (r *reader) tree(fragment []byte) (tree *syntax.Tree, err error) {
	r.dropTree()
	if kept := r.notes.trees[string(fragment)]; kept != nil {
		return kept, nil
	}
	grammar := cGrammar
	if r.plusPlus {
		grammar = plusPlusGrammar
	}
	r.latest, err = grammar.Parse(string(fragment))
	return r.latest, err
}

func (r *reader) dropTree() {
	if r.latest != nil {
		r.latest.Recycle()
		r.latest = nil
	}
}

// keepTree spares a second reading the parsing of the latest fragment.
func (r *reader) keepTree() {
	if r.learned == nil && r.latest != nil && len(r.latest.Unparsed) == 0 {
		r.notes.trees[r.latest.Source()] = r.latest.Clone()
		r.dropTree()
	}
}

// readAffected returns a file of only the functions whose behaviour the learned
// names may change, or nil.
func readAffected(file *code.File, learned map[string]meaning) *code.File {
	if len(learned) == 0 {
		return nil
	}
	names := map[string]bool{}
	for name := range learned {
		names[lastPart(name)] = true
	}
	o, before := readOutline(file.Path, file.Text), recall(file)
	defer o.recycle()
	// A function that comes to always fail, or ceases to, changes its callers too.
	// That goes no further, so there are two rounds at most.
	for {
		again, err := o.read(file.Path, file.Text, o.mentioning(names), learned, before)
		if err != nil {
			return nil
		}
		again.Recycle()
		count := len(names)
		for _, s := range again.File.Symbols {
			if short := lastPart(s.Name); again.Failing[short] != before.failing[short] {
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
			chosen[lastPart(e.Name)] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(o.entities), func(e *entity) bool { return !chosen[lastPart(e.Name)] })
}
