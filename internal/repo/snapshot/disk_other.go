//go:build !unix

package snapshot

import (
	"io/fs"
	"os"
)

// readRegular reads a file that is no symlink, pipe or device.
func readRegular(path string, limit int64) ([]byte, error) {
	info, err := os.Lstat(path)
	if err != nil {
		return nil, err
	}
	// Files that a cloud drive manages count as irregular, and are fine.
	if info.Mode().Type()&^fs.ModeIrregular != 0 {
		return nil, errNotRegular
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // Only read.
	return readSized(file, info.Size(), limit)
}

// isOwnFolder leaves it to git to say who owns a folder.
func isOwnFolder(string) bool { return false }
