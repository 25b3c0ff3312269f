package pyregex

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestSearchAgreesWithPython(t *testing.T) {
	for _, c := range []struct {
		pattern, text string
		want          bool
	}{
		{`^(?!OLD_)[A-Z]+_\d+$`, "REQ_1", true},
		{`^(?!OLD_)[A-Z]+_\d+$`, "OLD_1", false},
		{`(?<=_)\d`, "A_1", true},
		{`(?<!_)\d`, "A_1", false},
		{`^(?P<a>x)(y)(?P=a)\2$`, "xyxy", true},
		{`^(?P<a>x)(y)\1$`, "xyy", false},
		{`^(<)?a(?(1)>|!)$`, "a!", true},
		{`a$`, "a\n", true},
		{`a\Z`, "a\n", false},
		{`(?m)a$`, "a\nb", true},
		{`a.b`, "a\nb", false},
		{`(?s)a.b`, "a\nb", true},
		{`(?i)req(?-i:X)`, "REQx", false},
		{`(?i)ÄB`, "äb", true},
		{"(?x) a \\  b # comment\n c", "a bc", true},
		{`^\w+$`, "Größe_²", true},
		{`^\w+$`, "e\u0301", false},
		{`(?a)^\w+$`, "Größe", false},
		{`^\d$`, "٣", true},
		{`^\s$`, "\x1c", true},
		{`\bber`, "über", false},
		{`^[^\W\d]+$`, "é_", true},
		{`^[^\W\d]+$`, "é1", false},
		{`^a{,2}$`, "aa", true},
		{`^a{}$`, "a{}", true},
		{`^a{1001}$`, strings.Repeat("a", 1001), true},
		{`^a*+a`, "aaa", false},
		{`^[]a-]+$`, "]-a", true},
		{`^[a-z-[b]]$`, "b]", true},
		{`^\101\x42\u0043\_$`, "ABC_", true},
	} {
		re, err := Compile(c.pattern)
		if err != nil {
			t.Error(err)
			continue
		}
		if got, err := re.Search(c.text); got != c.want || err != nil {
			t.Errorf("search(%q, %q) = %v, %v", c.pattern, c.text, got, err)
		}
	}
}

func TestAnchoring(t *testing.T) {
	re, _ := Compile(`a|ab`)
	for text, want := range map[string][3]bool{
		"ab": {true, true, true}, "abc": {true, true, false}, "cab": {true, false, false}, "ab\n": {true, true, false},
	} {
		var got [3]bool
		got[0], _ = re.Search(text)
		got[1], _ = re.Match(text)
		got[2], _ = re.FullMatch(text)
		if got != want {
			t.Errorf("%q: search, match, fullmatch = %v, want %v", text, got, want)
		}
	}
}

func TestBadPatternsNameTheCause(t *testing.T) {
	for pattern, want := range map[string]string{
		`(a`: "never closed", `a)`: "closes no group", `[a`: "never closed", `*a`: "nothing to repeat",
		`a**`: "nothing to repeat", `[z-a]`: "range", `\p{L}`: "no escape `\\p`", `(?<n>a)`: "(?P<name>",
		`a(?i)`: "must come first", `\1`: "no group `1`", `a{2,1}`: "wrong way round", `a\`: "backslash",
		`(a\1)`:                         "itself",
		strings.Repeat("(", MaxDepth+1): "limit", strings.Repeat("a", MaxLength+1): "limit",
	} {
		if _, err := Compile(pattern); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", pattern, err, want)
		}
	}
}

func TestRunawayPatternIsStopped(t *testing.T) {
	re, _ := Compile(`^(?=A)(A+)+$`)
	for _, text := range []string{strings.Repeat("A", 60) + "!", "A"} {
		if _, err := re.Match(text); !errors.Is(err, ErrTimeout) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func FuzzEnginesAgree(f *testing.F) {
	f.Add(`^[A-Z_]{3,10}(_[\d]{1,3})*$`, "REQ_01")
	f.Add(`(?i)[^\W\d]+\b|a.c`, "Ab c-[x]")
	f.Fuzz(func(t *testing.T, pattern, text string) {
		if quoted, err := Compile(QuoteMeta(text)); err == nil {
			if found, _ := quoted.FullMatch(text); !found {
				t.Errorf("%q does not match itself when quoted", text)
			}
		}
		re, err := Compile(pattern)
		if err != nil || !printableASCII(text) || !printableASCII(pattern) || len(text) > 12 || re.full.linear() == nil {
			return
		}
		general, _ := re.full.backtracking()
		if want, err := general.MatchString(text); err == nil && re.full.linear().MatchString(text) != want {
			t.Errorf("the engines differ on %q for %q", pattern, text)
		}
	})
}

func BenchmarkIDs(b *testing.B) {
	ids := make([]string, 50_000)
	for i := range ids {
		ids[i] = fmt.Sprintf("REQ_BRAKE_%d", i)
	}
	for _, c := range [][2]string{{"linear", `^[A-Z_]+_\d+$`}, {"backtracking", `^(?=.)[A-Z_]+_\d+$`}} {
		re, _ := Compile(c[1])
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				for _, id := range ids {
					if found, _ := re.FullMatch(id); !found {
						b.Fatal(id)
					}
				}
			}
		})
	}
}
