package text

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

type namedEncoding struct {
	name  string
	codec encoding.Encoding
	// aliases are further names, without punctuation.
	aliases string
}

var encodings = sync.OnceValue(func() []namedEncoding {
	return []namedEncoding{
		{"utf-8", nil, "u8 utf utf8sig ascii usascii cp65001"},
		{"utf-16le", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), ""},
		{"utf-16be", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), ""},
		{"utf-32le", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), ""},
		{"utf-32be", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), ""},
		{"iso-8859-1", charmap.ISO8859_1, "latin1 latin l1 isolatin1"},
		{"iso-8859-2", charmap.ISO8859_2, "latin2 l2"},
		{"iso-8859-3", charmap.ISO8859_3, "latin3"},
		{"iso-8859-4", charmap.ISO8859_4, "latin4"},
		{"iso-8859-5", charmap.ISO8859_5, "cyrillic"},
		{"iso-8859-6", charmap.ISO8859_6, "arabic"},
		{"iso-8859-7", charmap.ISO8859_7, "greek"},
		{"iso-8859-8", charmap.ISO8859_8, "hebrew"},
		{"iso-8859-9", charmap.ISO8859_9, "latin5"},
		{"iso-8859-10", charmap.ISO8859_10, "latin6"},
		{"iso-8859-13", charmap.ISO8859_13, "latin7"},
		{"iso-8859-14", charmap.ISO8859_14, "latin8"},
		{"iso-8859-15", charmap.ISO8859_15, "latin9 l9"},
		{"iso-8859-16", charmap.ISO8859_16, "latin10"},
		{"windows-874", charmap.Windows874, "cp874"},
		{"windows-1250", charmap.Windows1250, "cp1250"},
		{"windows-1251", charmap.Windows1251, "cp1251"},
		{"windows-1252", charmap.Windows1252, "cp1252"},
		{"windows-1253", charmap.Windows1253, "cp1253"},
		{"windows-1254", charmap.Windows1254, "cp1254"},
		{"windows-1255", charmap.Windows1255, "cp1255"},
		{"windows-1256", charmap.Windows1256, "cp1256"},
		{"windows-1257", charmap.Windows1257, "cp1257"},
		{"windows-1258", charmap.Windows1258, "cp1258"},
		{"cp437", charmap.CodePage437, "ibm437"},
		{"cp850", charmap.CodePage850, "ibm850"},
		{"cp852", charmap.CodePage852, "ibm852"},
		{"cp858", charmap.CodePage858, "ibm858"},
		{"cp866", charmap.CodePage866, "ibm866"},
		{"koi8-r", charmap.KOI8R, ""},
		{"koi8-u", charmap.KOI8U, ""},
		{"macintosh", charmap.Macintosh, "macroman"},
		{"shift_jis", japanese.ShiftJIS, "sjis cp932 ms932"},
		{"euc-jp", japanese.EUCJP, "ujis"},
		{"euc-kr", korean.EUCKR, "cp949"},
		{"gbk", simplifiedchinese.GBK, "gb2312 cp936 euccn"},
		{"gb18030", simplifiedchinese.GB18030, ""},
		{"big5", traditionalchinese.Big5, "cp950"},
	}
})

// lookup returns nil for UTF-8.
func lookup(name string) encoding.Encoding {
	if name == "utf-8" {
		return nil
	}
	for _, e := range encodings() {
		if e.name == name {
			return e.codec
		}
	}
	return nil
}

// canonical returns our name for a declared encoding, or "".
func canonical(declared string) string {
	declared = strings.ToLower(declared)
	// Emacs appends the line ending to the name.
	for _, suffix := range []string{"-unix", "-dos", "-mac"} {
		declared = strings.TrimSuffix(declared, suffix)
	}
	declared = unpunctuated(declared)
	if strings.HasPrefix(declared, "utf") {
		// The declaration was legible as single bytes, so UTF-16 and UTF-32 are untrue.
		return "utf-8"
	}
	for _, e := range encodings() {
		if unpunctuated(e.name) == declared || slices.Contains(strings.Fields(e.aliases), declared) {
			return e.name
		}
	}
	return ""
}

func unpunctuated(name string) string {
	return strings.ReplaceAll(strings.ReplaceAll(name, "-", ""), "_", "")
}

// decode converts data until it has size bytes of UTF-8, or all of it when size
// is negative. It also returns how many bytes of data that took.
func (f Form) decode(data []byte, size int) (string, int) {
	codec := lookup(f.Encoding)
	switch {
	case codec != nil:
		if size < 0 {
			// No encoding grows more than one byte to the three of U+FFFD.
			size = 3 * len(data)
		}
		out := make([]byte, size)
		// The only error is that out is full: invalid input becomes U+FFFD.
		written, read, _ := codec.NewDecoder().Transform(out, data, true)
		return string(out[:written]), read
	case f.Guessed:
		return decodeStrayBytes(data, size)
	case size < 0:
		size = len(data)
	}
	return string(data[:size]), size
}

// decodeStrayBytes reads UTF-8, and takes each invalid byte for Windows-1252.
func decodeStrayBytes(data []byte, size int) (string, int) {
	var out strings.Builder
	read := 0
	for read < len(data) && out.Len() != size {
		r, width := utf8.DecodeRune(data[read:])
		if width == 1 {
			r = charmap.Windows1252.DecodeByte(data[read])
		}
		out.WriteRune(r)
		read += width
	}
	return out.String(), read
}
