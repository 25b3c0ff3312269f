package checks

import (
	"fmt"
	"slices"

	"needlint/code"
	"needlint/internal/judge/sentence"
	"needlint/internal/judge/verdict"
	"needlint/need"
)

// judged is what the judge says to the record that a pass is about.
type judged struct {
	verdicts []verdict.Verdict
	// byName holds the findings of the rules that look names up, once they are asked for.
	byName []Finding
	asked  bool
}

func (g *grounding) judgeSubject(in *Input) verdict.Subject {
	return verdict.Subject{Program: in.Code, Scope: g.scope, Symbols: g.symbols, Files: g.files}
}

func (p *pass) verdictsOn(g *grounding) []verdict.Verdict {
	if p.judged == nil {
		p.judged = &judged{verdicts: verdict.Judge(g.judgeSubject(p.Input), g.prose)}
		for i, v := range p.judged.verdicts {
			if v.Refutation == nil {
				continue
			}
			// Code that only names a record may be a part of what meets it. So a match of plain words
			// counts only where that code has the sentence's effect, and under another condition.
			if g.byReference && !v.Refutation.Sure && v.Refutation.Aspect != verdict.Condition {
				p.judged.verdicts[i] = verdict.Verdict{Sentence: v.Sentence, Outcome: verdict.Unchecked, Reason: "code that does not name the record may meet it"}
				continue
			}
			// The rules that look names up know of ways in that no table shows: a constructor, a property, an override.
			if at := slices.IndexFunc(p.nameFindings(g), func(f Finding) bool { return f.Rule == "unverifiable" && covers(v.Refutation.Words, f.Location) }); at >= 0 {
				p.judged.verdicts[i] = verdict.Verdict{Sentence: v.Sentence, Outcome: verdict.Unchecked, Reason: p.judged.byName[at].Claim}
			}
		}
	}
	return p.judged.verdicts
}

// nameFindings returns what the rules that look names up say, at their own severities.
func (p *pass) nameFindings(g *grounding) []Finding {
	if p.verdictsOn(g); !p.judged.asked {
		in := *p.Input
		in.Severities = nil
		scratch := &pass{Input: &in, checker: p.checker, grounded: g, judged: &judged{asked: true}}
		for _, scratch.rule = range rules {
			if scratch.rule.looksUp {
				scratch.rule.citing(scratch, g.need)
			}
		}
		p.judged.byName, p.judged.asked = scratch.findings, true
	}
	return p.judged.byName
}

// wordsAt locates the part of some words that is on the line of the first.
func wordsAt(words []sentence.Word) Location {
	at := tokenAt(words[0].Token)
	for _, w := range words[1:] {
		if t := w.Token; t.Pos.Line == at.Line && t.Pos.Column >= at.Column {
			at.Length = max(at.Length, t.Pos.Column+t.Length-at.Column)
		}
	}
	return at
}

func covers(words []sentence.Word, at Location) bool {
	return slices.ContainsFunc(words, func(w sentence.Word) bool {
		return w.Token.Pos.Line == at.Line && w.Token.Pos.Column < at.Column+max(1, at.Length) && at.Column < w.Token.Pos.Column+w.Token.Length
	})
}

// refuting makes a rule that reports the sentences which are false in one aspect.
func refuting(aspect verdict.Aspect, help string) func(*pass, *need.Need) {
	return func(p *pass, n *need.Need) {
		g := p.grounding(n)
		if g.scope == nil || g.bodiless {
			return
		}
		for _, v := range p.verdictsOn(g) {
			if r := v.Refutation; r != nil && r.Aspect == aspect {
				reportRefuted(p, g, *r, help)
			}
		}
	}
}

func reportRefuted(p *pass, g *grounding, r verdict.Refutation, help string) {
	f := g.finding(wordsAt(r.Words), r.Claim)
	if !r.Sure || g.byReference {
		f.Severity = Warning
	}
	// A name that the code lacks is one fault, and is reported once.
	if slices.ContainsFunc(p.nameFindings(g), func(other Finding) bool {
		return covers(r.Words, other.Location) && (other.Severity == Error || other.Severity == Warning && (f.Severity == Warning || other.Rule == p.rule.ID))
	}) {
		return
	}
	f.Message = fmt.Sprintf("%s says \"%s\", but %s", g.need.ID, r.Says, r.Does)
	if f.Help, f.Related = help, []Related{evidence(r.Evidence.Site, r.Evidence.Message)}; r.Truth != "" {
		f.Help = r.Truth + "; say that, or change the code"
	}
	p.report(f)
}

// contradict reports a name that the code does not bear out.
func (p *pass) contradict(f Finding) {
	if p.grounded != nil && p.grounded.bodiless {
		p.cannotTell(f, p.grounded.home(), "")
		return
	}
	p.report(f)
}

// cannotTell reports a claim that could not be checked, and why. Claims of one
// record with the same reason give one note.
func (p *pass) cannotTell(f Finding, site code.Site, reason string) {
	if g := p.grounded; g != nil && g.bodiless {
		site, reason = g.home(), g.subject()+" is only declared, and has no body"
	}
	f.Related = []Related{evidence(site, reason)}
	f.Message = fmt.Sprintf("%s: the claim \"%s\" was not checked, since %s", f.Need, f.Claim, reason)
	f.Help, f.Claim, f.Severity = "check the claim by reading the code", reason, Off
	p.unverifiable(f)
}
