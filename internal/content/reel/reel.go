// Package reel is the data within a figure's web page: the picture of each frame,
// and the numbers to show under the pointer. It is a JSON object for each frame,
// compressed with gzip and written in base 64.
package reel

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Opening is the tag that the data follows in a page, and Closing the one after it.
const Opening, Closing = `<script type="application/octet-stream">`, "</script>"

// Frame is one frame of a figure.
type Frame struct {
	Stamp  string  `json:"stamp"`
	Views  []View  `json:"views"` // one for each theme
	Panels []Panel `json:"panels"`
}

// View is a frame in one theme.
type View struct {
	SVG string `json:"svg"`
	// Boxes has the left, top, width and height of each panel, as shares of the picture.
	Boxes []Numbers `json:"boxes"`
}

// Panel is the numbers of one plot. Its axes are given only in the first frame.
type Panel struct {
	Title  string  `json:"title"`
	X      *Axis   `json:"x,omitempty"`
	Y      *Axis   `json:"y,omitempty"` // of a map
	Curves []Curve `json:"curves"`      // a map has one, a row of Y after another
}

// Curve is named numbers, in the units that their axis shows.
type Curve struct {
	Name   string  `json:"name"`
	Suffix string  `json:"suffix,omitempty"`
	Money  bool    `json:"money,omitempty"`
	Values Numbers `json:"values"`
}

// Axis is the values along one side of a panel, with how far along it each lies.
type Axis struct {
	Curve
	Shares Numbers `json:"shares"`
}

// Writer writes frames. Each line of a picture is stored after a plus sign, or
// else "=FIRST COUNT" stands for a run of the lines of the first frame.
type Writer struct {
	text   io.WriteCloser
	packed *gzip.Writer
	first  []firstPicture
}

type firstPicture struct {
	lines []string
	index map[string]int
}

// NewWriter returns a Writer, which must be closed.
func NewWriter(w io.Writer) *Writer {
	text := base64.NewEncoder(base64.StdEncoding, w)
	return &Writer{text: text, packed: gzip.NewWriter(text)}
}

// Write adds a frame, and leaves its views as they are stored.
func (w *Writer) Write(f Frame) error {
	for v := range f.Views {
		lines := strings.Split(f.Views[v].SVG, "\n")
		if v < len(w.first) {
			f.Views[v].SVG = w.first[v].shorten(lines)
			continue
		}
		f.Views[v].SVG = firstPicture{}.shorten(lines)
		index := map[string]int{}
		for i, line := range lines {
			index[line] = i
		}
		w.first = append(w.first, firstPicture{lines, index})
	}
	encoder := json.NewEncoder(w.packed)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(f)
}

func (p firstPicture) shorten(lines []string) string {
	var stored []string
	for len(lines) > 0 {
		start, known := p.index[lines[0]]
		count := 1
		for known && count < len(lines) && start+count < len(p.lines) && lines[count] == p.lines[start+count] {
			count++
		}
		if known {
			stored = append(stored, fmt.Sprintf("=%d %d", start, count))
		} else {
			stored = append(stored, "+"+lines[0])
		}
		lines = lines[count:]
	}
	return strings.Join(stored, "\n")
}

// Close ends the data.
func (w *Writer) Close() error { return errors.Join(w.packed.Close(), w.text.Close()) }

// Reader reads the frames of a page.
type Reader struct {
	frames *json.Decoder
	first  [][]string
}

// Open returns a page without its data, and a Reader of that.
func Open(page []byte) (rest []byte, r *Reader, err error) {
	before, data, _ := bytes.Cut(page, []byte(Opening))
	data, after, _ := bytes.Cut(data, []byte(Closing))
	text, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, bytes.NewReader(data)))
	if err != nil {
		return nil, nil, err
	}
	return append(bytes.Clone(before), after...), &Reader{frames: json.NewDecoder(text)}, nil
}

// Read returns the next frame with its pictures whole, or io.EOF.
func (r *Reader) Read() (f Frame, err error) {
	if err := r.frames.Decode(&f); err != nil {
		return f, err
	}
	for v := range f.Views {
		var lines []string
		for stored := range strings.SplitSeq(f.Views[v].SVG, "\n") {
			var start, count uint32
			if line, own := strings.CutPrefix(stored, "+"); own {
				lines = append(lines, line)
			} else if _, err := fmt.Sscanf(stored, "=%d %d", &start, &count); err == nil && v < len(r.first) && uint64(start)+uint64(count) <= uint64(len(r.first[v])) {
				lines = append(lines, r.first[v][start:start+count]...)
			} else {
				return f, errors.New("a frame's picture is damaged")
			}
		}
		if f.Views[v].SVG = strings.Join(lines, "\n"); v == len(r.first) {
			r.first = append(r.first, lines)
		}
	}
	return f, nil
}
