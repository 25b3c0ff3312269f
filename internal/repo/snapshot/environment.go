package snapshot

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// environment holds the variables with which git tells a hook where things are.
type environment struct {
	gitDir, workTree, indexFile string
	// submodule is set when the process's variables describe another repository.
	submodule bool
}

func environmentFor(dir string) environment {
	// A relative path was meant for the folder that the process started in, or,
	// as with `git -C`, for the opened one.
	locate := func(name string) string {
		value := os.Getenv(name)
		if value == "" {
			return ""
		}
		if abs, err := filepath.Abs(value); err == nil {
			if _, err := os.Stat(abs); err == nil {
				return abs
			}
		}
		return absolute(dir, value)
	}
	return environment{gitDir: locate("GIT_DIR"), workTree: locate("GIT_WORK_TREE"), indexFile: os.Getenv("GIT_INDEX_FILE")}
}

// variables returns the environment of a git process.
func (e environment) variables() []string {
	variables := slices.DeleteFunc(os.Environ(), func(variable string) bool {
		switch name, _, _ := strings.Cut(variable, "="); name {
		case "GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE",
			"GIT_LITERAL_PATHSPECS", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS":
			return true
		case "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY", "GIT_ALTERNATE_OBJECT_DIRECTORIES", "GIT_SHALLOW_FILE":
			return e.submodule
		}
		return false
	})
	for _, v := range [][2]string{{"GIT_DIR", e.gitDir}, {"GIT_WORK_TREE", e.workTree}, {"GIT_INDEX_FILE", e.indexFile}} {
		if v[1] != "" {
			variables = append(variables, v[0]+"="+v[1])
		}
	}
	// Messages in English, no lock that could fail the user's own git command,
	// and no password prompt when a partial clone fetches.
	return append(variables, "LC_ALL=C", "GIT_OPTIONAL_LOCKS=0", "GIT_TERMINAL_PROMPT=0")
}
