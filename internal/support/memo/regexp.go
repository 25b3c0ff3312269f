package memo

import (
	"regexp"
	"sync"
)

// Regexp compiles a pattern when it is first used, so that a run which does not use it starts sooner.
func Regexp(source string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}
