package report

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"pgregory.net/rapid"

	"needlint/checks"
	"needlint/internal/support/visible"
)

func TestMarkdown(t *testing.T) {
	req := &Record{ID: "REQ_STORE", Type: "req", Title: "Keep *all* objects"}
	task := &Record{ID: "TASK_STORE", Type: "task", Status: "open", Title: "The ``store`` module", Parents: []*Record{req}}
	impl := &Record{ID: "IMPL_LOAD", Type: "impl", Title: "Load", Parents: []*Record{task, req}}
	task.Parents = append(task.Parents, impl)
	r := oneError()
	r.Compared = "HEAD and the index"
	r.Changes = func() []Change {
		return []Change{
			{Path: "src/store.py", Symbol: "size", Line: 3, How: "added"},
			{Path: "src/store.py", Symbol: "load", Line: 28, How: "edited", Records: []*Record{impl}},
		}
	}
	expectText(t, render(t, "markdown", r, Options{}), strings.ReplaceAll(`## needlint: 1 error

Checked 12 records, 1 file and 31 symbols, comparing HEAD and the index.

### Findings

- **error** 'exception-raised' at 'docs/store.rst:14': IMPL_LOAD says 'load' raises 'QuotaError', but it never does
  - 'src/store.py:31': 'load' raises 'BucketFull' here
  - help: name 'BucketFull' in the record, or restore the raise

### Requirements touched

- 'REQ_STORE': Keep \*all\* objects (req)

### Changed symbols

- **edited** 'load' in 'src/store.py:28'
  - 'IMPL_LOAD': Load (impl)
    - 'TASK_STORE': The 'store' module (task, open)
      - 'REQ_STORE': Keep \*all\* objects (req)
- **added** 'size' in 'src/store.py:3': no record
`, "'", "`"))

	r.Findings = nil
	expectParts(t, render(t, "markdown", r, Options{}), "## needlint: no findings", "### Requirements touched", "`IMPL_LOAD`: Load")
}

func TestMarkdownNamesRequirementsInACycle(t *testing.T) {
	a, b := &Record{ID: "A"}, &Record{ID: "B"}
	a.Parents, b.Parents = []*Record{b}, []*Record{a}
	expectParts(t, markdownChanges([]Change{{Records: []*Record{b}}}, false, 1000), "touched\n\n- `A`\n- `B`\n")
}

func TestMarkdownFitsAJobSummary(t *testing.T) {
	const many = 30_000
	r := &Result{Summary: Summary{Needs: many}, Compared: "a and b"}
	r.Findings = slices.Concat(repeated(many, checks.Note, "n"), repeated(3, checks.Error, "e"))
	r.Changes = func() (changes []Change) {
		for i := range many {
			changes = append(changes, Change{Path: "a.py", Symbol: "f", How: "added", Records: []*Record{{ID: fmt.Sprint("REQ_", i)}}})
		}
		return changes
	}
	out := render(t, "markdown", r, Options{})
	if len(out) > 1<<20 || strings.Count(out, "**error**") != 3 {
		t.Errorf("%d bytes, %d errors", len(out), strings.Count(out, "**error**"))
	}
	expectParts(t, out,
		fmt.Sprintf("room: %d notes.", many-strings.Count(out, "**note**")),
		fmt.Sprintf("room: %d records.", many-strings.Count(out, "\n- `REQ_")),
		fmt.Sprintf("room: %d changed symbols.", many-strings.Count(out, "**added**")))
}

func TestMarkdownSaysWhenAChainIsCut(t *testing.T) {
	deep, wide := &Record{ID: "TOP"}, &Record{ID: "WIDE"}
	for i := range 100 {
		deep = &Record{ID: fmt.Sprint(i), Parents: []*Record{deep}}
		wide.Parents = append(wide.Parents, &Record{ID: fmt.Sprint(i)})
	}
	for record, listed := range map[*Record]int{deep: maxTraceDepth, wide: maxTraced} {
		out := markdownChange(Change{Records: []*Record{record}})
		if strings.Count(out, "- `") != listed || !strings.HasSuffix(out, "- and more records\n") {
			t.Errorf("got:\n%s", out)
		}
	}
}

func rendered(t rapid.TB, markdown string) string {
	var out strings.Builder
	if err := goldmark.New(goldmark.WithExtensions(extension.GFM)).Convert([]byte(markdown), &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestMarkdownKeepsTextAsText(t *testing.T) {
	tags := regexp.MustCompile(`<[^>]*>`)
	structure := func(t rapid.TB, text string) []string {
		found := tags.FindAllString(rendered(t, render(t, "markdown", everywhere(text), Options{})), -1)
		return slices.DeleteFunc(found, func(tag string) bool { return tag == "<code>" || tag == "</code>" })
	}
	want := structure(t, "plain")
	letters := strings.NewReplacer("`", "", " ", "").Replace
	rapid.Check(t, func(t *rapid.T) {
		text := awkwardText().Draw(t, "text")
		// A blank title or help has no list item, so the text is never blank.
		if got := structure(t, text+"x"); !slices.Equal(got, want) {
			t.Fatalf("the text made markup: %v", got)
		}
		shown := html.UnescapeString(tags.ReplaceAllString(rendered(t, "x "+markdownProse(text)), ""))
		if letters(shown) != letters("x"+visible.Line(text)+"\n") {
			t.Fatalf("the text is shown as %q", shown)
		}
	})
}

func TestMarkdownMentionsNobody(t *testing.T) {
	expectText(t, markdownProse("ask @team about #12 :tada: $x$"), "ask `@team` about `#12` `:tada:` `$x$`")
	if got := rendered(t, markdownProse("a`b@example.com a`b@example.com`")); strings.Contains(got, "<a") {
		t.Errorf("got %s", got)
	}
}
