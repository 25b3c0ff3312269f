package report

import (
	"fmt"
	"strings"

	"needlint/checks"
)

const sampleRecords = `.. req:: Keep objects in buckets
   :id: REQ_STORE

   A client shall get back what it has put in.

.. task:: The bucket store
   :id: TASK_STORE
   :source_doc: src/store/bucket.py

.. impl:: Add an object to a bucket
   :id: IMPL_PUT
   :source_doc: src/store/bucket.py
   :source_symbol: put

   🪣 Raises QuotaError when the bucket is full.
   Writes through when mode == "sync". Uses
   checksum to skip what is already stored.

.. impl:: Read an object
   :id: IMPL_GET
   :source_doc: src/store/bucket.py
   :source_symbol: get

   Raises NotFound for an unknown key.
`

const sampleCode = `def put(bucket, key, data, mode="lazy"):
    if bucket.used + len(data) > bucket.limit:
        raise BucketFull(bucket.name)
    bucket.pending[key] = data
    if mode == "sync":
        bucket.flush()


def get(bucket, key):
    return _find(bucket, key).read_bytes()


def _find(bucket, key):
    if key not in bucket.index:
        raise NotFound(key)
    return bucket.index[key]
`

// sample is a small project with each kind of claim, gap and link.
func sample() *Result {
	const doc, source = "docs/store.rst", "src/store/bucket.py"
	claim := func(words, verdict, reason string, line int, evidence string) checks.Verdict {
		c := checks.Verdict{Claim: strings.Join(strings.Fields(words), " "), Outcome: verdict, Reason: reason}
		for part := range strings.SplitSeq(words, "\n") {
			before, _, _ := strings.Cut(sampleRecords, part)
			column := len([]rune(before[strings.LastIndex(before, "\n"):]))
			c.Lines = append(c.Lines, checks.Location{Path: doc, Line: strings.Count(before, "\n") + 1, Column: column, Length: len(part)})
		}
		if c.Location = c.Lines[0]; line > 0 {
			c.Evidence = checks.Related{Location: checks.Location{Path: source, Line: line}, Message: evidence}
			c.Places = []checks.Related{c.Evidence}
		}
		return c
	}
	goal := &Record{ID: "GOAL_TRUST", Type: "goal", Title: "Lose no data"}
	req := &Record{ID: "REQ_STORE", Type: "req", Title: "Keep objects in buckets", Path: doc, Line: 1, EndLine: 4, Parents: []*Record{goal}}
	goal.Parents = []*Record{req}
	idle := &Record{ID: "REQ_EXPIRE", Type: "req", Title: "Expire old objects"}
	task := &Record{
		ID: "TASK_STORE", Type: "task", Title: "The bucket store", Status: "open", Path: doc, Line: 6, EndLine: 8,
		Parents: []*Record{req}, Code: []Excerpt{{Path: source}},
	}
	put := &Record{
		ID: "IMPL_PUT", Type: "impl", Title: "Add an object to a bucket", Status: "implemented", Path: doc, Line: 10, EndLine: 17,
		Parents: []*Record{task}, Code: []Excerpt{{source, "put", 1, 6}},
		Claims: []checks.Verdict{
			claim("Raises QuotaError when the bucket is full.", "contradicted", "it raises `BucketFull`", 3, "raises `BucketFull`"),
			claim(`Writes through when mode == "sync".`, "confirmed", "", 5, "compares `mode`"),
			claim("Uses\nchecksum to skip what is already stored.", "unchecked", "these words were not understood: \"to skip\"", 0, ""),
		},
	}
	get := &Record{
		ID: "IMPL_GET", Type: "impl", Title: "Read an object", Status: "implemented", Path: doc, Line: 19, EndLine: 24,
		Parents: []*Record{task}, Code: []Excerpt{{source, "get", 9, 10}},
		Claims: []checks.Verdict{claim("Raises NotFound for an unknown key.", "confirmed", "", 15, "via `_find`")},
	}
	return &Result{
		Version: "1.2.3",
		Summary: Summary{Needs: 6, Files: 3, Symbols: 5},
		Source:  sources(map[string]string{doc: sampleRecords, source: sampleCode}),
		Findings: []checks.Finding{{
			Rule: "exception-raised", Severity: checks.Error, Need: put.ID, Symbol: "put", Location: claim("QuotaError", "", "", 0, "").Location,
			Message: "IMPL_PUT says `put` raises `QuotaError`, but it never does", Help: "name `BucketFull` in the record",
			Related: []checks.Related{put.Claims[0].Evidence},
		}, {
			Rule: "missing-marker", Severity: checks.Note, Message: "`version` has no marker", Location: checks.Location{Path: "src/cli.py", Line: 4},
		}},
		Audit: func() Audit {
			return Audit{Records: []*Record{req, idle, task, put, get}, Files: []FileCoverage{
				{"src/cli.py", []SymbolCoverage{{Symbol: "version", Line: 4}}},
				{source, []SymbolCoverage{
					{Symbol: "put", Line: 1, Axes: []string{"branches"}, Records: []string{put.ID}},
					{Symbol: "get", Line: 9, Axes: []string{"boundary"}, Records: []string{get.ID}},
				}},
				{"src/store/index.py", []SymbolCoverage{
					{Symbol: "size", Line: 3, Markers: []string{task.ID}},
					{Symbol: "rebuild", Line: 8, Axes: []string{"branches", "boundary"}},
				}},
			}}
		},
	}
}

