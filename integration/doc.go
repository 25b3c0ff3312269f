// Package integration tests needlint as others start it: from git, pre-commit and
// the GitHub action, and from each way to install it.
//
// The tests that build or install whole copies of needlint run only when
// NEEDLINT_PYTHON names a Python interpreter that has pre-commit.
package integration
