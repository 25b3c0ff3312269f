//go:build unix

package snapshot

import (
	"errors"
	"io"
	"syscall"
)

// readRegular reads a file that is no symlink, FIFO or device. It makes its own
// system calls, since package os would double their number.
func readRegular(path string, limit int64) ([]byte, error) {
	// O_NONBLOCK keeps a FIFO from waiting for a writer.
	fd, err := uninterrupted(func() (int, error) {
		return syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NOFOLLOW|syscall.O_NONBLOCK, 0)
	})
	if err != nil {
		return nil, err
	}
	defer syscall.Close(fd) //nolint:errcheck // Only read.
	var stat syscall.Stat_t
	if _, err := uninterrupted(func() (int, error) { return 0, syscall.Fstat(fd, &stat) }); err != nil {
		return nil, err
	}
	if stat.Mode&syscall.S_IFMT != syscall.S_IFREG {
		return nil, errNotRegular
	}
	return readSized(descriptor(fd), stat.Size, limit)
}

type descriptor int

func (d descriptor) Read(into []byte) (int, error) {
	n, err := uninterrupted(func() (int, error) { return syscall.Read(int(d), into) })
	if n == 0 {
		err = io.EOF
	}
	return max(n, 0), err
}

func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, syscall.EINTR) {
			return n, err
		}
	}
}

// isOwnFolder reports whether path is a folder, and no link to one, that belongs to the user.
func isOwnFolder(path string) bool {
	var stat syscall.Stat_t
	return syscall.Lstat(path, &stat) == nil && stat.Mode&syscall.S_IFMT == syscall.S_IFDIR && int(stat.Uid) == syscall.Geteuid()
}
