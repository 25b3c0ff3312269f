package cache

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"maps"
	"os"
	"slices"
	"sort"
)

// A volume is one file of the shelf: the values, a row for each sorted by item, the
// number of rows, and a checksum of the rows and the build. Each row has the checksum
// of its value, so a run reads and verifies only the values that it asks for.
const (
	volumePrefix = "volume-"
	rowSize      = itemSize + 3*numberSize
	footerSize   = 2 * numberSize
)

func checksum(data []byte) uint32 { return crc32.ChecksumIEEE(data) }

func indexSum(owner string, index []byte) uint32 {
	return crc32.Update(checksum([]byte(owner)), crc32.IEEETable, index)
}

type row struct {
	item             Item
	start, size, sum uint32
}

func (r row) read(file *os.File) (data []byte, sound bool) {
	data = make([]byte, r.size)
	if _, err := file.ReadAt(data, int64(r.start)); err != nil || checksum(data) != r.sum {
		return nil, false
	}
	return data, true
}

type volume struct {
	file  *os.File
	size  int
	index []byte
}

// openVolume returns nil unless the file has a sound index of that owner's.
func openVolume(path, owner string) *volume {
	stat, err := os.Lstat(path)
	if err != nil || !stat.Mode().IsRegular() || stat.Size() < footerSize || stat.Size() > MaxShelfBytes {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	v := &volume{file: file, size: int(stat.Size())}
	var footer [footerSize]byte
	end := stat.Size() - footerSize
	_, err = file.ReadAt(footer[:], end)
	if length := int64(binary.LittleEndian.Uint32(footer[:])) * rowSize; err == nil && length <= end {
		v.index = make([]byte, length)
		if _, err = file.ReadAt(v.index, end-length); err == nil && indexSum(owner, v.index) == binary.LittleEndian.Uint32(footer[numberSize:]) {
			return v
		}
	}
	v.close()
	return nil
}

func (v *volume) close() { _ = v.file.Close() }

func (v *volume) row(i int) row {
	data := v.index[i*rowSize:]
	number := func(n int) uint32 { return binary.LittleEndian.Uint32(data[itemSize+n*numberSize:]) }
	return row{Item(data), number(0), number(1), number(2)}
}

func (v *volume) get(item Item) ([]byte, bool) {
	i, found := sort.Find(len(v.index)/rowSize, func(i int) int { return bytes.Compare(item[:], v.index[i*rowSize:][:itemSize]) })
	if !found {
		return nil, false
	}
	return v.row(i).read(v.file)
}

// inOrder returns the rows as their values were added.
func (v *volume) inOrder() []row {
	rows := make([]row, len(v.index)/rowSize)
	for i := range rows {
		rows[i] = v.row(i)
	}
	slices.SortFunc(rows, func(a, b row) int { return cmp.Compare(a.start, b.start) })
	return rows
}

// draft is a volume that is being written.
type draft struct {
	file *os.File
	size int
	rows map[Item]row
}

// newDraft returns nil when the folder cannot be written.
func newDraft(dir string) *draft {
	_ = os.MkdirAll(dir, 0o777)
	file, err := os.CreateTemp(dir, unfinished)
	if err != nil {
		return nil
	}
	return &draft{file: file, rows: map[Item]row{}}
}

func (d *draft) add(item Item, data []byte) (written bool) {
	if _, err := d.file.Write(data); err != nil {
		return false
	}
	d.rows[item] = row{item, uint32(d.size), uint32(len(data)), checksum(data)}
	d.size += len(data)
	return true
}

func (d *draft) get(item Item) ([]byte, bool) {
	if r, found := d.rows[item]; found {
		return r.read(d.file)
	}
	return nil, false
}

// finish adds the index and closes the file.
func (d *draft) finish(owner string) (written bool) {
	out := make([]byte, 0, len(d.rows)*rowSize+footerSize)
	for _, r := range slices.SortedFunc(maps.Values(d.rows), func(a, b row) int { return bytes.Compare(a.item[:], b.item[:]) }) {
		out = append(out, r.item[:]...)
		for _, n := range [...]uint32{r.start, r.size, r.sum} {
			out = binary.LittleEndian.AppendUint32(out, n)
		}
	}
	sum := indexSum(owner, out)
	_, err := d.file.Write(binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(out, uint32(len(d.rows))), sum))
	return d.file.Close() == nil && err == nil
}
