// Package pyregex matches regular expressions as Python's re module does, so
// that a pattern in a project's settings means here what it means to Sphinx.
package pyregex

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dlclark/regexp2"
)

// The limits on a pattern.
const (
	// MatchLimit is how long one match may take.
	MatchLimit = 2 * time.Second
	// MaxLength is the most bytes in a pattern, and MaxDepth the deepest nesting of its groups.
	MaxLength = 64 << 10
	MaxDepth  = 100
)

// ErrTimeout is wrapped by the error of a match that passed MatchLimit.
var ErrTimeout = errors.New("took too long to match")

// ErrUnsupported is wrapped by the error for a pattern that only Python can match.
var ErrUnsupported = errors.New("not supported")

// Regexp is a compiled pattern. It is safe for concurrent use.
type Regexp struct {
	source              string
	search, match, full matcher
	// runaway is set by the first timeout. Later matches that would backtrack fail
	// at once, or a slow pattern would cost MatchLimit for every record.
	runaway atomic.Bool
}

// matcher is one anchoring of a pattern. Each engine is built on first use.
type matcher struct {
	// linear gives nil when the pattern needs backtracking.
	linear       func() *regexp.Regexp
	backtracking func() (*regexp2.Regexp, error)
}

// Compile parses a pattern in Python's syntax.
func Compile(pattern string) (*Regexp, error) {
	if len(pattern) > MaxLength {
		return nil, fmt.Errorf("a regular expression of %d bytes is over the limit of %d", len(pattern), MaxLength)
	}
	t, err := translate(pattern)
	if err != nil {
		return nil, fmt.Errorf("regular expression `%s`: %w", pattern, err)
	}
	r := &Regexp{
		source: pattern,
		search: newMatcher(t, "", ""),
		match:  newMatcher(t, `\A`, ""),
		full:   newMatcher(t, `\A`, `\z`),
	}
	if _, err := r.search.backtracking(); err != nil {
		return nil, fmt.Errorf("regular expression `%s` is %w", pattern, ErrUnsupported)
	}
	return r, nil
}

func newMatcher(t translation, before, after string) matcher {
	return matcher{
		linear: sync.OnceValue(func() *regexp.Regexp {
			if t.backtracks {
				return nil
			}
			// What this engine refuses, such as a count over 1,000, the other one takes.
			re, _ := regexp.Compile(before + "(?:" + t.linear + ")" + after)
			return re
		}),
		backtracking: sync.OnceValues(func() (*regexp2.Regexp, error) {
			re, err := regexp2.Compile(before+"(?:"+t.general+")"+after, regexp2.None)
			if err == nil {
				re.MatchTimeout = MatchLimit
			}
			return re, err
		}),
	}
}

// String returns the pattern as written.
func (r *Regexp) String() string { return r.source }

// Search reports whether the pattern matches anywhere in s, as re.search does.
func (r *Regexp) Search(s string) (bool, error) { return r.run(r.search, s) }

// Match reports whether the pattern matches at the start of s, as re.match does.
func (r *Regexp) Match(s string) (bool, error) { return r.run(r.match, s) }

// FullMatch reports whether the pattern matches all of s, as re.fullmatch does.
func (r *Regexp) FullMatch(s string) (bool, error) { return r.run(r.full, s) }

func (r *Regexp) run(m matcher, s string) (bool, error) {
	if printableASCII(s) {
		if re := m.linear(); re != nil {
			return re.MatchString(s), nil
		}
	}
	re, err := m.backtracking()
	if err != nil {
		return false, fmt.Errorf("regular expression `%s` is %w", r.source, ErrUnsupported)
	}
	if !r.runaway.Load() {
		if found, err := re.MatchString(s); err == nil {
			return found, nil
		}
		r.runaway.Store(true)
	}
	return false, fmt.Errorf("regular expression `%s` %w (over %s)", r.source, ErrTimeout, MatchLimit)
}

// printableASCII tells the texts on which Go's and Python's `$`, `\b` and classes agree.
func printableASCII(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// QuoteMeta returns a pattern that matches exactly s, as re.escape does.
func QuoteMeta(s string) string {
	var quoted strings.Builder
	for _, c := range s {
		if strings.ContainsRune("()[]{}?*+-|^$\\.&~# \t\n\r\v\f", c) {
			quoted.WriteByte('\\')
		}
		quoted.WriteRune(c)
	}
	return quoted.String()
}
