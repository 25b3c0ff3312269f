package cpp

import (
	"runtime"
	"sync"
	"weak"

	"needlint/code"
	"needlint/internal/lang/flow"
	"needlint/internal/lang/syntax"
)

// notes is what the first reading of a file leaves for its summary and its second reading.
// It must not point to the file, which would then never be collected.
type notes struct {
	digest  *digest
	failing flow.Failing
	// trees holds, by their fragments, the bodies whose errors depend on what a
	// constant turns out to be.
	trees map[string]*syntax.Tree
}

// notesByFile holds notes, which a file's facts have no place for, as long as the file lives.
var notesByFile sync.Map

func remember(file *code.File, n notes) {
	key := weak.Make(file)
	notesByFile.Store(key, n)
	runtime.AddCleanup(file, func(key weak.Pointer[code.File]) { notesByFile.Delete(key) }, key)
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
