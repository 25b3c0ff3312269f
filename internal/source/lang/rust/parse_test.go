package rust

import (
	"strings"
	"testing"

	"needlint/internal/source/lang/spantest"
)

// facts returns all of a file's first function that stale-record compares.
func facts(t *testing.T, text string) string { return spantest.Facts(t, Language, "a.rs", text) }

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

func TestFunctionsDeepInABodyAreSymbols(t *testing.T) {
	const text = `fn walk(a: Option<u8>) {
		enum Seq { Idle }
		impl Seq { fn step(self) -> u8 { 1 } }
		match a { None => { fn parse() -> u8 { 2 } } _ => {} }
	}`
	file, err := Language.Parse("a.rs", text)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"walk.Seq.step", "walk.parse"} {
		if s := file.Symbol(name); s == nil || !s.Private {
			t.Errorf("%s is no private symbol", name)
		}
	}
}
