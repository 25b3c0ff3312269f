package ledger

import (
	"encoding/binary"
	"strings"

	"needlint/internal/repo/cache"
	"needlint/internal/support/parallel"
	"needlint/internal/support/trail"
	"needlint/need"
)

// What the rules may have asked about the records.
const (
	// Record is the records that have an id.
	Record trail.Kind = "record"
	// Prose is which records have a word, and Cited which cite a path or one with such a name.
	Prose trail.Kind = "prose"
	Cited trail.Kind = "cited"
)

var (
	// AnyRecord is all records at once.
	AnyRecord = trail.Kind("records").Of("")
	// Shapes is the forms of their ids.
	Shapes = trail.Kind("shapes").Of("")
	// Policy is the catalog, with the settings of the documentation projects and of granularity.
	Policy = trail.Kind("policy").Of("")
)

// A row is the mark of a record's id and a digest of the record.
const rowSize = markSize + len(digest{})

func rowOf(n *need.Need) string {
	const usualSize = 512
	plain := *n
	plain.Project = nil
	// The cache of records holds the same values.
	data, _ := cache.EncodeInto(make([]byte, 0, usualSize+len(n.Content)), plain)
	sum := digestOf(append(data, n.Project.Dir...))
	return string(append(binary.LittleEndian.AppendUint32(nil, uint32(Record.Of(n.ID))), sum[:]...))
}

// Records says what the records are today. cited returns the names under which one is found as Cited.
func (l *Ledger) Records(all []*need.Need, cited func(*need.Need) []string) {
	rows := parallel.Map(all, rowOf)
	if l.next.Records = strings.Join(rows, ""); l.next.Records == l.last.Records || l.IsEmpty() {
		return
	}
	l.changed[AnyRecord] = true
	left := map[string]int{}
	for rest := l.last.Records; rest != ""; rest = rest[rowSize:] {
		left[rest[:rowSize]]++
	}
	for i, n := range all {
		if left[rows[i]]--; left[rows[i]] < 0 {
			trail.Words(Prose, n.Title+" "+n.Content, l.changed)
			for _, name := range cited(n) {
				l.changed[Cited.Of(name)] = true
			}
		}
	}
	for row, count := range left {
		if count != 0 {
			l.changed[trail.Mark(binary.LittleEndian.Uint32([]byte(row)))] = true
		}
	}
}
