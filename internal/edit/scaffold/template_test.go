package scaffold

import "testing"

func TestTemplates(t *testing.T) {
	for pattern, want := range map[string][2]string{
		`IMP-\d{4}`:                  {"IMP-0001", "IMP-0002"},
		`^SW\.[0-9]+\.x\Z`:           {"SW.001.x", "SW.002.x"},
		`[A-Z]{3}-\d{2}-\d{2}`:       {"IMP-00-01", "IMP-00-02"},
		`(REQ|IMP|TST)_\d{5,}(_v2)?`: {"IMP_00001", "IMP_00002"},
		`u-[a-z-]+-\d`:               {"u-put-item-1", "u-put-item-2"},
		`X[A-C]`:                     {"XA", "XB"},
		`ONLY`:                       {"ONLY", ""},
		`(?!X)\d+`:                   {"", ""},
	} {
		form := templateOf(pattern, "impl", "putItem")
		if got := [2]string{form.id(0), form.id(1)}; got != want {
			t.Errorf("%s: got %q, want %q", pattern, got, want)
		}
	}
}
