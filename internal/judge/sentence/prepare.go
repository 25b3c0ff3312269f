package sentence

// Prepare compiles the grammar, which the first sentence would otherwise wait for.
func Prepare() { english() }
