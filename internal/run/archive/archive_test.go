package archive

import (
	"fmt"
	"path"
	"reflect"
	"slices"
	"testing"

	"needlint/benchmark/synthetic"
	"needlint/checks"
	"needlint/internal/records/sphinx"
	"needlint/internal/trace/citation"
	"needlint/need"
)

func archived(t *testing.T, graph *need.Graph) *Archive {
	t.Helper()
	stored, err := Store(graph, citation.Style{})
	if err != nil {
		t.Fatal(err)
	}
	return Open(stored)
}

func generated(t *testing.T) *need.Graph {
	t.Helper()
	result, err := sphinx.Read(synthetic.Generate(1, 600).Files, sphinx.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Graph
}

func ids(needs []*need.Need) (all []string) {
	for _, n := range needs {
		all = append(all, n.ID)
	}
	return all
}

func TestAnArchiveAnswersAsItsGraphDoes(t *testing.T) {
	want := generated(t)
	a := archived(t, want)
	got := need.GraphOf(a)
	for i, n := range want.Needs() {
		if found := got.WithID(n.ID); len(found) != 1 || found[0] != got.Needs()[i] || i%20 == 0 && !reflect.DeepEqual(found[0], n) {
			t.Fatalf("%s is %+v", n.ID, found)
		}
		for _, file := range checks.CitedPaths(n) {
			if !slices.Contains(ids(a.Citing(file)), n.ID) || !slices.Contains(a.Named(path.Base(file)), file) {
				t.Fatalf("%s is not found by %s", n.ID, file)
			}
		}
	}
	for word, some := range map[string]bool{"ValueError": true, "std::invalid_argument": true, "Keep": true, "Value": false, "": false} {
		if naming := ids(slices.Collect(got.Naming(word))); naming != nil != some || !slices.Equal(naming, ids(slices.Collect(want.Naming(word)))) {
			t.Errorf("%q is named by %q", word, naming)
		}
	}
	if got.Written() != want.Written() || len(a.Samples()) > blockSize || !slices.ContainsFunc(a.Samples(), bringsDefault) {
		t.Errorf("%d records, with the samples %v", got.Written(), a.Samples())
	}
}

func TestALookupDecodesOnlyWhatItFinds(t *testing.T) {
	graph := generated(t)
	a, last := archived(t, graph), graph.Needs()[len(graph.Needs())-1]
	a.WithID(last.ID)
	a.Citing(checks.CitedPaths(last)[0])
	decoded := 0
	for i := range a.blocks {
		decoded += len(a.blocks[i].needs)
	}
	if decoded == 0 || decoded > 2*blockSize {
		t.Errorf("%d records were decoded", decoded)
	}
}

func TestOnlyEqualRecordsAreAdopted(t *testing.T) {
	before := generated(t)
	edited := *before.Needs()[40]
	edited.EndLine++
	after := need.NewGraph(slices.Concat(before.Needs()[:40], []*need.Need{&edited}, before.Needs()[41:]))
	a := archived(t, before)
	a.Adopt(after, archived(t, after).stored)
	decoded := 0
	for i, n := range a.Needs() {
		if n != after.Needs()[i] {
			decoded++
		}
		if n.ID != before.Needs()[i].ID || n.EndLine != before.Needs()[i].EndLine || n.Project != edited.Project {
			t.Fatalf("record %d is %+v", i, n)
		}
	}
	if decoded == 0 || decoded > blockSize {
		t.Errorf("%d records were decoded", decoded)
	}
}

// fill gives each field that is reached a value of its own.
func fill(v reflect.Value, next *int) {
	*next++
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), next)
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), next)
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case reflect.Map:
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		fill(key, next)
		fill(value, next)
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(key, value)
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Int:
		v.SetInt(int64(*next))
	default:
		v.Set(reflect.ValueOf(fmt.Sprint("text ", *next)).Convert(v.Type()))
	}
}

// A field that cannot be stored would switch the cache off without a word.
func TestEveryFieldIsStored(t *testing.T) {
	var n need.Need
	fill(reflect.ValueOf(&n).Elem(), new(int))
	if got := archived(t, need.NewGraph([]*need.Need{&n})).Needs(); !reflect.DeepEqual(got, []*need.Need{&n}) {
		t.Errorf("got %+v", got[0])
	}
}

func TestAPatchedArchiveAnswersAsANewOneDoes(t *testing.T) {
	before := generated(t).Needs()
	document := before[40].Pos.Path
	first := slices.IndexFunc(before, func(n *need.Need) bool { return n.Pos.Path == document })
	old := archived(t, need.NewGraph(before))
	end := first + len(old.In(document))
	// The document loses all its records, and gets copies of the last three of another.
	var records []*need.Need
	for _, n := range before[len(before)-3:] {
		moved := *n
		moved.Pos.Path, records = document, append(records, &moved)
	}
	want := archived(t, need.NewGraph(slices.Concat(before[:first], records, before[end:])))
	got := old.Patched(map[string][]*need.Need{document: records})
	same := func(what string, got, want []*need.Need) {
		if !slices.EqualFunc(got, want, func(a, b *need.Need) bool { return a.ID == b.ID && a.Pos == b.Pos }) {
			t.Fatalf("%s gives %q, not %q", what, ids(got), ids(want))
		}
	}
	same("all", got.Needs(), want.Needs())
	same("the first archive", old.Needs(), before)
	for _, n := range before {
		same(n.ID, got.WithID(n.ID), want.WithID(n.ID))
		same("linking to "+n.ID, got.Linking(n.ID), want.Linking(n.ID))
		same(n.Title, slices.Collect(need.GraphOf(got).Naming(n.Title)), slices.Collect(need.GraphOf(want).Naming(n.Title)))
		for _, file := range checks.CitedPaths(n) {
			same(file, got.Citing(file), want.Citing(file))
			if name := path.Base(file); !slices.Equal(got.Named(name), slices.Sorted(slices.Values(want.Named(name)))) {
				t.Fatalf("%s names %q", name, got.Named(name))
			}
		}
	}
	if got.Written() != want.Written() {
		t.Errorf("%d records, not %d", got.Written(), want.Written())
	}
}
