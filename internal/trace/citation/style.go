package citation

import (
	"path"
	"slices"
	"strings"

	"needlint/internal/support/memo"
	"needlint/need"
)

// Style is how a project writes its citations. The zero value is the default.
type Style struct {
	// Options holds further names for :source_doc:.
	Options []string
	// Roots holds the folders that a path may start from, after the repository root.
	Roots []string
}

const fileOption = "source_doc"

// usualOptions mostly name a source file, but may mean something else.
var usualOptions = []string{"source_file", "source_files", "header_file", "header_files", "source_path", "code_file", "impl_file", "test_file"}

// usualSignatures hold the declaration of a function.
var usualSignatures = []string{"api_signature"}

// FileOptions returns the options through which a record cites files. They are
// guessed when neither :source_doc: nor the settings say so.
func (s Style) FileOptions(n *need.Need) (options []string, guessed bool) {
	for _, f := range n.Fields {
		if f.Name == fileOption || f.Text != "" && slices.Contains(s.Options, f.Name) {
			options = append(options, f.Name)
		}
	}
	if options != nil {
		return options, false
	}
	for _, f := range n.Fields {
		if f.Text != "" && slices.Contains(usualOptions, f.Name) {
			options = append(options, f.Name)
		}
	}
	return options, options != nil
}

var (
	lineSuffix = memo.Regexp(`(:\d+([-:]\d+)?|#L\d+(-L?\d+)?|::.*)$`)
	pathShape  = memo.Regexp(`^[^\s*?<>{}$|]*(\.\w*[A-Za-z]\w*|[^\s*?<>{}$|]{2}/[^\s*?<>{}$|]*)$`)
)

// Guessed returns the path in an entry of a guessed option, or "" when it holds none.
func Guessed(written string) string {
	if written = lineSuffix().ReplaceAllString(written, ""); strings.Contains(written, "://") || !pathShape().MatchString(written) {
		return ""
	}
	return Path(written)
}

// Written returns the paths that a record cites, as it writes them.
func (s Style) Written(n *need.Need) (paths []string) {
	options, guessed := s.FileOptions(n)
	clean := Path
	if guessed {
		clean = Guessed
	}
	for _, option := range options {
		if field := n.Field(option); !field.Dynamic {
			for _, entry := range Split(field.Text) {
				if cleaned := clean(entry.Written); cleaned != "" {
					paths = append(paths, cleaned)
				}
			}
		}
	}
	return paths
}

// Keys returns what an index of citations has a record under: its Written paths,
// and the SignatureKey of its function.
func (s Style) Keys(n *need.Need) []string {
	keys := s.Written(n)
	if _, name := Signature(n); name != "" {
		keys = append(keys, SignatureKey(name))
	}
	return keys
}

// SignatureKey is the key of the records that give the signature of a function with that name.
func SignatureKey(name string) string { return "\x00" + name[strings.LastIndexByte(name, '.')+1:] }

var declaredName = memo.Regexp(`^[^(]*?([A-Za-z_][\w:.]*)\s*\([^*]`)

// Signature returns the option in which a record declares a function, and that function's dotted name.
func Signature(n *need.Need) (option, name string) {
	for _, option := range usualSignatures {
		if f := n.Field(option); f != nil && !f.Dynamic && !strings.HasPrefix(f.Text, "typedef") {
			if match := declaredName().FindStringSubmatch(f.Text); match != nil {
				return option, Symbol(match[1])
			}
		}
	}
	return "", ""
}

// Resolve returns the first reading of a record's path that exists, or else the path as it is.
// It is tried from the root, from the settings' folders, and from each folder around the
// record, innermost first. One that climbs starts at the record's documentation project.
func (s Style) Resolve(n *need.Need, written string, exists func(path string) bool) string {
	if exists(written) || strings.Contains(written, "://") {
		return written
	}
	for _, base := range s.Bases(n, written) {
		if whole := path.Join(base, written); exists(whole) {
			return whole
		}
	}
	return written
}

// Bases returns the folders other than the root that Resolve tries, in its order.
func (s Style) Bases(n *need.Need, written string) []string {
	if strings.HasPrefix(written, "../") && n.Project != nil {
		return append(slices.Clone(s.Roots), n.Project.Dir)
	}
	return slices.Concat(s.Roots, Folders(n.Pos.Path))
}

// Folders returns the folders around a file, innermost first and without the root.
func Folders(file string) (folders []string) {
	for end := strings.LastIndexByte(file, '/'); end > 0; end = strings.LastIndexByte(file[:end], '/') {
		folders = append(folders, file[:end])
	}
	return folders
}

// From returns how a file is written from a folder.
func From(base, file string) string {
	up := ""
	for ; base != "."; base, up = path.Dir(base), up+"../" {
		if rest, inside := strings.CutPrefix(file, base+"/"); inside {
			return up + rest
		}
	}
	return up + file
}
