package evaluation

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The kinds of change, in the order of the report.
var (
	falsifyingKinds = []string{"rename", "move", "drop-error", "swap-error", "change-condition", "invert-condition", "add-boundary"}
	harmlessKinds   = []string{"reformat", "reorder", "rename-local", "extract-helper", "swap-sides"}
	allKinds        = slices.Concat(falsifyingKinds, harmlessKinds)
)

// sample is the records about one project at one commit.
type sample struct {
	repository, commit string
	records            []*record
}

// record is true prose about one symbol, with the changes written for it.
type record struct {
	// where is its place in the set, for messages.
	where, id    string
	file, symbol string
	line         int
	prose        []string
	written      []writtenChange
}

// writtenChange is one line of a set that asks for a change.
type writtenChange struct{ where, kind, edits string }

func parseSample(name, content string) (*sample, error) {
	s := &sample{}
	var file string
	var current *record
	var problems []error
	for i, line := range strings.Split(content, "\n") {
		where := fmt.Sprintf("%s:%d", name, i+1)
		word, rest, _ := strings.Cut(strings.TrimRight(line, " \r"), " ")
		switch {
		case word == "" && rest == "" || word == "#":
		case word == "repository":
			s.repository = rest
		case word == "commit":
			s.commit = rest
		case word == "file":
			file = rest
		case word == "symbol":
			number, symbol, _ := strings.Cut(rest, " ")
			current = &record{where: where, id: fmt.Sprintf("IMPL_%03d", len(s.records)+1), file: file, symbol: symbol}
			if current.line, _ = strconv.Atoi(number); current.line < 1 || symbol == "" || file == "" {
				problems = append(problems, fmt.Errorf("%s: write `symbol LINE NAME`, after a `file` line", where))
			}
			s.records = append(s.records, current)
		case current == nil:
			problems = append(problems, fmt.Errorf("%s: `%s` comes before the first `symbol`", where, word))
		case word == "|":
			current.prose = append(current.prose, rest)
		case slices.Contains(writtenKinds, word):
			current.written = append(current.written, writtenChange{where, word, rest})
		default:
			problems = append(problems, fmt.Errorf("%s: `%s` is unknown; use file, symbol, | or one of %s", where, word, strings.Join(writtenKinds, ", ")))
		}
	}
	if s.repository == "" || s.commit == "" || len(s.records) == 0 {
		problems = append(problems, fmt.Errorf("%s: a `repository`, a `commit` and at least one `symbol` are needed", name))
	}
	for _, r := range s.records {
		if len(r.prose) == 0 {
			problems = append(problems, fmt.Errorf("%s: `%s` has no prose", r.where, r.symbol))
		}
	}
	return s, errors.Join(problems...)
}

const recordFolder = "evaluated-records"

func (r *record) document() string { return recordFolder + "/" + r.id + ".rst" }

// shortName is the name as its definition spells it.
func (r *record) shortName() string { return r.symbol[strings.LastIndexAny(r.symbol, ".:")+1:] }

// documents writes the records under the default two-level catalog.
func (s *sample) documents() map[string]string {
	files := map[string]string{
		".needlint.yaml": "docs: [" + recordFolder + "]\n",
		recordFolder + "/index.rst": ".. req:: Product\n   :id: REQ_PRODUCT\n\n.. task:: Module\n   :id: TASK_MODULE\n   :status: open\n" +
			"   :source_doc: " + s.records[0].file + "\n   :satisfies: REQ_PRODUCT\n",
	}
	for _, r := range s.records {
		files[r.document()] = fmt.Sprintf(".. impl:: Behaviour\n   :id: %s\n   :status: implemented\n   :source_doc: %s\n   :source_symbol: %s\n   :implements: TASK_MODULE\n\n   %s\n",
			r.id, r.file, r.symbol, strings.Join(r.prose, "\n   "))
	}
	return files
}
