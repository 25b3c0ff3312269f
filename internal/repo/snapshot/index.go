package snapshot

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unsafe"
)

// The index is decoded here because go-git's decoder refuses split, sparse,
// unhashed and SHA-256 indexes, and alone takes as long as `git status`. The
// format is in git's gitformat-index manual page.

var errDamagedIndex = errors.New("it is damaged; `git status` may say more")

// indexFile is one index file, with its entries in the file's order.
type indexFile struct {
	listing
	// link is the extension that makes this the upper part of a split index.
	link string
	// irregular is set when some entry is a conflict's side or a sparse folder.
	irregular bool
	// trees is the extension that has the ids of the folders in which nothing is staged.
	trees string
}

// readIndex returns the index with one entry a path, and sparse folders expanded.
func (r *Repository) readIndex() (*indexFile, error) {
	index, err := loadIndex(r.indexFile, r.idSize)
	if errors.Is(err, fs.ErrNotExist) {
		return &indexFile{}, nil
	}
	if err == nil && strings.Trim(index.link, "\x00") != "" {
		index, err = r.joinSplit(index)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read git's index `%s`: %w", r.indexFile, err)
	}
	if !index.irregular {
		return index, nil
	}
	out := &indexFile{trees: index.trees}
	for i, path := range index.paths {
		e := index.entries[i]
		switch last := len(out.paths) - 1; {
		case e.kind == tree:
			walk := treeWalk{history: r.history, file: func(path string, e entry) { out.add(path, entry{e.id, e.kind, skipped}) }}
			if err := walk.visit(e.id, path); err != nil {
				return nil, err
			}
		case last >= 0 && out.paths[last] == path:
			// One side of a conflict is enough: its flag keeps it from being used.
		default:
			out.add(path, e)
		}
	}
	return out, nil
}

func loadIndex(path string, idSize int) (*indexFile, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	// Nothing writes to data again, so paths and ids can point into it.
	return parseIndex(unsafe.String(unsafe.SliceData(data), len(data)), idSize)
}

func parseIndex(data string, idSize int) (*indexFile, error) {
	const headerSize, statSize, modeOffset = 12, 40, 24
	if len(data) < headerSize+idSize || data[:4] != "DIRC" {
		return nil, errDamagedIndex
	}
	version, count := be32(data[4:]), int(be32(data[8:]))
	if version < 2 || version > 4 {
		return nil, fmt.Errorf("it has version %d, and needlint reads 2 to 4", version)
	}
	data = data[headerSize : len(data)-idSize]
	fixedSize := statSize + idSize + 2
	if count < 0 || count > len(data)/fixedSize {
		return nil, errDamagedIndex
	}
	index := &indexFile{listing: listing{make([]string, count), make([]entry, count)}}
	var names pathArena
	for i := range count {
		if len(data) < fixedSize+2 {
			return nil, errDamagedIndex
		}
		e := entry{id: data[statSize : statSize+idSize], kind: kindOf(be32(data[modeOffset:]))}
		var flagsSize int
		e.flags, flagsSize = parseFlags(data[statSize+idSize:])
		start := statSize + idSize + flagsSize
		var size int
		if version == 4 {
			index.paths[i], size = names.next(data[start:])
			size += start
		} else if length := strings.IndexByte(data[start:], 0); length >= 0 {
			index.paths[i], size = data[start:start+length], (start+length+8)&^7
		}
		if size <= start || size > len(data) {
			return nil, errDamagedIndex
		}
		index.entries[i], data = e, data[size:]
		index.irregular = index.irregular || e.kind == tree || e.flags&conflicted != 0
	}
	return index, index.parseExtensions(data)
}

func parseFlags(data string) (f flags, size int) {
	const (
		assumeValid, extended, stage = 0x80, 0x40, 0x30
		skipWorktree, intentToAdd    = 0x40, 0x20
	)
	if data[0]&assumeValid != 0 {
		f |= unwatched
	}
	if data[0]&stage != 0 {
		f |= conflicted
	}
	if data[0]&extended == 0 {
		return f, 2
	}
	if data[2]&skipWorktree != 0 {
		f |= skipped
	}
	if data[2]&intentToAdd != 0 {
		f |= intended
	}
	return f, 4
}

func (index *indexFile) parseExtensions(data string) error {
	for len(data) > 0 {
		if len(data) < 8 || int64(be32(data[4:])) > int64(len(data)-8) {
			return errDamagedIndex
		}
		name, body := data[:4], data[8:8+be32(data[4:])]
		switch optional := name[0] >= 'A' && name[0] <= 'Z'; {
		case name == "link":
			index.link = body
		case name == "TREE":
			index.trees = body
		case name != "sdir" && !optional:
			return fmt.Errorf("it needs the extension %q, which needlint does not know", name)
		}
		data = data[8+len(body):]
	}
	return nil
}

