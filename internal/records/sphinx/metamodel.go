package sphinx

import (
	"path"
	"strings"

	"needlint/internal/records/sphinx/bazel"
	"needlint/internal/repo/metamodel"
	"needlint/internal/repo/snapshot"
)

// Metamodel returns the S-CORE metamodel that a repository keeps, or "": the file that the
// `docs()` rule at its root names, else the only metamodel.yaml that is no test data.
func Metamodel(s snapshot.Snapshot) string {
	for _, rule := range bazel.Read(s, []string{"."}) {
		if rule.Metamodel != "" {
			return rule.Metamodel
		}
	}
	d, found := (&reading{snapshot: s}).newDiscovery(), ""
	for _, file := range s.Paths() {
		if strings.HasSuffix(file, metamodel.FileName) && path.Base(file) == metamodel.FileName && d.standingOf(file) == ordinary {
			if found != "" {
				return ""
			}
			found = file
		}
	}
	return found
}
