package synthetic

import (
	"fmt"
	"slices"
	"strings"
)

// Edit is a change to one file that brings a finding.
type Edit struct {
	Path, Text string
	// Rule and Need say which finding the edit must bring.
	Rule, Need string
	// Added counts the records that it writes.
	Added int
}

// module returns the nth of a sequence of modules that is spread over the components in a language.
func (p *Project) module(language string, n int) *module {
	written := slices.DeleteFunc(slices.Clone(p.components), func(c *component) bool { return c.Language != language })
	packages := written[n%len(written)].Packages
	modules := packages[n*7%len(packages)].Modules
	return modules[n*5%len(modules)]
}

func (p *Project) replace(path, old, with, rule string, m *module) Edit {
	return Edit{Path: path, Text: strings.Replace(p.Files[path], old, with, 1), Rule: rule, Need: m.ID()}
}

// ChangeCondition moves the limit that the nth function in a language tests.
func (p *Project) ChangeCondition(language string, n int) Edit {
	m := p.module(language, n)
	return p.replace(m.Path(), fmt.Sprint("count > ", m.Limit), fmt.Sprint("count > ", m.Limit+1+n), "trigger-condition", m)
}

// ChangeError makes the nth Python function raise another error than the project's own.
func (p *Project) ChangeError(n int) Edit {
	m := p.module("python", n)
	return p.replace(m.Path(), "raise "+m.ErrorName(), "raise OverflowError", "stale-record", m)
}

// ChangeCommonError takes from the nth Python function the library error that all of them raise.
func (p *Project) ChangeCommonError(n int) Edit {
	m := p.module("python", n)
	return p.replace(m.Path(), "raise ValueError", "raise OverflowError", "stale-record", m)
}

// ChangeCommonConstant changes, for the nth Python function, a constant whose name every package has.
func (p *Project) ChangeCommonConstant(n int) Edit {
	m := p.module("python", n)
	return p.replace(m.Package.Dir()+"/errors.py", "BASE_RATE = 3", fmt.Sprint("BASE_RATE = ", 4+n), "stale-record", m)
}

// ChangeRecord makes the record of the nth Python function name another limit.
func (p *Project) ChangeRecord(n int) Edit {
	m := p.module("python", n)
	claim := "``" + m.ErrorName() + "`` when ``count > "
	return p.replace(m.Package.Document(), fmt.Sprint(claim, m.Limit, "``"), fmt.Sprint(claim, m.Limit+1+n, "``"), "trigger-condition", m)
}

// AddRecord writes a record with a dead link into the document of the nth Python function.
func (p *Project) AddRecord(n int) Edit {
	path, id := p.module("python", n).Package.Document(), fmt.Sprint("REQ_ADDED_", n)
	record := fmt.Sprintf("\n.. req:: Added\n   :id: %s\n   :status: open\n   :links: REQ_NOWHERE\n", id)
	return Edit{Path: path, Text: p.Files[path] + record, Rule: "dead-link", Need: id, Added: 1}
}

// ChangeSetting makes the pattern for ids refuse that of the nth Python function's record.
func (p *Project) ChangeSetting(n int) Edit {
	m := p.module("python", n)
	return p.replace("docs/ubproject.toml", `"^`, `"^(?!`+m.ID()+`$)`, "id-format", m)
}
