package checks

import (
	"fmt"
	"slices"

	"needlint/code"
	"needlint/internal/claim"
)

const checksumSource = `
import zlib

def put(bucket, data):
    bucket.append(zlib.crc32(data))
`

var _ = register(Rule{
	ID:       "named-symbol",
	Severity: Error,
	Summary:  "prose says that the code calls or uses a name, and it has no such name",
	Reason: `A code name after "calls", "uses", "wraps" or "extends", a name with parentheses, and "the x_y
function" all claim that the scope has that name. "Uses HTTP" and "calls the API" name no symbol, and
neither do "called by main()" and "unlike load()". A CamelCase word after "uses" may be a brand, so
unless the project defines it that finding is a warning. Where the sentence speaks of other code
("call flush() to persist"), a name that the project defines is fine, and any other is a warning.`,
	Failing: example("put", "Calls ''zlib.adler32'' on the data.", checksumSource),
	Passing: example("put", "Calls ''zlib.crc32'' on the data.", checksumSource),
	judges:  true,
	citing: onProse(func(p *pass, g *grounding) {
		for _, name := range g.prose.Names {
			if isOtherActor(p, g, name.Actor) {
				name.Context = true
			}
			if name.Negated && name.Context {
				continue
			} else if name.Negated {
				checkNotCalled(p, g, name)
			} else if len(p.Graph.WithID(name.Text)) == 0 {
				checkNamed(p, g, name)
			}
		}
	}),
})

func checkNotCalled(p *pass, g *grounding, name claim.Name) {
	f := g.finding(tokenAt(name.Token), "never calls "+name.Name())
	i := slices.IndexFunc(g.scope.Calls, func(c code.Call) bool {
		return c.Name == name.Name() || claim.Last(c.Name) == name.Name()
	})
	if i < 0 {
		p.confirm(f, g.home())
		return
	}
	if len(g.symbols) == 0 {
		// Which of the file's functions the sentence is about is not known.
		p.judge(f, "unchecked")
		return
	}
	f.Message = fmt.Sprintf("%s says %s never calls `%s`, but it does", g.need.ID, g.subject(), name.Text)
	f.Help = "say in the record when that happens, or remove the call"
	f.Related = []Related{evidence(g.scope.Calls[i].Site, "the call is here")}
	p.contradict(f)
}

func checkNamed(p *pass, g *grounding, name claim.Name) {
	f := g.finding(tokenAt(name.Token), "has "+name.Name())
	site, found := g.find(name.Name())
	switch {
	case found == present:
		p.confirm(f, site)
		return
	case found == hidden:
		p.cannotTell(f, site, unparsedReason(g.scope))
		return
	case filtersResolve(p, g, name.Text):
		p.confirm(f, g.home())
		return
	case name.Context && (g.referent(p.Code, name.Name()) != nil || len(definitions(p.Code, g.files, name.Name())) > 0):
		p.judge(f, "unchecked")
		return
	}
	f.Message = fmt.Sprintf("%s says %s %s `%s`, but it has no such name", g.need.ID, g.subject(), name.Verb, name.Text)
	if name.Verb == "names" {
		f.Message = fmt.Sprintf("%s names `%s`, but %s has no such name", g.need.ID, name.Text, g.subject())
	}
	f.Related, f.Help = g.whereabouts(p.Input, name.Name())
	if name.Context || name.Doubtful && len(definitions(p.Code, g.files, name.Name())) == 0 {
		f.Severity = Warning
	}
	// The code's own documentation sets it in relation to that name too.
	if _, documented := g.findInDocs(p.Code, claim.Last(name.Name())); documented && name.Context {
		f.Severity = Note
	} else if documented && name.Verb != "calls" {
		f.Severity = Warning
	}
	p.contradict(f)
}
