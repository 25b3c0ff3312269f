// Package cpp reads C and C++ source.
//
// Macros defeat any grammar at the level of declarations, and one that does not
// parse would take its neighbours with it. So declarations are read from tokens,
// and the grammar is given one body or initialiser at a time.
package cpp

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/smacker/go-tree-sitter/c"
	"github.com/smacker/go-tree-sitter/cpp"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
	"needlint/internal/support/ident"
)

var (
	cGrammar        = syntax.NewGrammar(c.GetLanguage)
	plusPlusGrammar = syntax.NewGrammar(cpp.GetLanguage)

	sourceEndings = []string{".c", ".cpp", ".cc", ".cxx", ".c++", ".C", ".cppm", ".ixx"}
	headerEndings = []string{".h", ".hpp", ".hh", ".hxx", ".h++", ".H"}
	// inlineEndings are those of files that a header includes for its definitions.
	inlineEndings = []string{".inl", ".ipp", ".tpp", ".tcc"}
	allEndings    = slices.Concat(sourceEndings, headerEndings, inlineEndings)
)

// C and PlusPlus describe the two languages. They differ in name alone, since a
// file of either may include the other's, and Parse tells them apart.
var (
	C        = describe("c", []string{".c", ".h"})
	PlusPlus = describe("cpp", slices.Concat(sourceEndings[1:], headerEndings[1:], inlineEndings))
)

func describe(name string, endings []string) *lang.Language {
	return &lang.Language{
		Name:       name,
		Family:     "c",
		Extensions: endings,
		Build:      build,
		Notes:      storeNotes,
		Recall:     recallNotes,
		Reread:     reread,
		Lookup:     lookup,
		Companions: companions,
		MayHave:    mayHave,
		Twins:      twins,
		Surface:    builtDigest,
		Digest:     builtDigest,
		Hidden:     hidden,
		Boundaries: boundaries,
		Ancestors:  ancestors,
		Implicit:   map[string][]string{"bad_alloc": {"*"}, "bad_cast": {"dynamic_cast"}},
		Auxiliary: []string{
			"test_*", "test-*", "*_test.*", "*_tests.*", "*-test.*", "*_unittest.*", "*_UT.*", "*_ut.*", "UT_*", "*Test.*", "*Tests.*", "*_benchmark.*",
			"mock_*", "*[Mm]ock.*", "*_mock_*", "*.pb.*", "*.pb-c.*", "*_generated.*", "moc_*", "qrc_*", "CMakeC*CompilerId.*",
		},
		LineComment: "//",
	}
}

func isHeader(file string) bool { return !slices.Contains(sourceEndings, path.Ext(file)) }

// isPlusPlus goes by the file's ending, and in a `.h` by what C cannot hold.
func isPlusPlus(file string, ts tokens) bool {
	if ending := path.Ext(file); ending != ".h" {
		return ending != ".c"
	}
	for i := range ts {
		switch next := ts.at(i + 1); ts[i].text {
		case "::":
			if next.kind == word && ts.at(i-1).kind == word {
				return true
			}
		case "class", "namespace", "using", "constexpr", "virtual", "throw":
			if next.kind == word {
				return true
			}
		case "template", "static_cast", "reinterpret_cast":
			if next.text == "<" {
				return true
			}
		}
	}
	return false
}

// reader turns the outline of one file into facts.
type reader struct {
	*lang.Builder
	plusPlus bool
	// learned holds what other files show about names, and is nil at the first reading.
	learned map[string]meaning
	notes   notes
	// earlier holds the trees of the first reading, and later is where that one leaves them. Either may be nil.
	earlier, later map[string]*syntax.Tree
	// latest is the tree of the fragment that was parsed last.
	latest *syntax.Tree
	// roles is set when it is first needed, unless an earlier reader of the file has handed it on.
	roles func() map[string]role
	// lowerRoot lowers the tree of a fragment. When it is nil, lowerBlock does.
	lowerRoot func(*flow.Lowerer, syntax.Node) *flow.Node
	err       error
}

func build(path, text string) (*lang.Builder, error) {
	o, trees := readOutline(path, text), map[string]*syntax.Tree{}
	all := &parsed{o, map[string]*syntax.Tree{}, rolesIn(text)}
	b, err := o.read(path, text, o.entities, &reader{notes: notes{trees: trees}, later: all.trees, roles: all.roles})
	if err == nil {
		b.Syntax = all
		*notesByFile.Of(b.File) = notes{failing: b.Failing, trees: trees, digest: o.digest()}
	}
	return b, err
}

// read returns the facts of some entities, as a new reader finds them.
func (o *outline) read(path, text string, entities []*entity, r *reader) (*lang.Builder, error) {
	r.plusPlus = isPlusPlus(path, o.tokens)
	defer r.dropTree()
	name := "c"
	if r.plusPlus {
		name = "cpp"
	}
	r.Builder = lang.NewBuilder(name, path, text, &syntax.Tree{Comments: o.comments, Unparsed: o.unparsed}, dialect)
	r.State, r.File.Imports, r.Failing = r, o.includes, r.notes.failing
	for i := 0; i < len(entities) && r.err == nil && !o.isLate(); i++ {
		r.define(entities[i])
	}
	if o.isLate() {
		r.err = fmt.Errorf("parsing takes longer than the limit of %s", syntax.MaxParseTime)
	}
	if r.err != nil {
		return nil, r.err
	}
	r.declareOwners(o, entities)
	file := r.Finish()
	file.Package = strings.Join(o.implied, ".")
	for _, e := range entities {
		s := file.Symbol(e.qualified)
		if e.mutable && s != nil {
			s.Value = code.Value{}
		}
		if e.rival && s != nil {
			dropRepeats(s)
		}
		if e.maker != nil && s != nil {
			s.Spans = append(s.Spans, e.maker.span)
		}
	}
	slices.SortFunc(file.Unparsed, func(x, y code.Span) int { return cmp.Or(cmp.Compare(x.Start, y.Start), cmp.Compare(x.End, y.End)) })
	file.Unparsed = slices.Compact(file.Unparsed)
	return r.Builder, nil
}

// declareOwners declares each class that the file only defines members of, so
// that a record may cite the class in either file.
func (r *reader) declareOwners(o *outline, entities []*entity) {
	declared := map[string]bool{}
	for _, e := range entities {
		if owner := ident.Outer(e.qualified); e.outOfLine && !e.Test && o.types[owner] == nil && !declared[owner] {
			declared[owner] = true
			r.Define(lang.Definition{Name: ident.Outer(e.Name), Namespace: e.Namespace, Kind: code.Type, NameSpan: e.NameSpan, Span: e.NameSpan, Declared: true})
		}
	}
}

func (r *reader) define(e *entity) {
	var defaults []tokens
	if e.signature != nil {
		defaults = e.readSignature()
	}
	d := e.Definition
	for _, value := range defaults {
		d.Preamble = append(d.Preamble, r.expression(value, false))
	}
	switch {
	case len(e.code) == 0 || e.Kind == code.Type:
	case e.Kind != code.Function:
		d.Body = r.expression(paste(e.code), e.form != macroDefinition)
	case e.form == macroDefinition:
		d.Body = r.markErrors(e, r.replacement(paste(e.code)))
	default:
		d.Body = r.statements(e.code)
		if e.initialisers != nil {
			d.Body = &flow.Node{Op: flow.Block, Span: d.Body.Span, Kids: append(r.initialisers(e.initialisers), d.Body.Kids...)}
		}
		d.Body = r.markErrors(e, d.Body)
	}
	r.Define(d)
}
