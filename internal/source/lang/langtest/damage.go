package langtest

import (
	"math/rand/v2"
	"path"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"needlint/code"
	"needlint/internal/source/lang/known"
)

// Damage reads the sources of a folder's fixtures with seeded cuts in them. The
// reader must not fail, and a type or function that is lost to a syntax error
// must lie in an unparsed region.
func Damage(t *testing.T, folder string) {
	const cutsPerFile, longestCut = 20, 12
	fixtures, _ := filepath.Glob(filepath.Join(folder, "*.txtar"))
	if len(fixtures) == 0 {
		t.Fatalf("no fixtures in %s", folder)
	}
	for _, fixture := range fixtures {
		archive, err := txtar.ParseFile(fixture)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range archive.Files {
			language, text := known.ByPath(f.Name), string(f.Data)
			if language == nil {
				continue
			}
			sound, err := language.Parse(f.Name, text)
			if err != nil {
				t.Fatal(err)
			}
			random := rand.New(rand.NewPCG(1, uint64(len(text))))
			for range cutsPerFile {
				start := random.IntN(len(text))
				cut := code.Span{Start: start, End: min(len(text), start+1+random.IntN(longestCut))}
				if _, err := language.Parse(f.Name, text[:start]); err != nil {
					t.Errorf("%s up to byte %d: %v", f.Name, start, err)
				}
				damaged, err := language.Parse(f.Name, text[:cut.Start]+text[cut.End:])
				if err != nil {
					t.Errorf("%s without bytes %v: %v", f.Name, cut, err)
				} else if lost := lostInSilence(sound, damaged, cut); lost != nil {
					t.Errorf("%s without %q at byte %d loses %s outside %v", path.Base(f.Name), text[cut.Start:cut.End], start, lost.Name, damaged.Unparsed)
				}
			}
		}
	}
}

// lostInSilence returns a symbol that a cut outside its own text made vanish
// from a file with syntax errors, although it lies in no unparsed region.
func lostInSilence(sound, damaged *code.File, cut code.Span) *code.Symbol {
	for _, s := range sound.Symbols {
		at := s.NameSpan.Start
		if at >= cut.End {
			at -= cut.End - cut.Start
		}
		header := code.Span{Start: s.Spans[0].Start - 1, End: s.NameSpan.End + 1}
		// A cut may turn the rest of a line into a comment, or rename an owner.
		present := slices.ContainsFunc(damaged.Symbols, func(d *code.Symbol) bool { return d.Short() == s.Short() }) || damaged.InComment(at)
		covered := slices.ContainsFunc(damaged.Unparsed, func(region code.Span) bool { return region.Contains(at) })
		if s.Kind <= code.Type && len(damaged.Unparsed) > 0 && !header.Overlaps(cut) && !present && !covered {
			return s
		}
	}
	return nil
}
