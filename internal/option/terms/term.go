package terms

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/formula"
)

// Term is a definition with a value.
type Term struct {
	Def *Def
	quantity.Value
	Unit      Unit // that a time was written in
	Word      int  // index into Def.Words
	Dividends []bsm.Dividend
	Custom    *CustomPayoff
	Pos       diag.Pos
}

// CustomPayoff is a payoff written as an expression.
type CustomPayoff struct {
	Source string
	Label  string
	*formula.Payoff
}

// Expression returns the payoff term for a formula in S and strike.
func Expression(source string) (Term, error) {
	compiled, err := formula.CompilePayoff(source)
	return Term{Def: Payoff, Custom: &CustomPayoff{Source: source, Payoff: compiled}}, err
}

// None may be written for a count of 0.
const None = "none"

// Parse reads a value as it is typed in a flag or a cell. Dividends are written
// "3m:2 9m:2".
func (d *Def) Parse(text string, mark quantity.Decimal) (Term, error) {
	t := Term{Def: d}
	var err error
	switch {
	case d.Whole():
		if strings.EqualFold(quantity.Trim(text), None) {
			return t, nil
		}
		if t.Value, err = quantity.Parse(text, d.Dimension, mark); err == nil && t.Number != math.Trunc(t.Number) {
			err = fmt.Errorf("%s is not a whole number; write one such as %s", diag.Quote(quantity.Trim(text)), d.Example)
		}
		return t, err
	case d.Numeric:
		t.Value, err = quantity.Parse(text, d.Dimension, mark)
		if d.Dimension == quantity.Time {
			t.Unit = unitOfTime(text)
		}
		return t, err
	case d == Dividends:
		t.Dividends, err = parseDividends(text, mark)
		return t, err
	}
	word := strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(quantity.Trim(text)))
	if t.Word = slices.Index(d.Words, word); d == Type && len(word) == 1 {
		t.Word = strings.Index("cp", word)
	}
	if t.Word < 0 {
		return t, errors.New(diag.Unknown(d.Name, quantity.Trim(text), d.Words))
	}
	return t, nil
}

func parseDividends(text string, mark quantity.Decimal) ([]bsm.Dividend, error) {
	entries := strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == ';' })
	var dividends []bsm.Dividend
	for _, entry := range entries {
		// A comma separates entries unless it is the decimal mark of just one.
		parts := []string{strings.Trim(entry, ",")}
		if strings.Count(entry, ":") > 1 {
			parts = strings.Split(parts[0], ",")
		}
		for _, part := range parts {
			when, amount, ok := strings.Cut(part, ":")
			if !ok {
				return nil, fmt.Errorf("%s is not a dividend; write time:amount, as in \"3m:2 9m:2\"", diag.Quote(part))
			}
			time, timeErr := quantity.Parse(when, quantity.Time, mark)
			cash, cashErr := quantity.Parse(amount, quantity.Number, mark)
			if timeErr != nil {
				return nil, timeErr
			} else if cashErr != nil {
				return nil, cashErr
			}
			dividends = append(dividends, bsm.Dividend{Time: time.Number, Amount: cash.Number})
		}
	}
	return dividends, nil
}

// CheckUnit refuses a value that is most likely in the wrong unit, and warns of
// one that may be.
func (t Term) CheckUnit(model bsm.Model) (warning string, err error) {
	switch {
	case t.Def == Vol:
		if model == bsm.Lognormal {
			return "", quantity.CheckVol(t.Value)
		}
		if t.Marked && t.Number != 0 {
			return "under bachelier the vol is in price units, and a percentage is not taken of the spot; for 30% of a spot of 100, write 30", nil
		}
	case t.Def.Dimension == quantity.Ratio:
		return "", quantity.CheckRate(t.Def.Name, t.Value)
	case t.Def == Elapsed && t.Number < 0:
		return "", errors.New("elapsed is negative; write a time from 0 upward")
	case t.Def.Dimension == quantity.Time:
		return quantity.TimeWarning(t.Def.Name, t.Value), nil
	}
	return "", nil
}

// Data is the value as a data file has it.
func (t Term) Data() string {
	switch {
	case t.Def.Numeric:
		return quantity.Format(t.Number)
	case t.Custom != nil:
		return t.Custom.Source
	case t.Def == Dividends:
		var entries []string
		for _, d := range t.Dividends {
			entries = append(entries, quantity.Format(d.Time)+":"+quantity.Format(d.Amount))
		}
		return strings.Join(entries, " ")
	}
	return t.Def.Words[t.Word]
}
