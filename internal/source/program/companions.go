package program

import (
	"slices"

	"needlint/code"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
)

// Companions implements code.Program.
func (p *Program) Companions(f *code.File) []*code.File {
	return p.ofFile(f).companions.get(func() []*code.File {
		all := []*code.File{f}
		for _, path := range p.CompanionPaths(f) {
			if other := (view{p}).File(path); other != nil && !slices.Contains(all, other) {
				all = append(all, other)
			}
		}
		return slices.Clip(all)
	})
}

// CompanionPaths returns, sorted, the paths of the other Companions, and perhaps that
// of f. Finding them need not parse them.
func (p *Program) CompanionPaths(f *code.File) []string {
	return p.ofFile(f).companionPaths.get(func() []string {
		if language := known.ByPath(f.Path); language != nil && language.Companions != nil {
			return language.Companions(view{p}, f)
		}
		return nil
	})
}

// Twins implements code.Program.
func (p *Program) Twins(s *code.Symbol) []*code.Symbol {
	return p.ofSymbol(s).twins.get(func() []*code.Symbol { return slices.Clip(p.findTwins(s)) })
}

func (p *Program) findTwins(s *code.Symbol) []*code.Symbol {
	twins := []*code.Symbol{s}
	if language := known.ByPath(s.File.Path); language != nil && language.Twins != nil {
		return append(twins, language.Twins(view{p}, s)...)
	}
	if companions := p.Companions(s.File); len(companions) > 1 {
		qualified := s.Qualified()
		for _, f := range companions[1:] {
			if twin := f.Symbol(qualified); twin != nil && twin.Kind == s.Kind {
				twins = append(twins, twin)
			}
		}
	}
	return twins
}

type ownersKey struct {
	file  *code.File
	owner string
}

// Owners implements code.Program.
func (p *Program) Owners(s *code.Symbol) []*code.Symbol {
	if s.Owner() == "" {
		return nil
	}
	return memo.Value(&p.memo, ownersKey{s.File, s.Owner()}, func() (owners []*code.Symbol) {
		mayHave := known.ByPath(s.File.Path).MayHave
		for owner := s.Owner(); owner != ""; owner = ident.Outer(owner) {
			if own := s.File.Symbol(owner); own != nil {
				owners = append(owners, own)
			}
			for _, path := range p.CompanionPaths(s.File) {
				if path == s.File.Path || mayHave != nil && !mayHave(view{p}, path, owner) {
					continue
				}
				if f := (view{p}).File(path); f != nil && f.Symbol(owner) != nil {
					owners = append(owners, f.Symbol(owner))
				}
			}
		}
		return owners
	})
}
