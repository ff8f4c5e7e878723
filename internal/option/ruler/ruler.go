// Package ruler spaces the values of an axis.
package ruler

import (
	"math"
	"strconv"
)

// Ruler is a sequence of a parameter's values that are made on demand, so that
// its length costs no memory.
type Ruler struct {
	Count int
	At    func(i int) float64
}

// Listed is the ruler of some values.
func Listed(values []float64) Ruler {
	return Ruler{len(values), func(i int) float64 { return values[i] }}
}

// Even returns evenly spaced values that hit both ends exactly.
func Even(from, to float64, count int) Ruler {
	// Digits below the precision of the ends are rounding: without them a
	// point that should be 0.3, or the strike, is exactly that.
	decimals := 14 - int(math.Floor(math.Log10(max(math.Abs(from), math.Abs(to)))))
	return spaced(from, to, count, func(share float64) float64 {
		value := from*(1-share) + to*share
		if decimals < 0 || decimals > 22 {
			return value
		}
		return math.Round(value*math.Pow10(decimals-1))/math.Pow10(decimals-1) + 0
	})
}

// Geometric returns values in a constant ratio that hit both ends exactly.
func Geometric(from, to float64, count int) Ruler {
	return spaced(from, to, count, func(share float64) float64 {
		value := math.Exp(math.Log(from)*(1-share) + math.Log(to)*share)
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 13, 64), 64)
		return rounded
	})
}

func spaced(from, to float64, count int, at func(share float64) float64) Ruler {
	return Ruler{max(count, 0), func(i int) float64 {
		switch i {
		case 0:
			return from
		case count - 1:
			return to
		}
		return min(max(at(float64(i)/float64(count-1)), min(from, to)), max(from, to))
	}}
}

// Stretch returns at most length values, from the one at first.
func (r Ruler) Stretch(first, length int) []float64 {
	values := make([]float64, min(length, r.Count-first))
	for i := range values {
		values[i] = r.At(first + i)
	}
	return values
}

// All returns every value.
func (r Ruler) All() []float64 { return r.Stretch(0, r.Count) }

// Spread returns at most limit indexes, evenly spaced and with both ends.
func (r Ruler) Spread(limit int) []int {
	indexes := make([]int, min(limit, r.Count))
	for i := 1; i < len(indexes); i++ {
		gaps := int64(len(indexes) - 1)
		indexes[i] = int((2*int64(i)*int64(r.Count-1) + gaps) / (2 * gaps))
	}
	return indexes
}

// Pick returns the values at some indexes.
func (r Ruler) Pick(indexes []int) []float64 {
	values := make([]float64, len(indexes))
	for i, index := range indexes {
		values[i] = r.At(index)
	}
	return values
}
