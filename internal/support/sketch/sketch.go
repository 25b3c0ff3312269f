// Package sketch tells quickly which texts cannot have a word. A sketch is a
// Bloom filter over a text's words, at a sixteenth of the text's size.
package sketch

import (
	"encoding/binary"
	"strings"
	"unsafe"

	"needlint/internal/support/ident"
)

// Sketch stands for the words of some text. It is plain bytes, so it can be stored.
type Sketch string

const cellSize, textPerCell = 8, 128

// Of returns the sketch of texts.
func Of(texts ...string) Sketch {
	size := 0
	for _, text := range texts {
		size += len(text)
	}
	cells := make([]byte, (2+size/textPerCell)*cellSize)
	for _, text := range texts {
		for hash, rest, found := nextWord(text); found; hash, rest, found = nextWord(rest) {
			at, bits := probe(hash, len(cells))
			binary.LittleEndian.PutUint64(cells[at:], binary.LittleEndian.Uint64(cells[at:])|bits)
		}
	}
	return Sketch(unsafe.String(&cells[0], len(cells)))
}

// Query is a word, or a phrase of words, that is looked for.
type Query []uint64

// For returns the query for a token. It is empty when the token has no ASCII word.
func For(token string) (q Query) {
	for hash, rest, found := nextWord(token); found; hash, rest, found = nextWord(rest) {
		q = append(q, hash)
	}
	return q
}

// MayHold is false only if Holds is false for the text and the query's token.
func (s Sketch) MayHold(q Query) bool {
	for _, hash := range q {
		if at, bits := probe(hash, len(s)); binary.LittleEndian.Uint64([]byte(s[at:at+cellSize]))&bits != bits {
			return false
		}
	}
	return true
}

// Holds reports whether text has token, other than as a part of a longer ASCII word.
func Holds(text, token string) bool {
	joined := func(left, right int) bool {
		return left >= 0 && right < len(text) && ident.IsASCII(text[left]) && ident.IsASCII(text[right])
	}
	for at := 0; token != ""; at++ {
		ahead := strings.Index(text[at:], token)
		if ahead < 0 {
			break
		}
		if at += ahead; !joined(at-1, at) && !joined(at+len(token)-1, at+len(token)) {
			return true
		}
	}
	return false
}

// probe returns the offset of the cell, and the bits in it, that stand for a word. Each bit
// has its own quarter of the cell, since a word whose bits fell together would seem to be in most texts.
func probe(hash uint64, size int) (at int, bits uint64) {
	cell := (hash >> 32) * uint64(size/cellSize) >> 32
	return int(cell) * cellSize, 1<<(hash&15) | 1<<(16+hash>>4&15) | 1<<(32+hash>>8&15) | 1<<(48+hash>>12&15)
}

// nextWord hashes the first run of ASCII word characters, and returns what follows it.
func nextWord(text string) (hash uint64, rest string, found bool) {
	const odd = 0x9e37_79b9_7f4a_7c15
	i := 0
	for i < len(text) && !ident.IsASCII(text[i]) {
		i++
	}
	found = i < len(text)
	for ; i < len(text) && ident.IsASCII(text[i]); i++ {
		hash = hash*129 + uint64(text[i])
	}
	hash *= odd
	hash = (hash ^ hash>>32) * odd
	return hash ^ hash>>29, text[i:], found
}
