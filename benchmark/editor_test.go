//go:build linux

package benchmark

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"needlint/benchmark/synthetic"
	"needlint/internal/editor/editortest"
)

var keystrokes = flag.Int("keystrokes", 10_000, "the number of edits over which the language server's memory is watched")

// server is a language server with an editor on it.
type server struct {
	*editortest.Client
	cmd *exec.Cmd
}

// cpu sums the time that the server's threads have run.
func (s server) cpu() (total time.Duration) {
	for _, file := range must(filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", s.cmd.Process.Pid))) {
		if data, err := os.ReadFile(file); err == nil {
			total += time.Duration(must(strconv.ParseInt(strings.Fields(string(data))[0], 10, 64)))
		}
	}
	return total
}

func (s server) megabytes() float64 {
	pages := strings.Fields(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/statm", s.cmd.Process.Pid)))))[1]
	return float64(must(strconv.Atoi(pages))*os.Getpagesize()) / 1e6
}

// keystroke gives a file another text by the least edit, and times the diagnostics on it.
func (s server) keystroke(path, text string) (u usage, first []editortest.Diagnostic) {
	old, start, end := s.Text(path), 0, 0
	for start < min(len(old), len(text)) && old[start] == text[start] {
		start++
	}
	for end < min(len(old), len(text))-start && old[len(old)-1-end] == text[len(text)-1-end] {
		end++
	}
	cpu, begin := s.cpu(), time.Now()
	s.Type(path, start, len(old)-end, text[start:len(text)-end])
	first = s.Answered(path)
	u.Time = time.Since(begin)
	u.CPU = s.cpu() - cpu
	return u, first
}

// falsifiedSentences returns, for the documents on some sources, an edit that adds a letter to a name in a sentence.
func (h *history) falsifiedSentences(sources []synthetic.Edit) (edits []synthetic.Edit) {
	literal := regexp.MustCompile("(?m)^   [A-Z].*?``\\w+")
	for _, source := range sources {
		path := recordsFolder + "/" + strings.ReplaceAll(source.Path, "/", "-") + ".rst"
		text := h.read(path)
		if all := literal.FindAllStringIndex(text, -1); all != nil {
			at := all[len(all)/2][1]
			edits = append(edits, synthetic.Edit{Path: path, Text: text[:at] + "x" + text[at:]})
		}
	}
	return edits
}

// against makes each edit as the first keystroke after a pause, and then as a commit.
func (s server) against(b *testing.B, h *history, edits []synthetic.Edit) (cells []string, flagged int) {
	var typed, committed []usage
	for _, edit := range edits {
		before := h.read(edit.Path)
		s.Open(edit.Path)
		shown := len(s.Settled()[edit.Path])
		u, first := s.keystroke(edit.Path, edit.Text)
		if typed = append(typed, u); len(first) > shown {
			flagged++
		}
		s.keystroke(edit.Path, before)
		s.Settled()
		h.stage(edit.Path, edit.Text)
		u, _ = h.lint(b, synthetic.Edit{}, "--staged")
		committed = append(committed, u)
		h.stage(edit.Path, before)
	}
	ours, theirs := median(typed), median(committed)
	return []string{
		fmt.Sprint(len(edits)), ours.withCPU(), typed[len(typed)-1].duration(), theirs.withCPU(), times(ratio(ours, theirs)),
		times(ours.CPU.Seconds() / theirs.CPU.Seconds()),
	}, flagged
}

// memory returns the most that the server held in each fifth of a long series of edits, none of which repeats a text.
func (s server) memory(h *history, edits []synthetic.Edit) (cells []string) {
	const parts, pauseEvery = 5, 250
	var peaks [parts]float64
	for i := range *keystrokes {
		path := edits[i/10%len(edits)].Path
		comment := map[bool]string{true: "\n.. %d\n", false: "\n// %d\n"}[strings.HasSuffix(path, ".rst")]
		if strings.HasSuffix(path, ".py") {
			comment = "\n# %d\n"
		}
		if s.keystroke(path, h.read(path)+fmt.Sprintf(comment, i)); i%pauseEvery == 0 {
			s.Settled()
		}
		peaks[i*parts / *keystrokes] = max(peaks[i*parts / *keystrokes], s.megabytes())
	}
	for _, peak := range peaks {
		cells = append(cells, usage{Megabytes: peak}.memory())
	}
	return cells
}

func BenchmarkEditor(b *testing.B) {
	var speeds, memories [][]string
	for _, checkout := range filepath.SplitList(os.Getenv("NEEDLINT_SOURCES")) {
		name, h := filepath.Base(checkout), cloneHistory(b, checkout)
		h.settle()
		// These runs fill the cache.
		_, whole := h.lint(b, synthetic.Edit{})
		h.lint(b, synthetic.Edit{}, "--staged")
		cmd := exec.Command(needlint(), "lsp", "--stdio")
		cmd.Dir, cmd.Env = h.dir, synthetic.Environment()
		s := server{editortest.Start(b, cmd), cmd}
		name = fmt.Sprintf("%s: %d files, %d records", name, whole.Summary.Files, h.Records)

		inCode := h.droppedCalls()
		inProse := h.falsifiedSentences(inCode)
		cells, _ := s.against(b, h, inCode)
		speeds = append(speeds, append([]string{name, "code"}, cells...))
		cells, flagged := s.against(b, h, inProse)
		speeds = append(speeds, append([]string{name, "prose"}, cells...))
		if flagged == 0 {
			b.Fatalf("%s: no false sentence was in the answer to its keystroke", name)
		}
		if *keystrokes > 0 {
			memories = append(memories, append([]string{name}, s.memory(h, slices.Concat(inCode, inProse))...))
		}
		s.Quit()
		check(cmd.Wait())
	}
	addTable("A keystroke against a warm `--staged` of the same edit", speeds, "project", "edit", "edits", "keystroke (CPU)", "slowest",
		"`--staged` (CPU)", "against that", "in CPU time")
	addTable(fmt.Sprintf("The language server's peak memory in each fifth of %d edits", *keystrokes), memories, "project", "1", "2", "3", "4", "5")
}
