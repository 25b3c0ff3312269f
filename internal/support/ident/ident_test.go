package ident

import "testing"

func TestParts(t *testing.T) {
	for name, want := range map[string][2]string{
		"":                {"", ""},
		"put":             {"", "put"},
		"Shelf.put":       {"Shelf", "put"},
		"depot.Shelf.put": {"depot.Shelf", "put"},
	} {
		if got := [2]string{Outer(name), Last(name)}; got != want {
			t.Errorf("the parts of %q are %q, want %q", name, got, want)
		}
		if got := Join(want[0], want[1]); got != name {
			t.Errorf("%q joins to %q, want %q", want, got, name)
		}
	}
}

func TestCharacters(t *testing.T) {
	if !IsASCII('_') || IsASCII('-') || IsASCII("ä"[0]) || !IsByte("ä"[0]) || IsByte('$') {
		t.Error("a character is in the wrong class")
	}
	if !Capitalised("Ärger") || Capitalised("_Private") || Capitalised("") {
		t.Error("Capitalised must look at the first letter alone")
	}
}
