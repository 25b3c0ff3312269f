// Package text turns a file's bytes into UTF-8 with LF line endings, and writes
// changes back in the form that the file had.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"unsafe"

	"needlint/internal/repo/snapshot"
)

const (
	// MaxSize is the size limit of a document, source or settings file.
	MaxSize = 16 << 20
	// MaxJSONSize is the size limit of a .json file, since one needs.json holds
	// every record of a project.
	MaxJSONSize = snapshot.MaxFileSize
)

// ErrBinary is the error for bytes that are text in no encoding.
var ErrBinary = errors.New("the file is binary, not text (it holds NUL bytes)")

// Form is how a file stores its text. The zero Form is plain UTF-8 with LF.
type Form struct {
	// Encoding is a lower-case name such as "utf-8", "utf-16le" or "windows-1252".
	Encoding string
	// BOM is set when the file starts with a byte-order mark.
	BOM bool
	// Guessed is set when the file is not valid UTF-8 and declares no encoding.
	Guessed bool
	// Newline is the file's first line ending, or "" when it has none.
	Newline string
}

// Read returns the decoded text of a file. Its errors name the path.
func Read(s snapshot.Snapshot, path string) (string, error) {
	text, _, err := ReadForm(s, path)
	return text, err
}

// ReadForm is Read for callers that report a guessed encoding or write back.
func ReadForm(s snapshot.Snapshot, path string) (string, Form, error) {
	limit := int64(MaxSize)
	if strings.HasSuffix(path, ".json") {
		limit = MaxJSONSize
	}
	data, err := snapshot.ReadAtMost(s, path, limit)
	if err != nil {
		return "", Form{}, err
	}
	// The bytes are ours, so a text that needs no change need not be copied.
	text, form, err := decode(data, true)
	if err != nil {
		return "", form, &fs.PathError{Op: "read", Path: path, Err: err}
	}
	return text, form, nil
}

// Decode returns data as UTF-8 with LF line endings and no byte-order mark.
func Decode(data []byte) (text string, form Form, err error) { return decode(data, false) }

func decode(data []byte, owned bool) (text string, form Form, err error) {
	text, form, err = decodeKeepingNewlines(data, owned)
	if err == nil && strings.IndexByte(text, '\r') >= 0 {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	return text, form, err
}

func decodeKeepingNewlines(data []byte, owned bool) (string, Form, error) {
	form, err := detect(data)
	if err != nil {
		return "", form, err
	}
	data = data[len(form.mark()):]
	text := unsafe.String(unsafe.SliceData(data), len(data))
	if !owned || form.Guessed || lookup(form.Encoding) != nil {
		text, _ = form.decode(data, -1)
	}
	if strings.IndexByte(text, 0) >= 0 {
		return "", form, ErrBinary
	}
	form.Newline = firstNewline(text)
	return text, form, nil
}

func firstNewline(text string) string {
	i := strings.IndexAny(text, "\r\n")
	switch {
	case i < 0:
		return ""
	case text[i] == '\n':
		return "\n"
	case strings.HasPrefix(text[i:], "\r\n"):
		return "\r\n"
	}
	return "\r"
}

// Encode returns the bytes of a whole file that holds text, with the form's
// encoding, byte-order mark and line ending. To edit a file, use Replace.
func (f Form) Encode(text string) ([]byte, error) {
	body, err := f.encodePart(text)
	if err != nil {
		return nil, err
	}
	return append([]byte(f.mark()), body...), nil
}

func (f Form) encodePart(text string) ([]byte, error) {
	if f.Newline != "" {
		text = strings.ReplaceAll(text, "\n", f.Newline)
	}
	codec := lookup(f.Encoding)
	if codec == nil {
		return []byte(text), nil
	}
	data, err := codec.NewEncoder().Bytes([]byte(text))
	if err == nil {
		return data, nil
	}
	for _, r := range text {
		if _, err := codec.NewEncoder().String(string(r)); err != nil {
			return nil, fmt.Errorf("`%c` cannot be written in %s; save the file as UTF-8", r, f.Encoding)
		}
	}
	return nil, err
}

func lineAt(data []byte, offset int) int { return 1 + bytes.Count(data[:offset], []byte{'\n'}) }