// largeProject has modules of 10 records each: a requirement, a task and 8 symbol records.
func largeProject(modules int) *Result {
	var audit Audit
	files := map[string]string{}
	for m := range modules {
		doc, source := fmt.Sprintf("docs/m%d.rst", m), fmt.Sprintf("src/p%d/m%d.py", m/25, m)
		req := &Record{ID: fmt.Sprintf("REQ_%d", m), Type: "req", Title: "A requirement"}
		task := &Record{ID: fmt.Sprintf("TASK_%d", m), Type: "task", Title: "A module", Parents: []*Record{req}, Code: []Excerpt{{Path: source}}}
		audit.Records = append(audit.Records, req, task)
		file := FileCoverage{Path: source}
		for s := range 8 {
			id, name, line := fmt.Sprintf("IMPL_%d_%d", m, s), fmt.Sprintf("step_%d_%d", m, s), 1+s*50
			files[doc] += fmt.Sprintf(".. impl:: A step\n   :id: %s\n\n   Raises Full.\n\n", id)
			files[source] += "def " + name + "(x):\n    raise Full()\n" + strings.Repeat("    x = advance(x)\n", 48)
			audit.Records = append(audit.Records, &Record{
				ID: id, Type: "impl", Title: "A step", Path: doc, Line: 1 + s*5, EndLine: 4 + s*5,
				Parents: []*Record{task}, Code: []Excerpt{{source, name, line, line + 49}},
				Claims: []checks.Verdict{{
					Location: checks.Location{Path: doc, Line: 4 + s*5, Column: 11, Length: 4}, Claim: "Raises Full.", Outcome: "confirmed",
					Lines:  []checks.Location{{Path: doc, Line: 4 + s*5, Column: 4, Length: 12}},
					Places: []checks.Related{{Location: checks.Location{Path: source, Line: line + 1}}},
				}},
			})
			file.Symbols = append(file.Symbols, SymbolCoverage{Symbol: name, Line: line, Records: []string{id}})
		}
		audit.Files = append(audit.Files, file)
	}
	return &Result{Summary: Summary{Needs: len(audit.Records)}, Source: sources(files), Audit: func() Audit { return audit }}
}

// everywhere puts text in each field that a project controls.
func everywhere(text string) *Result {
	at := checks.Location{Path: text, Line: 1, Column: 1, Length: 3}
	related := checks.Related{Location: at, Message: text}
	parent := &Record{ID: "P" + text, Type: text, Title: text, Status: text}
	record := &Record{
		ID: text, Type: text, Title: text, Status: text, Path: text, Line: 1, EndLine: 9, Parents: []*Record{parent},
		Code: []Excerpt{{text, text, 1, 9}}, Claims: []checks.Verdict{{
			Location: at, Lines: []checks.Location{at}, Claim: text, Outcome: "contradicted", Reason: text, Evidence: related, Places: []checks.Related{related},
		}},
	}
	return &Result{
		Compared: text, LookedIn: []string{text}, Source: sources(map[string]string{text: text}),
		Findings: []checks.Finding{{
			Rule: "dead-link", Severity: checks.Error, Message: text, Help: text, Location: at,
			Related: []checks.Related{related, {Message: text}}, Need: text, Symbol: text,
		}},
		Judged: func() []Judged { return []Judged{{text, text, 1, record.Claims}} },
		Changes: func() []Change {
			return []Change{{Path: text, Symbol: text, Line: 1, How: "edited", Records: []*Record{record}}}
		},
		Audit: func() Audit {
			return Audit{[]*Record{record}, []FileCoverage{{text, []SymbolCoverage{{Symbol: text, Line: 1, Markers: []string{text}}}}}}
		},
	}
}
