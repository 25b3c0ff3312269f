package wordset

import (
	"strings"
	"testing"
)

func TestASetHasItsWordsAndNoOthers(t *testing.T) {
	long := strings.Repeat("a", 35)
	set := Of("and  äh\n\t" + long)
	for word, want := range map[string]bool{"and": true, "äh": true, long: true, "": false, "any": false, "an": false, "aaa": false, "And": false} {
		if set.Has(word) != want {
			t.Errorf("Has(%q) is not %v", word, want)
		}
	}
}
