package scenario

import (
	"errors"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/risk/book"
)

type stressKeys struct {
	spot, vol yamldoc.At[[]float64]
	volTenor  yamldoc.At[quantity.Value]
	named     yamldoc.At[[]yamldoc.At[*shockKeys]]
}

func (k *stressKeys) Fields() []yamldoc.Field {
	return []yamldoc.Field{
		yamldoc.Key("spot", &k.spot, yamldoc.NonEmpty(rateRule("spot shift")), "Relative changes in every spot, times its beta."),
		yamldoc.Key("vol", &k.vol, yamldoc.NonEmpty(rateRule("vol shift")), "Amounts added to every vol, which is then floored at 0."),
		yamldoc.Key("vol_tenor", &k.volTenor, yamldoc.Then(yamldoc.Quantity(quantity.Time), volTenor), "Scales each vol shift by the root of this over the time to expiry, up to 2."),
		yamldoc.Key("named", &k.named, yamldoc.List(yamldoc.Located(yamldoc.Object[shockKeys]())), "Scenarios beside the grid."),
	}
}

// shiftKeys are the shifts that one underlying may have of its own.
type shiftKeys struct{ spot, vol, skew, rate yamldoc.At[float64] }

func (k *shiftKeys) Fields() []yamldoc.Field {
	return []yamldoc.Field{
		yamldoc.Key("spot", &k.spot, rateRule("spot shift"), "The relative change in the spot."),
		yamldoc.Key("vol", &k.vol, rateRule("vol shift"), "Added to every vol."),
		yamldoc.Key("skew", &k.skew, rateRule("skew"), "Added to a vol for each 10% that its strike is below the spot, and taken off above it."),
		yamldoc.Key("rate", &k.rate, rateRule("rate shift"), "Added to every rate."),
	}
}

type shockKeys struct {
	shiftKeys
	name        yamldoc.At[string]
	elapsed     yamldoc.At[quantity.Value]
	underlyings yamldoc.At[[]yamldoc.Named[*shiftKeys]]
}

func (k *shockKeys) Fields() []yamldoc.Field {
	name := yamldoc.Key("name", &k.name, yamldoc.Text(), "Its name in the report.").Required("Crash")
	return append(append([]yamldoc.Field{name}, k.shiftKeys.Fields()...),
		yamldoc.Key("elapsed", &k.elapsed, yamldoc.Quantity(quantity.Time), "The time that passes."),
		yamldoc.Key("underlyings", &k.underlyings, yamldoc.ByName(yamldoc.Object[shiftKeys](), "{VIX: {spot: 120%}}"), "Shifts by ticker, in place of the scenario's and of its beta."),
	)
}

type limitKeys struct {
	measure, per            yamldoc.At[int]
	underlying              yamldoc.At[string]
	level, min, max, maxAbs yamldoc.At[float64]
}

func (k *limitKeys) Fields() []yamldoc.Field {
	amount := yamldoc.Number(quantity.Number)
	return []yamldoc.Field{
		yamldoc.Key("measure", &k.measure, yamldoc.Word("measure", book.MeasureNames()...), "What is limited.").Required("cash_delta"),
		yamldoc.Key("per", &k.per, yamldoc.Word("group", book.ScopeNames()...), "Applies it to each underlying or book, in place of the total."),
		yamldoc.Key("underlying", &k.underlying, yamldoc.Text(), "Counts only the positions in this ticker."),
		yamldoc.Key("level", &k.level, yamldoc.Then(yamldoc.Number(quantity.Ratio), confidence), "The confidence of var or shortfall (default the first of levels)."),
		yamldoc.Key("min", &k.min, amount, "The lowest value allowed."),
		yamldoc.Key("max", &k.max, amount, "The highest value allowed."),
		yamldoc.Key("max_abs", &k.maxAbs, amount, "The greatest size allowed, of either sign."),
	}
}

func (l *loader) stress(k *stressKeys) book.StressConfig {
	config := book.StressConfig{Spot: numbers(k.spot), Vol: numbers(k.vol), VolTenor: book.VolTenor(l.years("vol_tenor", k.volTenor))}
	for _, written := range k.named.Value {
		s := written.Value
		scenario := book.Scenario{
			Name: s.name.Value, Pos: written.Pos,
			Shock: book.Shock{Spot: s.spot.Value, Vol: s.vol.Value, Skew: s.skew.Value, Rate: s.rate.Value, Elapsed: l.years("elapsed", s.elapsed)},
		}
		for _, entry := range s.underlyings.Value {
			own := entry.Value
			scenario.Underlyings = append(scenario.Underlyings, book.Override{
				Ticker: entry.Name, Pos: entry.Pos, Spot: own.spot.Pointer(), Vol: own.vol.Pointer(), Skew: own.skew.Pointer(), Rate: own.rate.Pointer(),
			})
		}
		config.Named = append(config.Named, scenario)
	}
	return config
}

func (l *loader) years(key string, time yamldoc.At[quantity.Value]) float64 {
	if time.Value.Number >= 1 && !time.Value.Marked {
		l.Reader.Warnings.Add(time.Pos, "a plain %s is in years; write %gd for days", key, time.Value.Number)
	}
	return time.Value.Number
}

func volTenor(time quantity.Value) (quantity.Value, error) {
	if !(time.Number > 0) {
		return time, errors.New("vol_tenor is not positive; write the expiry at which a vol shift counts in full, such as 30d")
	}
	return time, nil
}

func confidence(level float64) (float64, error) {
	if level == 0 {
		return 0, errors.New("a level of 0 is no confidence; write one such as 99%")
	}
	return level, nil
}

func limitsOf(keys []yamldoc.At[*limitKeys]) (limits []book.Limit) {
	for _, written := range keys {
		k := written.Value
		limits = append(limits, book.Limit{
			Measure: book.Measure(k.measure.Value), Per: book.Scope(k.per.Value), Underlying: k.underlying.Value, Level: k.level.Value, Pos: written.Pos,
			Min: k.min.Pointer(), Max: k.max.Pointer(), MaxAbs: k.maxAbs.Pointer(),
		})
	}
	return limits
}
