// Package cache keeps results between runs, as files in one folder.
//
// An entry is found by a digest of needlint's build and of what it was computed
// from, and is checked against a checksum before any of it is used. It appears
// whole, by a rename, so runs need no lock. Whatever goes wrong, the entry is
// merely absent: no failure here reaches the user.
package cache

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
	"unsafe"
)

// The folder is trimmed to these limits, least recently used entries first.
const (
	MaxEntries = 12
	MaxBytes   = 256 << 20
)

// Cache is a folder of entries. It is safe for concurrent use. The nil Cache
// holds nothing and saves nothing.
type Cache struct {
	dir, build string

	writers sync.WaitGroup
	mu      sync.Mutex
	// written maps each temporary file to the entry that Close makes of it.
	written map[string]string

	shelf shelf
}

// Open returns the cache in dir, which need not exist yet. Only entries that the
// same build saved are found.
func Open(dir, build string) *Cache {
	c := &Cache{dir: dir, build: build, written: map[string]string{}}
	c.shelf.dir, c.shelf.owner = filepath.Join(dir, ShelfFolder), string(c.Key(strings.TrimSuffix(volumePrefix, "-")))+"-"
	return c
}

// Build identifies the running program, which a version alone does not do while
// needlint is worked on. The linker puts a digest of the code near the file's start.
func Build() (string, error) {
	const start = 32 << 10
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close() //nolint:errcheck // Only read.
	stat, err := file.Stat()
	if err != nil {
		return "", err
	}
	digest := sha256.New()
	fmt.Fprintln(digest, stat.Size(), stat.ModTime().UnixNano())
	_, err = io.Copy(digest, io.LimitReader(file, start))
	return string(digest.Sum(nil)), err
}

// Key names an entry.
type Key string

const keySize = 20

// unfinished starts the name of a file that is being written.
const unfinished = "unfinished-"

// Key returns the key for a kind of entry that is computed from inputs alone.
func (c *Cache) Key(kind string, inputs ...string) Key {
	if c == nil {
		return ""
	}
	digest := sha256.New()
	var buffer []byte
	for _, input := range append([]string{c.build}, inputs...) {
		buffer = append(binary.AppendUvarint(buffer[:0], uint64(len(input))), input...)
		digest.Write(buffer)
	}
	return Key(kind + "-" + hex.EncodeToString(digest.Sum(nil)[:keySize]))
}

// Variant returns a key that is computed from inputs as well, and that Latest knows to be of a family.
func (c *Cache) Variant(family Key, inputs ...string) Key {
	if c == nil {
		return ""
	}
	own := c.Key("", append(inputs, string(family))...)
	return family[:len(family)-keySize] + own[len(own)-keySize:]
}

// Latest returns the Variant of a family that was used last, or "".
func (c *Cache) Latest(family Key) Key {
	if c == nil {
		return ""
	}
	for _, file := range c.entries() {
		if strings.HasPrefix(file.Name(), string(family[:len(family)-keySize])) {
			return Key(file.Name())
		}
	}
	return ""
}

// trailer ends an entry. It covers the key, so an entry under another's name is refused.
func trailer(key Key, data []byte) string {
	return fmt.Sprintf("%s %016x %08x", key, len(data), checksum(data))
}

// Load decodes an entry into what value points to, and reports whether there was a sound one.
func (c *Cache) Load(key Key, value any) bool {
	if c == nil || key == "" {
		return false
	}
	path := filepath.Join(c.dir, string(key))
	stat, err := os.Lstat(path)
	if err != nil || !stat.Mode().IsRegular() || stat.Size() > MaxBytes {
		return false
	}
	data, err := os.ReadFile(path)
	end := len(data) - len(trailer(key, nil))
	if err != nil || end < 0 || string(data[end:]) != trailer(key, data[:end]) {
		return false
	}
	_ = os.Chtimes(path, time.Time{}, time.Now())
	// Nothing writes to data again, so strings can point into it.
	Decode(unsafe.String(unsafe.SliceData(data), end), value)
	return true
}

// Save writes, in the background, what build returns. build is not called if the
// folder cannot be written. Runs see the entry once Close has returned.
func (c *Cache) Save(key Key, build func() (any, error)) {
	if c == nil {
		return
	}
	c.writers.Go(func() {
		_ = os.MkdirAll(c.dir, 0o777)
		file, err := os.CreateTemp(c.dir, unfinished)
		if err != nil {
			return
		}
		err = write(file, key, build)
		if closeErr := file.Close(); err != nil || closeErr != nil {
			_ = os.Remove(file.Name())
			return
		}
		c.mu.Lock()
		defer c.mu.Unlock()
		c.written[file.Name()] = filepath.Join(c.dir, string(key))
	})
}

func write(file *os.File, key Key, build func() (any, error)) error {
	value, err := build()
	if err != nil {
		return err
	}
	data, err := Encode(value)
	if err != nil {
		return err
	}
	if len(data) > MaxBytes/2 {
		return fmt.Errorf("an entry of %d bytes would leave no room for others", len(data))
	}
	if _, err = file.Write(data); err == nil {
		_, err = file.WriteString(trailer(key, data))
	}
	return err
}

// Close waits for what is being saved. If keep is set, that becomes part of the cache.
func (c *Cache) Close(keep bool) {
	if c == nil {
		return
	}
	c.writers.Wait()
	c.shelf.close(keep)
	for temporary, path := range c.written {
		if !keep || os.Rename(temporary, path) != nil {
			_ = os.Remove(temporary)
		}
	}
	if len(c.written) > 0 {
		c.trim()
	}
	clear(c.written)
}

// entries returns the files in the folder, the most recently used first.
func (c *Cache) entries() (files []fs.FileInfo) {
	entries, _ := os.ReadDir(c.dir)
	for _, entry := range entries {
		if stat, err := entry.Info(); err == nil && isOurs(entry.Name()) {
			files = append(files, stat)
		}
	}
	slices.SortFunc(files, newestFirst)
	return files
}

func newestFirst(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) }

// trim also clears away, in time, what other builds and killed runs have left.
func (c *Cache) trim() {
	var size int64
	for i, file := range c.entries() {
		if size += file.Size(); i >= MaxEntries || size > MaxBytes {
			_ = os.Remove(filepath.Join(c.dir, file.Name()))
		}
	}
}

// isOurs spares other files, in case the folder is a link to a place that is shared.
func isOurs(name string) bool {
	_, digits, _ := strings.Cut(name, "-")
	digest, err := hex.DecodeString(digits)
	return err == nil && len(digest) == keySize || strings.HasPrefix(name, unfinished)
}
