// Package review reads and writes the review file, in which `needlint accept`
// notes that a record was read against its code and its parents and found true.
package review

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
)

// Path is where the file is, from the repository root.
const Path = ".needlint/reviewed.txt"

const header = `# Records that were reviewed and found true. Written by "needlint accept".
# After a merge conflict, keep either side and accept those records again.
version 1
`

// File holds the reviews per record id, each as the text after the id. An id has
// several when variants or projects share it.
type File map[string][]string

// Parse reads the file's text. The empty text is the empty file.
func Parse(text string) (File, error) {
	file := make(File, strings.Count(text, "\n"))
	number, versioned := 0, false
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		id, fields, _ := strings.Cut(line, " ")
		fault := ""
		switch {
		case line == "" || line[0] == '#':
		case strings.HasPrefix(line, "<<<<<<<") || strings.HasPrefix(line, "=======") || strings.HasPrefix(line, ">>>>>>>"):
			fault = "a merge conflict is not resolved; keep either side, then run `needlint accept` for those records"
		case !versioned && id == "version" && fields != "1":
			fault = fmt.Sprintf("the file has format version `%s` and this needlint reads version 1; upgrade needlint", fields)
		case !versioned && id != "version":
			fault = "the line `version 1` is missing; restore the file from git"
		case !versioned:
			versioned = true
		case !isWhole(fields):
			fault = "the line is damaged; restore it from git, or delete it and accept that record again"
		default:
			id = unescape(id)
			file[id] = append(file[id], fields)
		}
		if fault != "" {
			return nil, fmt.Errorf("%s:%d: %s", Path, number, fault)
		}
	}
	return file, nil
}

// recordKey is the digest of the record's own text. It ends each line, so that a
// line that was cut short is noticed.
const recordKey = "record"

func isWhole(fields string) bool {
	const digestLength = 10
	last := fields[strings.LastIndexByte(fields, ' ')+1:]
	return strings.HasPrefix(last, recordKey+"=") && len(last) == len(recordKey)+1+digestLength && strings.Count(fields, "=") == strings.Count(fields, " ")+1
}

// String returns the file's text, sorted, with one line a review.
func (f File) String() string {
	var out strings.Builder
	out.WriteString(header)
	for _, id := range slices.Sorted(maps.Keys(f)) {
		for _, fields := range slices.Compact(slices.Sorted(slices.Values(f[id]))) {
			out.WriteString(escape(id) + " " + fields + "\n")
		}
	}
	return out.String()
}

// Review is what was reviewed, as digests.
type Review struct {
	// Record is the digest of the record's text.
	Record string
	// Code is the digest of its scope, and Parents holds that of each parent by id.
	Code, Parents map[string]string
}

const parentPrefix = "parent:"

// String returns the review as it stands after the id.
func (r Review) String() string {
	var fields []string
	for _, key := range slices.Sorted(maps.Keys(r.Code)) {
		fields = append(fields, key+"="+escape(r.Code[key]))
	}
	for _, id := range slices.Sorted(maps.Keys(r.Parents)) {
		fields = append(fields, parentPrefix+escape(id)+"="+r.Parents[id])
	}
	return strings.Join(append(fields, recordKey+"="+r.Record), " ")
}

// Read is the inverse of Review.String.
func Read(fields string) Review {
	r := Review{Code: map[string]string{}, Parents: map[string]string{}}
	for field := range strings.FieldsSeq(fields) {
		key, value, _ := strings.Cut(field, "=")
		if id, isParent := strings.CutPrefix(key, parentPrefix); isParent {
			r.Parents[unescape(id)] = value
		} else if key == recordKey {
			r.Record = value
		} else {
			r.Code[key] = unescape(value)
		}
	}
	return r
}

func escape(text string) string {
	var out strings.Builder
	for _, c := range []byte(text) {
		if c <= ' ' || strings.IndexByte("%=#<>", c) >= 0 {
			fmt.Fprintf(&out, "%%%02X", c)
		} else {
			out.WriteByte(c)
		}
	}
	return out.String()
}

func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
