package book

// A revaluer prices positions in shocked markets. It is the part that stress
// and VaR have in common.
type revaluer struct {
	values, vols []float64 // by spot of a ladder
	tenor        VolTenor
}

func newRevaluer(longestLadder int, tenor VolTenor) revaluer {
	return revaluer{make([]float64, longestLadder+cacheLine/8), make([]float64, longestLadder+cacheLine/8), tenor}
}

// revalue adds to row the position's P&L under shock at each of the ladder's spots.
func (r revaluer) revalue(m *member, shock Shock, l ladder, row sums) {
	shifted, values := m.pricer, r.values[:len(l.spots)]
	if r.tenor != 0 || shock.Skew != 0 {
		shock = r.tenor.atContract(shock, &m.pricer)
	}
	shifted.shift(shock)
	shifted.valuesAt(l, values)
	m.addPnL(*m.base, shock, l, values, row)
}

// addPnL adds to row the gains from base to values, which are the contract's
// under shock at the ladder's spots.
func (c *pricer) addPnL(base float64, shock Shock, l ladder, values []float64, row sums) {
	if shock == (Shock{Spot: shock.Spot}) {
		c.holdStill(base, l, values)
	}
	row.addGains(c.size, base, values)
}

// holdStill puts base where the ladder does not move the spot. Two routes to one
// price may differ in the last bit, but no move is no P&L.
func (c *pricer) holdStill(base float64, l ladder, values []float64) {
	for i, spot := range l.spots {
		if spot == c.Spot {
			values[i] = base
		}
	}
}
