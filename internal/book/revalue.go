package book

// A revaluer prices one position at a time in shocked markets. It is the part
// that stress and VaR have in common.
type revaluer struct {
	day        *day
	valuations []valuation
	contract   contract
	base       float64 // the contract's value per unit today
	values     []float64
}

func newRevaluer(d *day, valuations []valuation, longestLadder int) revaluer {
	// The spare room keeps two cores from writing to one cache line.
	return revaluer{day: d, valuations: valuations, values: make([]float64, longestLadder+16)}
}

func (r *revaluer) take(position int32) {
	r.contract, r.base = r.day.contract(position), r.valuations[position].value
}

// addPnL adds to row the position's P&L under shock at each of the ladder's spots.
func (r *revaluer) addPnL(shock Shock, l ladder, row sums) {
	shifted, values := r.contract, r.values[:len(l.spots)]
	shifted.shift(shock)
	shifted.valuesAt(l, values)
	r.contract.addPnL(r.base, shock, l, values, row)
}

// addPnL adds to row the gains from base to values, which are the contract's
// under shock at the ladder's spots.
func (c *contract) addPnL(base float64, shock Shock, l ladder, values []float64, row sums) {
	// Two routes to one price may differ in the last bit, but no move is no P&L.
	spotOnly := shock == Shock{Spot: shock.Spot}
	size, spots, row := c.size, l.spots[:len(values)], row[:len(values)]
	for i, value := range values {
		if !spotOnly || spots[i] != c.Spot {
			row[i].add(size * (value - base))
		}
	}
}
