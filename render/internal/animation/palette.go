package animation

import (
	"cmp"
	"encoding/binary"
	"image"
	"maps"
	"slices"
)

// colour is red, green and blue, from the lowest byte up.
type colour uint32

func colourAt(pixels []byte, i int) colour {
	return colour(binary.LittleEndian.Uint32(pixels[4*i:]) & 0xFFFFFF)
}

// distance is the greatest difference in any channel.
func (c colour) distance(other colour) (most int) {
	for shift := 0; shift < 24; shift += 8 {
		d := int(c>>shift&255) - int(other>>shift&255)
		most = max(most, d, -d)
	}
	return most
}

// Census counts the colours of some frames, to choose a palette from.
type Census map[colour]usage

type usage struct {
	pixels int
	flat   int // of those, the ones that continue their neighbours to the left and above
}

// Add counts an opaque picture.
func (c Census) Add(picture *image.RGBA) {
	width := picture.Rect.Dx()
	for i, count := 0, len(picture.Pix)/4; i < count; {
		run, start := colourAt(picture.Pix, i), i
		u := c[run]
		for ; i < count && colourAt(picture.Pix, i) == run; i++ {
			if i > start && i >= width && colourAt(picture.Pix, i-width) == run {
				u.flat++
			}
		}
		u.pixels += i - start
		c[run] = u
	}
}

const (
	transparent = 255 // the last index, which leaves a pixel as it was
	spare       = 12  // entries kept for colours that the census missed
	// edgeError is how far a pixel on a smoothed edge may be from its colour. The
	// eye forgives it there, and fewer shades pack better.
	edgeError = 10
)

// palette gives each colour an index, and grows when it meets a new one.
type palette struct {
	colours   []colour
	indexes   map[colour]uint8
	tolerance int
}

// palette keeps the commonest colours exactly, and gives areas, where steps would
// show as bands, the finest shades that fit.
func (c Census) palette() *palette {
	const leastArea = 24
	isArea := func(u usage) bool { return u.flat >= leastArea && 8*u.flat >= u.pixels }
	weight := func(u usage) int {
		if isArea(u) {
			return u.pixels + 1<<30
		}
		return u.pixels
	}
	order := slices.SortedFunc(maps.Keys(c), func(a, b colour) int { return cmp.Or(cmp.Compare(weight(c[b]), weight(c[a])), cmp.Compare(a, b)) })
	for areaError := 0; ; areaError++ {
		p := &palette{indexes: map[colour]uint8{}, tolerance: edgeError + areaError}
		for i := 0; i < len(order) && len(p.colours) <= transparent-spare; i++ {
			allowed := p.tolerance
			if isArea(c[order[i]]) {
				allowed = areaError
			}
			if !slices.ContainsFunc(p.colours, func(kept colour) bool { return kept.distance(order[i]) <= allowed }) {
				p.colours = append(p.colours, order[i])
			}
		}
		if len(p.colours) <= transparent-spare {
			return p
		}
	}
}

func (p *palette) index(c colour) uint8 {
	if index, known := p.indexes[c]; known {
		return index
	}
	best, least := 0, 256
	for i, kept := range p.colours {
		if distance := kept.distance(c); distance < least {
			best, least = i, distance
		}
	}
	if least > p.tolerance+edgeError/2 && len(p.colours) < transparent {
		best, p.colours = len(p.colours), append(p.colours, c)
	}
	p.indexes[c] = uint8(best)
	return uint8(best)
}

func (p *palette) table() []byte {
	table := make([]byte, 3*256)
	for i, c := range p.colours {
		table[3*i], table[3*i+1], table[3*i+2] = byte(c), byte(c>>8), byte(c>>16)
	}
	return table
}
