package market

import (
	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Extend gives a name a close after its last one, and ignores any earlier. Over
// a gap of tooLong days or more it does not move, since that is no one day's move.
func (h *History) Extend(q Quote, date quantity.Date, price float64, tooLong quantity.Date) {
	if s := h.Of(q.Underlying); s != nil && len(s.Dates) > 0 {
		last := len(s.Dates) - 1
		if date <= s.Dates[last] {
			return
		}
		// The earlier closes are brought to the scale of the new one.
		target := s.traded[last]
		if date-s.Dates[last] >= tooLong {
			target = price
		}
		if from := s.Closes[last]; from != target {
			s.Closes = append([]float64(nil), s.Closes...) // traded may share them
			for i := range s.Closes {
				if q.Model == bsm.Bachelier {
					s.Closes[i] = target + (s.Closes[i] - from)
				} else {
					s.Closes[i] = target * (s.Closes[i] / from)
				}
			}
		}
	}
	h.Add(q.Underlying, date, price)
}
