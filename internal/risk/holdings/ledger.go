package holdings

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// amount is money in a currency, which is "" for the file's own.
type amount struct {
	currency string
	value    float64
}

// purse sums amounts by currency, since a file may give its exchange rates last.
type purse []amount

func (p *purse) add(amounts ...amount) {
	for _, a := range amounts {
		if i := slices.IndexFunc(*p, func(held amount) bool { return held.currency == a.currency }); i >= 0 {
			(*p)[i].value += a.value
		} else {
			*p = append(*p, amount{strings.Clone(a.currency), a.value})
		}
	}
}

// face adds the amounts as they are written, whatever their currencies.
func (p purse) face() (sum float64) {
	for _, a := range p {
		sum += a.value
	}
	return sum
}

// ledger sets a file's rows against its totals. A total covers the rows since the
// one before, with or without their cash, and perhaps earlier totals too.
type ledger struct {
	positions, cash, total, outside purse
	passed                          []PassedOver
	passedIn                        []amount // the value of each, as stated

	open, openCash, openAside purse // since the last total
	openRows                  int
	totals                    []float64 // so far, but for those that sum others
	totalPos                  diag.Pos
	leading                   *amount // a total above all the rows

	rows      int
	hasCents  bool
	slack     float64 // beyond the rounding of stated values
	lackValue bool    // some position has neither a value nor a mark
}

func (l *ledger) enter(into *purse, a amount) {
	into.add(a)
	l.rows, l.openRows = l.rows+1, l.openRows+1
	l.hasCents = l.hasCents || a.value != math.Trunc(a.value)
}

func (l *ledger) addPosition(a amount) {
	l.positions.add(a)
	l.enter(&l.open, a)
}

func (l *ledger) addCash(a amount) {
	l.cash.add(a)
	l.enter(&l.openCash, a)
}

// addAside takes the balance of a linked futures account, which a total may leave out
// though it includes other cash.
func (l *ledger) addAside(a amount) {
	l.cash.add(a)
	l.enter(&l.openAside, a)
}

// addBalance takes cash that is listed apart from the positions and their totals.
func (l *ledger) addBalance(a amount) {
	l.cash.add(a)
	l.outside.add(a)
}

func (l *ledger) addPassedOver(p PassedOver, currency string) {
	l.passed, l.passedIn = append(l.passed, p), append(l.passedIn, amount{currency, p.Value})
	l.enter(&l.open, amount{currency, p.Value})
}

// tolerance lets each row, and the total, be rounded to a cent, or to a unit in a
// file that shows no cents.
func (l *ledger) tolerance() float64 {
	step := 1.0
	if l.hasCents {
		step = 0.01
	}
	return step/2*float64(l.rows+1) + l.slack + 1e-6
}

func (l *ledger) agree(a, b float64) bool { return math.Abs(a-b) <= l.tolerance() }

func (l *ledger) addTotal(total amount, pos diag.Pos) {
	if l.totalPos.File == "" {
		l.totalPos = pos
	}
	l.hasCents = l.hasCents || total.value != math.Trunc(total.value)
	if l.rows == 0 {
		if total.value != 0 {
			l.leading = &total
		}
		return
	}
	groups := []purse{l.open, l.openCash, l.openAside}
	count := len(groups)
	for count > 0 && !l.explains(total.value, slices.Concat(groups[:count]...).face()) {
		count--
	}
	switch covered := slices.Concat(groups[:count]...); {
	case count > 0:
		if len(l.open) == 1 && l.agree(total.value, covered.face()) {
			l.total.add(amount{l.open[0].currency, total.value - covered.face()}) // the file's own rounding
		}
		l.total.add(covered...)
		l.outside.add(slices.Concat(groups[count:]...)...)
	case l.openRows == 0: // a grand total
		l.totalPos, l.totals, l.total = pos, []float64{total.value}, purse{total}
	default:
		if len(l.open) == 1 {
			total.currency = cmp.Or(total.currency, l.open[0].currency)
		}
		l.closeWith(total, pos)
	}
	l.open, l.openCash, l.openAside, l.openRows = nil, nil, nil, 0
}

// closeWith takes total as that of the open positions, whatever they add up to.
func (l *ledger) closeWith(total amount, pos diag.Pos) {
	l.total.add(total)
	l.totalPos, l.totals, l.open = pos, append(l.totals, total.value), nil
}

// closeWithoutTotal ends a group of positions whose total row states no value.
func (l *ledger) closeWithoutTotal() {
	l.outside.add(l.open...)
	l.open, l.openRows = nil, 0
}

// explains reports whether total is the open rows' sum and some of the latest totals,
// and if so records it.
func (l *ledger) explains(total, sum float64) bool {
	const mostSummed = 1000
	for i, with := len(l.totals), sum; i >= max(0, len(l.totals)-mostSummed); i-- {
		if i < len(l.totals) {
			with += l.totals[i]
		}
		if l.agree(total, with) {
			l.totals = append(l.totals[:i], total)
			return true
		}
	}
	return false
}

// reconciliation converts the sums with rate, which gives 0 for an unknown currency.
func (l *ledger) reconciliation(currency string, rate func(string) float64) Reconciliation {
	if l.leading != nil && len(l.totals) == 0 && l.rows > 0 {
		l.addTotal(*l.leading, l.totalPos)
	}
	converts, gross := true, 0.0
	convert := func(p ...amount) (sum float64) {
		for _, a := range p {
			fx := rate(a.currency)
			if sum, converts = sum+a.value*fx, converts && fx > 0; fx != 1 {
				gross += math.Abs(a.value * fx)
			}
		}
		return sum
	}
	r := Reconciliation{Currency: currency, Positions: convert(l.positions...), Cash: convert(l.cash...), PassedOver: l.passed,
		Total: convert(l.total...), TotalPos: l.totalPos, OutsideTotal: convert(slices.Concat(l.outside, l.open, l.openCash, l.openAside)...)}
	for i := range r.PassedOver {
		p := &r.PassedOver[i]
		p.Value, p.HasValue = convert(l.passedIn[i]), p.HasValue && rate(l.passedIn[i].currency) > 0
	}
	const rateRounding = 1e-4
	r.Tolerance = l.tolerance() + rateRounding*gross
	r.HasValues = converts && !l.lackValue
	r.HasTotal = r.HasValues && len(l.totals) > 0
	return r
}
