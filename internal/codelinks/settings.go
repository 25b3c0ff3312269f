// Package codelinks reads the markers that sphinx-codelinks reads in source
// comments: references to records, and records defined in the code.
package codelinks

// defaultReference starts a list of ids unless a project names other markers.
const defaultReference = "@need-ids:"

// Settings is a repository's sphinx-codelinks configuration. The zero value
// means that there is none: `@need-ids:` references are then read in every source.
type Settings struct{}
