package codelinks

import (
	"strings"
	"testing"

	"needlint/internal/lang/known"
)

func TestMarkBindsSymbols(t *testing.T) {
	const source = `"""The store.

@need-ids: FILE_1
"""
import os
TEXT = "@need-ids: STRING_1"

# @need-ids: ABOVE_1, ABOVE_2
# Another comment.
@cached
# @need-ids: BETWEEN_1
def load():
    """@need-ids: DOC_1"""
    # @need-ids: INSIDE_1
    def local(): pass

LIMIT = 3  # @need-ids: TRAILING_1

class Store:
    """@need-ids: CLASS_1"""
    # @need-ids: METHOD_1
    def put(self):
        # @need-ids: BODY_1
        self.size = 1

# The @need-ids: marker is prose here, like "@need-ids: QUOTED_1".
# See @need-ids: SEEN_1 for more.
print(os.name)
def last(): pass
`
	f, err := known.ByPath("a.py").Parse("a.py", source)
	if err != nil {
		t.Fatal(err)
	}
	new(Settings).Mark(f)
	var got []string
	for _, m := range f.Markers {
		got = append(got, source[m.Span.Start:m.Span.End]+"="+m.Symbol)
	}
	const want = "FILE_1= ABOVE_1=load ABOVE_2=load BETWEEN_1=load DOC_1=load INSIDE_1=load TRAILING_1=LIMIT " +
		"CLASS_1=Store METHOD_1=Store.put BODY_1=Store.put SEEN_1="
	if strings.Join(got, " ") != want {
		t.Errorf("got  %s\nwant %s", strings.Join(got, " "), want)
	}
}
