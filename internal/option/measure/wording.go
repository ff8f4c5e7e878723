package measure

import (
	"cmp"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
)

// Units says how derivatives are scaled.
type Units struct {
	// Market divides by 365 for each derivative in time and by 100 for each in
	// a rate, a yield or a lognormal vol.
	Market   bool
	Model    bsm.Model
	Currency string // of a book
}

func (u Units) divisor(p bsm.Param) float64 {
	switch {
	case !u.Market:
		return 1
	case p == time:
		return 365
	case p == rate, p == yield, p == vol && u.Model == bsm.Lognormal:
		return 100
	}
	return 1
}

// Divisor is what a raw value of d is divided by to be in units.
func (d Def) Divisor(units Units) float64 {
	divisor := 1.0
	if d.IsDerivative() {
		for _, p := range d.By {
			divisor *= units.divisor(p)
		}
	}
	return divisor
}

// HasMarketUnit reports whether d differs between raw and market units.
func (d Def) HasMarketUnit() bool { return d.Divisor(Units{Market: true}) != 1 }

// Heading is the measure's title with its symbol, or else its formula.
func (d Def) Heading() string {
	switch {
	case d.Symbol != "" && d.Name != Value:
		return d.Title + ", " + d.Symbol
	case d.IsDerivative() && len(d.By) > 0 && d.Title != d.Definition:
		return d.Title + ", " + d.Definition
	}
	return d.Title
}

// Unit words the unit of d's values.
func (d Def) Unit(units Units) string {
	switch {
	case d.Name == ImpliedVol && units.Model == bsm.Bachelier:
		return "annualised, in price units"
	case d.unit != "":
		return strings.ReplaceAll(d.unit, "¤", cmp.Or(units.Currency, "currency"))
	}
	// A higher Greek reads best as the change in a familiar one.
	for _, familiar := range []string{"gamma", "vomma", "delta", "vega", "dual_delta"} {
		lower, _ := find(optionTable, familiar)
		if order := len(d.By); order == len(lower.By)+1 && slices.Equal(d.By[:order-1], lower.By) {
			return strings.ToLower(lower.Title) + " per " + units.step(d.By[order-1])
		}
	}
	var steps []string
	for _, p := range slices.Compact(slices.Clone(d.By)) {
		step := units.step(p)
		if power := d.Count(p); power > 1 && p == time {
			step += superscripts[power]
		} else if power > 1 {
			step = "(" + step + ")" + superscripts[power]
		}
		steps = append(steps, "per "+step)
	}
	return strings.Join(steps, ", ")
}

// AfterCurrency is the rest of the unit of a book's measure, such as "per day".
func (d Def) AfterCurrency() string { return strings.TrimSpace(strings.TrimPrefix(d.unit, "¤")) }

var superscripts = [...]string{2: "²", 3: "³"}

func (u Units) step(p bsm.Param) string {
	switch u.divisor(p) {
	case 365:
		return "day"
	case 100:
		return "point of " + nounOf(p)
	}
	if p == time {
		return "year"
	}
	return "1.00 of " + nounOf(p)
}

// Count is how often d differentiates by p.
func (d Def) Count(p bsm.Param) int {
	count := 0
	for _, by := range d.By {
		if by == p {
			count++
		}
	}
	return count
}

// leibniz writes a derivative as a formula such as ∂³V/∂S²∂t.
func (d Def) leibniz() string {
	powers := [...]string{2: "^2", 3: "^3"}
	formula := "$∂" + powers[len(d.By)] + "V/"
	write := func(symbol string, count int) {
		if count > 0 {
			formula += "∂" + symbol + powers[count]
		}
	}
	for _, p := range Params {
		if p == time {
			write(symbolOf(p), d.Count(p)-d.Calendar)
		} else {
			write(symbolOf(p), d.Count(p))
		}
	}
	write(calendarWord, d.Calendar)
	return formula + "$"
}
