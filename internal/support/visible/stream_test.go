package visible

import (
	"strings"
	"testing"
)

func TestGuard(t *testing.T) {
	for text, want := range map[string]string{
		"::error::x":                 `:\:error::x`,
		"a\n \t::warning::x\n::b::":  "a\n \t:\\:warning::x\n:\\:b::",
		"a\r::error::x":              "a\r:\\:error::x",
		"\u00a0\u2003\u00ad::error:": "\u00a0\u2003\u00ad:\\:error:",
		":\u200d:error::":            ":\u200d\\:error::",
		"see ##[error]x ##VSO[task]": `see ##\u005berror]x ##VSO\u005btask]`,
		"a.py::f\n:id: X\n日本::f [x]": "a.py::f\n:id: X\n日本::f [x]",
	} {
		for _, size := range []int{1, 2, len(text)} {
			var out strings.Builder
			w := Guard(&out)
			for rest := text; rest != ""; rest = rest[min(size, len(rest)):] {
				piece := rest[:min(size, len(rest))]
				if n, err := w.Write([]byte(piece)); n != len(piece) || err != nil {
					t.Fatalf("wrote %d of %q: %v", n, piece, err)
				}
			}
			if out.String() != want {
				t.Errorf("%q in pieces of %d: got %q, want %q", text, size, out.String(), want)
			}
		}
		if HasCommand(text) != (text != want) || HasCommand(want) {
			t.Errorf("HasCommand is wrong about %q or %q", text, want)
		}
	}
}
