package program

import (
	"sync"
	"unsafe"

	"needlint/code"
	"needlint/internal/repo/cache"
	"needlint/internal/source/facts"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
)

// stored returns the facts of a source as an earlier parse of the same content left them in the cache.
func (p *Program) stored(path string) (data string, found bool) {
	if p.options.Cache == nil || known.ByPath(path) == nil {
		return "", false
	}
	return p.options.Cache.Get(cache.NewItem("facts", path, p.snapshot.ID(path)))
}

func recall(language *lang.Language, path, data string) *code.File {
	file, notes := facts.Decode(path, data)
	if language.Recall != nil {
		language.Recall(file, func(into any) { cache.Decode(notes, into) })
	}
	return file
}

// findCode lets the code of a file come from the cache.
func (p *Program) findCode(file *code.File) {
	if c, path, id := p.options.Cache, file.Path, p.snapshot.ID(file.Path); c != nil && file.Language != "" {
		facts.FindCode(file, func() string {
			data, _ := c.Get(cache.NewItem("code", path, id))
			return data
		})
	}
}

func (p *Program) store(language *lang.Language, b *lang.Builder) {
	file, id := b.File, p.snapshot.ID(b.File.Path)
	if p.options.Cache == nil || id == "" {
		return
	}
	notes := ""
	if language.Notes != nil {
		notes = encoded(language.Notes(file))
	}
	if language.Digest != nil {
		p.options.Cache.Put(cache.NewItem("digest", file.Path, id), []byte(encoded(language.Digest(file))))
	}
	facts.Encode(file, notes, func(data []byte) { p.options.Cache.Put(cache.NewItem("facts", file.Path, id), data) })
	facts.EncodeCode(file, b.Definitions(), func(data []byte) { p.options.Cache.Put(cache.NewItem("code", file.Path, id), data) })
}

func encoded(value any) string {
	data, err := cache.Encode(value)
	if err != nil {
		panic(err)
	}
	return unsafe.String(unsafe.SliceData(data), len(data))
}

// Digests keeps what languages note about the files that they only skim, for the
// other side of a change and past a Release. The zero value is empty.
type Digests struct{ byItem sync.Map }

func (v view) Digest(path string, into any, build func(text string) (digest any, whole bool)) {
	v.see(path, true)
	id := v.snapshot.ID(path)
	item := cache.NewItem("digest", path, id)
	if data, found := v.options.Digests.byItem.Load(item); found {
		cache.Decode(data.(string), into)
		return
	}
	data, found := v.options.Cache.Get(item)
	if !found {
		content, err := v.text(path)
		digest, whole := build(content)
		if data = encoded(digest); whole && err == nil && id != "" {
			v.options.Digests.byItem.Store(item, data)
			v.options.Cache.Put(item, []byte(data))
		}
	}
	cache.Decode(data, into)
}
