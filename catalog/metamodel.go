package catalog

import (
	"needlint/internal/repo/metamodel"
	"needlint/internal/repo/yamlfile"
)

// readMetamodel makes a catalog of S-CORE's metamodel. What Types cannot say stays in Metamodel.
func (c *Catalog) readMetamodel(root yamlfile.Value) {
	c.Metamodel, c.Types, c.written = metamodel.Read(root), map[string]Type{}, true
	for name, t := range c.Metamodel.Types {
		own := Type{Pos: t.Pos}
		for _, o := range t.Options {
			switch {
			case o.Link && o.Mandatory:
				own.RequiredLinks = append(own.RequiredLinks, o.Name)
			case o.Link:
				own.OptionalLinks = append(own.OptionalLinks, o.Name)
			case o.Mandatory:
				own.RequiredFields = append(own.RequiredFields, o.Name)
			default:
				own.OptionalFields = append(own.OptionalFields, o.Name)
			}
		}
		c.Types[name] = own
	}
}

// readFoundMetamodel passes over a file of that name which is another tool's.
func (c *Catalog) readFoundMetamodel(file, text string) error {
	if !metamodel.Resembles(text) {
		return nil
	}
	return c.readCatalog(file, text)
}
