package snapshot

import (
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// ignoreRule is a line of a .gitignore file. go-git's matcher is not used, since
// it lets a rule such as `!src/` bring back every ignored file below the folder.
type ignoreRule struct {
	// folder holds the file: "" or "some/folder/".
	folder, glob                   string
	negated, anchored, foldersOnly bool
}

func parseIgnores(text, folder string) (rules []ignoreRule) {
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		line = strings.TrimRight(line, "\r\n")
		glob := strings.TrimRight(line, " ")
		if glob == "" || glob[0] == '#' {
			continue
		}
		if glob != line && strings.HasSuffix(glob, `\`) {
			glob += " "
		}
		rule := ignoreRule{folder: folder}
		glob, rule.negated = strings.CutPrefix(glob, "!")
		glob, rule.foldersOnly = strings.CutSuffix(glob, "/")
		rule.anchored = strings.Contains(glob, "/")
		// To git, a final ** is only what is inside, and braces are plain characters.
		if strings.HasSuffix(glob, "/**") {
			glob += "/*"
		}
		rule.glob = strings.NewReplacer(`\{`, `\{`, "{", `\{`, `\}`, `\}`, "}", `\}`).Replace(strings.TrimPrefix(glob, "/"))
		if doublestar.ValidatePattern(rule.glob) {
			rules = append(rules, rule)
		}
	}
	return rules
}

// isIgnored lets the last rule that matches decide.
func isIgnored(rules []ignoreRule, path string, isFolder bool) bool {
	name := path[strings.LastIndexByte(path, '/')+1:]
	for _, rule := range slices.Backward(rules) {
		subject := name
		if rule.anchored {
			subject = path[len(rule.folder):]
		}
		if (isFolder || !rule.foldersOnly) && doublestar.MatchUnvalidated(rule.glob, subject) {
			return !rule.negated
		}
	}
	return false
}
