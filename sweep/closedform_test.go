package sweep

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/option/measure"
	"github.com/greekplot/greekplot/internal/option/param"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

func tableOf(rows, columns int) (table [][]float64) {
	for range rows {
		table = append(table, make([]float64, columns))
	}
	return table
}

func defsOf(t rapid.TB, names []string) (defs []measure.Def) {
	for _, name := range names {
		def, ok := measure.Variable(name)
		if !ok {
			var err error
			if def, err = measure.Lookup(name); err != nil {
				t.Fatal(err)
			}
		}
		defs = append(defs, def)
	}
	return defs
}

func constantNamed[T interface {
	~uint8
	fmt.Stringer
}](name string) (c T) {
	for c.String() != name {
		c++
	}
	return c
}

func TestCompiledRowsMeetTheReferences(t *testing.T) {
	for file, tolerance := range map[string][2]float64{"vanilla": {1e-10, 2e-14}, "contracts": {1e-10, 2e-14}, "tails": {1e-10, 0}, "barriers": {1e-9, 1e-9}} {
		text, err := os.ReadFile("../bsm/testdata/" + file + ".csv")
		if err != nil {
			t.Fatal(err)
		}
		records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		header, first, declined := records[0], slices.Index(records[0], "value"), 0
		defs := defsOf(t, header[first:])
		for line, record := range records[1:] {
			number := func(column int) float64 {
				x, err := strconv.ParseFloat(record[column], 64)
				if err != nil {
					t.Fatal(err)
				}
				return x
			}
			at := param.Point{Option: bsm.Option{
				Type: constantNamed[bsm.Type](record[0]), Payoff: constantNamed[bsm.Payoff](record[1]),
				Model: constantNamed[bsm.Model](record[2]), Asset: constantNamed[bsm.Asset](record[3]),
			}}
			for column := 4; column < first; column++ {
				if id, ok := param.Named(header[column]); ok {
					at.Set(id, number(column))
				} else {
					at.Option.Knock = constantNamed[bsm.Knock](record[column])
				}
			}
			along, out, answered := param.ID(line%6), tableOf(len(defs), 1), true
			measure.Compile(defs, false, at.Option, along).Along(&at, []float64{at.Get(along)}, out, func(int) { answered = false })
			if !answered {
				declined++
				continue
			}
			for i, def := range defs {
				floor := tolerance[1]
				if file == "barriers" {
					floor = min(floor, 1e-13*usualSize(def, at.Option))
				}
				if got, want := out[i][0], number(first+i); !(math.Abs(got-want) <= tolerance[0]*math.Abs(want)+floor) {
					t.Errorf("%s:%d: %s = %.17g, want %.17g", file, line+2, def.Name, got, want)
				}
			}
		}
		if declined > len(records)/8 {
			t.Errorf("%s: %d of %d rows were left to package bsm", file, declined, len(records)-1)
		}
	}
}

// dice are uniform, where rapid's own numbers crowd round 0.
type dice struct{ *rand.Rand }

