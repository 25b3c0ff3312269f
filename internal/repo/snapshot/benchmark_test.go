package snapshot

import (
	"flag"
	"fmt"
	"strings"
	"testing"
	"time"

	"needlint/internal/support/parallel"
)

var benchmarkFiles = flag.Int("files", 50_000, "the number of files in the benchmark's repository")

// BenchmarkAgainstGitStatus alternates each job with `git status`, and reports
// the ratio of their times.
func BenchmarkAgainstGitStatus(b *testing.B) {
	s, files := newRepository(b), Memory{}
	for i := range *benchmarkFiles {
		files[fmt.Sprintf("src/area%02d/package%03d/module_%05d.py", i/1000, i/20, i)] = strings.Repeat(fmt.Sprintf("value = compute(%d)\n", i), 60)
	}
	s.commit(files)
	s.git("repack", "-adq")
	// Git distrusts the times of files written in the same second as the index.
	time.Sleep(time.Second)
	s.write(Memory{files.Paths()[len(files)/2]: "edited\n"})
	s.git("add", "--all")
	files = nil
	everyID := func(f Snapshot) {
		for _, name := range f.Paths() {
			if f.ID(name) == "" {
				b.Fatal(name)
			}
		}
	}
	for _, c := range []struct {
		name string
		job  func(*Repository)
	}{
		{"staged and every id", func(r *Repository) { everyID(must(r.Staged()).Head) }},
		{"diff and every id", func(r *Repository) { everyID(must(r.Diff("HEAD")).Head) }},
		{"staged and every byte", func(r *Repository) {
			head := must(r.Staged()).Head
			parallel.Map(head.Paths(), func(name string) int { return len(must(head.Read(name))) })
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			var status time.Duration
			for b.Loop() {
				r := must(Open(s.dir))
				c.job(r)
				_ = r.Close()
				b.StopTimer()
				start := time.Now()
				s.git("status", "--porcelain")
				status += time.Since(start)
				b.StartTimer()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(status), "x-git-status")
		})
	}
}
