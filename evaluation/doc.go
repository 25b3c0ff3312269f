// Package evaluation measures needlint's accuracy: it checks true records about
// real code, plants changes in that code, and counts what is reported. It holds
// tests only; README.md gives the command and the format of the sets.
package evaluation
