package sketch

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"needlint/code"
)

func TestNoTokenIsMissed(t *testing.T) {
	piece := rapid.StringOfN(rapid.RuneFrom([]rune("aZz_09@[`{/: .é")), 0, 12, -1)
	rapid.Check(t, func(t *rapid.T) {
		token := piece.Draw(t, "token")
		text := piece.Draw(t, "before") + token + piece.Draw(t, "after")
		for range code.Tokens(text, token) {
			if !Holds(text, token) {
				t.Fatalf("%q has %q", text, token)
			}
		}
		if Holds(text, token) && !Of("other", text).MayHold(For(token)) {
			t.Fatalf("the sketch of %q lacks %q", text, token)
		}
	})
}

func TestFewAbsentWordsPass(t *testing.T) {
	var text strings.Builder
	for i := range 300 {
		fmt.Fprintf(&text, "    total_%d = scale(total_%d, factor)\n", i+1, i)
	}
	s, passed := Of(text.String()), 0
	for i := range 10000 {
		if s.MayHold(For(fmt.Sprint("total_", 1000+i))) {
			passed++
		}
	}
	if passed > 100 {
		t.Errorf("%d of 10000 absent words pass", passed)
	}
}
