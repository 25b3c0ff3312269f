package sphinx

// Forget frees the trees of some documents.
func (m *Memo) Forget(changed func(path string) bool) {
	for key := range m.parsed.Range {
		if changed(key.(memoKey).path) {
			m.parsed.Delete(key)
		}
	}
}
