package quantity

import (
	"encoding/binary"
	"math"
	"math/bits"
)

const fractionBits = 1<<52 - 1

var powersOfFive = func() (powers [23]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 5 * powers[i-1]
	}
	return powers
}()

// appendFraction writes what strconv would, in a third of the time, which is most
// of that of a large CSV file. The size of x is from 1e-6 to 1e15, and it is neither
// whole nor a power of two.
func appendFraction(b []byte, x float64) []byte {
	if x < 0 {
		b = append(b, '-')
	}
	digits, decimals := shortest(x)
	var text [24]byte
	binary.LittleEndian.PutUint64(text[0:], digits/1e16<<56|zeros)
	binary.LittleEndian.PutUint64(text[8:], eightDigits(digits/1e8%1e8))
	binary.LittleEndian.PutUint64(text[16:], eightDigits(digits%1e8))
	start, point, end := len(text)-16, len(text)-decimals, len(text)
	if digits >= 1e16 {
		start--
	}
	for text[end-1] == '0' {
		end--
	}
	b = append(b, text[min(start, point-1):point]...)
	return append(append(b, '.'), text[point:end]...)
}

// shortest returns 16 or 17 digits, with as many zeros last as leave x the nearest float64.
// It scales x so that its neighbours are 1 to 10 away, which in this range is exact.
func shortest(x float64) (digits uint64, decimals int) {
	raw := math.Float64bits(x)
	halvings := 1075 - int(raw>>52&0x7ff)
	decimals = halvings*1233>>12 + 1 // 1233/4096 is log₁₀2
	// Both gap and rest count in units of 1/one.
	gap, shift := powersOfFive[decimals], uint(halvings-decimals)&63
	high, low := bits.Mul64(raw&fractionBits|1<<52, gap)
	one := uint64(1) << shift
	digits, rest := high<<(64-shift)|low>>shift, low&(one-1)

	last := digits % 10
	switch aboveTen := last*one + rest; {
	case 2*aboveTen < gap:
		digits -= last
	case 2*(10*one-aboveTen) < gap:
		digits += 10 - last
	case 2*rest+digits&1 > one: // a tie goes to the even
		digits++
	}
	return digits, decimals
}

const zeros = 0x3030303030303030 // eight of the character 0

// eightDigits spells n, first digit in the lowest byte. It divides by 10,000, 100
// and 10 in turn, every part of the word at once.
func eightDigits(n uint64) uint64 {
	fours := n/1e4 | n%1e4<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f000f000f000f
	return tens | (twos-10*tens)<<8 | zeros
}
