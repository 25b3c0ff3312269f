// Package facts turns what a language has read from a file into bytes, and back
// in a small part of the time that parsing takes. Only the build that wrote the
// bytes reads them. The file's text is among them, and decoded strings point into them.
package facts

import (
	"encoding/binary"
	"sync"
	"unsafe"

	"needlint/code"
	"needlint/internal/source/flow"
)

// The form is a header, the text if it is wanted, the strings that are no part of the text, and numbers.
// The header has the length of the text, and that of the text with the strings.
const headerSize = 8

// Encode gives use the bytes for a file without its markers, and for its language's
// notes. They last until use returns. It does nothing if a site lies in another file.
func Encode(f *code.File, notes string, use func(data []byte)) {
	encode(f, true, use, func(c *coder) { c.whole(&notes) })
}

func encode(f *code.File, withText bool, use func(data []byte), write func(*coder)) {
	c := spareCoders.Get().(*coder)
	defer spareCoders.Put(c)
	*c = coder{file: f, source: f.Text, offsets: c.offsets, numbers: c.numbers[:0], pool: append(c.pool[:0], make([]byte, headerSize)...)}
	if withText {
		c.pool = append(c.pool, f.Text...)
	}
	c.start = len(c.pool)
	write(c)
	binary.LittleEndian.PutUint32(c.pool, uint32(c.start-headerSize))
	binary.LittleEndian.PutUint32(c.pool[headerSize/2:], uint32(len(c.pool)-headerSize))
	if c.pool = append(c.pool, c.numbers...); !c.failed {
		use(c.pool)
	}
	c.file, c.source = nil, ""
	clear(c.offsets)
}

var spareCoders = sync.Pool{New: func() any { return &coder{offsets: map[string]int{}} }}

// Text returns the text in what Encode gave.
func Text(data string) string {
	return data[headerSize:][:binary.LittleEndian.Uint32([]byte(data[:headerSize]))]
}

// Decode returns what Encode was given.
func Decode(path, data string) (f *code.File, notes string) {
	c := decoder(Text(data), data)
	c.file = &code.File{Path: path, Text: c.source}
	c.whole(&notes)
	return c.file, notes
}

func decoder(text, data string) *coder {
	end := headerSize + int(binary.LittleEndian.Uint32([]byte(data[headerSize/2:headerSize])))
	return &coder{source: text, reading: true, strings: data[headerSize+len(Text(data)) : end], input: data[end:]}
}

// coder writes or reads each value that it is shown, so one description serves both ways.
type coder struct {
	file *code.File
	// source is the text of the file. The offsets of other strings count on from its end.
	source  string
	reading bool
	// last is the start of the latest span, which the next is likely near.
	last int

	strings, input string
	at             int
	nodes          []*flow.Node

	pool, numbers []byte
	offsets       map[string]int
	// start is where the strings start in pool.
	start int
	// numbered counts the nodes that were written, and earlierNodes those of other definitions.
	numbered, earlierNodes int32
	failed                 bool
}

// sized writes what can be skipped.
func (c *coder) sized(write func()) {
	at := len(c.numbers)
	c.numbers = append(c.numbers, 0, 0, 0, 0)
	write()
	binary.LittleEndian.PutUint32(c.numbers[at:], uint32(len(c.numbers)-at))
}

// skipSized returns where that starts.
func (c *coder) skipSized() (start int) {
	start = c.at + 4
	c.at += int(binary.LittleEndian.Uint32([]byte(c.input[c.at:start])))
	return start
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
		length := c.read()
		if length == 0 {
			return
		}
		if at := int(c.read()); at < len(c.source) {
			*s = c.source[at:][:length]
		} else {
			*s = c.strings[at-len(c.source):][:length]
		}
		return
	}
	if c.write(len(*s)); *s == "" {
		return
	}
	// Most names are pieces of the text.
	offset := uintptr(unsafe.Pointer(unsafe.StringData(*s))) - uintptr(unsafe.Pointer(unsafe.StringData(c.source)))
	if size := uintptr(len(c.source)); offset < size && uintptr(len(*s)) <= size-offset {
		c.write(int(offset))
		return
	}
	at, known := c.offsets[*s]
	if !known {
		at = len(c.source) + len(c.pool) - c.start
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
