package citation

import (
	"slices"
	"testing"
)

func TestSplit(t *testing.T) {
	value := "a.py, `b.py`\n  put(int, int), Map<K, V>::get, operator<, operator>,"
	var got []string
	for _, entry := range Split(value) {
		if value[entry.Offset:entry.Offset+len(entry.Written)] != entry.Written {
			t.Errorf("%q is not at %d", entry.Written, entry.Offset)
		}
		got = append(got, entry.Written)
	}
	if want := []string{"a.py", "b.py", "put(int, int)", "Map<K, V>::get", "operator<", "operator>"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestSymbol(t *testing.T) {
	for written, want := range map[string]string{
		"depot::Shelf::put(int)": "depot.Shelf.put", "Shelf#put": "Shelf.put", "Shelf.#count": "Shelf.#count", "#count": "#count",
		"(*Shelf).Put": "Shelf.Put", "(*Stack[T]).Push": "Stack.Push", "Map<K, V>::get": "Map.get", "Shelf.[Symbol.iterator]": "Shelf.[Symbol.iterator]",
		"Shelf::operator()": "Shelf.operator()", "Shelf::operator()(int)": "Shelf.operator()", "operator<": "operator<",
		"Shelf::operator[]": "Shelf.operator[]", "Box::operator Box<A, B>": "Box.operator Box<A, B>", "operators()": "operators",
	} {
		if got := Symbol(written); got != want {
			t.Errorf("Symbol(%q) = %q, want %q", written, got, want)
		}
	}
}

func TestPath(t *testing.T) {
	for written, want := range map[string]string{`.\src\a.py`: "src/a.py", "/src//a.py": "src/a.py", "../a.py": "../a.py"} {
		if got := Path(written); got != want {
			t.Errorf("Path(%q) = %q, want %q", written, got, want)
		}
	}
}
