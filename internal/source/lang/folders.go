package lang

import (
	"strings"

	"needlint/internal/support/wordset"
)

var (
	vendoredFolders = wordset.Of(`vendor vendored _vendor third_party thirdparty third-party 3rdparty external extern
		node_modules site-packages venv .venv .tox`)
	asideFolders = wordset.Of(`test tests testing testdata unittest unittests __tests__ __mocks__ fixtures benches benchmarks
		doc docs example examples generated __generated__ _build`)
	// These are common names for packages too, so they count at the top level only.
	asideAtTop = wordset.Of(`build dist out target scripts`)
)

// IsVendored reports whether a folder holds other people's code.
func IsVendored(folder string) bool {
	for name := range strings.SplitSeq(folder, "/") {
		if vendoredFolders.Has(name) {
			return true
		}
	}
	return false
}

// IsAside reports whether a folder holds anything but the product's own source:
// tests, documentation, examples, build output, hidden or vendored files.
func IsAside(folder string) bool {
	if top, _, _ := strings.Cut(folder, "/"); asideAtTop.Has(top) {
		return true
	}
	// Below a Maven source root, folders are package names such as com/example.
	folder, _, _ = strings.Cut(folder+"/", "src/main/")
	for name := range strings.SplitSeq(folder, "/") {
		if asideFolders.Has(strings.ToLower(name)) || len(name) > 1 && name[0] == '.' {
			return true
		}
	}
	return IsVendored(folder)
}
