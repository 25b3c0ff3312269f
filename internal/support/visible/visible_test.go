package visible

import "testing"

func TestLine(t *testing.T) {
	for text, want := range map[string]string{
		"plain, größer 語 a[0]":   "plain, größer 語 a[0]",
		"می\u200cخواهم":          "می\u200cخواهم",
		"a\r\n\tb":               `a\r\n\tb`,
		"\x1b[31m\x7f\u009b":     `\x1b[31m\x7f\u009b`,
		"\u202eabc\u2069\u061c":  `\u202eabc\u2069\u061c`,
		"a\u200bb\U000e0041":     `a\u200bb\U000e0041`,
		"bad \xff, good \ufffd":  `bad \xff, good ` + "\ufffd",
		"x ###[error] ##VSO[y] ": `x ###\[error] ##VSO\[y] `,
	} {
		if got := Line(text); got != want {
			t.Errorf("Line(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestClip(t *testing.T) {
	for text, want := range map[string]string{"": "", "abcd": "abcd", "abcde": "abc…", "🪣🪣": "🪣🪣", "🪣🪣a": "🪣…", "a🪣🪣": "a🪣…"} {
		if got := Clip(text, 4); got != want {
			t.Errorf("Clip(%q, 4) = %q, want %q", text, got, want)
		}
	}
}
