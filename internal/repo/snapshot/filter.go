package snapshot

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"needlint/internal/support/memo"
)

// With a clean filter, git stores something else than the file: a pointer for LFS,
// a cipher for git-crypt. Every snapshot shows such a file as a checkout would.

// ErrNotFetched is the error for a file of which the clone has only the LFS pointer.
var ErrNotFetched = errors.New("the file is kept in Git LFS, and this clone lacks its content; run `git lfs pull`")

// attributes returns the text of the attribute files that bear on paths.
func attributes(r *Repository, d *disk, paths []string) string {
	home, _ := os.UserHomeDir()
	texts := []string{
		readSetting(filepath.Join(r.CommonDir, "info", "attributes")),
		readSetting(filepath.Join(cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config")), "git", "attributes")),
	}
	for _, name := range paths {
		if strings.HasSuffix(name, ".gitattributes") {
			data, _ := d.read(name, MaxFileSize)
			texts = append(texts, string(data))
		}
	}
	return strings.Join(texts, "\n")
}

// filterPatterns returns globs, one of which matches the last part of any path that has
// a filter. They only spare git the question about all other files.
func filterPatterns(attributes string) (globs []string) {
	for line := range strings.Lines(attributes) {
		if !strings.Contains(line, "filter=") {
			continue
		}
		switch pattern := strings.Fields(line)[0]; {
		case pattern[0] == '#':
		case pattern[0] == '"' || strings.HasPrefix(pattern, "[attr]") || strings.Contains(pattern, "[:") || strings.Contains(pattern, "[!"):
			return []string{"*"}
		default:
			globs = append(globs, strings.ToLower(path.Base(pattern)))
		}
	}
	return globs
}

// mayBeFiltered reports whether git may store something else than a file's content.
func (f *files) mayBeFiltered(name string) bool {
	return slices.ContainsFunc(f.filters(), func(glob string) bool {
		matches, err := path.Match(glob, strings.ToLower(path.Base(name)))
		return matches || err != nil
	})
}

// checkedOut returns what a checkout makes of a blob that may have passed a filter.
func (f *files) checkedOut(name string, e entry, limit int64) ([]byte, error) {
	owner, inner := f.owner(name)
	unedited, err := memo.Result(&f.unedited, owner, owner.uneditedFiles)
	if err != nil {
		return nil, err
	}
	if unedited.get(inner) == (entry{id: e.id, kind: regular}) {
		if data, err := f.disk.read(name, limit); err == nil || isTooLarge(err) {
			return data, err
		}
	}
	stored, err := owner.history.object(e.id, limit)
	if err != nil || owner.git == nil {
		return stored, err
	}
	if pointer := lfsPointer(stored); pointer != "" {
		if data, err := f.disk.read(name, limit); err == nil && sha256Hex(data) == pointer {
			return data, nil
		} else if _, err := os.Stat(owner.lfsObject(pointer)); err == nil {
			return stored, nil
		}
	}
	return owner.git.smudged(inner, e.id, limit)
}

// uneditedFiles returns the index entries whose files on disk git finds unchanged.
func (r *Repository) uneditedFiles() (*listing, error) {
	if r.git == nil {
		return &listing{}, nil
	}
	index, indexErr := r.readIndex()
	dirty, err := r.git.dirtyFiles()
	if err := cmp.Or(indexErr, err); err != nil {
		return nil, err
	}
	edits := make([]edit, len(dirty))
	for i, name := range dirty {
		edits[i].path = name
	}
	return index.patched(edits), nil
}

// smudged runs the user's own filter, as a checkout does. LFS is told not to download.
func (p *program) smudged(name, id string, limit int64) ([]byte, error) {
	cmd := p.command("cat-file", "--filters", "--path="+name, hex.EncodeToString([]byte(id)))
	cmd.Env = append(slices.Clone(cmd.Env), "GIT_LFS_SKIP_SMUDGE=1")
	var complaint strings.Builder
	cmd.Stderr = &complaint
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(out, limit))
	excess, _ := io.Copy(io.Discard, out)
	if err := cmp.Or(cmd.Wait(), err); err != nil {
		return nil, fmt.Errorf("git's filter for it failed: %s", cmp.Or(strings.Join(strings.Fields(complaint.String()), " "), err.Error()))
	}
	if excess > 0 {
		return nil, &TooLargeError{Size: limit + excess, Limit: limit}
	}
	return data, nil
}

var lfsObjectID = memo.Regexp(`(?m)^oid sha256:([0-9a-f]{64})\r?$`)

// lfsPointer returns the id of the LFS object that data stands for, or "".
func lfsPointer(data []byte) string {
	const longest = 1024
	if len(data) < longest && bytes.HasPrefix(data, []byte("version https://git-lfs.github.com/spec/v1")) {
		if match := lfsObjectID().FindSubmatch(data); match != nil {
			return string(match[1])
		}
	}
	return ""
}

func (r *Repository) lfsObject(id string) string {
	return filepath.Join(r.CommonDir, "lfs", "objects", id[:2], id[2:4], id)
}

// resolvePointer returns data, or the content of the LFS object that it stands for.
func (r *Repository) resolvePointer(data []byte, limit int64) ([]byte, error) {
	id := lfsPointer(data)
	if id == "" {
		return data, nil
	}
	data, err := readRegular(r.lfsObject(id), limit)
	if !isTooLarge(err) && (err != nil || sha256Hex(data) != id) {
		return nil, ErrNotFetched
	}
	return data, err
}

func sha256Hex(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
