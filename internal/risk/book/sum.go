package book

import "github.com/greekplot/greekplot/internal/floats"

// A sum adds numbers and keeps what rounding drops, so that large positions
// that offset each other do not swallow the small ones.
type sum struct{ high, low float64 }

// add is Knuth's two-sum, which has no branch to mispredict.
func (s *sum) add(x float64) {
	x = float64(x) // rounds a product, which must not be fused into the steps below
	total := s.high + x
	part := total - s.high
	s.low += (s.high - (total - part)) + (x - part)
	s.high = total
}

// addFinite passes over the Greeks that have no finite limit.
func (s *sum) addFinite(x float64) {
	if floats.Finite(x) {
		s.add(x)
	}
}

func (s sum) value() float64 { return s.high + s.low }

// sums is a row of sums, such as one for each stress cell.
type sums []sum

// addGains adds to each sum what size units gain from base to its value.
func (s sums) addGains(size, base float64, values []float64) {
	s = s[:len(values)]
	for i, value := range values {
		s[i].add(size * (value - base))
	}
}

func (s sums) merge(other sums) {
	for i, term := range other {
		s[i].add(term.high)
		s[i].low += term.low
	}
}

func (s sums) values() []float64 {
	values := make([]float64, len(s))
	for i := range s {
		values[i] = s[i].value()
	}
	return values
}
