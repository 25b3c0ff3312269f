package config

import (
	"path"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"needlint/internal/repo/yamlfile"
)

// Globs is a list of path patterns from the repository root, with `**` for any depth.
type Globs []string

// Match reports whether a pattern matches the file or one of the folders that hold it.
func (g Globs) Match(file string) bool {
	for _, pattern := range g {
		if pattern == "." {
			return true
		}
		for end := len(file); end > 0; end = strings.LastIndexByte(file[:end], '/') {
			if doublestar.MatchUnvalidated(pattern, file[:end]) {
				return true
			}
			if strings.HasSuffix(pattern, "**") {
				break
			}
		}
	}
	return false
}

// maxAlternatives bounds the `{a,b}` groups of a glob, whose cost multiplies.
const maxAlternatives = 8

func readGlobs(list yamlfile.Value) (globs Globs) {
	for _, item := range list.Items() {
		pattern := readPath(item)
		switch {
		case strings.HasPrefix(pattern, "!"):
			item.Fail("`%s` is negated, which globs here cannot be; list it under `code.exclude` without the `!`", item.Text())
		case strings.Count(pattern, "{") > maxAlternatives:
			item.Fail("`%s` has over %d `{...}` groups; split it into several globs", item.Text(), maxAlternatives)
		case !doublestar.ValidatePattern(pattern):
			item.Fail("`%s` is no valid glob; close its brackets", item.Text())
		}
		globs = append(globs, pattern)
	}
	return globs
}

func readPaths(list yamlfile.Value) (paths []string) {
	for _, item := range list.Items() {
		paths = append(paths, readPath(item))
	}
	return paths
}

// readPath judges a path the same way on every system, so that one file serves a whole team.
func readPath(v yamlfile.Value) string {
	written := v.Text()
	clean := path.Clean(strings.ReplaceAll(written, `\`, "/"))
	hasDrive := len(clean) > 1 && clean[1] == ':'
	switch {
	case written == "":
		v.Fail("a path is empty; write `.` for the repository root")
	case hasDrive, path.IsAbs(clean), clean == "..", strings.HasPrefix(clean, "../"), strings.HasPrefix(clean, "~/"):
		v.Fail("`%s` is outside the repository; give a path from the repository root", written)
	}
	return clean
}
