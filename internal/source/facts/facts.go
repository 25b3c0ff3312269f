// Package facts turns what a language has read from a file into bytes, and back
// in a small part of the time that parsing takes. Only the build that wrote the
// bytes reads them. The file's text is among them, and decoded strings point into them.
package facts

import (
	"encoding/binary"
	"sync"
	"unsafe"

	"needlint/code"
)

// The form is a header, the text, the strings that are no part of the text, and numbers.
// The header has the length of the text, and that of the text with the strings.
const headerSize = 8

// Encode gives use the bytes for a file without its markers, and for its language's
// notes. They last until use returns. It does nothing if a site lies in another file.
func Encode(f *code.File, notes string, use func(data []byte)) {
	c := spareCoders.Get().(*coder)
	defer spareCoders.Put(c)
	*c = coder{file: f, offsets: c.offsets, numbers: c.numbers[:0], pool: append(append(c.pool[:0], make([]byte, headerSize)...), f.Text...)}
	c.whole(&notes)
	binary.LittleEndian.PutUint32(c.pool, uint32(len(f.Text)))
	binary.LittleEndian.PutUint32(c.pool[headerSize/2:], uint32(len(c.pool)-headerSize))
	if c.pool = append(c.pool, c.numbers...); !c.foreign {
		use(c.pool)
	}
	c.file = nil
	clear(c.offsets)
}

var spareCoders = sync.Pool{New: func() any { return &coder{offsets: map[string]int{}} }}

// Text returns the text in what Encode gave.
func Text(data string) string {
	return data[headerSize:][:binary.LittleEndian.Uint32([]byte(data[:headerSize]))]
}

// Decode returns what Encode was given.
func Decode(path, data string) (f *code.File, notes string) {
	end := headerSize + int(binary.LittleEndian.Uint32([]byte(data[headerSize/2:headerSize])))
	c := coder{file: &code.File{Path: path, Text: Text(data)}, reading: true, strings: data[headerSize:end], input: data[end:]}
	c.whole(&notes)
	return c.file, notes
}

// coder writes or reads each value that it is shown, so one description serves both ways.
type coder struct {
	file    *code.File
	reading bool
	// last is the start of the latest span, which the next is likely near.
	last int

	strings, input string
	at             int

	pool, numbers []byte
	offsets       map[string]int
	foreign       bool
}

func (c *coder) read() (n uint64) {
	for shift := 0; ; shift += 7 {
		b := c.input[c.at]
		c.at++
		if n |= uint64(b&0x7f) << shift; b < 0x80 {
			return n
		}
	}
}

func (c *coder) write(n int) { c.numbers = binary.AppendUvarint(c.numbers, uint64(n)) }

func number[T ~int | ~uint64](c *coder, n *T) {
	if c.reading {
		*n = T(c.read())
	} else {
		c.numbers = binary.AppendUvarint(c.numbers, uint64(*n))
	}
}

func (c *coder) flags(all ...*bool) {
	bits := 0
	for i := 0; !c.reading && i < len(all); i++ {
		if *all[i] {
			bits |= 1 << i
		}
	}
	number(c, &bits)
	for i := 0; c.reading && i < len(all); i++ {
		*all[i] = bits>>i&1 != 0
	}
}

func (c *coder) text(s *string) {
	if c.reading {
		if length := c.read(); length > 0 {
			*s = c.strings[c.read():][:length]
		}
		return
	}
	if c.write(len(*s)); *s == "" {
		return
	}
	// Most names are pieces of the text.
	offset := uintptr(unsafe.Pointer(unsafe.StringData(*s))) - uintptr(unsafe.Pointer(unsafe.StringData(c.file.Text)))
	if size := uintptr(len(c.file.Text)); offset < size && uintptr(len(*s)) <= size-offset {
		c.write(int(offset))
		return
	}
	at, known := c.offsets[*s]
	if !known {
		at = len(c.pool) - headerSize
		c.offsets[*s], c.pool = at, append(c.pool, *s...)
	}
	c.write(at)
}

func (c *coder) span(s *code.Span) {
	if c.reading {
		step := int(c.read())
		s.Start = c.last + (step>>1 ^ -(step & 1))
		s.End = s.Start + int(c.read())
	} else {
		c.numbers = binary.AppendVarint(c.numbers, int64(s.Start-c.last))
		c.write(s.End - s.Start)
	}
	c.last = s.Start
}

// list tells nil from empty.
func list[T any](c *coder, items *[]T, each func(*coder, *T)) {
	switch {
	case c.reading:
		if n := c.read(); n > 0 {
			*items = make([]T, n-1)
		}
	case *items == nil:
		c.write(0)
	default:
		c.write(1 + len(*items))
	}
	for i := range *items {
		each(c, &(*items)[i])
	}
}
