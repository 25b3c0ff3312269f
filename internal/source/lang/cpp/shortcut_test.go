package cpp

import (
	"reflect"
	"slices"
	"testing"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/syntax"
)

func TestSecondReadingMatchesTheWholeFile(t *testing.T) {
	const text = `
#define PASTED(n) if (n) return TANK_##FULL
static int refuse(void) { return TANK_FULL; }
static int broken(void) { return -1; }
int calls_refuse(int n) { if (n) return refuse(); return 0; }
int calls_broken(int n) { if (n > 9) return TANK_FULL; if (n) return broken(); return 0; }
int untouched(int n) { if (n) return broken(); return 0; }
`
	learned := map[string]meaning{"TANK_FULL": anError}
	first, err := C.Parse("tank.c", text)
	if err != nil {
		t.Fatal(err)
	}
	o := readOutline("tank.c", text)
	whole, err := o.read("tank.c", text, o.entities, &reader{learned: learned})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, s := range readAffected(first, learned).Symbols {
		names = append(names, s.Name)
		// Sites point to their file, so both must show the same one.
		got, want := inFile(s.Behaviour, nil), inFile(whole.File.Symbol(s.Name).Behaviour, nil)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s does %+v, want %+v", s.Name, got, want)
		}
	}
	if want := []string{"PASTED", "refuse", "calls_refuse", "calls_broken"}; !slices.Equal(names, want) {
		t.Errorf("read %v again, want %v", names, want)
	}
}

func isSameNode(x, y *flow.Node) bool {
	return x.Op == y.Op && x.Text == y.Text && x.Span == y.Span && slices.EqualFunc(x.Kids, y.Kids, isSameNode)
}

func TestNumberTableMatchesTheGrammar(t *testing.T) {
	for text, isTable := range map[string]bool{
		"{1}": true, "{{1},}": true, "{0, 0xFFU, 12UL, 7L,}": true, "{{1, 2}, {0x0a}, 3}": true,
		"{}": false, "{1 2}": false, "{1,,2}": false, "{,}": false, "{08}": false, "{0x}": false, "{1, {}}": false, "{1, U}": false, "{1} + 2": false, "{1": false,
	} {
		ts := scan(text).tokens
		table := numberTable(ts, 0)
		if table != nil != isTable {
			t.Errorf("%s gives the table %v", text, table)
		}
		if table == nil {
			continue
		}
		for _, plusPlus := range []bool{false, true} {
			r := &reader{Builder: lang.NewBuilder("c", "a.c", text, &syntax.Tree{}, dialect), plusPlus: plusPlus}
			r.State = r
			if parsed := r.parse("{int $=", ts, ";}", true).Kids[0].Kids[0]; !isSameNode(table, parsed) || r.File.Unparsed != nil {
				t.Errorf("%s gives %+v, and the grammar %+v", text, table, parsed)
			}
		}
	}
}

func TestMacroOfNamesHasNoValue(t *testing.T) {
	file, err := C.Parse("a.h", "#define WORD Str_a Str_b \"c\"\n#define PIECES PREFIX \"c\"\n")
	if err != nil {
		t.Fatal(err)
	}
	if word := file.Symbol("WORD"); word.Value != (code.Value{}) || word.Uses != nil || file.Unparsed != nil {
		t.Errorf("WORD is %+v, and %v is unparsed", word, file.Unparsed)
	}
	if uses := file.Symbol("PIECES").Uses; !slices.Equal(uses, []string{"PREFIX"}) {
		t.Errorf("PIECES uses %v", uses)
	}
}
