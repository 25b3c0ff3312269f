package lint

import (
	"maps"
	"path"
	"slices"
	"strings"

	"needlint/checks"
	"needlint/internal/judge/review"
	"needlint/internal/records/markup"
	"needlint/internal/repo/text"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/source/program"
	"needlint/internal/support/ident"
	"needlint/internal/support/parallel"
	"needlint/internal/support/progress"
	"needlint/need"
)

// focus is the records and files on which a change may have brought a finding.
// It errs on the side of too many.
type focus struct {
	*diff
	files map[string]bool
	// words holds names that matter to any record whose prose has them.
	words map[string]bool
	// exported holds the changed names that were followed, and followed the files that they have led into.
	exported map[string]bool
	followed map[*lang.Language]*followed
	lost     losses
	// lostNames holds the files whose comments have a word that is no longer a name of the code.
	lostNames map[string]bool
	// inside is set when the change lies wholly inside functions, and no source offers other files anything else than before.
	inside *inside
}

func (d *diff) focus() checks.Selection {
	if d.changesPolicy() {
		d.recall()
		d.base.recall()
		return d.everything()
	}
	f := focus{diff: d, files: map[string]bool{}, words: map[string]bool{}, lostNames: map[string]bool{}, exported: map[string]bool{}}
	f.followed = map[*lang.Language]*followed{}
	f.lost = losses{errors: map[string]bool{}, reached: map[function]bool{}}
	progress.Step("following the change", 0, 0)
	f.followSources()
	affected := slices.Sorted(maps.Keys(f.files))
	f.followRecords()
	f.followReferences()

	selection := checks.Selection{Files: d.checkable(slices.Collect(maps.Keys(f.files)))}
	if selection.Problems = d.problemsDiffer(); d.recordsDiffer {
		selection.Records = d.recordsToCompare()
	}
	citing := f.relyingOnLostErrors()
	f.inside.cover(affected)
	named := f.namedByChange(slices.DeleteFunc(slices.Clone(affected), f.inside.sparesFile))
	traced := len(d.project.Codelinks.Folders()) > 0
	var near []*need.Need
	for _, file := range slices.Concat(affected, foldersOf(d.changed)) {
		near = append(near, d.checker.MayCite(file)...)
	}
	citing = append(citing, f.withoutSpared(slices.Concat(named, near))...)
	f.eachParsed(selection.Files, func(file string) bool {
		_, isAffected := slices.BinarySearch(affected, file)
		return isAffected && traced
	}, func(file string) { citing = append(citing, d.definedIn(file)...) })
	for _, word := range slices.Sorted(maps.Keys(f.words)) {
		citing = slices.AppendSeq(citing, d.input.Graph.Naming(word))
	}
	reviewed := d.reviewedAnew()
	if !d.recordsDiffer || d.records().IsNear(d.base.records()) {
		selection.Records = distinct(slices.Concat(selection.Records, reviewed))
	}
	for _, n := range selection.Records {
		// A suppression may have lost its finding through another record.
		if d.edited[n.ID] || d.recordsDiffer && markup.MaySuppress(n) {
			citing = append(citing, n)
		}
	}
	selection.Citing = distinct(append(citing, reviewed...))
	// These rules ask what names a record.
	if d.checker.DemandsEvidence() {
		selection.Records = distinct(append(selection.Records, d.withLinked(slices.Clone(selection.Citing))...))
	} else if len(d.input.Reviews) > 0 {
		selection.Records = distinct(append(selection.Records, named...))
	}
	if f.inside.maySpare() {
		selection.Spared = f.inside.sparesSymbol
	}
	return selection
}

// withoutSpared drops the records that are about an affected file, but about nothing in it that the change bears on.
func (f *focus) withoutSpared(records []*need.Need) []*need.Need {
	if f.inside == nil {
		return f.withoutAlike(records)
	}
	return f.inside.withoutSpared(records)
}

func distinct(needs []*need.Need) []*need.Need {
	seen := make(map[*need.Need]bool, len(needs))
	return slices.DeleteFunc(needs, func(n *need.Need) bool {
		again := seen[n]
		seen[n] = true
		return again
	})
}

