package golden

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/internal/option/formula"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit"
)

func basicsTable(t *testing.T, title string) *report.TextTable {
	s, err := scenario.Load("../scenarios/basics.yaml", nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, section := range s.Report.Sections {
		if section.Table != nil && section.Table.Title == title {
			return section.Table
		}
	}
	t.Fatalf("there is no table %q", title)
	return nil
}

func someOptions() (all []bsm.Option) {
	for _, spot := range []float64{60, 85, 100, 120, 170} {
		for _, time := range []float64{0.5, 2} {
			for _, yield := range []float64{0, 0.04} {
				all = append(all, bsm.Option{Spot: spot, Strike: 100, Time: time, Vol: 0.3, Rate: 0.03, Yield: yield})
			}
		}
	}
	return all
}

func greeksOf(o bsm.Option) map[string]float64 {
	g := o.Greeks()
	return map[string]float64{"Delta": g.Delta, "Gamma": g.Gamma, "Vega": g.Vega, "Theta": g.Theta, "Rho": g.Rho}
}

// asPrinted computes a sum of products from its TeX.
func asPrinted(t *testing.T, tex string, o bsm.Option) float64 {
	width := o.Vol * math.Sqrt(o.Time)
	d1 := (math.Log(o.Spot/o.Strike)+(o.Rate-o.Yield)*o.Time)/width + width/2
	n := distuv.UnitNormal
	pairs := []string{"$", "", `\frac{`, "*(1", "}{", ")/(1", "}", ")", " - ", "-1", " + ", "+1", "-", "*(-1)"}
	for symbol, value := range map[string]float64{
		"S": o.Spot, "K": o.Strike, "r": o.Rate, "q": o.Yield, "2": 2, `\sigma`: o.Vol, `\tau`: o.Time, `\sqrt{\tau}`: math.Sqrt(o.Time),
		`e^{-q\tau}`: math.Exp(-o.Yield * o.Time), `e^{-r\tau}`: math.Exp(-o.Rate * o.Time),
		`\phi(d_1)`: n.Prob(d1), "N(d_1)": n.CDF(d1), "N(-d_1)": n.CDF(-d1), "N(d_2)": n.CDF(d1 - width), "N(-d_2)": n.CDF(width - d1),
	} {
		pairs = append(pairs, symbol, fmt.Sprint("*", value))
	}
	compiled, err := formula.Compile("1" + strings.NewReplacer(pairs...).Replace(tex))
	if err != nil || len(compiled.Variables) > 0 {
		t.Fatalf("%s cannot be read: %v", tex, err)
	}
	return compiled.Evaluate(nil)
}

func TestPrintedFormulasAreTheGreeks(t *testing.T) {
	rows := basicsTable(t, "The Greeks of European options").Rows
	for _, row := range rows {
		for _, o := range someOptions() {
			for i, kind := range []bsm.Type{bsm.Call, bsm.Put} {
				o.Type = kind
				testkit.Near(t, fmt.Sprintf("%s of %+v", row[0], o), asPrinted(t, row[2+i], o), greeksOf(o)[row[0]], 1e-10)
			}
		}
	}
	if len(rows) != 5 {
		t.Errorf("there are %d Greeks", len(rows))
	}
}

func TestPrintedSignsAreTheGreeks(t *testing.T) {
	table, options := basicsTable(t, "The signs of the Greeks"), someOptions()
	for _, row := range table.Rows {
		for column := 1; column < len(row); column++ {
			agreeing := 0
			for _, o := range options {
				if strings.HasSuffix(row[0], "put") {
					o.Type = bsm.Put
				}
				positive := greeksOf(o)[table.Columns[column]] > 0 == strings.HasPrefix(row[0], "Long")
				if positive == strings.Contains(row[column], "+") {
					agreeing++
				} else if o.PayoffNow() == 0 || o.Type == bsm.Call && o.Yield == 0 {
					t.Errorf("the caption does not allow for the %s of %+v", table.Columns[column], o)
				}
			}
			if always := agreeing == len(options); always == strings.HasPrefix(row[column], "Mostly") || 4*agreeing < 3*len(options) {
				t.Errorf("%s: %s is %s for %d of %d options", row[0], table.Columns[column], row[column], agreeing, len(options))
			}
		}
	}
}

func TestCaptionsOfTheBasicsHold(t *testing.T) {
	testkit.Near(t, "the put on five steps", csvOf(t, "basics", "tree").first("value"), 4.49, 0.005)
	density := csvOf(t, "basics", "exercise-probability")
	below := slices.Index(density.column("strike"), 100) + 1
	testkit.Near(t, "the shaded area", 1-integrate.Trapezoidal(density.column("strike")[:below], density.column("density")[:below]), 0.507, 0.0005)
}
