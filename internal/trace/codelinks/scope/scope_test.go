package scope

import (
	"reflect"
	"strings"
	"testing"

	"needlint/internal/source/comments"
)

// FuzzFind also covers the comment scanner of every style.
func FuzzFind(f *testing.F) {
	styles := []comments.Style{
		comments.Bash, comments.CPP, comments.CSharp, comments.Go, comments.Java, comments.JSONC,
		comments.Python, comments.Rust, comments.TSX, comments.TypeScript, comments.YAML,
	}
	for i := range styles {
		f.Add("// a\nclass A {\n  /* b */ int f() { return $\"{'c'}\" + `${/d/}` + <e f=\"g\">h</e>; }\n}", uint8(i))
		f.Add("# a\ndef f(b): # c\n  f'{d!r:>{e}}'\n- g: |2\n    h\ni() { cat <<J\n\"$(k)\"\nJ\n}", uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		style := styles[int(choice)%len(styles)]
		found, end := comments.Find(style, text), 0
		for _, c := range found {
			if c.Start < end || c.End <= c.Start || c.End > len(text) {
				t.Fatalf("%s: comments %v overlap or leave the text", style, found)
			}
			end = c.End
		}
		scopes := Find(style, text, found)
		if len(scopes) != len(found) {
			t.Fatalf("%s: %d scopes for %d comments", style, len(scopes), len(found))
		}
		for _, s := range scopes {
			if s.Start > s.End || s.End > len(text) {
				t.Errorf("%s: %v leaves the text", style, s)
			}
		}
	})
}

func TestUnmarkedBlocksAreNotParsed(t *testing.T) {
	for _, c := range []struct {
		style      comments.Style
		text, want string
		scopes     []string
	}{
		{comments.CPP, "// a\nint f() {\n  g(\"}\");\n}\nint h() {\n  // b\n  if (i) {\n    j();\n  }\n}",
			"// a\nint f() {}\nint h() {\n  // b\n  if (i) {}\n}", []string{"int f() {\n  g(\"}\");\n}", "int h() {\n  // b\n  if (i) {\n    j();\n  }\n}"}},
		{comments.Python, "x = 1\n# a\nclass A:\n  def f():\n    g(\n1)\ny = 2\n",
			"x = 1\n# a\nclass A:\n  0\ny = 2\n", []string{"class A:\n  def f():\n    g(\n1)"}},
	} {
		marked := comments.Find(c.style, c.text)
		if got := abridge(c.style, c.text, marked).Text; got != c.want {
			t.Errorf("parsed %q", got)
		}
		var scopes []string
		for _, s := range Find(c.style, c.text, marked) {
			scopes = append(scopes, c.text[s.Start:s.End])
		}
		if !reflect.DeepEqual(scopes, c.scopes) {
			t.Errorf("scopes %q", scopes)
		}
	}
}

func TestDeepNestingHasNoScope(t *testing.T) {
	text := "// a\nfunction f() {}\n" + strings.Repeat("(<a b={", 200_000)
	if got := Find(comments.TSX, text, comments.Find(comments.TSX, text)); len(got) != 1 || got[0] != (Scope{}) {
		t.Errorf("got %v", got)
	}
}
