// Package ledger keeps what a full run found on each record and file, with the marks of
// what it looked at. A later run checks only those again that have the mark of a change.
package ledger

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"
	"sort"
	"strings"
	"sync"

	"needlint/internal/repo/cache"
	"needlint/internal/support/trail"
)

// Subject is a record or a file as some rules see it.
type Subject struct{ name, facts digest }

type digest [8]byte

func digestOf(data []byte) digest {
	sum := sha256.Sum256(data)
	return digest(sum[:])
}

// NewSubject returns the subject of that name. A result stands only while the facts are the same.
func NewSubject(name, facts string) Subject {
	return Subject{digestOf([]byte(name)), digestOf([]byte(facts))}
}

// An entry is a subject, the number of its marks, those, and the result.
const subjectSize, markSize = 2 * len(digest{}), 4

// stored is the ledger in the cache.
type stored struct {
	// Stamp covers all that has no mark.
	Stamp    string
	Settings map[int]string
	Files    files
	Records  string
	// Entries is sorted.
	Entries cache.List
}

// Ledger is the results of the last full run, held against today's project. Recall and
// Keep are safe for concurrent use.
type Ledger struct {
	cache *cache.Cache
	// last is empty where nothing of it stands. next gets its files and entries in Save.
	last, next stored
	changed    map[trail.Mark]bool

	mu    sync.Mutex
	fresh []string
}

func keyIn(c *cache.Cache) cache.Key { return c.Key("findings") }

// Open returns the ledger in a cache. It is empty unless it was saved with the same stamp.
// Before any Recall, it must be told today's settings, files and records.
func Open(c *cache.Cache, stamp string) *Ledger {
	l := &Ledger{cache: c, next: stored{Stamp: stamp, Settings: map[int]string{}}, changed: map[trail.Mark]bool{}}
	if !c.Load(keyIn(c), &l.last) || l.last.Stamp != stamp {
		l.last = stored{}
	}
	return l
}

// IsEmpty reports whether there is nothing to recall.
func (l *Ledger) IsEmpty() bool { return l.last.Entries.Len() == 0 }

// Setting says what the thing with a mark is today.
func (l *Ledger) Setting(mark trail.Mark, value string) {
	if l.next.Settings[int(mark)] = value; l.last.Settings[int(mark)] != value {
		l.changed[mark] = true
	}
}

// standing returns the result in an entry, unless that has the mark of a change.
func (l *Ledger) standing(entry string) (result string, stands bool) {
	number := func(i int) uint32 {
		return binary.LittleEndian.Uint32([]byte(entry[subjectSize+i*markSize:][:markSize]))
	}
	count := int(number(0))
	for i := 1; i <= count && len(l.changed) > 0; i++ {
		if l.changed[trail.Mark(number(i))] {
			return "", false
		}
	}
	return entry[subjectSize+(1+count)*markSize:], true
}

// Recall returns what was kept for a subject, if that still stands.
func (l *Ledger) Recall(s Subject) (result string, stands bool) {
	entries, start := l.last.Entries, string(s.name[:])+string(s.facts[:])
	i := sort.Search(entries.Len(), func(i int) bool { return entries.At(i) >= start })
	if i == entries.Len() || !strings.HasPrefix(entries.At(i), start) {
		return "", false
	}
	return l.standing(entries.At(i))
}

// Keep takes the result for a subject, with the trail of the work that gave it.
func (l *Ledger) Keep(s Subject, t *trail.Trail, result []byte) {
	marks := t.Marks()
	if slices.Contains(marks, trail.Anything) {
		return
	}
	entry := slices.Concat(s.name[:], s.facts[:])
	entry = binary.LittleEndian.AppendUint32(entry, uint32(len(marks)))
	for _, mark := range marks {
		entry = binary.LittleEndian.AppendUint32(entry, uint32(mark))
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.fresh = append(l.fresh, string(entry)+string(result))
}

// save writes what was kept, and what still stands of the rest.
func (l *Ledger) save() {
	l.cache.Save(keyIn(l.cache), func() (any, error) {
		name := func(entry string) string { return entry[:len(digest{})] }
		entries := l.fresh
		l.fresh = nil
		for i := range l.last.Entries.Len() {
			if _, stands := l.standing(l.last.Entries.At(i)); stands {
				entries = append(entries, l.last.Entries.At(i))
			}
		}
		slices.SortStableFunc(entries, func(a, b string) int { return strings.Compare(name(a), name(b)) })
		l.next.Entries = cache.NewList(slices.CompactFunc(entries, func(a, b string) bool { return name(a) == name(b) }))
		return l.next, nil
	})
}
