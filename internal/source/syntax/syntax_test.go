package syntax

import (
	"strings"
	"testing"

	"github.com/smacker/go-tree-sitter/python"
)

var grammar = NewGrammar(python.GetLanguage)

func parse(t *testing.T, text string) *Tree {
	t.Helper()
	tree, err := grammar.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func TestTreeKeepsKindsRolesAndText(t *testing.T) {
	tree := parse(t, "f(a,  # why\n  b,\n)\n")
	call := tree.Root().First().First()
	want := "(call function:(identifier f) arguments:(argument_list '(' (identifier a) ',' (identifier b) ',' ')'))"
	if got := call.String(); got != want {
		t.Errorf("tree = %s, want %s", got, want)
	}
	if got := call.Compact(); got != "f(a,b)" {
		t.Errorf("Compact = %q", got)
	}
	if got := call.Field("function").Parent(); got != call {
		t.Errorf("Parent = %s", got)
	}
	if len(tree.Comments) != 1 || len(tree.Unparsed) != 0 {
		t.Errorf("comments %v, unparsed %v", tree.Comments, tree.Unparsed)
	}
	if call.Field("nothing").Field("more").Exists() {
		t.Error("an absent node has a child")
	}
}

func TestSyntaxErrorsAreRegions(t *testing.T) {
	if tree := parse(t, "def f(:\n  ?? 1\n"); len(tree.Unparsed) == 0 {
		t.Error("no unparsed region")
	}
	if tree := parse(t, ""); tree.Root().First().Exists() {
		t.Error("an empty text has a statement")
	}
}

func TestDeepNestingIsRefused(t *testing.T) {
	_, err := grammar.Parse(strings.Repeat("[", MaxDepth+1) + strings.Repeat("]", MaxDepth+1))
	if err == nil || !strings.Contains(err.Error(), "nests deeper") {
		t.Errorf("err = %v", err)
	}
}
