// Package agreement holds the tests that compare needlint's verdict on a
// project with that of the tools which build it: Sphinx with sphinx-needs, and
// S-CORE's score_metamodel.
package agreement
