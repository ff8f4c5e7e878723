package taylor

import (
	"math"
	"math/bits"
)

const seriesTerms = seriesLength * TermCount

// sparse is room for the coefficients of a series that are not 0, which are
// few. They are listed in order of monomial.
type sparse [seriesTerms]sparseTerm

type sparseTerm struct {
	value           float64
	power, monomial uint8
}

func (s *sparse) list(a *Series) []sparseTerm {
	terms := s[:0]
	for i := range uint8(TermCount) {
		for n := range uint8(seriesLength) {
			if x := a[n][i]; x != 0 {
				terms = append(terms, sparseTerm{x, n, i})
			}
		}
	}
	return terms
}

// A multiplier is room to add up a product, and is all 0 between products.
type multiplier [seriesTerms]struct{ sum, size float64 }

// product lists its result in room, which may hold one of the factors.
func (m *multiplier) product(left, right []sparseTerm, room *sparse) []sparseTerm {
	var touched [seriesTerms/64 + 1]uint64
	for _, x := range left {
		products := Products[x.monomial]
		for _, y := range right {
			if int(y.monomial) >= len(products) {
				break
			}
			if n := x.power + y.power; n < seriesLength {
				at, term := uint(products[y.monomial])*seriesLength+uint(n), x.value*y.value
				m[at].sum += term
				m[at].size += math.Abs(term)
				touched[at/64] |= 1 << (at % 64)
			}
		}
	}
	terms := room[:0]
	for word, set := range touched {
		for ; set != 0; set &= set - 1 {
			at := 64*word + bits.TrailingZeros64(set)
			if x := settle(m[at].sum, m[at].size); x != 0 {
				terms = append(terms, sparseTerm{x, uint8(at % seriesLength), uint8(at / seriesLength)})
			}
			m[at].sum, m[at].size = 0, 0
		}
	}
	return terms
}
