package cpp

import (
	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/syntax"
	"needlint/internal/support/memo"
)

// notes is what the first reading of a file leaves for its summary and its second reading.
// It must not point to the file.
type notes struct {
	digest  *digest
	failing flow.Failing
	// trees holds, by their fragments, the bodies whose errors depend on what a
	// constant turns out to be.
	trees map[string]*syntax.Tree
}

// notesByFile holds notes, which a file's facts have no place for, as long as the file lives.
var notesByFile memo.Weak[code.File, notes]

// storedNotes lacks the trees, which can be parsed again.
type storedNotes struct {
	Digest  digest
	Failing flow.Failing
}

func storeNotes(file *code.File) any {
	n := notesByFile.Of(file)
	return storedNotes{*n.digest, n.failing}
}

func recallNotes(file *code.File, read func(into any)) {
	var stored storedNotes
	read(&stored)
	*notesByFile.Of(file) = notes{digest: &stored.Digest, failing: stored.Failing}
}

// tree returns the tree of a fragment, which lasts until the next call.
func (r *reader) tree(f *fragment) (*syntax.Tree, error) {
	r.dropTree()
	if kept := r.notes.trees[string(f.text)]; kept != nil {
		return kept, nil
	}
	grammar := cGrammar
	if r.plusPlus {
		grammar = plusPlusGrammar
	}
	tree := r.earlier[string(f.text)]
	if tree != nil {
		tree = tree.Borrow()
	} else {
		var err error
		if tree, err = grammar.Parse(string(f.text)); err != nil {
			return nil, err
		}
		if r.later != nil {
			r.later[tree.Source()] = tree.Clone()
		}
	}
	r.latest = tree.Mend(func(tree *syntax.Tree) []syntax.Edit { return r.misreadings(f, tree) })
	return r.latest, nil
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
