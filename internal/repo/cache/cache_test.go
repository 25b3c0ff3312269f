package cache

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func save(c *Cache, key Key, value any) { c.Save(key, func() (any, error) { return value, nil }) }

func names(dir string) (all []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		all = append(all, entry.Name())
	}
	return all
}

func TestAnEntryAppearsWhenItIsKept(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	c, got := Open(dir, "build"), ""
	key := c.Key("kind", "ab", "c")
	save(c, key, "value")
	c.Save(c.Key("failed"), func() (any, error) { return "", errors.New("failed") })
	if c.Close(false); names(dir) != nil {
		t.Fatalf("left behind: %q", names(dir))
	}
	save(c, key, "value")
	if c.Close(true); !c.Load(key, &got) || got != "value" {
		t.Fatalf("got %q", got)
	}
	for _, other := range []Key{c.Key("kind", "a", "bc"), c.Key("other", "ab", "c"), Open(dir, "next").Key("kind", "ab", "c")} {
		if c.Load(other, &got) {
			t.Errorf("%s finds the entry", other)
		}
	}
}

func TestEachDamagedByteIsNoticed(t *testing.T) {
	dir := t.TempDir()
	c := Open(dir, "")
	key := c.Key("kind")
	save(c, key, []string{"some", "value"})
	c.Close(true)
	file := filepath.Join(dir, string(key))
	sound, _ := os.ReadFile(file)
	for i := range sound {
		flipped := slices.Clone(sound)
		flipped[i] ^= 1 << (i % 8)
		for _, data := range [][]byte{flipped, sound[:i], sound[i+1:]} {
			if err := os.WriteFile(file, data, 0o666); err != nil || c.Load(key, new([]string)) {
				t.Fatalf("%q is taken for %q (%v)", data, sound, err)
			}
		}
	}
}

func TestTheLeastRecentlyUsedEntriesGo(t *testing.T) {
	dir := t.TempDir()
	c := Open(dir, "")
	key := func(i int) Key { return c.Key("kind", fmt.Sprint(i)) }
	for i := range MaxEntries {
		save(c, key(i), i)
		c.Close(true)
		_ = os.Chtimes(filepath.Join(dir, string(key(i))), time.Time{}, time.Unix(int64(1000+i), 0))
	}
	c.Load(key(0), new(int))
	save(c, key(MaxEntries), 0)
	if c.Close(true); len(names(dir)) != MaxEntries || slices.Contains(names(dir), string(key(1))) {
		t.Errorf("%s should have gone from %q", key(1), names(dir))
	}

	// What a killed run leaves counts too.
	left := filepath.Join(dir, unfinished+"1")
	if err := errors.Join(os.WriteFile(left, nil, 0o666), os.Truncate(left, MaxBytes), os.Chtimes(left, time.Time{}, time.Unix(2000, 0))); err != nil {
		t.Fatal(err)
	}
	save(c, key(0), 0)
	if c.Close(true); len(names(dir)) != 2 || !c.Load(key(0), new(int)) {
		t.Errorf("only the two newest fit: %q", names(dir))
	}

	foreign := filepath.Join(dir, "my-notes")
	if err := errors.Join(os.WriteFile(foreign, nil, 0o666), os.Truncate(foreign, MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	save(c, key(0), 0)
	if c.Close(true); len(names(dir)) != 3 {
		t.Errorf("another's file neither counts nor goes: %q", names(dir))
	}
}

type sample struct {
	Text    string
	Lines   []string
	Number  int
	Flag    bool
	Nested  []struct{ Ratio float64 }
	Table   map[string][]int64
	Value   any
	Pointer *int
}

func TestValuesComeBackExactly(t *testing.T) {
	values := []any{nil, "", "text", true, int64(math.MinInt64), -0.5, []any{}, []any(nil), []any{nil, map[string]any{"a": []any{1.5}}}}
	rapid.Check(t, func(t *rapid.T) {
		want := sample{
			Lines: rapid.SliceOf(rapid.StringN(0, 300, -1)).Draw(t, "lines"), Number: rapid.Int().Draw(t, "number"), Flag: rapid.Bool().Draw(t, "flag"),
			Nested: rapid.Make[[]struct{ Ratio float64 }]().Draw(t, "nested"), Table: rapid.Make[map[string][]int64]().Draw(t, "table"),
			Value: rapid.SampledFrom(values).Draw(t, "value"),
		}
		want.Text, want.Lines = strings.Join(want.Lines, "\n"), slices.Concat(want.Lines, want.Lines)
		data, err := Encode(want)
		var got sample
		if Decode(string(data), &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %#v, %v", got, err)
		}
	})
}

func TestWhatCannotComeBackIsRefused(t *testing.T) {
	for _, value := range []any{sample{Pointer: new(int)}, sample{Value: time.Second}, struct{ hidden int }{1}, func() {}} {
		if _, err := Encode(value); err == nil {
			t.Errorf("%T is encoded", value)
		}
	}
}

func TestListsAndTables(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		items := rapid.SliceOf(rapid.StringMatching("[ab]{0,3}")).Draw(t, "items")
		var builder TableBuilder
		want := map[string][]int{"absent": nil}
		for i, item := range items {
			builder.Add(item, i)
			builder.Add(item, i)
			want[item] = append(want[item], i)
		}
		list, table := NewList(items), builder.Table()
		for i, item := range items {
			if list.Len() != len(items) || list.At(i) != item {
				t.Fatalf("item %d of %d is %q", i, list.Len(), list.At(i))
			}
		}
		for key, numbers := range want {
			if got := table.Find(key); !slices.Equal(got, numbers) {
				t.Fatalf("%q finds %v", key, got)
			}
		}
	})
}

func TestTheLatestVariantIsOfItsOwnFamily(t *testing.T) {
	dir := t.TempDir()
	c, got := Open(dir, "build"), ""
	family, other := c.Key("kind", "one"), c.Key("kind", "two")
	keys := []Key{c.Variant(family, "a"), c.Variant(family, "b"), c.Variant(other, "a")}
	for _, key := range keys {
		c.Save(key, func() (any, error) { return "saved", nil })
	}
	c.Close(true)
	for i, key := range keys {
		then := time.Now().Add(time.Duration(i-len(keys)) * time.Hour)
		if err := os.Chtimes(filepath.Join(dir, string(key)), then, then); err != nil {
			t.Fatal(err)
		}
	}
	if c.Latest(family) != keys[1] || c.Latest(c.Key("kind", "three")) != "" {
		t.Errorf("the latest is %s, of %q", c.Latest(family), keys)
	}
	if !c.Load(keys[0], &got) || got != "saved" || c.Latest(family) != keys[0] {
		t.Errorf("after loading %q, the latest is %s", got, c.Latest(family))
	}
}
