package cache

import (
	"encoding/binary"
	"slices"
	"sort"
	"strings"
	"unsafe"
)

// List and Table are used in their stored form, so loading them costs nothing.

// List is a sequence of strings: their number, where each ends, and their bytes.
type List string

const numberSize = 4

func numberAt(data string, i int) int {
	return int(binary.LittleEndian.Uint32([]byte(data[i*numberSize : (i+1)*numberSize])))
}

// NewList returns the list of items.
func NewList[T ~string](items []T) List {
	size := numberSize
	for _, item := range items {
		size += numberSize + len(item)
	}
	out := binary.LittleEndian.AppendUint32(make([]byte, 0, size), uint32(len(items)))
	end := 0
	for _, item := range items {
		end += len(item)
		out = binary.LittleEndian.AppendUint32(out, uint32(end))
	}
	for _, item := range items {
		out = append(out, item...)
	}
	return List(unsafe.String(&out[0], len(out)))
}

// Len returns the number of items. The zero List has none.
func (l List) Len() int {
	if l == "" {
		return 0
	}
	return numberAt(string(l), 0)
}

// At returns an item.
func (l List) At(i int) string {
	items, start := string(l[(1+l.Len())*numberSize:]), 0
	if i > 0 {
		start = numberAt(string(l), i)
	}
	return items[start:numberAt(string(l), i+1)]
}

// Table finds numbers by key. It keeps only a hash of each key, so what it finds
// must be checked.
type Table string

// TableBuilder collects the rows of a Table. The zero value is empty.
type TableBuilder struct{ rows []uint64 }

// hashKey is FNV-1a.
func hashKey(key string) uint32 {
	hash := uint32(2166136261)
	for i := range len(key) {
		hash = (hash ^ uint32(key[i])) * 16777619
	}
	return hash
}

// Add files a number under a key.
func (b *TableBuilder) Add(key string, number int) {
	b.rows = append(b.rows, uint64(hashKey(key))<<32|uint64(number))
}

// Table returns what was added.
func (b *TableBuilder) Table() Table {
	slices.Sort(b.rows)
	var out strings.Builder
	var buffer [2 * numberSize]byte
	out.Grow(len(b.rows) * len(buffer))
	for _, row := range slices.Compact(b.rows) {
		out.Write(binary.LittleEndian.AppendUint64(buffer[:0], row))
	}
	return Table(out.String())
}

// Find returns, sorted, the numbers under key, and rarely some under another key.
func (t Table) Find(key string) (numbers []int) {
	rows, hash := len(t)/(2*numberSize), int(hashKey(key))
	hashAt := func(row int) int { return numberAt(string(t), 2*row+1) }
	for row := sort.Search(rows, func(row int) bool { return uint32(hashAt(row)) >= uint32(hash) }); row < rows && hashAt(row) == hash; row++ {
		numbers = append(numbers, numberAt(string(t), 2*row))
	}
	return numbers
}
