package table

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

// textCollector joins the runs of a string or a value, without phonetic guides.
type textCollector struct {
	text     []byte
	phonetic bool
}

func (c *textCollector) visit(t *tag) {
	switch string(t.name) {
	case "rPh":
		c.phonetic = !t.isEnd
	case "t", "v":
		if t.isEnd && !c.phonetic {
			c.text = append(c.text, unescape(t.before)...)
		}
	}
}

func (c *textCollector) take() string {
	text := strings.ToValidUTF8(string(c.text), "\ufffd")
	c.text = c.text[:0]
	return text
}

// escape matches a workbook's spelling of one character: a UTF-16 surrogate pair, or one unit.
var escape = regexp.MustCompile(`_x[Dd][89ABab][[:xdigit:]]{2}__x[Dd][C-Fc-f][[:xdigit:]]{2}_|_x[[:xdigit:]]{4}_`)

// unescape decodes _xHHHH_ once, so that _x005F_x000D_ is the text _x000D_.
func unescape(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	return escape.ReplaceAllFunc(text, func(written []byte) []byte {
		var units []uint16
		for spelled := range slices.Chunk(written, len("_xHHHH_")) {
			unit, _ := strconv.ParseUint(string(spelled[2:6]), 16, 16)
			units = append(units, uint16(unit))
		}
		switch r := utf16.Decode(units)[0]; {
		case r == '\r': // of a Windows line end
			return nil
		case unicode.IsControl(r) && r != '\n' && r != '\t': // no report could print it
			return written
		default:
			return []byte(string(r))
		}
	})
}
