package program

import "needlint/internal/repo/cache"

// ForgetOthers drops what p shares about contents that its snapshot does not have,
// so that a series of snapshots takes the memory of one. Only the changed paths are looked at.
func (p *Program) ForgetOthers(changed func(path string) bool) {
	isOld := func(path, id string) bool { return changed(path) && p.snapshot.ID(path) != id }
	shared := p.options.Shared
	for key, cell := range shared.files.Range {
		if version := key.([2]string); isOld(version[0], version[1]) {
			shared.files.Delete(key)
			if f := cell.(func() loaded)().file; f != nil {
				shared.held.Add(-1)
				shared.heldBytes.Add(-int64(len(f.Text)))
			}
		}
	}
}

// Forget drops the digest of a file with some content.
func (d *Digests) Forget(path, id string) { d.byItem.Delete(cache.NewItem("digest", path, id)) }
