package terms

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/param"
)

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
func (l List) Point() param.Point {
	at := param.Blank()
	for i := range l {
		switch t := &l[i]; {
		case t.Def.Numeric:
			at.Set(param.ID(t.Def.Param), t.Number)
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

// IdleBarrier refuses a barrier or a rebate in a list that says nothing of a
// knock, and returns that term.
func (l List) IdleBarrier() (Term, error) {
	for _, d := range []*Def{Barrier, Rebate} {
		if t, _ := l.Find(d); t.Number != 0 && !l.Has(Knock) {
			return t, fmt.Errorf("the %s would be ignored, as there is no knock; write knock: down-and-out, down-and-in, up-and-out or up-and-in", d.Name)
		}
	}
	return Term{}, nil
}

// Unread stands in for the parameters that none of the measures reads, so that
// they are not missed.
func Unread(measures []measure.Def) List {
	if measure.NeedsSpot(measures) {
		return nil
	}
	return List{{Def: Spot, Value: quantity.Value{Number: math.NaN()}}}
}

// Missing lists the parameters that an option needs and the list lacks.
func (l List) Missing() []*Def {
	return slices.DeleteFunc(slices.Clone(ofModel), func(d *Def) bool {
		if d == Barrier {
			knock, _ := l.Find(Knock)
			return l.Has(d) || knock.Word == int(bsm.NoKnock)
		}
		return d.Need != param.Required || l.Has(d) || d == Vol && l.Has(Price) || d == Strike && l.ignoresStrike()
	})
}

// Validate returns what is wrong with the option, and the term at fault if the
// list has it.
func (l List) Validate() (Term, error) {
	option := l.Point().Option
	if math.IsNaN(option.Spot) {
		option.Spot = math.MaxFloat64 // no measure reads it
	}
	var err error
	switch implied := math.IsNaN(option.Vol); {
	case implied && (option.Knock != bsm.NoKnock || option.Steps != 0):
		_, err = option.ImpliedVol(0) // which says why no price will do
	case implied:
		option.Vol = 0
		fallthrough
	default:
		err = option.Validate()
	}
	if input := (*bsm.InputError)(nil); errors.As(err, &input) {
		culprit, _ := l.Find(Named(input.Field))
		return culprit, errors.New(input.Reason)
	}
	return Term{}, err
}
