package likeness

import (
	"math"
	"math/bits"
	"slices"
	"strings"

	"needlint/internal/judge/lexicon"
	"needlint/internal/judge/sentence"
	"needlint/internal/support/wordset"
)

// quantity is a number of a sentence with its unit, or "".
type quantity struct {
	number float64
	unit   string
	// slack is what the code's number may be more by: 1 at the end of a range or for a multiple, and -1 at the start of a range.
	slack float64
	// start is the first of the bits or bytes that it is the last of, which the code may have alone.
	start float64
	// isTop is set for the high bits of a value.
	isTop bool
}

func (t *text) quantityAt(at int) quantity {
	q := quantity{number: t.Words[at].Number, isTop: sentence.HasKey(t.Words[max(0, at-1):at], "top", "high", "highest", "upper")}
	for next := at + 2; next > at; next-- {
		if key := t.key(next); lexicon.Nanoseconds(key) > 0 || lexicon.Bytes(key) > 0 || strings.HasPrefix(key, "bit") || strings.HasPrefix(key, "byte") || key == "percent" {
			q.unit = key
		}
	}
	if sentence.HasKey(t.Words[max(0, at-3):at], "bit", "bits") {
		q.unit = "bit"
	}
	switch isRange := func(key string) bool { return key == "to" || key == "through" || key == "-" }; {
	case t.key(at-1) == "of" && (t.key(at-2) == "multiple" || t.key(at-2) == "multiples"), t.key(at-1) == "modulo", isRange(t.key(at+1)) && at+2 < len(t.Words) && t.Words[at+2].Kind == sentence.Number:
		q.slack = -1
	case isRange(t.key(at-1)) && at > 2 && (t.key(at-3) == "bits" || t.key(at-3) == "bytes") && t.Words[at-2].Kind == sentence.Number:
		q.slack, q.start = 1, t.Words[at-2].Number
	case isRange(t.key(at-1)) && (sentence.HasKey(t.Words[:at], "from", "up", "outside", "range") || at > 1 && t.Words[at-2].Kind == sentence.Number), t.key(at-1) == "and" && t.key(at-3) == "between":
		q.slack = 1
	}
	return q
}

var (
	fractions = wordset.Of(`third thirds eighth eighths tenth tenths`)
	definite  = wordset.Of(`the these those all its their`)
	// beforeValue holds the words after which "one" is a number even with no noun behind it.
	beforeValue = wordset.Of(`plus minus by to is be than at least most returns return gives yields becomes of add adds as from between exactly above below counts`)
)

// isPronoun reports whether "one" stands for a noun.
func (t *text) isPronoun(at int) bool {
	isCounted := at+1 < len(t.Words) && t.Words[at+1].IsContent() && (at == 0 || !t.Words[at-1].IsContent() || beforeValue.Has(t.key(at-1)))
	return t.key(at) == "one" && (t.key(at-2) == "there" || t.key(at+1) == "twice" || t.key(at+1) == "half" && t.key(at+2) == "as" || !isCounted && !beforeValue.Has(t.key(at-1)) && t.key(at+1) != "and" && t.key(at+1) != "or")
}

// isFigurative reports whether a number is no quantity that the code would have.
func (t *text) isFigurative(at int) bool {
	before, next, isWord := t.key(at-1), t.key(at+1), t.key(at) != ""
	switch {
	case next == "'s", next == "and" && t.key(at+2) == "a" && t.key(at+3) == "half", sentence.HasKey(t.Words[at:min(at+4, len(t.Words))], "worth"), before == "of" && strings.HasPrefix(t.key(at-2), "power"), next == "to" && t.key(at+3) == "power", fractions.Has(next):
		// "Two's complement", "a power of two", "one eighth".
		return true
	case before == "non", before == "since", before == "as" && t.key(at) == "one", (before == "before" || before == "after") && t.Words[at].Number >= 1900, before == "largest", before == "signed", before == "unsigned":
		// "Non-zero", "since 1900", "the largest 64-bit value".
		return true
	case isWord && (next == "of" || t.key(at) != "zero" && definite.Has(before) && t.quantityAt(at).unit == ""):
		// "One of them", "the two values".
		return true
	case t.key(at) == "one":
		return t.isPronoun(at) || next == "by" || before == "by" && t.key(at-2) == "one"
	case at == 0:
		return false
	}
	// "RFC 1123", and the second number of a formula, which the code may have worked out.
	w := t.Words[at-1]
	return w.Kind == sentence.Plain && len(w.Text) > 2 && w.Text == strings.ToUpper(w.Text) || at > 1 && w.Kind == sentence.Sign && before != "," && t.Words[at-2].Kind == sentence.Number
}

// explains reports whether the code's number may be the quantity, in the code's unit or as a mask or a width.
func (q quantity) explains(theirs float64) bool {
	mine, theirs := math.Abs(q.number), math.Abs(theirs)
	switch unit := lexicon.Nanoseconds(q.unit); {
	case q.unit == "percent" && theirs*100 == mine:
		return true
	case mine == theirs, mine == math.MaxUint32 && theirs == 1, q.start > 0 && q.start == theirs, mine > 1 && theirs > 0 && mine+theirs == 255, mine >= 1 && mine+q.slack == theirs, mine != math.Trunc(mine) && (mine*10 == theirs || mine*100 == theirs || mine*1000 == theirs):
		return true
	case mine > 1<<16 && math.Pow(2, theirs) == mine:
		return true
	case mine > 100 && mine != math.Trunc(mine) && math.Trunc(mine) == theirs:
		// "192.168" is two numbers.
		return true
	case unit > 0:
		return slices.Contains([]float64{unit, unit / 1e3, unit / 1e6, unit / 1e9}, theirs/mine) || math.Abs(theirs-mine*unit/1e9) < 1e-9
	case lexicon.Bytes(q.unit) > 0:
		return theirs == mine*lexicon.Bytes(q.unit) || theirs == mine*1000 || theirs < 64 && math.Pow(2, theirs) == mine*lexicon.Bytes(q.unit)
	case strings.HasPrefix(q.unit, "bit") && theirs < 1<<63 && mine < 64:
		mask := uint64(theirs)
		return theirs == math.Pow(2, mine) || mask > 0 && float64(bits.OnesCount64(mask)) == mine && mask>>bits.TrailingZeros64(mask)+1 == 1<<int(mine) ||
			mask > 8 && float64(bits.Len64(mask)-1) == mine || theirs*8 == mine || q.isTop && math.Mod(mine+theirs, 8) == 0 && theirs < 64
	case strings.HasPrefix(q.unit, "byte"):
		return theirs == mine*8 || mine <= 8 && theirs == math.Pow(2, 8*mine)-1
	}
	return false
}

// States reports whether a sentence has a number of the code, in any unit or form.
func States(s *sentence.Sentence, n float64) bool {
	t := text{Sentence: s}
	for at, w := range s.Words {
		if w.Kind == sentence.Number && t.quantityAt(at).explains(n) {
			return true
		}
	}
	return false
}
