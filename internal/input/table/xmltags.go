package table

import (
	"bufio"
	"bytes"
	"errors"
	"html"
	"io"
	"strings"
)

// A tag is the start or the end of an XML element. Its slices are valid until
// the next tag is read.
type tag struct {
	before     []byte // the text since the last tag, with its entities resolved
	name       []byte // without a namespace prefix
	attributes []byte // as written
	isEnd      bool
}

// attribute returns the value of the named attribute as written, or nil.
func (t *tag) attribute(name string) []byte {
	for rest := t.attributes; ; {
		key, value, _ := bytes.Cut(rest, []byte("="))
		if value = bytes.TrimSpace(value); len(value) == 0 {
			return nil
		}
		value, rest, _ = bytes.Cut(value[1:], value[:1])
		if string(bytes.TrimSpace(key)) == name {
			return value
		}
	}
}

// tagScanner splits the XML of sheets and shared strings. It takes the place of
// encoding/xml, which allocates for every token and is several times slower.
type tagScanner struct {
	in     *bufio.Reader
	markup []byte
	tag    tag
}

// scanTags passes each tag to visit, for as long as it asks for more. An empty
// element gives both a start and an end.
func scanTags(r io.Reader, visit func(*tag) (more bool, err error)) error {
	s := tagScanner{in: bufio.NewReaderSize(r, 64<<10)}
	for depth := 0; ; {
		isEmpty, err := s.next()
		if err == io.EOF && depth == 0 {
			return nil
		} else if err != nil {
			return cutShort(err)
		}
		if more, err := visit(&s.tag); !more || err != nil {
			return err
		}
		switch {
		case isEmpty:
			s.tag.before, s.tag.isEnd = s.tag.before[:0], true
			if more, err := visit(&s.tag); !more || err != nil {
				return err
			}
		case s.tag.isEnd:
			depth--
		default:
			depth++
		}
	}
}

func cutShort(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}

// next reads a tag and the text before it.
func (s *tagScanner) next() (isEmpty bool, err error) {
	s.tag.before = s.tag.before[:0]
	for {
		if err := s.readText(); err != nil {
			return false, err
		}
		if err := s.readMarkup(); err != nil {
			return false, cutShort(err)
		}
		if text, ok := bytes.CutPrefix(s.markup, []byte("![CDATA[")); ok {
			s.tag.before = append(s.tag.before, bytes.TrimSuffix(text, []byte("]]>"))...)
		} else if s.markup[0] != '!' && s.markup[0] != '?' {
			break
		}
	}
	inside, isEmpty := bytes.CutSuffix(s.markup[:len(s.markup)-1], []byte("/"))
	inside, s.tag.isEnd = bytes.CutPrefix(inside, []byte("/"))
	start, end := 0, 0
	for ; end < len(inside) && inside[end] > ' '; end++ {
		if inside[end] == ':' {
			start = end + 1
		}
	}
	s.tag.name, s.tag.attributes = inside[start:end], inside[end:]
	return isEmpty, nil
}

func (s *tagScanner) readText() (err error) {
	start := len(s.tag.before)
	if s.tag.before, err = s.appendThrough(s.tag.before, '<'); err != nil {
		return err
	}
	s.tag.before = s.tag.before[:len(s.tag.before)-1]
	if text := s.tag.before[start:]; bytes.IndexByte(text, '&') >= 0 || bytes.IndexByte(text, '\r') >= 0 {
		s.tag.before = append(s.tag.before[:start], html.UnescapeString(strings.ReplaceAll(string(text), "\r\n", "\n"))...)
	}
	return nil
}

// readMarkup reads from after a < through the > that closes it, which need not
// be the first: one may stand in a comment, a CDATA section or an attribute.
func (s *tagScanner) readMarkup() (err error) {
	s.markup = s.markup[:0]
	var openQuote byte
	for closed := false; !closed; {
		start := len(s.markup)
		if s.markup, err = s.appendThrough(s.markup, '>'); err != nil {
			return err
		}
		switch {
		case bytes.HasPrefix(s.markup, []byte("!--")):
			closed = bytes.HasSuffix(s.markup, []byte("-->"))
		case bytes.HasPrefix(s.markup, []byte("![CDATA[")):
			closed = bytes.HasSuffix(s.markup, []byte("]]>"))
		default:
			for _, c := range s.markup[start:] {
				if c == openQuote {
					openQuote = 0
				} else if openQuote == 0 && (c == '"' || c == '\'') {
					openQuote = c
				}
			}
			closed = openQuote == 0
		}
	}
	return nil
}

// maxRun is far above a cell's 32,767 characters, even with each one escaped.
const maxRun = 4 << 20

func (s *tagScanner) appendThrough(to []byte, last byte) ([]byte, error) {
	for len(to) < maxRun {
		chunk, err := s.in.ReadSlice(last)
		if to = append(to, chunk...); err != bufio.ErrBufferFull {
			return to, err
		}
	}
	return to, errors.New("a cell or tag runs on for megabytes")
}
