package fix

import (
	"maps"
	"slices"

	"needlint/checks"
	"needlint/internal/judge/review"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
)

// edited is a snapshot with other content in some of its files.
type edited struct {
	snapshot.Snapshot
	files snapshot.Memory
}

func (e edited) ID(path string) string {
	if e.files.Has(path) {
		return e.files.ID(path)
	}
	return e.Snapshot.ID(path)
}

func (e edited) Read(path string) ([]byte, error) {
	if e.files.Has(path) {
		return e.files.Read(path)
	}
	return e.Snapshot.Read(path)
}

// carryReviews keeps a review current when only a name changed in the text of its record
// or of a parent. Else the record would pass for updated, and a change to its code go unseen.
// The digests of the code stay as they are. The reviews of removed records go.
func (f *planner) carryReviews(before checks.Input) error {
	if len(before.Reviews) == 0 || len(f.Reworded)+len(f.Removed) == 0 {
		return nil
	}
	files := snapshot.Memory{}
	for _, file := range f.Files {
		files[file.Path] = string(file.After)
	}
	reopened, err := f.options.Open(edited{f.project.Snapshot, files})
	if err != nil {
		return err
	}
	after, err := reopened.Input()
	if err != nil {
		return err
	}
	reviews, checker := review.File(maps.Clone(before.Reviews)), checks.New(after)
	for _, id := range f.rewordedAndLinking(before) {
		was, is := before.Graph.WithID(id), after.Graph.WithID(id)
		for i := range min(len(was), len(is)) {
			// With its mended citations, the old record has a review even where it has no parent.
			old := *was[i]
			old.Fields = is[i].Fields
			reviews[id] = carried(reviews[id], review.Read(f.now.checker.Review(&old)), review.Read(checker.Review(is[i])))
		}
	}
	for _, o := range f.Removed {
		if len(after.Graph.WithID(o.Need)) == 0 {
			delete(reviews, o.Need)
		}
	}
	if reviews.String() == review.File(before.Reviews).String() {
		return nil
	}
	stored := f.source(review.Path).data
	_, form, err := text.Decode(stored)
	if err != nil {
		return err
	}
	data, err := form.Encode(reviews.String())
	f.Files = append(f.Files, File{review.Path, stored, data})
	return err
}

func (f *planner) rewordedAndLinking(in checks.Input) (ids []string) {
	for _, o := range f.Reworded {
		ids = append(ids, o.Need)
		for _, n := range in.Graph.WithID(o.Need) {
			for _, back := range in.Graph.Backlinks(n) {
				ids = append(ids, back.From.ID)
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(ids)))
}

// carried returns stored with each digest of wording that was current replaced by the new one.
func carried(stored []string, was, is review.Review) (reviews []string) {
	for _, fields := range stored {
		r := review.Read(fields)
		if r.Record == was.Record && is.Record != "" {
			r.Record = is.Record
		}
		for parent, digest := range r.Parents {
			if digest == was.Parents[parent] && is.Parents[parent] != "" {
				r.Parents[parent] = is.Parents[parent]
			}
		}
		reviews = append(reviews, r.String())
	}
	return reviews
}

// ReviewsAfterRename returns the reviews of a project in which nothing changed but one id.
// Those that were current stay so, and those that were stale too.
func ReviewsAfterRename(before, after checks.Input, old, id string) review.File {
	renamed := func(r review.Review) review.Review {
		if digest, has := r.Parents[old]; has {
			delete(r.Parents, old)
			r.Parents[id] = digest
		}
		return r
	}
	reviews, was, is := review.File{}, checks.New(before), checks.New(after)
	for key, stored := range before.Reviews {
		now := key
		if key == old {
			now = id
		}
		var moved []string
		for _, fields := range stored {
			moved = append(moved, renamed(review.Read(fields)).String())
		}
		olds, news := before.Graph.WithID(key), after.Graph.WithID(now)
		for i := range min(len(olds), len(news)) {
			if a, b := was.Reviews(olds[i]), is.Reviews(news[i]); len(a) > 0 && len(b) > 0 {
				moved = carried(moved, renamed(review.Read(a[0])), review.Read(b[0]))
			}
		}
		reviews[now] = append(reviews[now], moved...)
	}
	return reviews
}
