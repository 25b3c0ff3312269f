// Package benchmark measures whole needlint processes against other programs in
// the same run, and prints the ratios as the tables of docs/performance.md:
//
//	NEEDLINT_PYTHON=$PWD/venv/bin/python go test ./benchmark -bench . -benchtime 1x -timeout 1h
//
// The rows about Sphinx and sphinx-codelinks need a Python that has those.
// NEEDLINT_SOURCES lists further folders of real code. Give absolute paths. It runs on
// Linux and macOS.
package benchmark
