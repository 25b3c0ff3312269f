package rust

import (
	"testing"

	"needlint/internal/source/lang/spantest"
)

func TestOddCodeIsReadAsRustcDoes(t *testing.T) {
	spantest.Alike(t, Language, "a.rs", "fn f(n: u8, p: &u8) -> R { %s }", [][2]string{
		{"g(&v[0..*p] == w)", "g(&v[0..{ *p }] == w)"},
		{"g(-9..-1)", "g(-9..{ -1 })"},
		{"g(n + 1..(n * 2) + 1)", "g(n + 1..{ n * 2 + 1 })"},
		{"loop { break (n << 1) | 1; }", "loop { break { n << 1 | 1 }; }"},
		{"let Load { kilos, #[cfg(tag)] ref tag, .. } = g(); h(kilos)", "let Load { kilos, ref tag, .. } = g(); h(kilos)"},
		{"g((#[cfg(a)] n, #[cfg(b)] #[allow(c)] p))", "g((n, p))"},
	})
}

func TestARangeWithoutAStartHasOneBound(t *testing.T) {
	file, err := Language.Parse("a.rs", "fn f(hz: u32, n: u8) -> u8 { match (hz, n) { (..=24, _) => 0, (_, ..7) => 1, _ => 2 } }")
	if err != nil {
		t.Fatal(err)
	}
	got := ""
	for _, c := range file.Symbols[0].Comparisons {
		got += c.Subject + c.Op + c.Value.Text + " "
	}
	if got != "hz<=24 n<7 " || len(file.Unparsed) > 0 {
		t.Errorf("the comparisons are %q, and %v is unparsed", got, file.Unparsed)
	}
}

func TestNewerSyntaxParses(t *testing.T) {
	spantest.Parses(t, Language, "a.rs",
		"fn f(#[cfg(a)] #[allow(b)] n: u8) { let g = #[inline] |#[cfg(c)] x| 1; let l = L { n, #[cfg(d)] ..base }; }",
		"fn f<T>() where #[cfg(a)] T: Send {}",
		"struct Ring<T = (), const N: usize = 4, const B: bool = { true }, const I: i8 = -1>;",
		"fn f<const N: usize>() where [(); N]:, (): Sized {} fn g() where {} fn h<T:, U: Send +>() {}",
		"fn f<T: ~const Ord, U: [const] Ord, V: const Ord>(g: impl async Fn(u8)) {} const trait A {} impl const A for B {} auto trait C {}",
		"impl A for B { type C<'a> where Self: 'a = D; default type E = u8; default const F: u8 = 1; }",
		"fn f(b: Box<dyn 'static + Send>) { let g = for<'a> |x: &'a u8| 1; try!(h()); str!(a); (n, _) = k(); let P { 0: x } = p; }",
		"macro_rules! m { ($a:expr_2021, $b:pat_param) => { n!($a ~ $b) }; }",
	)
}

func TestMendingKeepsTheAttributesThatMatter(t *testing.T) {
	file, err := Language.Parse("a.rs", `
		pub enum Fault<const N: usize = 1> { #[cfg(test)] Planted, Io(#[from] Error) }
		#[cfg(test)] pub fn probe(#[a] #[b] n: u8) {}`)
	if err != nil || len(file.Unparsed) > 0 {
		t.Fatal(err, file.Unparsed)
	}
	if !file.Symbol("probe").Test || !file.Symbol("Fault.Planted").Test || len(file.Symbol("Fault.Io").Decorators) != 1 {
		t.Error("an attribute is lost")
	}
}

func TestItemsInAMacroAreRead(t *testing.T) {
	for call, name := range map[string]string{
		"fallback! { pub enum Gear(u8) { Low = 1, High = 2 } }":             "Gear.High",
		"numbered! { #[repr(u8)] pub enum Gear: u8 { High = 2 } or High; }": "Gear.High",
		"driver! {static HIGH: u8 = 2}":                                     "HIGH",
	} {
		file, err := Language.Parse("a.rs", call)
		if err != nil {
			t.Fatal(err)
		}
		// The macro may define more, so its name stays unparsed.
		if s := file.Symbol(name); s == nil || s.Value.Text != "2" || len(file.Unparsed) != 1 || file.Unparsed[0].Overlaps(s.Spans[0]) {
			t.Errorf("%s gives %+v, and %v is unparsed", call, s, file.Unparsed)
		}
	}
}
