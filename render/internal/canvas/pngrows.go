package canvas

import (
	"bytes"
	"context"
	"encoding/binary"
	"hash/adler32"
	"image"
	"slices"

	"github.com/klauspost/compress/flate"

	"github.com/greekplot/greekplot/internal/work"
)

// stripHeight is how many rows are painted and compressed as one task. It does
// not depend on the number of goroutines, so neither do the bytes.
const stripHeight = 4 * bandHeight

type strip struct {
	packed   bytes.Buffer
	checksum uint32 // and the length, before packing
	length   int
}

// deflateRows returns the page's rows of pixels as one zlib stream. They are
// left unfiltered: flat colour and repeated glyphs pack best so.
func (p *Page) deflateRows(dpi float64, channels int, pack func(out, rgba []byte)) []byte {
	size, jobs := p.pixels(dpi), max(1, p.Jobs)
	strips := make([]strip, (size.Y+stripHeight-1)/stripHeight)
	painters := make([]func(top int) *image.RGBA, work.Workers(jobs))
	pool := quickCompressors
	if p.isShaded {
		pool = compressors
	}
	// Nothing here can fail, as it writes to memory.
	_ = work.Each(context.Background(), jobs, len(strips), func(worker, i int) error {
		if painters[worker] == nil {
			painters[worker] = p.bandPainter(dpi)
		}
		s, sum, row := &strips[i], adler32.New(), make([]byte, 1+channels*size.X, 1+channels*size.X+8)
		w := pool.Get().(*flate.Writer)
		defer pool.Put(w)
		w.Reset(&s.packed)
		for top := i * stripHeight; top < min((i+1)*stripHeight, size.Y); top += bandHeight {
			band := painters[worker](top)
			for pixels := range slices.Chunk(band.Pix, band.Stride) {
				pack(row[1:cap(row)], pixels)
				_, _ = w.Write(row)
				_, _ = sum.Write(row)
				s.length += len(row)
			}
		}
		if s.checksum = sum.Sum32(); i < len(strips)-1 {
			return w.Flush()
		}
		return w.Close()
	})

	parts, checksum := [][]byte{[]byte(zlibHeader)}, adler32.Checksum(nil)
	for i := range strips {
		parts, checksum = append(parts, strips[i].packed.Bytes()), strips[i].after(checksum)
	}
	return slices.Concat(append(parts, binary.BigEndian.AppendUint32(nil, checksum))...)
}

// after returns the Adler-32 checksum of what came before and then the strip.
// Its low half is 1 plus the sum of the bytes, and its high half the sum of
// the low half's values.
func (s *strip) after(before uint32) uint32 {
	const modulus = 65521
	carried := uint64(before&0xFFFF) + modulus - 1
	low := (uint64(s.checksum&0xFFFF) + carried) % modulus
	high := (uint64(before>>16) + uint64(s.checksum>>16) + carried*uint64(s.length)) % modulus
	return uint32(high<<16 | low)
}
