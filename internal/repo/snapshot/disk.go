package snapshot

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"
)

var errNotRegular = errors.New("it is not a regular file")

// asUTF8 lets the standard library judge a path, which in git is bytes in any encoding.
func asUTF8(name string) string { return strings.ToValidUTF8(name, "_") }

func isValidPath(name string) bool { return fs.ValidPath(asUTF8(name)) }

// disk reaches the files below a folder and follows no symlink on the way.
// Symlinks are resolved in listings, so that all snapshots treat them alike.
type disk struct {
	root    string
	folders sync.Map
}

// isFolder reports whether name and all above it are real folders.
func (d *disk) isFolder(name string) bool {
	if name == "." {
		return true
	}
	known, ok := d.folders.Load(name)
	if !ok {
		info, err := d.lstat(name)
		known = err == nil && info.Mode().Type() == fs.ModeDir
		d.folders.Store(name, known)
	}
	return known.(bool)
}

func (d *disk) locate(name string) (string, error) {
	_, err := filepath.Localize(asUTF8(name))
	if err != nil || !d.isFolder(path.Dir(name)) {
		return "", fs.ErrNotExist
	}
	return d.root + string(filepath.Separator) + filepath.FromSlash(name), nil
}

func (d *disk) lstat(name string) (fs.FileInfo, error) {
	full, err := d.locate(name)
	if err != nil {
		return nil, err
	}
	return os.Lstat(full)
}

// kind takes a FIFO or a device for a regular file, so that reading it gives an
// error and it is not passed over in silence.
func (d *disk) kind(name string) kind {
	info, err := d.lstat(name)
	switch {
	case errors.Is(err, fs.ErrPermission):
		return regular
	case err != nil || info.IsDir():
		return absent
	case info.Mode()&fs.ModeSymlink != 0:
		return symlink
	}
	return regular
}

func (d *disk) read(name string, limit int64) ([]byte, error) {
	full, err := d.locate(name)
	if err != nil {
		return nil, err
	}
	return readRegular(full, limit)
}

func (d *disk) readlink(name string) (string, error) {
	full, err := d.locate(name)
	if err != nil {
		return "", err
	}
	target, err := os.Readlink(full)
	return filepath.ToSlash(target), err
}
