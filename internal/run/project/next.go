package project

import (
	"slices"

	"needlint/internal/repo/snapshot"
)

// mostCarried is how many files may change before it is quicker to start afresh: the
// indexes of words and references read each file that differs from their first state anew.
const mostCarried = 32

// Next opens a later state of p's files, which differs in the changed paths alone. It takes
// over whatever those cannot affect, and lets go of the rest. p stays usable, also meanwhile.
func (p *Project) Next(s snapshot.Snapshot, changed []string) (*Project, error) {
	drifted := slices.Compact(slices.Sorted(slices.Values(slices.Concat(p.drifted, changed))))
	if len(drifted) > mostCarried || slices.ContainsFunc(changed, p.IsSetting) {
		return Open(s, p.options)
	}
	isChanged := func(path string) bool { return slices.Contains(changed, path) }
	if p.documents != nil {
		p.documents.Forget(isChanged)
	}
	for _, path := range changed {
		p.plain.Delete(p.Snapshot.ID(path))
		p.digests.Forget(path, p.Snapshot.ID(path))
	}
	next, err := open(s, p.options, p.shared)
	if err != nil {
		return nil, err
	}
	next.drifted = drifted
	next.Code.ForgetOthers(isChanged)
	if !slices.ContainsFunc(changed, func(path string) bool { return p.Snapshot.Has(path) != s.Has(path) }) && !p.changesRecords(s, changed) {
		next.Records = p.Records
	}
	return next, nil
}
