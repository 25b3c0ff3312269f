package program

import (
	"path"
	"slices"

	"needlint/code"
	"needlint/internal/lang"
	"needlint/internal/parallel"
	"needlint/internal/text"
)

// sketch is a Bloom filter over the words of one file. One pass over the
// sources builds them all, after which a search reads only likely files.
type sketch []uint64

func isWordByte(b byte) bool {
	return b == '_' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z'
}

// eachWord calls visit with the FNV-1a hash of each run of ASCII word characters.
func eachWord(content string, visit func(hash uint64)) {
	const basis, prime = 14695981039346656037, 1099511628211
	for i := 0; i < len(content); i++ {
		if isWordByte(content[i]) {
			hash := uint64(basis)
			for ; i < len(content) && isWordByte(content[i]); i++ {
				hash = (hash ^ uint64(content[i])) * prime
			}
			visit(hash ^ hash>>29)
		}
	}
}

// probe returns the cell and the bits that stand for a word.
func (s sketch) probe(hash uint64) (*uint64, uint64) {
	return &s[(hash>>32)*uint64(len(s))>>32], 1<<(hash&63) | 1<<(hash>>6&63) | 1<<(hash>>12&63) | 1<<(hash>>18&63)
}

func newSketch(content string) sketch {
	const bytesPerCell = 128
	s := make(sketch, 2+len(content)/bytesPerCell)
	eachWord(content, func(hash uint64) {
		cell, bits := s.probe(hash)
		*cell |= bits
	})
	return s
}

func (s sketch) mayHold(hashes []uint64) bool {
	for _, hash := range hashes {
		if cell, bits := s.probe(hash); *cell&bits != bits {
			return false
		}
	}
	return true
}

type (
	sketchesKey struct{}
	mentionKey  string
)

type sketches struct {
	paths []string
	words []sketch
}

func (p *Program) sketches() sketches {
	return once(&p.memo, sketchesKey{}, func() sketches {
		paths := slices.DeleteFunc(p.Sources("."), func(file string) bool { return lang.IsVendored(path.Dir(file)) && !p.Included(file) })
		return sketches{paths, parallel.Map(paths, func(file string) sketch {
			content, _ := text.Read(p.snapshot, file)
			return newSketch(content)
		})}
	})
}

// Mentioning implements code.Program. It leaves out vendored files.
func (p *Program) Mentioning(word string) []string {
	return once(&p.memo, mentionKey(word), func() (found []string) {
		var hashes []uint64
		eachWord(word, func(hash uint64) { hashes = append(hashes, hash) })
		if len(hashes) == 0 && !slices.ContainsFunc([]byte(word), func(b byte) bool { return b >= 0x80 }) {
			return nil
		}
		all := p.sketches()
		for i, file := range all.paths {
			if !all.words[i].mayHold(hashes) {
				continue
			}
			content, _ := text.Read(p.snapshot, file)
			for range code.Tokens(content, word) {
				found = append(found, file)
				break
			}
		}
		return found
	})
}
