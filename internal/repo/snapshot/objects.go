package snapshot

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	sha1Size   = sha1.Size
	sha256Size = sha256.Size
)

// blobID returns the id that git gives to data.
func blobID(data []byte, idSize int) string {
	hash := sha1.New()
	if idSize == sha256Size {
		hash = sha256.New()
	}
	header := append(strconv.AppendInt(append(make([]byte, 0, sha256Size), "blob "...), int64(len(data)), 10), 0)
	hash.Write(header)
	hash.Write(data)
	return string(hash.Sum(header[:0]))
}

// isBlobWithCRLF reports whether data is the blob as autocrlf checks it out.
func isBlobWithCRLF(data []byte, id string) bool {
	crlf := []byte("\r\n")
	return bytes.Contains(data, crlf) && blobID(bytes.ReplaceAll(data, crlf, crlf[1:]), len(id)) == id
}

// object reads a loose object in this process. Packed ones are left to git, which
// maps a pack's index where go-git would decode all of it.
func (h *gitHistory) object(id string, limit int64) ([]byte, error) {
	name := hex.EncodeToString([]byte(id))
	data, err := readLoose(filepath.Join(h.objectDir, name[:2], name[2:]), limit)
	if err == nil || isTooLarge(err) {
		return data, err
	}
	cat, err := h.borrow()
	if err != nil {
		return nil, err
	}
	if data, err = cat.read(name, limit); err != nil {
		// Whatever git has yet to send is of no use.
		_ = cat.cmd.Process.Kill()
		cat.close()
		return nil, err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.idle = append(h.idle, cat)
	return data, nil
}

func readLoose(path string, limit int64) ([]byte, error) {
	// Compression makes no object much larger. Git is asked for the size of one that is refused here.
	packed, err := readRegular(path, 2*limit+1024)
	if err != nil {
		return nil, errors.New(err.Error())
	}
	object, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	content := bufio.NewReaderSize(object, 64)
	header, err := content.ReadSlice(0)
	if err != nil {
		return nil, err
	}
	_, digits, _ := strings.Cut(string(header[:len(header)-1]), " ")
	size, err := strconv.ParseInt(digits, 10, 64)
	if err != nil {
		return nil, err
	}
	return readSized(content, size, limit)
}

func readSized(r io.Reader, size, limit int64) ([]byte, error) {
	if size > limit || size < 0 {
		return nil, &TooLargeError{Size: size, Limit: limit}
	}
	data := make([]byte, size)
	if _, err := io.ReadFull(r, data); err != nil {
		return nil, err
	}
	return data, nil
}

func isTooLarge(err error) bool {
	_, ok := errors.AsType[*TooLargeError](err)
	return ok
}

// catFile is a running `git cat-file --batch`.
type catFile struct {
	cmd      *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
}

func (h *gitHistory) borrow() (*catFile, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if last := len(h.idle) - 1; last >= 0 {
		cat := h.idle[last]
		h.idle = h.idle[:last]
		return cat, nil
	}
	// Above the threshold git streams a blob, rather than loading what we may refuse.
	cmd := h.git.command("-c", "core.bigFileThreshold=16m", "cat-file", "--batch")
	requests, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	answers, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &catFile{cmd, requests, bufio.NewReaderSize(answers, 64<<10)}, cmd.Start()
}

func (c *catFile) read(name string, limit int64) ([]byte, error) {
	// A failure to write or read shows as a short header.
	_, _ = io.WriteString(c.requests, name+"\n")
	header, _ := c.answers.ReadString('\n')
	fields := strings.Fields(header)
	if len(fields) != 3 {
		return nil, fmt.Errorf("git cannot read the object %s; a partial clone must be able to reach its remote, and `git fsck` finds damage", name)
	}
	size, err := strconv.ParseInt(fields[2], 10, 64)
	if err != nil {
		return nil, err
	}
	data, err := readSized(c.answers, size, limit)
	if err == nil {
		_, err = c.answers.Discard(1)
	}
	return data, err
}

func (c *catFile) close() {
	_ = c.requests.Close()
	_ = c.cmd.Wait()
}

func (h *gitHistory) close() {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, cat := range h.idle {
		cat.close()
	}
	h.idle = nil
}
