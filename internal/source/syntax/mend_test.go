package syntax

import (
	"strings"
	"testing"

	"github.com/smacker/go-tree-sitter/python"
	"pgregory.net/rapid"

	"needlint/code"
	"needlint/internal/source/comments"
)

var pythonGrammar = NewGrammar(python.GetLanguage)

func mustParse(t interface{ Fatal(...any) }, text string) *Tree {
	tree, err := pythonGrammar.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func TestAMendedTreeHasThePlacesOfTheSource(t *testing.T) {
	const text = "lazy x = a < b and c  # why\n"
	at := func(piece string) code.Span {
		return code.Span{Start: strings.Index(text, piece), End: strings.Index(text, piece) + len(piece)}
	}
	tree := mustParse(t, text).Mend(func(*Tree) []Edit {
		return []Edit{Insert(at("c").End, ")"), {at("lazy x"), "name"}, {at("<"), "<="}, Insert(at("b").Start, "(")}
	})
	const want = "(assignment left:(identifier lazy x) '=' right:(comparison_operator (identifier a) operators:'<' " +
		"(boolean_operator left:(identifier b) operator:'and' right:(identifier c))))"
	assignment := tree.Root().First().First()
	if got := assignment.String(); got != want || len(tree.Unparsed) > 0 || tree.Comments[0] != at("# why") {
		t.Errorf("got %s, comments %v, unparsed %v", got, tree.Comments, tree.Unparsed)
	}
	if comparison := assignment.Field("right"); !comparison.Child("<").Exists() || comparison.Span() != at("a < b and c") {
		t.Errorf("the comparison is at %v", comparison.Span())
	}
}

func TestEditsThatDoHarmAreDropped(t *testing.T) {
	tree := mustParse(t, "x = a + b\n").Mend(func(*Tree) []Edit { return []Edit{Insert(4, "((")} })
	if len(tree.Unparsed) > 0 || !tree.Root().First().First().Field("right").Child("+").Exists() {
		t.Errorf("got %s", tree.Root())
	}
}

// bracketed writes an expression with each operation in brackets, and checks the links of its nodes.
func bracketed(t *rapid.T, n Node) string {
	if n.Kind() == "parenthesized_expression" {
		return bracketed(t, n.First())
	}
	if !n.First().Exists() {
		return n.Text()
	}
	var parts []string
	for child := range n.Children() {
		if child.Parent() != n || child.Span().Start < n.Span().Start || child.Span().End > n.Span().End {
			t.Fatalf("%s is not within %s", child, n)
		}
		parts = append(parts, child.FieldName()+bracketed(t, child))
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// The precedence is the reverse of Python's, so that nearly each expression is built anew.
func TestRegroupingFollowsThePrecedence(t *testing.T) {
	reversed := NewPrecedence("binary_operator", Level{Left: "*"}, Level{Right: "+"}, Level{Prefix: "unary_operator"})
	rapid.Check(t, func(t *rapid.T) {
		var plain []string
		grouped := ""
		for _, count := range rapid.SliceOfN(rapid.IntRange(1, 3), 1, 4).Draw(t, "sums") {
			terms := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "-b", "f(c, d)"}), count, count).Draw(t, "terms")
			plain = append(plain, strings.Join(terms, " + "))
			sum := "(" + strings.Join(terms, " + (") + strings.Repeat(")", count)
			if grouped != "" {
				sum = "(" + grouped + " * " + sum + ")"
			}
			grouped = sum
		}
		got, want := mustParse(t, "x = "+strings.Join(plain, " * ")+"\ny").Regroup(reversed), mustParse(t, "x = "+grouped+"\ny")
		if got, want := bracketed(t, got.Root()), bracketed(t, want.Root()); got != want {
			t.Fatalf("got %s\nwant %s", got, want)
		}
	})
}

func TestLexPairsBracketsOutsideStringsAndComments(t *testing.T) {
	ts := Lex(comments.Rust, "f(\")\", /* ) */ [a]) ..= b\n}")
	var texts []string
	for _, token := range ts {
		texts = append(texts, token.Text)
	}
	if got := strings.Join(texts, " "); got != `f ( " , [ a ] ) ..= b }` || ts.After(1) != 8 || ts[5].Within != 4 || ts.Until(2, "a") != 7 || !ts[10].StartsLine {
		t.Errorf("got %+v", ts)
	}
}
