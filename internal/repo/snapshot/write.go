package snapshot

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// WriteFile replaces or creates a file of the working tree, so that a reader or a
// crash sees all of the old content or all of the new. It keeps the file's mode,
// writes through symlinks inside the repository, and refuses all others.
func (r *Repository) WriteFile(name string, data []byte) error {
	if err := r.writeFile(name, data); err != nil {
		if inner, ok := errors.AsType[*fs.PathError](err); ok {
			err = inner.Err
		}
		return fmt.Errorf("cannot write `%s`: %w", name, err)
	}
	return nil
}

func (r *Repository) writeFile(name string, data []byte) error {
	if !filepath.IsLocal(filepath.FromSlash(name)) {
		return errors.New("the path leads outside the repository")
	}
	// The root holds even if a folder is swapped for a symlink meanwhile.
	root, err := os.OpenRoot(r.Root)
	if err != nil {
		return err
	}
	defer root.Close() //nolint:errcheck // A folder has nothing to flush.
	name, err = followPath(filepath.ToSlash(name), func(link string) (string, bool) {
		target, err := root.Readlink(link)
		return filepath.ToSlash(target), err == nil
	})
	if err != nil {
		return err
	}
	for step := range strings.SplitSeq(name, "/") {
		if strings.EqualFold(strings.TrimRight(step, ". "), ".git") || strings.EqualFold(step, "git~1") {
			return errors.New("the path leads into git's own folder")
		}
	}
	old, err := root.Lstat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = root.MkdirAll(path.Dir(name), 0o777)
	case err == nil && old.Mode().Type()&^fs.ModeIrregular != 0:
		err = errNotRegular
	case err == nil && old.Mode()&0o200 == 0:
		err = errors.New("the file is read-only")
	}
	if err != nil {
		return err
	}
	temporary := path.Join(path.Dir(name), ".needlint-"+rand.Text())
	file, err := root.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err = errors.Join(fill(file, old, data), file.Close()); err == nil {
		err = root.Rename(temporary, name)
	}
	if err != nil {
		_ = root.Remove(temporary)
	}
	return err
}

func fill(file *os.File, old fs.FileInfo, data []byte) error {
	if old != nil {
		if err := file.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if _, err := file.Write(data); err != nil {
		return err
	}
	return file.Sync()
}
