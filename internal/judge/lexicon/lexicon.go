// Package lexicon says when a word of prose and a word in a name mean one thing.
package lexicon

import (
	"slices"
	"strings"
	"sync"

	"needlint/internal/source/outcome"
	"needlint/internal/support/memo"
	"needlint/internal/support/wordset"
)

// synonyms holds, a group a line, the words that prose and names use for one thing.
const synonyms = `len length size sz long
count cnt number num nb nbr amount total
id identifier ident
msg message
buf buffer buff
ctx context
cb callback
ptr pointer
max maximum limit upper
min minimum
err error fail failure exception fault
ok success succeed accepted
arg argument param parameter
bad invalid illegal wrong inval malformed unsupported unknown
cfg config configuration conf setting option opt
val value
idx index pos position offset
addr address
req request
resp response reply rsp answer
rx receive recv incoming received
tx send transmit outgoing sent transmission
pkt packet
hdr header
seq sequence sn
ver version
init initialize initialise initial
ack acknowledge acknowledgement
crc checksum
conn connection connect
src source
dst dest destination
prev previous old
cur current curr
func function fn
str string text
char character
ms millisecond milli msec
sec second
timeout timed expire
state status
type kind
dir directory folder
clear reset zero memset empty flush discard
remove delete erase drop
create new make allocate alloc build
copy memcpy
check verify validate test valid
append add push insert
remain remaining left available avail
payload data body
sock socket fd descriptor
qos quality
prop property
attr attribute
calc calculate compute
parse decode deserialize unmarshal unpack
encode serialize marshal pack
small short truncated insufficient
large big overflow exceed much many`

var canonical = sync.OnceValue(func() map[string]string {
	all := map[string]string{}
	for line := range strings.Lines(synonyms) {
		group := strings.Fields(line)
		for _, word := range group {
			all[Stem(word)] = Stem(group[0])
		}
	}
	return all
})

// Stem makes close, closes, closed and closing one word.
func Stem(word string) string {
	if rest, found := strings.CutSuffix(word, "ies"); found && len(rest) > 2 {
		return rest + "y"
	} else if rest, found := strings.CutSuffix(word, "ied"); found && len(rest) > 2 {
		return rest + "y"
	} else if strings.HasSuffix(word, "ss") || strings.HasSuffix(word, "us") {
		return word
	}
	for _, ending := range []string{"ing", "ed", "es", "s", "e"} {
		rest, found := strings.CutSuffix(word, ending)
		if !found || len(rest) <= 2 && (ending != "s" || len(rest) < 2) {
			continue
		}
		if last := len(rest) - 1; len(ending) > 1 && last > 2 && rest[last] == rest[last-1] && !strings.ContainsRune("ls", rune(rest[last])) {
			return rest[:last]
		}
		return rest
	}
	return word
}

// noise is the parts of names that say nothing of what is named.
var noise = wordset.Of(`p m k e t s get is has the self this std const static cast unsigned signed int uint u8 u16 u32 u64 usize uint8 uint16 uint32
	uint64 return if else to of for a an in on with not and or be it mut let var new_ null nil none true false given whole respective`)

// Root returns a word's stem, the same for all its synonyms, or "" for a word that says nothing.
func Root(word string) string {
	if noise.Has(word) || word == "" || word[0] <= '9' {
		return ""
	}
	word = Stem(word)
	if same := canonical()[word]; same != "" {
		return same
	}
	return word
}

// recentRoots is there because the same names come up in step after step.
var recentRoots memo.Recent[[]string]

// Roots returns the roots of the words in a name or a piece of code, each once. The caller must not change them.
func Roots(text string) []string {
	if len(text) < 2 && (text == "" || text[0] < 'A') {
		return nil
	}
	roots, known := recentRoots.Get(text)
	if known {
		return roots
	}
	words := outcome.Words(text)
	roots = words[:0]
	for _, word := range words {
		if root := Root(word); root != "" && !slices.Contains(roots, root) {
			roots = append(roots, root)
		}
	}
	if len(roots) == 0 {
		roots = nil
	}
	return recentRoots.Put(text, slices.Clip(roots))
}

// Spells reports whether a root of code is a root of prose, its abbreviation, or a word that it is run together into.
func Spells(code, prose string) bool {
	short, long := byLength(prose, code)
	if short == long {
		return true
	}
	isPart := len(short) >= 4 && (strings.HasPrefix(long, short) || len(long) > len(short)+2 && strings.HasSuffix(long, short)) ||
		len(short) == 3 && short == code && len(long) > 4 && strings.HasPrefix(long, short)
	return isPart && !Opposes(short, long)
}

func byLength(a, b string) (short, long string) {
	if len(a) > len(b) {
		return b, a
	}
	return a, b
}

var opposites = sync.OnceValue(func() (pairs [][2]string) {
	for _, pair := range strings.Fields("open/closed running/stopped started/stopped enabled/disabled valid/invalid full/empty busy/idle") {
		first, second, _ := strings.Cut(pair, "/")
		pairs = append(pairs, [2]string{Root(first), Root(second)})
	}
	return pairs
})

// Opposes reports whether two roots are opposite states.
func Opposes(a, b string) bool {
	short, long := byLength(a, b)
	if prefix, denies := strings.CutSuffix(long, short); denies && len(short) > 3 && (prefix == "un" || prefix == "in" && (short == "activ" || short == "complet") || prefix == "dis" || prefix == "non") {
		return true
	}
	return slices.Contains(opposites(), [2]string{a, b}) || slices.Contains(opposites(), [2]string{b, a})
}
