package snapshot

import (
	"fmt"
	"io/fs"
)

// MaxFileSize is the most bytes that any Read returns.
const MaxFileSize = 256 << 20

// TooLargeError says that a file was not loaded because of its size.
type TooLargeError struct{ Size, Limit int64 }

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the file has %d bytes, over the limit of %d MiB; split it or exclude it", e.Size, e.Limit>>20)
}

// ReadAtMost is Read with a lower size limit. A repository's snapshots apply it
// before they load the file.
func ReadAtMost(s Snapshot, path string, limit int64) ([]byte, error) {
	if limited, ok := s.(interface {
		ReadAtMost(path string, limit int64) ([]byte, error)
	}); ok {
		return limited.ReadAtMost(path, limit)
	}
	data, err := s.Read(path)
	if size := int64(len(data)); size > limit {
		return nil, &fs.PathError{Op: "read", Path: path, Err: &TooLargeError{Size: size, Limit: limit}}
	}
	return data, err
}
