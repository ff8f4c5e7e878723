// Package terms defines, once, the parameters and terms that describe an
// option: for scenario keys, flags, table columns, the schema and labels.
package terms

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/diag"
	"github.com/greekplot/greekplot/internal/formula"
	"github.com/greekplot/greekplot/internal/measure"
	"github.com/greekplot/greekplot/internal/quantity"
	"github.com/greekplot/greekplot/sweep"
)

// Def is a parameter, which is a number, or a term, which is mostly a word.
type Def struct {
	Name, Help string
	Example    string

	Numeric bool
	Param   sweep.Param
	Kind    quantity.Kind

	Words   []string // the first is the default
	labels  []string // for each word
	setWord func(o *bsm.Option, word int)
}

func number(p sweep.Param, kind quantity.Kind, example, help string) *Def {
	return &Def{Name: p.String(), Help: help, Example: example, Numeric: true, Param: p, Kind: kind}
}

func choice[T interface {
	~uint8
	fmt.Stringer
}](name, help string, field func(*bsm.Option) *T, labels ...string) *Def {
	d := &Def{Name: name, Help: help, labels: labels, setWord: func(o *bsm.Option, word int) { *field(o) = T(word) }}
	for i := range labels {
		d.Words = append(d.Words, T(i).String())
	}
	d.Example = d.Words[0]
	return d
}

// The parameters and terms.
var (
	Spot      = number(sweep.Spot, quantity.Number, "100", "price of the underlying; the futures price, for a future")
	Strike    = number(sweep.Strike, quantity.Number, "100", "strike price")
	Time      = number(sweep.Time, quantity.Time, "1y", "time to expiry: 0.5, 1y, 6m, 2w or 30d")
	Vol       = number(sweep.Vol, quantity.Ratio, "30%", "volatility a year: 0.3 or 30%; in price units under bachelier")
	Rate      = number(sweep.Rate, quantity.Ratio, "5%", "continuously compounded rate: 0.05, 5% or 50bp (default 0)")
	Yield     = number(sweep.Yield, quantity.Ratio, "2%", "dividend yield, or a currency's foreign rate (default 0)")
	Price     = number(sweep.Price, quantity.Number, "10", "the option's price, for implied_vol and in place of vol")
	Elapsed   = number(sweep.Elapsed, quantity.Time, "15d", "calendar time that has passed (default 0)")
	SpotShift = number(sweep.SpotShift, quantity.Ratio, "-10%", "relative change in every spot of a book")
	VolShift  = number(sweep.VolShift, quantity.Ratio, "5%", "added to every vol of a book")

	Type = choice("type", "call or put", func(o *bsm.Option) *bsm.Type { return &o.Type }, "Call", "Put")
	// Payoff is a word, or an expression.
	Payoff = choice("payoff", "vanilla, digital (pays 1) or asset-digital (pays the asset)",
		func(o *bsm.Option) *bsm.Payoff { return &o.Payoff }, "Vanilla", "Digital", "Asset digital")
	Model = choice("model", "bsm (lognormal) or bachelier (arithmetic Brownian motion)",
		func(o *bsm.Option) *bsm.Model { return &o.Model }, "Lognormal", "Bachelier")
	Asset = choice("asset", "stock, currency or future",
		func(o *bsm.Option) *bsm.Asset { return &o.Asset }, "Stock", "Currency", "Future")
	Exercise = choice("exercise", "european or american",
		func(o *bsm.Option) *bsm.Exercise { return &o.Exercise }, "European", "American")
	Dividends = &Def{Name: "dividends", Help: "cash dividends, each with a time and an amount", Example: "[{time: 3m, amount: 2}]"}

	// OfOption describes one option, and OfBook moves a whole book.
	OfOption = []*Def{Spot, Strike, Time, Vol, Rate, Yield, Type, Payoff, Model, Asset, Exercise, Dividends, Price, Elapsed}
	OfBook   = []*Def{SpotShift, VolShift, Elapsed}
	All      = append(slices.Clone(OfOption), SpotShift, VolShift)
)

// Named returns the definition of a lower-case name, or nil.
func Named(name string) *Def {
	if i := slices.IndexFunc(All, func(d *Def) bool { return d.Name == name }); i >= 0 {
		return All[i]
	}
	return nil
}

// Names lists the definitions' names.
func Names(defs []*Def) []string {
	var names []string
	for _, d := range defs {
		names = append(names, d.Name)
	}
	return names
}

