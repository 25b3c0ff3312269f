package cache

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
)

// Values are encoded by reflection, so a field that is added to a type is stored
// without anyone thinking of it. The form names no types or fields: only the
// build that wrote it reads it. Unlike encoding/gob, this needs no set-up per
// value, tells nil from empty, and copies no string while it decodes.

// dynamicTypes holds what a value of type any may be, besides nil.
var dynamicTypes = []reflect.Type{
	reflect.TypeFor[string](), reflect.TypeFor[bool](), reflect.TypeFor[int64](), reflect.TypeFor[float64](),
	reflect.TypeFor[[]any](), reflect.TypeFor[map[string]any](),
}

// Allow lets values of type any be a T. It is for use in init functions.
func Allow[T any]() { dynamicTypes = append(dynamicTypes, reflect.TypeFor[T]()) }

// Encode returns the bytes for a value. It fails on what it cannot give back
// exactly, such as a pointer that is not nil or a field that is set and not exported.
func Encode(value any) ([]byte, error) {
	return EncodeInto(nil, value)
}

// EncodeInto is Encode into the memory of an earlier result.
func EncodeInto(room []byte, value any) ([]byte, error) {
	e := spareEncoders.Get().(*encoder)
	e.out = room[:0]
	e.value(reflect.ValueOf(value))
	out, err := e.out, e.err
	*e = encoder{}
	spareEncoders.Put(e)
	return out, err
}

var spareEncoders = sync.Pool{New: func() any { return &encoder{} }}

type encoder struct {
	out []byte
	// recent holds the latest string of each length that is worth referring to.
	recent [64]written
	// body holds the rest of a long string whose lines may follow.
	body written
	err  error
}

type written struct {
	text   string
	offset int
}

func (e *encoder) number(n int) { e.out = binary.AppendUvarint(e.out, uint64(n)) }

func (e *encoder) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		e.text(v.String())
	case reflect.Int, reflect.Int64:
		e.out = binary.AppendUvarint(e.out, uint64(v.Int()))
	case reflect.Uint8, reflect.Uint64:
		e.out = binary.AppendUvarint(e.out, v.Uint())
	case reflect.Float64:
		e.out = binary.AppendUvarint(e.out, math.Float64bits(v.Float()))
	case reflect.Bool:
		if e.number(0); v.Bool() {
			e.out[len(e.out)-1] = 1
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if field := v.Field(i); field.CanInterface() {
				e.value(field)
			} else if !field.IsZero() {
				e.refuse(v)
			}
		}
	case reflect.Slice, reflect.Map, reflect.Interface, reflect.Pointer:
		if v.IsNil() {
			e.number(0)
		} else {
			e.content(v)
		}
	default:
		e.refuse(v)
	}
}

// content writes a value that could have been nil. It starts with a number above 0.
func (e *encoder) content(v reflect.Value) {
	switch v.Kind() {
	case reflect.Slice:
		e.number(1 + v.Len())
		for i := range v.Len() {
			e.value(v.Index(i))
		}
	case reflect.Map:
		e.number(1 + v.Len())
		for key, value := range v.Seq2() {
			e.value(key)
			e.value(value)
		}
	case reflect.Interface:
		i := slices.Index(dynamicTypes, v.Elem().Type())
		if i < 0 {
			e.refuse(v.Elem())
		}
		e.number(1 + i)
		e.value(v.Elem())
	default:
		e.refuse(v)
	}
}

func (e *encoder) refuse(v reflect.Value) { e.err = fmt.Errorf("a %s cannot be cached", v.Type()) }

// text writes a string, or where it already stands: paths repeat, and a record's
// lines are pieces of its body.
func (e *encoder) text(s string) {
	const shortest = 8
	at, found := 0, false
	last := &e.recent[len(s)%len(e.recent)]
	if len(s) >= shortest {
		if at, found = last.offset, last.text == s; !found {
			at, found = e.nextLine(s)
		}
	}
	if found {
		e.number(len(s)<<1 | 1)
		e.number(at)
		return
	}
	e.number(len(s) << 1)
	if len(s) >= shortest {
		if *last = (written{s, len(e.out)}); len(s) > len(e.body.text) {
			e.body = *last
		}
	}
	e.out = append(e.out, s...)
}

// nextLine finds s at the start of what is left of the body, behind a bullet at most.
func (e *encoder) nextLine(s string) (offset int, found bool) {
	const widestBullet = 8
	rest := e.body.text
	at := strings.Index(rest[:min(len(rest), len(s)+widestBullet)], s)
	if at < 0 {
		return 0, false
	}
	offset = e.body.offset + at
	e.body = written{rest[at+len(s):], offset + len(s)}
	return offset, true
}

// Decode fills what into points to. data must be what Encode gave for that type.
func Decode(data string, into any) {
	d := decoder{data: data}
	d.value(reflect.ValueOf(into).Elem())
}

type decoder struct {
	data string
	at   int
}

func (d *decoder) number() (n uint64) {
	for shift := 0; ; shift += 7 {
		b := d.data[d.at]
		d.at++
		if n |= uint64(b&0x7f) << shift; b < 0x80 {
			return n
		}
	}
}

func (d *decoder) value(v reflect.Value) {
	kind := v.Kind()
	if kind == reflect.Struct {
		for i := range v.NumField() {
			if field := v.Field(i); field.CanSet() {
				d.value(field)
			}
		}
		return
	}
	switch n := d.number(); {
	case n == 0:
	case kind == reflect.String:
		start, length := d.at, int(n>>1)
		if n&1 == 0 {
			d.at += length
		} else {
			start = int(d.number())
		}
		v.SetString(d.data[start : start+length])
	case kind == reflect.Int || kind == reflect.Int64:
		v.SetInt(int64(n))
	case kind == reflect.Uint8 || kind == reflect.Uint64:
		v.SetUint(n)
	case kind == reflect.Float64:
		v.SetFloat(math.Float64frombits(n))
	case kind == reflect.Bool:
		v.SetBool(true)
	case kind == reflect.Slice:
		d.slice(v, int(n-1))
	case kind == reflect.Map:
		v.Set(reflect.MakeMapWithSize(v.Type(), int(n-1)))
		for range n - 1 {
			v.SetMapIndex(d.fresh(v.Type().Key()), d.fresh(v.Type().Elem()))
		}
	case kind == reflect.Interface:
		v.Set(d.fresh(dynamicTypes[n-1]))
	}
}

func (d *decoder) slice(v reflect.Value, length int) {
	if length == 0 {
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
		return
	}
	v.Grow(length)
	v.SetLen(length)
	v.SetCap(length)
	for i := range length {
		d.value(v.Index(i))
	}
}

func (d *decoder) fresh(t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	d.value(v)
	return v
}
