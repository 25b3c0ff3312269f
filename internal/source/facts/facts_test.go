package facts

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/code"
	"needlint/internal/source/flow"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/wordset"
)

// later holds the fields that no language fills: markers, and what a Scope resolves.
var later = wordset.Of(`File.Path File.Text File.Markers File.NearMisses File.Directives Site.Via Raise.Origin Raise.Target Raise.Kinds
	Call.Origin Call.Target Call.Boundary Comparison.Constant`)

func fill(v reflect.Value, f *code.File, random *rand.Rand) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			if field := v.Type().Field(i); field.IsExported() && !later.Has(v.Type().Name()+"."+field.Name) {
				fill(v.Field(i), f, random)
			}
		}
	case reflect.Pointer:
		if v.Type() == reflect.TypeOf(f) {
			v.Set(reflect.ValueOf(f))
		} else {
			v.Set(reflect.New(v.Type().Elem()))
			fill(v.Elem(), f, random)
		}
	case reflect.Slice:
		if n := random.IntN(5) - 1; n >= 0 {
			v.Set(reflect.MakeSlice(v.Type(), n, n))
		}
		for i := range v.Len() {
			fill(v.Index(i), f, random)
		}
	case reflect.String:
		v.SetString([]string{"", f.Text[random.IntN(len(f.Text)):], fmt.Sprint("made", random.IntN(9))}[random.IntN(3)])
	case reflect.Bool:
		v.SetBool(random.IntN(2) == 0)
	case reflect.Int:
		v.SetInt(random.Int64N(100_000) - 1)
	default:
		v.SetUint(random.Uint64())
	}
}

func TestEveryFieldIsKept(t *testing.T) {
	for seed := range uint64(50) {
		want := &code.File{Path: "a.py", Text: "def größe(): pass\n"}
		fill(reflect.ValueOf(want).Elem(), want, rand.New(rand.NewPCG(seed, 0)))
		var data string
		Encode(want, "noted", func(encoded []byte) { data = string(encoded) })
		if got, notes := Decode(want.Path, data); !reflect.DeepEqual(got, want) || notes != "noted" || Text(data) != want.Text {
			t.Fatalf("seed %d: got\n%+v\nwant\n%+v", seed, got, want)
		}
	}
}

func TestASiteInAnotherFileIsRefused(t *testing.T) {
	f := &code.File{}
	f.Top.Outcomes = []code.Site{{File: &code.File{}}}
	Encode(f, "", func([]byte) { t.Error("it was encoded") })
}

// sameNodes also demands that the same nodes have several parents.
func sameNodes(a, b *flow.Node, twins map[*flow.Node]*flow.Node) bool {
	if a == nil || b == nil {
		return a == b
	} else if twins[a] != nil || twins[b] != nil {
		return twins[a] == b
	}
	twins[a], twins[b] = b, a
	return a.Op == b.Op && a.Text == b.Text && a.Type == b.Type && a.Unshadowed == b.Unshadowed && a.Span == b.Span &&
		slices.EqualFunc(a.Kids, b.Kids, func(x, y *flow.Node) bool { return sameNodes(x, y, twins) })
}

func TestStoredCodeIsThatOfAParse(t *testing.T) {
	fixtures, _ := filepath.Glob("../lang/*/testdata/*.txtar")
	compared := 0
	for _, fixture := range fixtures {
		archive, _ := txtar.ParseFile(fixture)
		for _, file := range archive.Files {
			language := known.ByPath(file.Name)
			if language == nil {
				continue
			}
			b, err := language.Build(file.Name, string(file.Data))
			if err != nil {
				t.Fatal(err)
			}
			var data string
			EncodeCode(b.File, b.Definitions(), func(encoded []byte) { data = string(encoded) })
			recalled := &code.File{Text: b.File.Text}
			FindCode(recalled, func() string { return data })
			for _, s := range b.File.Symbols {
				compared++
				if !slices.EqualFunc(CodeOf(recalled).Of(s), CodeOf(b.File).Of(s), func(got, want *lang.Definition) bool {
					x, y, twins := *got, *want, map[*flow.Node]*flow.Node{}
					x.Body, x.Preamble, y.Body, y.Preamble = nil, nil, nil, nil
					return reflect.DeepEqual(x, y) && sameNodes(&flow.Node{Kids: got.Preamble}, &flow.Node{Kids: want.Preamble}, twins) && sameNodes(got.Body, want.Body, twins)
				}) {
					t.Errorf("%s: `%s` differs", file.Name, s.Name)
				}
			}
		}
	}
	if compared < 500 {
		t.Errorf("only %d symbols were compared", compared)
	}
}