// reviewedAnew returns the records whose reviews the change wrote or took away.
func (d *diff) reviewedAnew() (needs []*need.Need) {
	if !d.isChanged(review.Path) {
		return nil
	}
	var ids []string
	for _, side := range []*run{d.run, d.base} {
		for id, reviews := range side.input.Reviews {
			if !slices.Equal(reviews, side.other.input.Reviews[id]) {
				ids = append(ids, id)
			}
		}
	}
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		needs = append(needs, d.input.Graph.WithID(id)...)
	}
	return needs
}

// definedIn returns the records that a source's comments define.
func (r *run) definedIn(file string) (records []*need.Need) {
	for _, m := range r.file(file).Markers {
		if m.Defines {
			records = append(records, r.input.Graph.WithID(m.ID)...)
		}
	}
	return records
}

// changesPolicy reports whether the change can alter the verdict on anything.
func (d *diff) changesPolicy() bool {
	if d.input.Tracing.Results != nil || d.changesCodePolicy() || d.input.Catalog.TwoLevel() != d.base.input.Catalog.TwoLevel() {
		return true
	}
	// Whether a marker may name a record that only a build knows.
	return d.recordsDiffer && !slices.Equal(openness(d.input.Graph), openness(d.base.input.Graph))
}

func openness(graph *need.Graph) (open []string) {
	for _, project := range graph.Projects() {
		if project.Open || len(project.OpenPrefixes) > 0 {
			open = append(append(open, project.Dir), project.OpenPrefixes...)
		}
	}
	return open
}

