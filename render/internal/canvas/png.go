package canvas

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"image"
	"math"
	"sync"

	"github.com/klauspost/compress/flate"
)

const zlibHeader = "\x78\x5E"

// A compressor takes over a megabyte, so fonts, images and strips share them. The
// levels are the fastest that keep figures smaller than Matplotlib makes them:
// shades need a harder search than lines on flat paper do.
var compressors, quickCompressors = compressorPool(5), compressorPool(2)

func compressorPool(level int) *sync.Pool {
	return &sync.Pool{New: func() any {
		w, _ := flate.NewWriter(nil, level) // fails only on an invalid level
		return w
	}}
}

// deflate makes a zlib stream of what produce hands to write.
func deflate(produce func(write func([]byte))) []byte {
	packed, sum := bytes.NewBufferString(zlibHeader), adler32.New()
	w := compressors.Get().(*flate.Writer)
	defer compressors.Put(w)
	w.Reset(packed)
	// Writes to memory cannot fail.
	produce(func(data []byte) {
		_, _ = w.Write(data)
		_, _ = sum.Write(data)
	})
	_ = w.Close()
	return sum.Sum(packed.Bytes())
}

// PNG returns the page as a PNG file that records its resolution.
func (p *Page) PNG(dpi float64) []byte {
	size := p.pixels(dpi)
	colourType, channels, pack := byte(trueColour), 3, packOpaque
	if p.Background.A != 255 {
		colourType, channels, pack = trueColourWithAlpha, 4, packStraight
	}
	pixels := p.deflateRows(dpi, channels, pack)

	perMetre := uint32(math.Round(dpi / 0.0254))
	resolution := append(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, perMetre), perMetre), 1)
	return pngFile(size, colourType, appendChunk(nil, "pHYs", resolution), pixels)
}

// The colour types of PNG.
const trueColour, indexedColour, trueColourWithAlpha = 2, 3, 6

// pngFile wraps compressed rows of 8-bit samples, and the chunks that precede them.
func pngFile(size image.Point, colourType byte, chunks, pixels []byte) []byte {
	header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(size.X)), uint32(size.Y))
	file := append(make([]byte, 0, len(chunks)+len(pixels)+64), "\x89PNG\r\n\x1a\n"...)
	file = appendChunk(file, "IHDR", append(header, 8, colourType, 0, 0, 0))
	file = appendChunk(append(file, chunks...), "IDAT", pixels)
	return appendChunk(file, "IEND", nil)
}

func appendChunk(file []byte, name string, data []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(data)))
	start := len(file)
	file = append(append(file, name...), data...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}

// packOpaque drops the alpha bytes, two pixels a step; out has 8 bytes to spare.
func packOpaque(out, rgba []byte) {
	for len(rgba) >= 8 && len(out) >= 8 {
		pair := binary.LittleEndian.Uint64(rgba)
		binary.LittleEndian.PutUint64(out, pair&0xFFFFFF|pair>>32<<24)
		out, rgba = out[6:], rgba[8:]
	}
	copy(out, rgba)
}

// packStraight undoes the premultiplication by alpha.
func packStraight(out, rgba []byte) {
	copy(out, rgba)
	for i := 0; i < len(rgba); i += 4 {
		if alpha := uint32(rgba[i+3]); alpha != 0 && alpha != 255 {
			for channel := i; channel < i+3; channel++ {
				out[channel] = uint8(min(255, (uint32(rgba[channel])*255+alpha/2)/alpha))
			}
		}
	}
}
