package sentence

import (
	"strings"
	"testing"

	"needlint/internal/judge/claim"
	"needlint/need"
)

func readBody(text string) []*Sentence {
	var passages []need.Passage
	for i, line := range strings.Split(strings.ReplaceAll(text, "`", "``"), "\n") {
		line, isItem := strings.CutPrefix(line, "- ")
		passages = append(passages, need.Passage{Kind: need.Paragraph, Lines: []need.Line{{Text: line, Pos: need.Pos{Line: i + 1, Column: 1}}}})
		if isItem {
			passages[i].Kind = need.Item
		}
	}
	return Read(claim.Read(passages))
}

func TestReadings(t *testing.T) {
	for text, want := range map[string]string{
		"If `bar` is negative, the function shall return `E_RANGE`.":  "if bar < 0: returns E_RANGE",
		"`Full` is raised when `size` exceeds 9.":                     "if size > 9: raises Full",
		"Returns 1 unless `mode` is 2 or 3.":                          "if not(or(mode == 2, mode == 3)): returns 1",
		"Returns 1 if `a` is above `b`, otherwise 0.":                 "if a > b: returns 1 | if not(a > b): returns 0",
		"It calls `flush` only if `dirty` is true.":                   "only if dirty true: calls flush",
		"An empty `name` raises `ValueError`.":                        "if name empty: raises ValueError",
		"`port` must be between 1 and 65535.":                         "if not(and(port >= 1, port <= 65535)): fails",
		"`key` must equal `Magic`, else `ErrKey`.":                    "if not(key == Magic): fails | if not(key == Magic): fails ErrKey",
		"Fails if `t` is outside 0..300.":                             "if or(t < 0, t > 300): fails",
		"On success it clears `busy` and leaves `count` unchanged.":   "if not(fails): sets busy = cleared; never changes count",
		"`delay` defaults to 5 seconds.":                              "defaults delay = 5seconds",
		"It calls `reset` before it calls `start`.":                   "calls reset before {it calls `start`}; calls start",
		"It doubles `gain`.":                                          "sets gain = *(gain, 2)",
		"It limits `speed` to 120.":                                   "limits speed = 120",
		"No `Full` is thrown if `size` is below `room`.":              "if size < room: never raises Full",
		"It returns -1 if:\n- `p` is null\n- `n` is at least 8":       "if p null: returns -1 | if n >= 8: returns -1",
		"Returns 1 when `a` is 1 and `b` is 2 and `c` is at least 3.": "if and(a == 1, b == 2, c >= 3): returns 1",
	} {
		var got []string
		for _, s := range readBody(text) {
			for _, statement := range s.Statements {
				got = append(got, statement.String())
			}
		}
		if strings.Join(got, " | ") != want {
			t.Errorf("%q\n got: %s\nwant: %s", text, strings.Join(got, " | "), want)
		}
	}
}

func TestReadingKeepsTheWords(t *testing.T) {
	text := "Elsewhere it's the first of `red`, `amber` and `green` that `probe` finds, or `dark` if none is found."
	for _, s := range readBody(text) {
		for _, statement := range s.Statements {
			if said := Spell(statement.Words); !strings.Contains(Spell(s.Words), said) {
				t.Errorf("%q is not in the sentence", said)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"If `a` is 1, it returns 2; otherwise 3.", "`a + ` of , and or if", "so does 0x1F:\n- one\n- `*p` is set", strings.Repeat("if a or b and ", 90)} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, s := range readBody(text) {
			if len(s.Statements) == 0 && !s.Introduces && len(s.Words) > 0 && s.Words[len(s.Words)-1].Key != ":" {
				t.Errorf("%q has no statement", Spell(s.Words))
			}
		}
	})
}
