package text

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
)

// marks lists UTF-32 first, because its little-endian mark starts with UTF-16's.
var marks = []struct{ encoding, bytes string }{
	{"utf-32le", "\xff\xfe\x00\x00"},
	{"utf-32be", "\x00\x00\xfe\xff"},
	{"utf-16le", "\xff\xfe"},
	{"utf-16be", "\xfe\xff"},
	{"utf-8", "\xef\xbb\xbf"},
}

func (f Form) mark() string {
	for _, m := range marks {
		if f.BOM && m.encoding == f.Encoding {
			return m.bytes
		}
	}
	return ""
}

func detect(data []byte) (Form, error) {
	for _, m := range marks {
		if bytes.HasPrefix(data, []byte(m.bytes)) {
			return Form{Encoding: m.encoding, BOM: true, Guessed: m.encoding == "utf-8" && !utf8.Valid(data)}, nil
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		if wide := wideEncoding(data); wide != "" {
			return Form{Encoding: wide}, nil
		}
		return Form{}, ErrBinary
	}
	valid := utf8.Valid(data)
	// Python obeys a declaration. Other tools do not, so there it only settles
	// what valid UTF-8 leaves open.
	if name, offset, python := declared(data); name != "" && (python || !valid) {
		known := canonical(name)
		if known == "" && !valid {
			return Form{}, fmt.Errorf("line %d declares the unknown encoding `%s`; save the file as UTF-8", lineAt(data, offset), name)
		}
		if known != "" && known != "utf-8" {
			return Form{Encoding: known}, nil
		}
	}
	if valid || mostlyUTF8(data) {
		return Form{Encoding: "utf-8", Guessed: !valid}, nil
	}
	return Form{Encoding: "windows-1252", Guessed: true}, nil
}

// mostlyUTF8 tells a UTF-8 file with a few pasted legacy bytes from a legacy file.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return balance >= 0
}

// wideEncoding recognises UTF-16 and UTF-32 without a mark: read the right way,
// the start has no control characters and more ASCII than read any other way.
func wideEncoding(data []byte) string {
	const sampleSize = 4096
	best, mostASCII := "", 0
	for _, m := range marks[:4] {
		if len(data)%len(m.bytes) != 0 {
			continue
		}
		sample, _ := Form{Encoding: m.encoding}.decode(data[:min(len(data), sampleSize)], -1)
		// The cut may split a surrogate pair.
		sample = strings.TrimSuffix(sample, string(utf8.RuneError))
		ascii := 0
		for _, r := range sample {
			if r == utf8.RuneError || r < ' ' && (r < '\t' || r > '\r') {
				ascii = 0
				break
			}
			if r < utf8.RuneSelf {
				ascii++
			}
		}
		if ascii > mostASCII && ascii*10 >= utf8.RuneCountInString(sample) {
			best, mostASCII = m.encoding, ascii
		}
	}
	return best
}

// declared finds `coding: NAME` or `coding=NAME` in a comment on the first two lines.
func declared(data []byte) (name string, offset int, python bool) {
	const longestLine = 512
	for range 2 {
		line := data[offset:min(len(data), offset+longestLine)]
		if end := bytes.IndexAny(line, "\r\n"); end >= 0 {
			line = line[:end]
		}
		if _, rest, ok := bytes.Cut(line, []byte("coding")); ok && len(rest) > 0 && (rest[0] == ':' || rest[0] == '=') {
			start := strings.TrimLeft(string(line), " \t\f")
			for _, opener := range []string{"#", "//", "/*", "..", "<!--", "%"} {
				if strings.HasPrefix(start, opener) {
					return leadingName(strings.TrimLeft(string(rest[1:]), " \t")), offset, opener == "#"
				}
			}
		}
		offset += len(line)
		if bytes.HasPrefix(data[offset:], []byte("\r\n")) {
			offset++
		}
		offset = min(offset+1, len(data))
	}
	return "", 0, false
}

func leadingName(s string) string {
	const nameCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."
	return s[:len(s)-len(strings.TrimLeft(s, nameCharacters))]
}
