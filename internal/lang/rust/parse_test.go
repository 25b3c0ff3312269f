package rust

import (
	"fmt"
	"strings"
	"testing"
)

// facts returns all of a file's first function that stale-record compares.
func facts(t *testing.T, text string) string {
	t.Helper()
	file, err := Language.Parse("a.rs", text)
	if err != nil || len(file.Unparsed) > 0 {
		t.Fatalf("error %v, unparsed %v", err, file.Unparsed)
	}
	s := file.Symbols[0]
	all := fmt.Sprint(s.Shape, s.Literals, s.Operators, s.Paths(), s.Signatures[0].Params, s.Signatures[0].Result)
	for _, c := range s.Comparisons {
		all += fmt.Sprint(c.Left, c.Op, c.Right)
	}
	return all
}

func TestOnlyMeaningChangesFacts(t *testing.T) {
	const dense = `fn f(a: Vec<u8>) -> R { g(|x| x + 1, S { a })?; match a { 16 => log!("ab", a[0] as u8), _ => Err(E) } }`
	const loose = `fn f(
			a: Vec<
				u8,
			>, // first
		) -> R {
			g(|x| { (x + 1) }, S { a: a, },)?;
			return match a {
				| 0x10 => { log!("a\
					b", a[0] as u8,) }
				_ => { return Err(E); }
			};
		}`
	if one, other := facts(t, dense), facts(t, loose); one != other {
		t.Errorf("formatting changes the facts:\n%s\n%s", one, other)
	}
	for _, edit := range [][2]string{{"16", "17"}, {")?", ")"}, {"a[0]", "a[1]"}, {"Err(E)", "Ok(E)"}, {"<u8>", "<i8>"}, {"as u8", "as i8"}} {
		if facts(t, strings.Replace(dense, edit[0], edit[1], 1)) == facts(t, dense) {
			t.Errorf("%s for %s changes no fact", edit[1], edit[0])
		}
	}
}
