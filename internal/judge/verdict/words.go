package verdict

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"needlint/internal/judge/sentence"
	"needlint/internal/source/outcome"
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

// bag is some words, stemmed and with one word for each group of synonyms.
type bag []string

func (b bag) with(word string) bag {
	if noise.Has(word) || word == "" || word[0] <= '9' {
		return b
	}
	word = Stem(word)
	if same := canonical()[word]; same != "" {
		word = same
	}
	if slices.Contains(b, word) {
		return b
	}
	return append(b, word)
}

// withText adds the words of a name or a piece of code.
func (b bag) withText(text string) bag {
	const longestKept = 40
	if len(text) < 2 && (text == "" || text[0] < 'A') {
		return b
	}
	known, found := textBags.Load(text)
	if !found {
		var own bag
		for _, word := range outcome.Words(text) {
			own = own.with(word)
		}
		if known = own; len(text) <= longestKept && textBagCount.Add(1) < 50_000 {
			textBags.Store(strings.Clone(text), own)
		}
	}
	for _, word := range known.(bag) {
		if !slices.Contains(b, word) {
			b = append(b, word)
		}
	}
	return b
}

// textBags keeps the words of the first names that are met, since the same ones come up in step after step.
var (
	textBags     sync.Map
	textBagCount atomic.Int64
)

// mostParts bounds the parts of a term that give it its words. Those nearest its top say most.
const mostParts = 32

// withTerm adds the words of all the names in a term.
func (b bag) withTerm(x *outcome.Term) bag {
	if x == nil {
		return b
	}
	left := mostParts
	x.Walk(func(part *outcome.Term) bool {
		if left--; left < 0 {
			return false
		} else if part.Op == outcome.Length {
			b = b.with("len")
		} else if part.Op != outcome.Operation && part.Op != outcome.Receiver {
			b = b.withText(part.Text)
		}
		for _, name := range part.Names {
			b = b.withText(name)
		}
		return part.Op != outcome.Constant
	})
	return b
}

func bagOf(words []sentence.Word) (b bag) {
	for _, w := range words {
		if w.IsContent() {
			b = b.withText(w.Text)
		}
	}
	return b
}

// has reports whether the bag has a word, its abbreviation, or a word that it is run together into.
func (b bag) has(word string) bool {
	return slices.ContainsFunc(b, func(other string) bool {
		short, long := min2(word, other)
		if isOpposite(short, long) {
			return false
		}
		return short == long || len(short) >= 4 && (strings.HasPrefix(long, short) || len(long) > len(short)+2 && strings.HasSuffix(long, short)) ||
			len(short) == 3 && short == other && strings.HasPrefix(long, short) && len(long) > 4
	})
}

func min2(a, b string) (short, long string) {
	if len(a) > len(b) {
		return b, a
	}
	return a, b
}

// shared counts the words of b that other has.
func (b bag) shared(other bag) (count int) {
	for _, word := range b {
		if other.has(word) {
			count++
		}
	}
	return count
}

func (b bag) without(other bag) bag { return slices.DeleteFunc(slices.Clone(b), other.has) }

var opposites = sync.OnceValue(func() (pairs [][2]string) {
	for _, pair := range strings.Fields("open/closed running/stopped started/stopped enabled/disabled valid/invalid full/empty busy/idle") {
		first, second, _ := strings.Cut(pair, "/")
		pairs = append(pairs, [2]string{bag{}.withText(first + " x")[0], bag{}.withText(second + " x")[0]})
	}
	return pairs
})

func isOpposite(a, b string) bool {
	short, long := min2(a, b)
	if prefix, denies := strings.CutSuffix(long, short); denies && len(short) > 3 && (prefix == "un" || prefix == "in" && (short == "activ" || short == "complet") || prefix == "dis" || prefix == "non") {
		return true
	}
	return slices.Contains(opposites(), [2]string{a, b}) || slices.Contains(opposites(), [2]string{b, a})
}

// opposes reports whether the bag has the opposite of a word.
func (b bag) opposes(word string) bool {
	return slices.ContainsFunc(b, func(other string) bool { return isOpposite(word, other) })
}

// folded makes is_open_, isOpen and open one name.
func folded(name string) string {
	words := outcome.Words(name)
	if len(words) > 1 && (words[0] == "is" || words[0] == "get" || words[0] == "m") {
		words = words[1:]
	}
	return strings.Join(words, "")
}

func hasKey(words []sentence.Word, keys ...string) bool {
	return slices.ContainsFunc(words, func(w sentence.Word) bool { return slices.Contains(keys, w.Key) })
}

func namesIn(words []sentence.Word) (names []string) {
	for _, w := range words {
		if w.Kind == sentence.Name {
			names = append(names, w.Text)
		}
	}
	return names
}
