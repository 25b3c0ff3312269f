package drift

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"needlint/code"
	"needlint/internal/judge/steps"
	"needlint/internal/support/memo"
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
	// exact, plain and named are digests of a steps.Form.
	exact = "steps"
	plain = "plain"
	named = "named"
	// kept is one digest of all that survives moving code into or out of a helper.
	kept = "kept"
)

// Digest is a scope's behaviour in a form that is short enough to store. Raises,
// catches, boundaries and paths are spelt out; the other aspects are hashed.
type Digest map[string]string

// Hash returns a short digest of a list of texts.
func Hash(items ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(items, "\x00")))
	return hex.EncodeToString(sum[:5])
}

// Behaviour is a scope's digest, with the facts behind it where those are known.
type Behaviour struct {
	digest Digest
	facts  map[string][]string
	scope  *code.Scope
	form   *steps.Form
}

// Of returns the behaviour of a scope.
func Of(s *code.Scope) *Behaviour {
	hash := memo.Value(textHashes.Table(), s, func() string { return Hash(texts(s, false)...) })
	return &Behaviour{digest: Digest{text: hash}, scope: s}
}

var textHashes memo.Fleeting

// Stored returns the behaviour that a digest was made of, as far as it tells.
func Stored(d Digest) *Behaviour { return &Behaviour{digest: d} }

// SameText reports whether two scopes are spelt alike, which is cheap to find out.
func SameText(x, y *Behaviour) bool { return x.digest[text] == y.digest[text] }

// Digest returns the whole digest, for which the code is read again.
func (b *Behaviour) Digest() Digest {
	if b.scope == nil || b.form != nil {
		return b.digest
	}
	b.form, b.facts = steps.Of(b.scope), lists(b.scope)
	b.facts[loose(members)] = b.form.Members
	var survivors []string
	for _, aspect := range looseAspects {
		survivors = append(survivors, Hash(b.facts[loose(aspect)]...))
	}
	d := b.digest
	d[paths], d[kept] = strconv.Itoa(b.scope.Paths()), Hash(survivors...)
	d[exact], d[plain], d[named] = Hash(b.form.Exact), Hash(b.form.Plain), Hash(b.form.Names...)
	if d[plain] == d[exact] {
		delete(d, plain)
	}
	for _, aspect := range []string{raises, boundaries, catches, signature, conditions, literals, operators, calls, helpers} {
		switch items := b.facts[aspect]; {
		case len(items) == 0:
		case aspect == raises || aspect == boundaries || aspect == catches:
			d[aspect] = strings.Join(items, ",")
		default:
			d[aspect] = Hash(items...)
		}
	}
	if len(b.scope.Unparsed) > 0 {
		d[words] = Hash(texts(b.scope, true)...)
	}
	return d
}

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
	// The value of an enumerated constant comes from its place, not from its own text.
	for _, member := range s.Members {
		if member.Kind == code.Constant && member.File.Language == "go" {
			all = append(all, fmt.Sprint(member.Name, member.Literals))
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
func (b *Behaviour) Key() string {
	var items []string
	for _, aspect := range slices.Sorted(maps.Keys(b.Digest())) {
		if aspect != text {
			items = append(items, aspect, b.digest[aspect])
		}
	}
	return Hash(items...)
}
