package project

// Moves says where files that are gone are now. It knows of none outside git, or when git fails.
func (p *Project) Moves(paths []string) map[string]string {
	if p.options.Moves == nil {
		return nil
	}
	moves, _ := p.options.Moves(paths)
	return moves
}

// IsOneVariant reports whether the command line leaves out the records of other variants.
func (p *Project) IsOneVariant() bool { return len(p.options.Tags) > 0 }
