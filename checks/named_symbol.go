package checks

import (
	"fmt"
	"slices"

	"needlint/code"
	"needlint/internal/judge/claim"
	"needlint/internal/judge/names"
	"needlint/internal/support/ident"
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
("call flush() to persist"), a name that the project defines is fine, and any other is a warning.
A name that is only printed or logged is not called.`,
	Failing: example("put", "Calls ''zlib.adler32'' on the data.", checksumSource),
	Passing: example("put", "Calls ''zlib.crc32'' on the data.", checksumSource),
	looksUp: true,
	citing: onProse(func(p *pass, g *grounding) {
		for _, name := range g.prose.Names {
			if g.names.IsOtherActor(name.Actor) {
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
		return c.Name == name.Name() || ident.Last(c.Name) == name.Name()
	})
	if i < 0 {
		return
	}
	if len(g.symbols) == 0 {
		// Which of the file's functions the sentence is about is not known.
		return
	}
	f.Message = fmt.Sprintf("%s says %s never calls `%s`, but it does", g.need.ID, g.subject(), name.Text)
	f.Help = "say in the record when that happens, or remove the call"
	f.Related = []Related{evidence(g.scope.Calls[i].Site, "the call is here")}
	p.contradict(f)
}

func checkNamed(p *pass, g *grounding, name claim.Name) {
	f := g.finding(tokenAt(name.Token), "has "+name.Name())
	site, found := g.names.Find(name.Name())
	if found == names.Present && name.Verb == "calls" && !name.Context && g.names.IsOnlyInStrings(name.Name()) {
		if !g.names.IsInMessage(site) {
			p.cannotTell(f, site, "the code has that name only in a string")
			return
		}
		f.Message = fmt.Sprintf("%s says %s calls `%s`, but it has that name only in a message", g.need.ID, g.subject(), name.Text)
		f.Help, f.Related = "name what the code calls, or restore the call", []Related{evidence(site, "the message is here")}
		p.contradict(f)
		return
	}
	switch {
	case found == names.Present:
		return
	case found == names.Hidden:
		p.cannotTell(f, site, names.UnparsedReason(g.scope))
		return
	case filtersResolve(p, g, name.Text):
		return
	case name.Context && (g.names.Referent(name.Name()) != nil || len(names.Definitions(p.Code, g.files, name.Name())) > 0):
		return
	}
	f.Message = fmt.Sprintf("%s says %s %s `%s`, but it has no such name", g.need.ID, g.subject(), name.Verb, name.Text)
	if name.Verb == "names" {
		f.Message = fmt.Sprintf("%s names `%s`, but %s has no such name", g.need.ID, name.Text, g.subject())
	}
	f.Related, f.Help = g.whereabouts(p.Input, name.Name())
	if name.Context || name.Doubtful && len(names.Definitions(p.Code, g.files, name.Name())) == 0 {
		f.Severity = Warning
	}
	// The code's own documentation sets it in relation to that name too.
	if _, documented := g.names.FindInDocs(ident.Last(name.Name())); documented && name.Context {
		f.Severity = Note
	} else if (documented || found == names.InCommentOnly && name.Verb == "uses") && name.Verb != "calls" {
		f.Severity = Warning
	}
	p.contradict(f)
}