// Term is a definition with a value.
type Term struct {
	Def *Def
	quantity.Value
	Word      int // index into Def.Words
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

// Parse reads a value as it is typed in a flag or a cell. Dividends are written
// "3m:2 9m:2".
func (d *Def) Parse(text string, mark quantity.Decimal) (Term, error) {
	t := Term{Def: d}
	var err error
	switch {
	case d.Numeric:
		t.Value, err = quantity.Parse(text, d.Kind, mark)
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

// Doubt refuses a value that is most likely in the wrong unit, and warns of
// one that may be.
func (t Term) Doubt(model bsm.Model) (warning string, err error) {
	switch t.Def {
	case Vol:
		if model == bsm.Lognormal {
			return "", quantity.CheckVol(t.Value)
		}
		if t.Marked && t.Number != 0 {
			return "under bachelier the vol is in price units, and a percentage is not taken of the spot; for 30% of a spot of 100, write 30", nil
		}
	case Rate, Yield, SpotShift, VolShift:
		return "", quantity.CheckRate(t.Def.Name, t.Value)
	case Time:
		return quantity.TimeWarning(t.Def.Name, t.Value), nil
	case Elapsed:
		if t.Number < 0 {
			return "", errors.New("elapsed is negative; write a time from 0 upward")
		}
		return quantity.TimeWarning(t.Def.Name, t.Value), nil
	}
	return "", nil
}

// Data is the value as a data file has it.
func (t Term) Data() string {
	switch {
	case t.Def.Numeric:
		return Data(t.Number)
	case t.Custom != nil:
		return t.Custom.Source
	case t.Def == Dividends:
		var entries []string
		for _, d := range t.Dividends {
			entries = append(entries, Data(d.Time)+":"+Data(d.Amount))
		}
		return strings.Join(entries, " ")
	}
	return t.Def.Words[t.Word]
}

// Data writes a number for a CSV file.
func Data(value float64) string { return string(AppendData(nil, value)) }

// AppendData writes a number in full: inf or -inf, or nothing if it is undefined.
func AppendData(out []byte, value float64) []byte {
	switch size := math.Abs(value); {
	case math.IsNaN(value):
		return out
	case math.IsInf(value, 1):
		return append(out, "inf"...)
	case math.IsInf(value, -1):
		return append(out, "-inf"...)
	case size == 0:
		return append(out, '0')
	case size < 1e-5 || size >= 1e16:
		return strconv.AppendFloat(out, value, 'e', -1, 64)
	}
	return strconv.AppendFloat(out, value, 'f', -1, 64)
}

// List is terms in order; a later one overrides an earlier.
type List []Term

// Find returns the term in force for a definition.
func (l List) Find(d *Def) (Term, bool) {
	for _, t := range slices.Backward(l) {
		if t.Def == d {
			return t, true
		}
	}
	return Term{}, false
}

// Has reports whether the list sets a definition.
func (l List) Has(d *Def) bool {
	_, ok := l.Find(d)
	return ok
}

// Point returns the option that the list describes. A parameter with no value
// and no default is NaN.
func (l List) Point() measure.Point {
	unset := math.NaN()
	at := measure.Point{Option: bsm.Option{Spot: unset, Strike: unset, Time: unset, Vol: unset}, Price: unset}
	for i := range l {
		switch t := &l[i]; {
		case t.Def.Numeric:
			at.Set(t.Def.Name, t.Number)
		case t.Def == Dividends:
			at.Option.Dividends = t.Dividends
		case t.Custom != nil:
			at.Option.Payoff, at.Option.Custom, at.Option.Landmarks = bsm.Vanilla, t.Custom.Pay, t.Custom.Landmarks
		default:
			if t.Def.setWord(&at.Option, t.Word); t.Def == Payoff {
				at.Option.Custom = nil
			}
		}
	}
	if l.ignoresStrike() && math.IsNaN(at.Option.Strike) {
		at.Option.Strike = 0
	}
	return at
}

func (l List) ignoresStrike() bool {
	payoff, _ := l.Find(Payoff)
	return payoff.Custom != nil && !payoff.Custom.UsesStrike
}

// IgnoredType refuses a put whose payoff is an expression, which alone says
// what is paid.
func (l List) IgnoredType() error {
	if option := l.Point().Option; option.Custom != nil && option.Type == bsm.Put {
		return errors.New("a payoff expression says by itself what is paid, so type: put would be ignored; leave it out, or write type: call")
	}
	return nil
}

// Missing lists the parameters that an option needs and the list lacks.
func (l List) Missing() []*Def {
	return slices.DeleteFunc([]*Def{Spot, Strike, Time, Vol}, func(d *Def) bool {
		return l.Has(d) || d == Vol && l.Has(Price) || d == Strike && l.ignoresStrike()
	})
}

// Validate returns what is wrong with the option, and the term at fault if the
// list has it.
func (l List) Validate() (Term, error) {
	option := l.Point().Option
	if math.IsNaN(option.Vol) {
		option.Vol = 0 // it will be implied
	}
	err := option.Validate()
	if input := (*bsm.InputError)(nil); errors.As(err, &input) {
		culprit, _ := l.Find(Named(input.Field))
		return culprit, errors.New(input.Reason)
	}
	return Term{}, err
}