func (d dice) between(low, high float64) float64    { return low + (high-low)*d.Float64() }
func (d dice) logBetween(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func (d dice) closedForm() bsm.Option {
	o := bsm.Option{Type: bsm.Type(d.IntN(2)), Asset: bsm.Asset(d.IntN(3)), Strike: d.logBetween(0.5, 5000)}
	if d.IntN(2) == 0 {
		o.Knock = bsm.Knock(1 + d.IntN(4))
	} else {
		o.Payoff, o.Model = bsm.Payoff(d.IntN(3)), bsm.Model(d.IntN(2))
	}
	at := param.Point{Option: o}
	for _, id := range []param.ID{param.Spot, param.Time, param.Vol, param.Rate, param.Yield, param.Barrier, param.Rebate} {
		at.Set(id, d.usual(id, o))
	}
	if o = at.Option; o.Asset != bsm.Future && o.Knock == bsm.NoKnock && d.IntN(3) == 0 {
		for _, share := range []float64{-0.1, 0, 0.3, 1, 2} {
			o.Dividends = append(o.Dividends, bsm.Dividend{Time: share * o.Time, Amount: 0.01 * o.Strike})
		}
	}
	return o
}

func (d dice) usual(id param.ID, o bsm.Option) float64 {
	switch id {
	case param.Time:
		return d.logBetween(0.002, 20)
	case param.Elapsed:
		return d.between(-0.1, 1.3) * o.Time
	case param.Vol:
		if o.Model == bsm.Bachelier {
			return d.logBetween(0.01, 1.5) * o.Strike
		}
		return d.logBetween(0.01, 1.5)
	case param.Rate:
		return d.between(-0.03, 0.12) * float64(min(d.IntN(6), 1))
	case param.Yield:
		if o.Asset == bsm.Future {
			return 0
		}
		return d.between(-0.02, 0.08) * float64(d.IntN(2))
	case param.Rebate:
		return 0.03 * o.Strike * float64(d.IntN(2))
	}
	if d.IntN(12) == 0 {
		return o.Strike
	}
	return o.Strike * math.Exp(d.NormFloat64()*d.logBetween(0.03, 1))
}

// usualSize is that of a measure near the money, against which rounding is judged.
func usualSize(def measure.Def, o bsm.Option) float64 {
	price := max(math.Abs(o.Spot), math.Abs(o.Strike))
	width := o.Vol * math.Sqrt(o.Time)
	if o.Model == bsm.Bachelier {
		width /= price
	}
	if width = min(width, 1); !(width > 0) {
		width, o.Time, o.Vol = 1, 1, 1
	}
	size := price * math.Exp(max(0, -o.Rate*o.Time, -o.Yield*o.Time))
	switch {
	case def.Name == "pde_residual":
		return max(size, 1) / min(o.Time, 1) / width
	case def.Elasticity, def.Name == "d1", def.Name == "d2":
		return 1 / width
	case def.Name == "borrowing":
		return max(size, 1) / width
	case o.Payoff == bsm.Digital && def.IsDerivative(), def.Name == "prob_itm":
		size /= price
	}
	spot, strike := o.Spot, o.Strike
	if o.Model == bsm.Bachelier {
		spot, strike = price, price
	}
	for _, p := range def.By {
		size /= [...]float64{spot * width, strike * width, min(o.Time, 1), o.Vol, width / o.Time, width / o.Time}[p]
	}
	return size
}

func TestCompiledRowsMatchPointByPoint(t *testing.T) {
	axes := []Param{Spot, Strike, Time, Vol, Rate, Yield, Elapsed, Barrier, Rebate}
	measures := slices.DeleteFunc(slices.Concat(measure.Named(), measure.Named(), measure.Partials(), defsOf(t, []string{"time", "spot"})),
		func(d measure.Def) bool { return !d.HasClosedForm() })
	property.Check(t, 800, func(t *rapid.T) {
		d := dice{rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "high"), rapid.Uint64().Draw(t, "low")))}
		o := Option{Base: d.closedForm()}
		x, y := Axis{Param: axes[d.IntN(len(axes))]}, axes[d.IntN(len(axes))]
		base := param.Point{Option: o.Base}
		edges := []float64{0, -1, o.Base.Strike, o.Base.Time, 1e-300, 1e300, math.NaN(), math.Inf(1)}
		x.Values = append(x.Values, edges[d.IntN(len(edges))], base.Get(param.ID(x.Param)))
		for range 6 {
			x.Values = append(x.Values, d.usual(param.ID(x.Param), o.Base))
		}
		fixed := []Setting{{y, d.usual(param.ID(y), o.Base)}}
		if d.IntN(6) == 0 {
			fixed[0].Value = edges[max(0, d.IntN(2*len(edges))-len(edges))]
		}
		var defs []measure.Def
		for range 6 {
			defs = append(defs, measures[d.IntN(len(measures))])
		}

		got, want, at := tableOf(len(defs), len(x.Values)), tableOf(len(defs), len(x.Values)), locator{base: o}
		o.closedForms(x, defs)(fixed, got)
		o.pointByPoint(x, defs)(fixed, want)
		for j, value := range x.Values {
			here := at.point(fixed, Setting{x.Param, value}).Option
			for i, def := range defs {
				got, want := got[i][j], want[i][j]
				slack := 1e-9*math.Abs(want) + 1e-12*usualSize(def, here)
				if def.Elasticity && here.Knock != bsm.NoKnock {
					// A barrier's value is a difference, and its rounding is magnified here.
					if here.Value() < 1e-6*here.Strike {
						continue
					}
					slack *= max(1, here.Strike/here.Value())
				}
				if !(got == want || math.Abs(got-want) <= slack || math.IsNaN(got) && math.IsNaN(want)) || got == 0 && math.Signbit(got) && !math.Signbit(want) {
					t.Errorf("%s along %v of %+v: got %.17g, want %.17g", def.Name, x.Param, here, got, want)
				}
			}
		}
	})
}

