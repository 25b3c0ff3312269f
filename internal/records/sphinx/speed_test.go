package sphinx

import (
	"fmt"
	"strings"
	"testing"

	"needlint/internal/repo/snapshot"
)

// largeProject has a hundred linked records a document.
func largeProject(records int, declared bool) snapshot.Memory {
	files := snapshot.Memory{"index.rst": "Title\n=====\n"}
	if declared {
		files["conf.py"] = "extensions = ['sphinx_needs']\nneeds_links = {'satisfies': {}}\nneeds_fields = {'source_doc': {'nullable': True}}\n"
	}
	for first := 0; first < records; first += 100 {
		var b strings.Builder
		fmt.Fprintf(&b, ":orphan:\n\nPart %d\n===========\n\n", first)
		for i := first; i < first+100; i++ {
			fmt.Fprintf(&b, `.. req:: The kiosk takes payment %d
   :id: REQ_%06d
   :status: open
   :tags: till, card
   :source_doc: src/till_%d.py
   :satisfies: REQ_%06d

   When the card is declined, the kiosk shows the reason and keeps the
   order open, so that the customer can try another way to pay.

`, i, i, first, i/2)
		}
		files[fmt.Sprintf("part%06d.rst", first)] = b.String()
	}
	return files
}

func BenchmarkRead(b *testing.B) {
	for _, records := range []int{10_000, 50_000} {
		for _, declared := range []bool{true, false} {
			b.Run(fmt.Sprintf("records=%d/declared=%v", records, declared), func(b *testing.B) {
				files := largeProject(records, declared)
				b.ReportAllocs()
				for b.Loop() {
					if got := len(read(b, files, Options{}).Graph.Needs()); got != records {
						b.Fatalf("read %d records", got)
					}
				}
			})
		}
	}
}

// BenchmarkAgainstSphinx reports how many times longer `sphinx-build -b needs` takes.
func BenchmarkAgainstSphinx(b *testing.B) {
	const records = 10_000
	python(b)
	root := writeFiles(b, largeProject(records, true))
	b.ResetTimer()
	built, _, err := build(b, root, b.TempDir())
	if err != nil || len(built.Records) != records {
		b.Fatal(err)
	}
	sphinx := b.Elapsed()
	for b.Loop() {
		if result, _, err := readFolder(b, root); err != nil || len(result.Graph.Needs()) != records {
			b.Fatal("records are missing")
		}
	}
	b.ReportMetric(sphinx.Seconds(), "sphinx-s")
	b.ReportMetric(sphinx.Seconds()*float64(b.N)/b.Elapsed().Seconds(), "times-faster")
}