// folderIDs returns the tree of each folder for which git has noted one, by its path with a closing slash, or "" for the top.
func (index *indexFile) folderIDs(idSize int) map[string]string {
	type level struct {
		prefix string
		left   int
	}
	ids := map[string]string{}
	var open []level
	for data := index.trees; data != ""; {
		name, rest, _ := strings.Cut(data, "\x00")
		counts, rest, _ := strings.Cut(rest, "\n")
		files, folders, _ := strings.Cut(counts, " ")
		inner, err := strconv.Atoi(folders)
		for len(open) > 0 && open[len(open)-1].left <= 0 {
			open = open[:len(open)-1]
		}
		if last := len(open) - 1; last >= 0 {
			name = open[last].prefix + name + "/"
			open[last].left--
		}
		// A negative number of files marks a folder that has changed.
		isKnown := !strings.HasPrefix(files, "-")
		if err != nil || isKnown && len(rest) < idSize || len(name) > maxPathLength {
			return nil
		}
		if open, data = append(open, level{name, inner}), rest; isKnown {
			ids[name], data = rest[:idSize], rest[idSize:]
		}
	}
	return ids
}

// pathArena spells out version 4's paths, each of which is stored as a change to
// the one before, without an allocation for each.
type pathArena struct {
	block    strings.Builder
	previous string
}

// next returns the path at the start of data and its stored size, which is 0 if
// it is malformed.
func (a *pathArena) next(data string) (path string, size int) {
	const blockSize = 256 << 10
	drop := -1
	for more := true; more; size++ {
		if size == len(data) || drop > len(a.previous) {
			return "", 0
		}
		drop, more = (drop+1)<<7|int(data[size]&0x7f), data[size]&0x80 != 0
	}
	length := strings.IndexByte(data[size:], 0)
	if length < 0 || drop > len(a.previous) {
		return "", 0
	}
	kept := a.previous[:len(a.previous)-drop]
	if a.block.Cap()-a.block.Len() < len(kept)+length {
		a.block.Reset()
		a.block.Grow(blockSize)
	}
	start := a.block.Len()
	a.block.WriteString(kept)
	a.block.WriteString(data[size : size+length])
	a.previous = a.block.String()[start:]
	return a.previous, size + length + 1
}

// joinSplit applies a split index to the shared index that it links to.
func (r *Repository) joinSplit(upper *indexFile) (*indexFile, error) {
	if len(upper.link) < r.idSize {
		return nil, errDamagedIndex
	}
	name := "sharedindex." + hex.EncodeToString([]byte(upper.link[:r.idSize]))
	shared, err := loadIndex(filepath.Join(r.GitDir, name), r.idSize)
	if err != nil {
		return nil, err
	}
	deleted, rest, okDeleted := parseBitmap(upper.link[r.idSize:], len(shared.paths))
	replaced, _, okReplaced := parseBitmap(rest, len(shared.paths))
	if !okDeleted || !okReplaced || len(replaced) > len(upper.paths) {
		return nil, errDamagedIndex
	}
	var edits []edit
	for n, i := range replaced {
		shared.entries[i] = upper.entries[n]
	}
	for _, i := range deleted {
		shared.entries[i].kind = absent
	}
	kept := &listing{shared.paths[:0], shared.entries[:0]}
	for i, e := range shared.entries {
		switch path := shared.paths[i]; {
		case e.kind != absent && e.flags&conflicted != 0:
			// As edits, a conflict's sides become one entry.
			edits = append(edits, edit{path, e})
		case e.kind != absent:
			kept.add(path, e)
		}
	}
	for i := len(replaced); i < len(upper.paths); i++ {
		edits = append(edits, edit{upper.paths[i], upper.entries[i]})
	}
	return &indexFile{listing: *kept.patched(edits), trees: upper.trees}, nil
}

// parseBitmap returns the set bits of an EWAH bitmap, which must be below limit.
func parseBitmap(data string, limit int) (set []int, rest string, ok bool) {
	if data == "" {
		return nil, "", true
	}
	if len(data) < 12 || int64(be32(data[4:])) > int64(len(data)-12)/8 {
		return nil, "", false
	}
	end := 8 + 8*int(be32(data[4:]))
	position, literals := 0, uint64(0)
	for words := data[8:end]; words != ""; words = words[8:] {
		word := uint64(be32(words))<<32 | uint64(be32(words[4:]))
		if literals > 0 {
			for bit := range 64 {
				if word>>bit&1 != 0 {
					set = append(set, position+bit)
				}
			}
			position, literals = position+64, literals-1
			continue
		}
		// A marker: a run of whole words of one bit, then a count of literal words.
		run := int64(uint32(word>>1)) * 64
		if run > int64(limit+64-position) {
			return nil, "", false
		}
		for bit := 0; word&1 != 0 && bit < int(run); bit++ {
			set = append(set, position+bit)
		}
		position, literals = position+int(run), word>>33
	}
	return set, data[end+4:], len(set) == 0 || set[len(set)-1] < limit
}

func be32(data string) uint32 { return binary.BigEndian.Uint32([]byte(data[:4])) }
