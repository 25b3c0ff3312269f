package ecmascript

import (
	"bytes"
	"encoding/json"
	"maps"
	"path"
	"slices"
	"strings"

	"needlint/internal/source/lang"
)

// manifest is what imports depend on in a package.json or a tsconfig.json.
type manifest struct {
	folder string

	Name                          string
	Source, Module, Main, Exports any
	Imports                       map[string]any

	Extends         any
	References      []struct{ Path string }
	CompilerOptions struct {
		BaseURL string
		Paths   map[string]any
	}
}

type manifestKey string

// readManifest gives as much as can be read. The file is the build's to check.
func readManifest(files lang.Files, file string) *manifest {
	return files.Memo(manifestKey(file), func() any {
		text := ""
		if files.Has(file) {
			text, _ = files.Text(file)
		}
		return parseManifest(path.Dir(file), text)
	}).(*manifest)
}

func parseManifest(folder, text string) *manifest {
	m := &manifest{folder: folder}
	_ = json.Unmarshal(strictJSON(text), m)
	return m
}

// strictJSON removes the comments and trailing commas that a tsconfig.json may have.
func strictJSON(text string) []byte {
	out := make([]byte, 0, len(text))
	for text != "" {
		length := 1
		switch {
		case strings.HasPrefix(text, "//"):
			_, text, _ = strings.Cut(text, "\n")
			continue
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text[2:], "*/")
			continue
		case text[0] == '}' || text[0] == ']':
			out = bytes.TrimRight(out, ", \t\n")
		case text[0] == '"':
			for ; length < len(text) && text[length] != '"'; length++ {
				if text[length] == '\\' {
					length++
				}
			}
			length = min(length+1, len(text))
		}
		out, text = append(out, text[:length]...), text[length:]
	}
	return out
}

// leaves returns the strings in a JSON value.
func leaves(value any) (found []string) {
	switch value := value.(type) {
	case string:
		return []string{value}
	case []any:
		for _, item := range value {
			found = append(found, leaves(item)...)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			found = append(found, leaves(value[key])...)
		}
	}
	return found
}

// configChain returns a tsconfig.json, those it extends, and those beside it that it refers to.
func configChain(files lang.Files, file string) (chain []*manifest) {
	const longestChain = 20
	for queue := []string{file}; len(queue) > 0 && len(chain) < longestChain; queue = queue[1:] {
		config := readManifest(files, queue[0])
		chain = append(chain, config)
		for _, base := range leaves(config.Extends) {
			queue = append(queue, path.Join(config.folder, strings.TrimSuffix(base, ".json")+".json"))
		}
		for _, reference := range config.References {
			if other := path.Join(config.folder, reference.Path); path.Dir(other) == config.folder && files.Has(other) {
				queue = append(queue, other)
			}
		}
	}
	return chain
}
