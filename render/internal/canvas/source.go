package canvas

import (
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// source is the text of an SVG file as it is built.
type source []byte

func (s *source) put(parts ...string) {
	for _, part := range parts {
		*s = append(*s, part...)
	}
}

// hundredths rounds to the precision of coordinates in vector files.
func hundredths(v vg.Length) int { return snap(v * 100) }

// fixed writes count ÷ 10^decimals without trailing zeros.
func (s *source) fixed(count, decimals int) {
	if count < 0 {
		*s, count = append(*s, '-'), -count
	}
	unit := int(math.Pow10(decimals))
	*s = strconv.AppendInt(*s, int64(count/unit), 10)
	if count %= unit; count != 0 {
		*s = append(*s, '.')
	}
	for count != 0 {
		unit /= 10
		*s = append(*s, byte('0'+count/unit))
		count %= unit
	}
}

// numbers writes values to a number of decimals, with spaces between them.
func (s *source) numbers(decimals int, values ...float64) {
	for i, v := range values {
		if i > 0 {
			*s = append(*s, ' ')
		}
		s.fixed(snap(v*math.Pow10(decimals)), decimals)
	}
}
