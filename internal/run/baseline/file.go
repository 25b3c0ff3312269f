// Package baseline reads, writes and applies the baseline: the findings that a
// project has set aside so that only new ones are reported.
package baseline

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"slices"
	"strings"

	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
)

// Path is where the file is, from the repository root.
const Path = ".needlint/baseline.txt"

const (
	header = `# Findings that are set aside. Written by "needlint baseline".
# After a merge conflict, keep the lines of both sides and run "needlint baseline --prune".
version 1
`
	fingerprintLength = 20
	digestLength      = 8
	// absent stands for an empty field.
	absent = "-"
)

// Entry is one finding that is set aside.
type Entry struct {
	// Place is the id of the finding's record or, when it has none, its file.
	Place, Rule, Symbol string
	// Claim and Code are digests of what the finding says and of the code that it
	// is about. They find it again in another file, and are "" when it has a record.
	Claim, Code string
	Fingerprint string
	// Line is the entry's line in the file, or 0.
	Line int
}

// File is a baseline.
type File struct {
	Entries []Entry
	// Exists is false for a project that has no baseline.
	Exists bool
	Form   text.Form
}

// Read returns the baseline of a snapshot.
func Read(s snapshot.Snapshot) (*File, error) {
	// A large project's baseline may be larger than any document.
	data, err := s.Read(Path)
	if errors.Is(err, fs.ErrNotExist) {
		return &File{}, nil
	} else if err != nil {
		return nil, err
	}
	content, form, err := text.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; restore it from git", Path, err)
	}
	entries, err := parse(content)
	return &File{Entries: entries, Exists: true, Form: form}, err
}

func parse(content string) ([]Entry, error) {
	const noVersion = "the line `version 1` is missing; restore the file from git, or delete it and run `needlint baseline`"
	entries := make([]Entry, 0, strings.Count(content, "\n"))
	number, versioned := 0, false
	for line := range strings.Lines(content) {
		number++
		line = strings.Trim(line, " \t\n")
		fault := ""
		switch version, isVersion := strings.CutPrefix(line, "version "); {
		case line == "" || line[0] == '#':
		case isConflictMark(line):
			fault = "a merge conflict is not resolved; keep the lines of both sides, then run `needlint baseline --prune`"
		case isVersion && version == "1":
			versioned = true
		case isVersion && (!versioned || !strings.Contains(version, " ")):
			fault = fmt.Sprintf("the file has format version `%s` and this needlint reads version 1; upgrade needlint", version)
		case !versioned:
			fault = noVersion
		default:
			entry, whole := parseEntry(line)
			if entry.Line = number; !whole {
				fault = "the line is damaged; restore it from git, or delete it"
			}
			entries = append(entries, entry)
		}
		if fault != "" {
			return nil, fmt.Errorf("%s:%d: %s", Path, number, fault)
		}
	}
	if !versioned {
		return nil, fmt.Errorf("%s:1: %s", Path, noVersion)
	}
	return entries, nil
}

func isConflictMark(line string) bool {
	return len(line) >= 7 && slices.Contains([]string{"<<<<<<<", "|||||||", "=======", ">>>>>>>"}, line[:7])
}

func parseEntry(line string) (e Entry, whole bool) {
	var fields [4]string
	for i := range fields {
		if fields[i], line, _ = strings.Cut(line, " "); fields[i] == "" {
			return e, false
		}
	}
	e = Entry{Place: unescape(fields[0]), Rule: fields[1], Symbol: unescape(fields[2]), Fingerprint: line}
	if fields[3] != absent {
		if e.Claim, e.Code, _ = strings.Cut(fields[3], ":"); !isHex(e.Claim, digestLength) || !isHex(e.Code, digestLength) {
			return e, false
		}
	}
	return e, isHex(e.Fingerprint, fingerprintLength)
}

func isHex(digest string, length int) bool {
	for i := range len(digest) {
		if c := digest[i]; (c < '0' || c > '9') && (c < 'a' || c > 'f') {
			return false
		}
	}
	return len(digest) == length
}

// Bytes returns the file's content, sorted, in the encoding that it had.
func (f *File) Bytes() ([]byte, error) {
	lines := make([]string, len(f.Entries))
	for i, e := range f.Entries {
		trail := absent
		if e.Claim != "" {
			trail = e.Claim + ":" + e.Code
		}
		lines[i] = strings.Join([]string{escape(e.Place), e.Rule, escape(e.Symbol), trail, e.Fingerprint}, " ") + "\n"
	}
	slices.Sort(lines)
	return f.Form.Encode(header + strings.Join(slices.Compact(lines), ""))
}

// escape leaves only ASCII, which every encoding can hold, and nothing that could
// split a line or start a comment or a conflict mark.
func escape(field string) string {
	if field == "" {
		return absent
	}
	var out strings.Builder
	for i, c := range []byte(field) {
		if c <= ' ' || c > '~' || c == '%' || i == 0 && strings.IndexByte("#<|=>-", c) >= 0 {
			fmt.Fprintf(&out, "%%%02X", c)
		} else {
			out.WriteByte(c)
		}
	}
	return out.String()
}

func unescape(field string) string {
	if field == absent {
		return ""
	}
	if strings.Contains(field, "%") {
		if plain, err := url.PathUnescape(field); err == nil {
			return plain
		}
	}
	return field
}
