// Package animation writes frames as a GIF or as a web page, one at a time.
// (image/gif must be given them all at once.)
package animation

import (
	"bytes"
	"compress/lzw"
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"math"
	"slices"
)

// GIF writes opaque frames of one size, storing of each only what has changed.
type GIF struct {
	w       io.Writer
	loops   bool
	palette *palette
	shared  int     // how many colours the file's own table has
	shown   []uint8 // as the last frame left it
	changes []uint8
}

// NewGIF returns a writer whose palette suits a census, which must be closed.
func NewGIF(w io.Writer, colours Census, loops bool) *GIF {
	return &GIF{w: w, loops: loops, palette: colours.palette()}
}

func appendShorts(file []byte, values ...int) []byte {
	for _, value := range values {
		file = binary.LittleEndian.AppendUint16(file, uint16(value))
	}
	return file
}

const fullTable = 0x87 // flags a table of 256 colours

func (g *GIF) header(size image.Point) []byte {
	const eightBitChannels = 0x70
	g.shown, g.changes, g.shared = bytes.Repeat([]byte{transparent}, size.X*size.Y), make([]uint8, size.X*size.Y), len(g.palette.colours)
	file := append(appendShorts([]byte("GIF89a"), size.X, size.Y), fullTable|eightBitChannels, 0, 0)
	if file = append(file, g.palette.table()...); g.loops {
		file = append(file, "\x21\xFF\x0BNETSCAPE2.0\x03\x01\x00\x00\x00"...)
	}
	return file
}

// Add writes a frame that is shown for some seconds.
func (g *GIF) Add(picture *image.RGBA, seconds float64) error {
	const staysInPlace, hasTransparency, codeSize, longestBlock = 1 << 2, 1, 8, 255
	var file []byte
	size, flags := picture.Rect.Size(), byte(staysInPlace|hasTransparency)
	if max(size.X, size.Y) > math.MaxUint16 {
		return fmt.Errorf("the picture is %d × %d pixels, and a GIF holds 65,535 a side; write a smaller size or dpi", size.X, size.Y)
	}
	if g.shown == nil {
		file, flags = g.header(size), staysInPlace
	}
	changed := g.update(picture)
	file = append(appendShorts(append(file, 0x21, 0xF9, 4, flags), int(math.Round(100*seconds))), transparent, 0)
	file = appendShorts(append(file, 0x2C), changed.Min.X, changed.Min.Y, changed.Dx(), changed.Dy())
	if len(g.palette.colours) > g.shared {
		file = append(append(file, fullTable), g.palette.table()...)
	} else {
		file = append(file, 0)
	}

	var packed bytes.Buffer // which cannot fail
	codes := lzw.NewWriter(&packed, lzw.LSB, codeSize)
	for y := changed.Min.Y; y < changed.Max.Y; y++ {
		_, _ = codes.Write(g.changes[y*size.X:][changed.Min.X:changed.Max.X])
	}
	_ = codes.Close()
	file = append(file, codeSize)
	for block := range slices.Chunk(packed.Bytes(), longestBlock) {
		file = append(append(file, byte(len(block))), block...)
	}
	_, err := g.w.Write(append(file, 0))
	return err
}

// update shows a picture, and returns the area of the changes: a pixel at least.
func (g *GIF) update(picture *image.RGBA) image.Rectangle {
	width := picture.Rect.Dx()
	left, right, first, last := width, 0, -1, 0
	run, index := ^colour(0), uint8(0)
	for i := range g.shown {
		if c := colourAt(picture.Pix, i); c != run {
			run, index = c, g.palette.index(c)
		}
		if g.changes[i] = transparent; index != g.shown[i] {
			g.changes[i], g.shown[i] = index, index
			if left, right, last = min(left, i%width), max(right, i%width), i; first < 0 {
				first = i
			}
		}
	}
	if first < 0 {
		return image.Rect(0, 0, 1, 1)
	}
	return image.Rect(left, first/width, right+1, last/width+1)
}

// Close ends the file.
func (g *GIF) Close() error {
	_, err := g.w.Write([]byte{0x3B})
	return err
}
