package terms

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/words"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Digits is how many significant digits a stated parameter shows.
const Digits = 8

// Symbol is the parameter's letter for an option such as o, or "".
func (d *Def) Symbol(o bsm.Option) string {
	switch {
	case d == Spot && o.Asset == bsm.Future:
		return "F"
	case d == Yield && o.Asset == bsm.Currency:
		return "r_f"
	}
	return d.Def.Symbol
}

// Noun names the parameter or term for an option such as o.
func (d *Def) Noun(o bsm.Option) string {
	switch {
	case d == Spot && o.Asset == bsm.Currency:
		return "Exchange rate"
	case d == Spot && o.Asset == bsm.Future:
		return "Futures price"
	case d == Yield && o.Asset == bsm.Currency:
		return "Foreign rate"
	}
	return cmp.Or(d.Def.Noun, words.UpperFirst(d.Name))
}

func (d *Def) isPercent(o bsm.Option) bool {
	return d.Numeric && d.Dimension == quantity.Ratio && !(d == Vol && o.Model == bsm.Bachelier)
}

// Heading is the noun with the symbol.
func (d *Def) Heading(o bsm.Option) string {
	if symbol := d.Symbol(o); symbol != "" {
		return d.Noun(o) + ", $" + symbol + "$"
	}
	return d.Noun(o)
}

// Axis describes an axis over the parameter, in a unit or else in the usual one.
func (d *Def) Axis(o bsm.Option, unit Unit) chart.Axis {
	axis := chart.Axis{Label: d.Heading(o), Factor: unit.Factor}
	switch {
	case d.Dimension == quantity.Time:
		axis.Label += " (" + cmp.Or(unit, Years).Name + ")"
	case unit == Decimal:
	case unit == BasisPoints:
		axis.Label += " (basis points)"
	case d == VolShift:
		axis.Label, axis.Factor = axis.Label+" (points)", 100
	case d.isPercent(o), unit == Percent:
		axis.Factor, axis.Suffix = 100, "%"
	case d == Vol:
		axis.Label += " (price units)"
	}
	return axis
}

// Duration words a number of years in the largest unit that makes it whole, or else in half months.
func Duration(years float64) string {
	const digits = 5
	whole := func(count float64) bool { return math.Abs(count-math.Round(count)) < 1e-9 && count > 0.5 }
	switch days := years * 365; {
	case years == 0:
		return "0"
	case years >= 1 && whole(2*years):
	case whole(12 * years):
		return Months.count(years, digits)
	case whole(days/7) && days < 60:
		return Weeks.count(years, digits)
	case whole(days) && (days < 365 || !whole(100*years)):
		return Days.count(years, digits)
	case years < 1 && whole(24*years) && !whole(100*years):
		return Months.count(years, digits)
	}
	return Years.count(years, digits)
}

// Shown is the value as a reader sees it, such as "30%" or "Call", before
// words.Language has said it.
func (t Term) Shown(o bsm.Option) string {
	switch {
	case t.Def.Whole() && t.Number == 0:
		return None
	case t.Def.isPercent(o):
		return words.Brief(100*t.Number, Digits) + "%"
	case t.Unit.Dimension == quantity.Time && t.Number != 0:
		return t.Unit.count(t.Number, Digits)
	case t.Def.Numeric && t.Def.Dimension == quantity.Time:
		return Duration(t.Number)
	case t.Def.Numeric:
		return words.Brief(t.Number, Digits)
	case t.Custom != nil && t.Custom.Label != "":
		return words.Verbatim(t.Custom.Label)
	case t.Custom != nil:
		return words.Verbatim(markup.Literal(t.Custom.Source))
	case t.Def == Dividends:
		return shownDividends(t.Dividends)
	}
	return t.Def.labels[t.Word]
}

func shownDividends(dividends []bsm.Dividend) string {
	const fewestRegular, mostListed = 3, 8
	dividends = slices.SortedStableFunc(slices.Values(dividends), func(a, b bsm.Dividend) int { return cmp.Compare(a.Time, b.Time) })
	count, regular, total := len(dividends), true, 0.0
	var entries []string
	for i, d := range dividends {
		entries, total = append(entries, words.Brief(d.Amount, Digits)+" in "+Duration(d.Time)), total+d.Amount
		regular = regular && (i == 0 || d.Amount == dividends[0].Amount && math.Abs(d.Time-dividends[i-1].Time-(dividends[1].Time-dividends[0].Time)) < 1e-9)
	}
	switch {
	case count == 0:
		return "No dividends"
	case count >= fewestRegular && regular && dividends[1].Time > dividends[0].Time:
		return fmt.Sprintf("%d\u00a0dividends of %s, %s apart, the first in %s", count, words.Brief(dividends[0].Amount, Digits), Duration(dividends[1].Time-dividends[0].Time), Duration(dividends[0].Time))
	case count > mostListed:
		return fmt.Sprintf("%d\u00a0dividends totalling %s, from %s to %s", count, words.Brief(total, Digits), Duration(dividends[0].Time), Duration(dividends[count-1].Time))
	}
	if len(entries) == 1 {
		return "Dividend of " + entries[0]
	}
	return "Dividends of " + strings.Join(entries[:count-1], ", ") + " and " + entries[count-1]
}

// Label states the term with its name where it needs one, such as "σ = 30%".
func (t Term) Label(o bsm.Option) string {
	shown := t.Shown(o)
	switch symbol := t.Def.Symbol(o); {
	case symbol != "":
		return "$" + symbol + "$\u00a0=\u00a0" + shown
	case t.Def == Elapsed && t.Number == 0:
		return "Today"
	case t.Def == Elapsed:
		return "After " + shown
	case t.Def == Steps && t.Number == 0:
		return "Exact"
	case t.Def == Steps && t.Number == 1:
		return "1\u00a0step"
	case t.Def == Steps:
		return shown + "\u00a0steps"
	case t.Def == Rebate && t.Number == 0:
		return "No rebate"
	case t.Def == Rebate:
		return "Rebate\u00a0" + shown
	case t.Def == Price:
		return "Price " + shown
	case t.Def == SpotShift:
		return "Spot " + signed(t.Number, shown, "unchanged")
	case t.Def == VolShift:
		return "Vol " + signed(t.Number, strings.TrimSuffix(shown, "%")+" points", "unchanged")
	}
	return shown
}

func signed(value float64, text, zero string) string {
	switch {
	case value == 0:
		return zero
	case value > 0:
		return "+" + text
	}
	return text
}