func foldersOf(files []string) (folders []string) {
	for _, file := range files {
		for folder := path.Dir(file); folder != "." && !slices.Contains(folders[max(0, len(folders)-32):], folder); folder = path.Dir(folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// addFile adds a source with the files that share its symbols and helpers.
func (f *focus) addFile(file string) {
	f.files[file] = true
	if known.ByPath(file) == nil {
		return
	}
	for _, side := range []*run{f.run, f.base} {
		if read, err := side.project.Code.File(file); err == nil {
			for _, companion := range side.project.Code.CompanionPaths(read) {
				f.files[companion] = true
			}
		}
	}
}

func (f *focus) followSources() {
	var exports, callees []export
	f.inside = f.insideFunctions()
	f.eachParsed(f.changed, func(string) bool { return true }, func(file string) {
		f.addFile(file)
		if f.project.Snapshot.Has(file) != f.base.project.Snapshot.Has(file) && len(f.checker.Citing(file)) > 0 {
			// A like-named file, or one beside it, is excused while a record seems to have lost track of it.
			f.addSimilar(file)
		}
		if known.ByPath(file) != nil && (f.inside == nil || !f.inside.sameSurface) {
			exports = append(exports, f.changedExports(file)...)
		}
	})
	if len(exports) > 0 {
		f.inside = nil
	}
	f.inside.cover(slices.Collect(maps.Keys(f.files)))
	f.checkAhead()
	f.eachParsed(f.changed, func(file string) bool { return known.ByPath(file) != nil }, func(file string) {
		callees = append(callees, f.followedByCallers(file)...)
		f.addLostErrors(file)
		f.addLostDefinitions(file)
	})
	f.followExports(exports)
	for _, callee := range callees {
		f.addCallers(callee)
	}
	f.followLandmarks()
}

// followLandmarks adds the sources that a new or removed file brings into the product.
func (f *focus) followLandmarks() {
	for _, file := range f.changed {
		if f.project.Snapshot.Has(file) == f.base.project.Snapshot.Has(file) || !program.IsLandmark(file) {
			continue
		}
		for _, source := range f.project.Code.Sources(path.Dir(file)) {
			if program.IsDoubtful(source) && f.project.Code.Included(source) != f.base.project.Code.Included(source) {
				f.addFile(source)
			}
		}
	}
}

func (f *focus) addSimilar(file string) {
	for _, similar := range f.project.Code.Similar(file) {
		f.addFile(similar)
	}
	var names []string
	for _, n := range slices.Concat(f.checker.Citing(file), f.base.checker.Citing(file)) {
		if symbols := n.Field("source_symbol"); symbols != nil {
			names = append(names, strings.FieldsFunc(symbols.Text, func(r rune) bool { return r < 0x80 && isNoWordRune(r) })...)
		}
	}
	for _, sibling := range f.project.Code.Sources(path.Dir(file)) {
		if len(names) == 0 || path.Dir(sibling) != path.Dir(file) || f.files[sibling] {
			continue
		}
		content, _ := text.Read(f.project.Snapshot, sibling)
		if slices.ContainsFunc(names, func(name string) bool { return strings.Contains(content, name) }) {
			f.addFile(sibling)
		}
	}
}

// addLostDefinitions notes the names that prose about other code can no longer point to.
func (f *focus) addLostDefinitions(file string) {
	for _, old := range f.base.file(file).Symbols {
		if now := f.symbol(file, old.Qualified()); now == nil || now.Kind != old.Kind {
			f.words[old.Short()] = true
		}
	}
}

// followRecords adds the files that edited and removed records covered.
func (f *focus) followRecords() {
	lost, anyGone := map[string]bool{}, false
	for _, ids := range []map[string]bool{f.edited, f.removed} {
		for id := range ids {
			before, after := f.base.input.Graph.WithID(id), f.input.Graph.WithID(id)
			for _, n := range slices.Concat(before, after) {
				f.addCited(n)
			}
			for _, old := range before {
				for word := range strings.FieldsFuncSeq(old.Title+" "+old.Content, isNoWordRune) {
					if word != strings.ToLower(word) || strings.Contains(word, "_") {
						lost[word] = true
					}
				}
			}
			if len(after) == 0 {
				f.words[id] = true
				f.addUsing(export{name: id}, f.project.Code.MayMention(id), func(string) {})
				anyGone = true
			}
		}
	}
	if anyGone {
		for _, file := range f.project.OtherMarked() {
			f.addFile(file)
		}
	}
	// An exception that only these records named is now undocumented.
	for id := range f.edited {
		for _, n := range f.input.Graph.WithID(id) {
			for word := range strings.FieldsFuncSeq(n.Title+" "+n.Content, isNoWordRune) {
				delete(lost, word)
			}
		}
	}
	for word := range lost {
		if !isNamed(f.input.Graph, word) {
			f.followExports([]export{{name: word, unchanged: true}})
		}
	}
}

func isNamed(graph *need.Graph, word string) bool {
	for range graph.Naming(word) {
		return true
	}
	return false
}

func isNoWordRune(r rune) bool { return r >= 0x80 || !ident.IsASCII(byte(r)) }

func (f *focus) addCited(n *need.Need) {
	for _, cited := range slices.Concat(f.checker.CitedFiles(n), f.base.checker.CitedFiles(n)) {
		if f.addFile(cited); f.project.Code.IsGone(cited) {
			f.addSimilar(cited)
		} else if !f.project.Snapshot.Has(cited) {
			for _, inside := range f.project.Code.Sources(cited) {
				f.files[inside] = true
			}
		}
	}
}

// addUsing adds those of files that use an export, and calls then for each.
func (f *focus) addUsing(e export, files []string, then func(file string)) {
	f.eachParsed(files, func(file string) bool { return f.uses(file, e) }, func(file string) {
		f.addFile(file)
		then(file)
	})
}

// eachParsed visits, in order, the files that are wanted. All cores parse them beforehand.
func (f *focus) eachParsed(files []string, wanted func(file string) bool, visit func(file string)) {
	for batch := range slices.Chunk(files, filesPerBatch) {
		kept := parallel.Map(batch, func(file string) bool {
			keep := wanted(file)
			if keep && known.ByPath(file) != nil {
				f.file(file)
				f.base.file(file)
			}
			return keep
		})
		for i, file := range batch {
			if kept[i] {
				visit(file)
			}
		}
		if len(files) > filesPerBatch {
			f.makeRoom(len(batch))
		}
	}
}
