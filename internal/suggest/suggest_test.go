package suggest

import "testing"

func TestNearest(t *testing.T) {
	names := []string{"status", "satisfies", "tags", "REQ_2", "REQ_1"}
	for word, want := range map[string]string{
		"stauts": "status", "Status": "status", "satisfy": "", "satisfes": "satisfies",
		"tag": "tags", "REQ_3": "REQ_1", "owner": "", "": "",
	} {
		if got := Nearest(word, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}
