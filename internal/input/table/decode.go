package table

import (
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\ufeff"
	zipMagic      = "PK\x03\x04"
	oleMagic      = "\xd0\xcf\x11\xe0"
	sniffedBytes  = 4096
)

var errBinary = errors.New("this is a binary file, not text; save it as plain text in UTF-8")

// DecodeText returns a text file as UTF-8 with LF line ends and no byte-order
// mark. It takes UTF-8, UTF-16 with or without a mark, UTF-32 with one, and
// Windows-1252. Every error means bad input and carries no position.
func DecodeText(data []byte) (string, error) { return decode(string(data)) }

func decode(text string) (string, error) {
	if wide, unitSize := wideEncoding(text); wide != nil {
		if len(text)%unitSize != 0 {
			return "", errors.New("the file ends in the middle of a character; save or download it again")
		}
		var err error
		if text, err = wide.NewDecoder().String(text); err != nil {
			return "", errBinary
		}
	}
	// Old Windows programs end a file with Ctrl-Z.
	text = strings.TrimSuffix(strings.TrimLeft(text, byteOrderMark), "\x1a")
	if isBinary(text) {
		return "", errBinary
	}
	if !utf8.ValidString(text) {
		text = fromWindows1252(text)
	}
	if strings.Contains(text, "\r") {
		for _, lineEnd := range [...]string{"\r\r\n", "\r\n", "\r"} {
			text = strings.ReplaceAll(text, lineEnd, "\n")
		}
	}
	return text, nil
}

// wideEncoding recognises UTF-16 and UTF-32, and gives the size of their units.
func wideEncoding(data string) (encoding.Encoding, int) {
	// Without a mark, UTF-16 shows by the zero half of each ASCII character.
	sample := data[:min(len(data), sniffedBytes)]
	var zeros [2]int
	for i := range len(sample) {
		if sample[i] == 0 {
			zeros[i%2]++
		}
	}
	mostlyAt := func(half int) bool { return zeros[half] > len(sample)/8 && zeros[half] > 8*zeros[1-half] }
	switch {
	case strings.HasPrefix(data, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case strings.HasPrefix(data, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case strings.HasPrefix(data, "\xff\xfe"), mostlyAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case strings.HasPrefix(data, "\xfe\xff"), mostlyAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 0
}

func isBinary(text string) bool {
	for _, magic := range [...]string{zipMagic, oleMagic, "%PDF-", "\x1f\x8b", "\x89PNG"} {
		if strings.HasPrefix(text, magic) {
			return true
		}
	}
	sample, controls := text[:min(len(text), sniffedBytes)], 0
	for i := range len(sample) {
		if c := sample[i]; c < '\t' || '\r' < c && c < ' ' {
			controls++
		}
	}
	return controls > 1+len(sample)/32 || strings.IndexByte(text, 0) >= 0
}

// fromWindows1252 converts only the bytes that are not UTF-8, so that a file
// edited under both encodings keeps all of its letters.
func fromWindows1252(text string) string {
	var decoded strings.Builder
	decoded.Grow(len(text) + len(text)/16)
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		decoded.WriteRune(r)
		text = text[size:]
	}
	return decoded.String()
}
