package golden

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/greekplot/greekplot/internal/testkit"
)

// sheet is the rows of a figure's CSV file.
type sheet struct {
	header []string
	rows   [][]string
}

func csvOf(t *testing.T, scenario, figure string) sheet {
	all := shipped(t)
	r := all[slices.IndexFunc(all, func(r rendering) bool { return r.name == scenario })]
	rows, err := csv.NewReader(bytes.NewReader(r.files[figure+".csv"])).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%s/%s: %d rows, %v", scenario, figure, len(rows), err)
	}
	return sheet{rows[0], rows[1:]}
}

func (s sheet) where(column, value string) sheet {
	i := slices.Index(s.header, column)
	return sheet{s.header, slices.DeleteFunc(slices.Clone(s.rows), func(row []string) bool { return row[i] != value })}
}

func (s sheet) column(name string) (values []float64) {
	for _, row := range s.rows {
		value, err := strconv.ParseFloat(row[slices.Index(s.header, name)], 64)
		if err != nil {
			value = math.NaN()
		}
		values = append(values, value)
	}
	return values
}

func (s sheet) first(name string) float64 { return s.column(name)[0] }

// peak is the x at which a column is greatest.
func (s sheet) peak(name string) float64 {
	values := s.column(name)
	return s.column(s.header[0])[slices.Index(values, slices.Max(values))]
}

// The captions quote numbers and make claims; these are them.
func TestCaptionsHold(t *testing.T) {
	const cent = 0.005
	calls := func(scenario, figure string) sheet { return csvOf(t, scenario, figure).where("type", "call") }
	puts := func(scenario, figure string) sheet { return csvOf(t, scenario, figure).where("type", "put") }
	claim := func(what string, holds bool) {
		if !holds {
			t.Errorf("it is not so that %s", what)
		}
	}
	everywhere := func(what string, a, b []float64, holds func(a, b float64) bool) {
		claim(what, len(a) > 1 && slices.EqualFunc(a, b, holds))
	}

	claim("the skew moves the density's peak above the forward", csvOf(t, "smile", "density").where("time", "1").peak("density") > 103)
	claim("gamma peaks below the strike", calls("textbook", "vs-spot").peak("gamma") < 90)
	testkit.Near(t, "vega's peak", calls("textbook", "vs-spot").peak("vega"), 100, 1)
	claim("a deep put has positive theta", puts("textbook", "vs-spot").first("theta") > 0)
	testkit.Near(t, "the call at no vol", calls("textbook", "vs-vol").first("value"), 4.88, cent)
	testkit.Near(t, "the put at no vol", puts("textbook", "vs-vol").first("value"), 0, 0)
	expiring := calls("textbook", "vs-time")
	claim("delta is ½ and gamma and theta infinite at expiry", expiring.first("delta") == 0.5 && math.IsInf(expiring.first("gamma"), 1) && math.IsInf(expiring.first("theta"), -1))
	for _, name := range []string{"gamma", "charm", "vanna", "veta", "vomma", "vera"} {
		everywhere("a call and a put share "+name, calls("textbook", "second-order").column(name), puts("textbook", "second-order").column(name),
			func(a, b float64) bool { return math.Abs(a-b) < 1e-9 })
	}
	elasticities := csvOf(t, "textbook", "elasticities")
	everywhere("the elasticities in spot and strike add up to 1", elasticities.column("elasticity_spot"), elasticities.column("elasticity_strike"),
		func(a, b float64) bool { return math.Abs(a+b-1) < 1e-9 })
	for name, hull := range map[string]float64{"value": 53.44, "delta": 0.45, "theta": -0.22, "vega": 3.33, "rho": 2.44} {
		testkit.Near(t, "the index call's "+name, calls("textbook", "index-option").first(name), hull, cent)
	}

	testkit.Near(t, "the put's delta at 0 with a yield", puts("dividend-yield", "vs-spot").first("delta"), -0.92, cent)
	claim("a deep call has positive theta with a yield", calls("dividend-yield", "vs-spot").where("spot", "200").first("theta") > 0)
	everywhere("the put is worth more with a yield", puts("dividend-yield", "vs-vol").column("value"), calls("dividend-yield", "vs-vol").column("value"),
		func(put, call float64) bool { return put > call })

	testkit.Near(t, "the value at the tangent", csvOf(t, "chapter", "tangent").where("spot", "100").first("value"), 14.23, cent)
	testkit.Near(t, "the tangent's slope", calls("chapter", "replication").where("spot", "100").first("delta"), 0.62, cent)
	rule := csvOf(t, "chapter", "rule-of-thumb")
	everywhere("the rule is within 1% below 0.48", rule.column("vol")[1:], rule.column("excess")[1:],
		func(vol, excess float64) bool { return excess > 0 && (vol > 0.48 || excess < 1) })
	equation := csvOf(t, "chapter", "equation")
	for i, theta := range equation.column("theta") {
		testkit.Near(t, "the terms' sum", theta+equation.column("growth")[i]+equation.column("convexity")[i]+equation.column("financing")[i], 0, 1e-11)
	}
	putTheta := csvOf(t, "chapter", "put-theta")
	everywhere("the band ends where theta changes sign", putTheta.column("spot"), putTheta.column("theta"),
		func(spot, theta float64) bool { return theta > 0 == (spot < 76.37) })
	everywhere("digitals add up to the discount factor", calls("chapter", "digital-parity").where("time", "1").column("value"), puts("chapter", "digital-parity").where("time", "1").column("value"),
		func(call, put float64) bool { return math.Abs(call+put-0.951229) < 1e-6 })
	probabilities := csvOf(t, "chapter", "probabilities")
	everywhere("N(d1) exceeds N(d2)", probabilities.column("n1"), probabilities.column("n2"), func(a, b float64) bool { return a > b })
	future := csvOf(t, "chapter", "future").where("asset", "future")
	everywhere("a future's rho is −τV", future.column("rho"), future.column("value"), func(rho, value float64) bool { return math.Abs(rho+value) < 1e-9 })
	claim("a put can exceed its strike", puts("chapter", "negative-price").first("value") > 10)
	claim("early exercise never costs", slices.Min(csvOf(t, "chapter", "early-exercise").column("value")) >= 0)
	testkit.Near(t, "the premium of a put exercised at once", csvOf(t, "chapter", "early-exercise").where("time", "1").first("value"), 100*(1-math.Exp(-0.05)), 0.02)

	butterfly := csvOf(t, "strategies", "butterfly").where("spot", "100").column("pnl")
	claim("most of the butterfly's peak comes in the last month", butterfly[1] < butterfly[2]/2)
	claim("the calendar is long vega", slices.Min(csvOf(t, "strategies", "calendar").column("vega")) > 0)
}
