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

func TestExtending(t *testing.T) {
	for word, want := range map[string]string{"put": "put_item", "try_load": "load", "it": "", "save": ""} {
		if got := Extending(word, []string{"load", "put_item"}); got != want {
			t.Errorf("Extending(%q) = %q, want %q", word, got, want)
		}
	}
}
