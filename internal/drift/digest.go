package drift

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
)

// Keys of a Digest that are no list of facts.
const (
	paths = "paths"
	// text is the scope's exact text. While that is the same nothing has changed,
	// whatever a newer grammar makes of it.
	text = "text"
	// words is the text without comments, layout and brackets. It is given only
	// for a scope that does not fully parse, whose facts cannot be relied on.
	words = "words"
)

// Digest is a scope's behaviour in a form that is short enough to store. Raises,
// boundaries and paths are spelt out; the other aspects are hashed.
type Digest map[string]string

// Hash returns a short digest of a list of texts.
func Hash(items ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(items, "\x00")))
	return hex.EncodeToString(sum[:5])
}

// Behaviour is a scope's digest, with the facts behind it where those are known.
type Behaviour struct {
	Digest
	facts map[string][]string
	shape uint64
}

// Of returns the behaviour of a scope.
func Of(s *code.Scope) Behaviour {
	b := Behaviour{Digest: Digest{paths: strconv.Itoa(s.Paths()), text: Hash(texts(s, false)...)}, facts: lists(s), shape: s.Shape}
	for aspect, items := range b.facts {
		switch {
		case len(items) == 0 || aspect == names:
		case aspect == raises || aspect == boundaries:
			b.Digest[aspect] = strings.Join(items, ",")
		default:
			b.Digest[aspect] = Hash(items...)
		}
	}
	if len(s.Unparsed) > 0 {
		b.Digest[words] = Hash(texts(s, true)...)
	}
	return b
}

// Stored returns the behaviour that a digest was made of, as far as it tells.
func Stored(d Digest) Behaviour { return Behaviour{Digest: d} }

// texts returns, sorted, the parts of a scope and the imports that they use.
func texts(s *code.Scope, bare bool) (all []string) {
	for _, part := range s.Parts {
		content := part.File.Text[part.Start:part.End]
		if bare {
			content = bareText(part)
		}
		all = append(all, content)
		for _, imported := range part.File.Imports {
			for range code.Tokens(content, imported.Local) {
				all = append(all, imported.Local+" "+imported.Module+" "+imported.Name)
				break
			}
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func bareText(part code.Site) string {
	var bare []byte
	for i := part.Start; i < part.End; i++ {
		if c := part.File.Text[i]; strings.IndexByte(" \t\n\\,;(){}\"'", c) < 0 && !part.File.InComment(i) {
			bare = append(bare, c)
		}
	}
	return string(bare)
}

// Key identifies the behaviour whatever its formatting.
func (b Behaviour) Key() string {
	var items []string
	for _, aspect := range slices.Sorted(maps.Keys(b.Digest)) {
		if aspect != text {
			items = append(items, aspect, b.Digest[aspect])
		}
	}
	return Hash(items...)
}