func TestAnExpiredOptionAtTheMoneyKeepsItsLimits(t *testing.T) {
	defs, fixed := defsOf(t, []string{"delta", "gamma", "speed", "d_spot_strike_strike", "vanna", "omega"}), []Setting{{Elapsed, 2}}
	for _, payoff := range []bsm.Payoff{bsm.Vanilla, bsm.Digital, bsm.AssetDigital} {
		o := Option{Base: bsm.Option{Payoff: payoff, Spot: 100, Strike: 100, Time: 1, Vol: 0.3, Yield: 0.06}}
		for _, x := range []Axis{Linear(Vol, -0.1, 0.6, 29), Linear(Rate, 0.3, -0.3, 29), Linear(Time, 0, 3, 13), {Param: Rate, Values: []float64{1, -1, 1}}} {
			got, want := tableOf(len(defs), len(x.Values)), tableOf(len(defs), len(x.Values))
			o.closedForms(x, defs)(fixed, got)
			o.pointByPoint(x, defs)(fixed, want)
			if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.EquateApprox(1e-12, 0)); diff != "" {
				t.Errorf("%v along %v: %s", payoff, x.Param, diff)
			}
		}
	}
}

// BenchmarkClosedForms is a row of six measures, for a spread of payoffs and axes.
func BenchmarkClosedForms(b *testing.B) {
	call := bsm.Option{Spot: 100, Strike: 100, Time: 1, Vol: 0.3, Rate: 0.05, Yield: 0.01}
	digital, normal, paying, out, in := call, call, call, call, call
	digital.Payoff = bsm.Digital
	normal.Payoff, normal.Model, normal.Vol = bsm.AssetDigital, bsm.Bachelier, 30
	for quarter := range 8 {
		paying.Dividends = append(paying.Dividends, bsm.Dividend{Time: 0.1 + float64(quarter)/4, Amount: 0.5})
	}
	out.Knock, out.Barrier, out.Rebate = bsm.UpAndOut, 151, 2
	in.Knock, in.Barrier, in.Rebate, in.Type = bsm.DownAndIn, 49, 2, bsm.Put
	for _, subject := range []struct {
		name string
		bsm.Option
	}{{"vanilla", call}, {"digital", digital}, {"bachelier", normal}, {"dividends", paying}, {"knock-out", out}, {"knock-in", in}} {
		for _, set := range [][2]string{
			{"usual", "value delta gamma theta vega rho"},
			{"higher", "vanna vomma charm speed zomma color"},
			{"mixed", "d_spot_time_vol d_time_time_rate d_strike_vol_yield ultima d_spot_rate_yield d_strike_time_time"},
			{"other", "omega elasticity_time d1 prob_itm density pnl"},
		} {
			for _, x := range []Axis{Linear(Spot, 50, 150, 1000), Linear(Time, 0.05, 2, 1000), Linear(Rate, -0.02, 0.1, 1000)} {
				b.Run(fmt.Sprintf("%s/%s/%v", subject.name, set[0], x.Param), func(b *testing.B) {
					row, err := Option{Base: subject.Option}.Bind(x, strings.Fields(set[1]))
					if err != nil {
						b.Fatal(err)
					}
					values := tableOf(6, len(x.Values))
					row(nil, values)
					for b.Loop() {
						row(nil, values)
					}
					b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(x.Values)), "ns/point")
				})
			}
		}
	}
}
