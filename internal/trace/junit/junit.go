// Package junit reads test results in the JUnit XML that test runners write, and
// finds the results of a test that is known from its source.
package junit

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"needlint/internal/support/memo"
	"needlint/internal/support/visible"
)

// Result is how a test ended. Of several, the greatest counts.
type Result int

// The results.
const (
	NotRun Result = iota
	Skipped
	Passed
	Failed
)

// String returns "not-run", "skipped", "passed" or "failed".
func (r Result) String() string { return [...]string{"not-run", "skipped", "passed", "failed"}[r] }

// Case is one `testcase` element.
type Case struct {
	Class, Name string
	// File is the test's source as the runner saw it, or "".
	File   string
	Result Result
	// Message is the first line of why it failed.
	Message string
	// Values holds the values of its properties.
	Values []string
	// Report and Line say where the element stands.
	Report string
	Line   int
}

// Title returns the case's name with its class.
func (c *Case) Title() string {
	if c.Class == "" || strings.HasPrefix(c.Name, c.Class) {
		return c.Name
	}
	return c.Class + "." + c.Name
}

// usualAttributes are those that are no property. Old GoogleTest writes its properties as attributes.
const usualAttributes = " name classname class file line time timestamp status result assertions value_param type_param group url id "

// ErrOtherFormat is the error for a file that is something else.
var ErrOtherFormat = errors.New("this is no JUnit XML")

// Read returns the cases of a report, which errors call name. Its text is already decoded.
func Read(name, text string) (cases []Case, err error) {
	// Runners copy a test's output, colour codes and all, though XML forbids those.
	decoder := xml.NewDecoder(strings.NewReader(strings.Map(withoutControls, controlReferences().ReplaceAllString(text, " "))))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	var open *Case
	// suite is the innermost suite's name, and explains says that text is the reason of a failure.
	suite, rooted, explains := "", false, false
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		var syntax *xml.SyntaxError
		switch {
		case errors.Is(err, io.EOF) && rooted:
			return cases, nil
		case errors.Is(err, io.EOF):
			return nil, fmt.Errorf("%s:1: %w: it has no `testsuite` element", name, ErrOtherFormat)
		case errors.As(err, &syntax):
			return nil, fmt.Errorf("%s:%d: the XML is broken (%s); if the test run was cut short, run it again", name, syntax.Line, syntax.Msg)
		case err != nil:
			return nil, fmt.Errorf("%s:%d: %w", name, line, err)
		}
		switch element := token.(type) {
		case xml.StartElement:
			tag := element.Name.Local
			switch {
			case !rooted && tag != "testsuites" && tag != "testsuite":
				return nil, fmt.Errorf("%s:%d: %w: it starts with `%s`, not with `testsuites` or `testsuite`", name, line, ErrOtherFormat, tag)
			case tag == "testsuite":
				suite = attribute(element, "name")
			case tag == "testcase":
				open = newCase(element, suite)
				open.Report, open.Line = name, line
			case open != nil:
				explains = open.add(element)
			}
			rooted = true
		case xml.CharData:
			if explains && open.Message == "" {
				open.Message = firstLine(string(element))
			}
		case xml.EndElement:
			if explains = false; element.Name.Local == "testcase" && open != nil {
				cases, open = append(cases, *open), nil
			}
		}
	}
}

func newCase(element xml.StartElement, suite string) *Case {
	c := &Case{Class: suite, Name: attribute(element, "name"), File: strings.ReplaceAll(attribute(element, "file"), `\`, "/"), Result: Passed}
	for _, a := range element.Attr {
		switch key := a.Name.Local; {
		case key == "classname":
			c.Class = a.Value
		case key == "status" || key == "result":
			switch strings.ToLower(a.Value) {
			case "notrun", "skipped", "suppressed", "disabled":
				c.Result = Skipped
			case "fail", "failed":
				c.Result = Failed
			}
		case !strings.Contains(usualAttributes, " "+key+" "):
			c.Values = append(c.Values, a.Value)
		}
	}
	return c
}

// add takes in a child element, and reports whether it is a failure. The
// `flakyFailure` of a test that passed when it was tried again is none.
func (c *Case) add(element xml.StartElement) (fails bool) {
	switch element.Name.Local {
	case "failure", "error":
		c.Result, c.Message = Failed, cmp.Or(c.Message, firstLine(attribute(element, "message")))
		return true
	case "skipped":
		if c.Result != Failed {
			c.Result = Skipped
		}
	case "property":
		c.Values = append(c.Values, attribute(element, "value"))
	}
	return false
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// placeOnly matches the `file.cc:12` with which GoogleTest starts a message, and gotestsum's whole message.
var placeOnly = memo.Regexp(`^(\S+:\d+|Failed|=== .*|--- .*)$`)

// firstLine returns the first line that says something, and all after it if it ends in a colon.
func firstLine(text string) string {
	const longest = 160
	for line := range strings.Lines(text) {
		text = text[len(line):]
		if line = strings.TrimSpace(line); line == "" || placeOnly().MatchString(line) {
			continue
		}
		if strings.HasSuffix(line, ":") {
			line = strings.Join(append([]string{line}, strings.Fields(text[:min(len(text), 8*longest)])...), " ")
		}
		return visible.Clip(line, longest)
	}
	return ""
}

var controlReferences = memo.Regexp(`&#(x0*1?[0-8bBcCeEfF]|x0*1[9aAdD]|0*([0-8]|1[124-9]|2[0-9]|3[01]));`)

func withoutControls(r rune) rune {
	if r < ' ' && r != '\n' && r != '\t' && r != '\r' || r == 0xFFFE || r == 0xFFFF {
		return ' '
	}
	return r
}
