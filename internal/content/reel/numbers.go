package reel

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"
)

// Numbers are kept to six digits. Each is stored as its rank among all such
// numbers, and the ranks as second differences, which a smooth curve keeps small.
// The page's script undoes this too.
type Numbers []float64

const (
	leastMantissa, perDecade = 100_000, 900_000
	lowestDecade             = -325
	infinite, undefined      = 600_000_000, 700_000_000 // ranks
)

func rank(value float64) int64 {
	switch {
	case value == 0:
		return 0
	case math.IsNaN(value):
		return undefined
	case value < 0:
		return -rank(-value)
	case math.IsInf(value, 1):
		return infinite
	}
	var buffer [16]byte
	digits, exponent, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], value, 'e', 5, 64), []byte("e"))
	digits[1] = digits[0] // in place of the point
	mantissa, _ := strconv.Atoi(string(digits[1:]))
	decade, _ := strconv.Atoi(string(exponent))
	return int64((decade-lowestDecade)*perDecade + mantissa - leastMantissa)
}

func ranked(rank int64) float64 {
	switch {
	case rank == 0:
		return 0
	case rank < 0:
		return -ranked(max(-rank, 0))
	case rank == undefined:
		return math.NaN()
	case rank >= infinite:
		return math.Inf(1)
	}
	value, _ := strconv.ParseFloat(strconv.FormatInt(rank%perDecade+leastMantissa, 10)+"e"+strconv.FormatInt(rank/perDecade+lowestDecade-5, 10), 64)
	return value
}

// MarshalJSON implements json.Marshaler.
func (n Numbers) MarshalJSON() ([]byte, error) {
	stored := make([]int64, len(n))
	var last, step int64
	for i, value := range n {
		now := rank(value)
		stored[i], step, last = now-last-step, now-last, now
	}
	return json.Marshal(stored)
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Numbers) UnmarshalJSON(text []byte) error {
	var stored []int64
	err := json.Unmarshal(text, &stored)
	var last, step int64
	for _, change := range stored {
		step += change
		last += step
		*n = append(*n, ranked(last))
	}
	return err
}
