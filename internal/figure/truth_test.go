package figure_test

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/figure"
	"github.com/greekplot/greekplot/internal/scenario"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

var choices = map[string][]string{
	"spot": {"90", "101.5"}, "strike": {"95", "110"}, "time": {"20w", "0", "1y", "120d", "18m", "0.25"}, "vol": {"20%", "0.45"},
	"rate": {"5%", "0", "-50bp"}, "yield": {"0", "2%"}, "elapsed": {"0", "10d", "1y"},
	"type": {"call", "put"}, "payoff": {"vanilla", "digital"},
}

func randomScenario(t *rapid.T) string {
	pick := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "") }
	var base []string
	for _, name := range slices.Sorted(maps.Keys(choices)) {
		if name != "elapsed" {
			base = append(base, name+": "+pick(choices[name]...))
		}
	}
	x := pick("spot, from: 61, to: 140", "strike, from: 81, to: 120", "time, from: 0d, to: 365d", "time, from: 1w, to: 18m", "time, from: 1y, to: 0.1, unit: weeks",
		"vol, from: 5%, to: 60%", "rate, from: 0, to: 4%, unit: bp")
	keys := []string{"x: {points: 9, param: " + x + "}", "units: " + pick("raw", "market")}
	free := slices.DeleteFunc(slices.Sorted(maps.Keys(choices)), func(name string) bool { return strings.HasPrefix(x, name) })
	if legs := pick("", "", "[{type: call, quantity: -1}, {type: put, quantity: -1}]", "[{type: call}, {type: put, strike: 85, quantity: -2}]"); legs != "" {
		keys, free = append(keys, "legs: "+legs), slices.DeleteFunc(free, func(name string) bool { return name == "type" })
	}
	varied := rapid.SliceOfNDistinct(rapid.SampledFrom(free), 0, 2, rapid.ID).Draw(t, "varied")
	var series []string
	if rapid.Bool().Draw(t, "listed") {
		for range rapid.IntRange(1, 3).Draw(t, "curves") {
			curve := []string{"quantity: " + pick("1", "1", "-1", "3")}
			for _, name := range varied {
				if rapid.Bool().Draw(t, "own") {
					curve = append(curve, name+": "+pick(choices[name]...))
				}
			}
			series = append(series, "{"+strings.Join(curve, ", ")+"}")
		}
		keys = append(keys, "series: ["+strings.Join(series, ", ")+"]")
	} else {
		for _, name := range varied {
			series = append(series, name+": ["+strings.Join(rapid.SliceOfNDistinct(rapid.SampledFrom(choices[name]), 1, 2, rapid.ID).Draw(t, name), ", ")+"]")
		}
		keys = append(keys, "series: {"+strings.Join(series, ", ")+"}")
	}
	measures := rapid.SliceOfNDistinct(rapid.SampledFrom([]string{"value", "pnl", "theta", "vega", "payoff_now", "forward", "{name: e, expr: spot * vol}"}), 1, 2, rapid.ID).Draw(t, "measures")
	return fmt.Sprintf("base: {%s}\nfigures:\n- name: f\n  measures: [%s]\n  %s\n", strings.Join(base, ", "), strings.Join(measures, ", "), strings.Join(keys, "\n  "))
}

// told is what a reader learns from a figure's words: numbers by their symbol, and the prose.
type told struct {
	numbers, opened map[string]float64
	prose           string
}

var (
	statedNumber = regexp.MustCompile(`(?i)(?:([SKτσrq]) = |(after) )(−?[\d.]+)(%| year| month| week| day)?s?`)
	statedLeg    = regexp.MustCompile(`(long|short) (?:(\d+) × )?(digital )?(call|put)(?: \(k = (\d+)\))?`)
	statedSize   = regexp.MustCompile(`^(long|short) ?(\d*)`)
	perUnit      = map[string]float64{"": 1, "%": 100, " year": 1, " month": 12, " week": 365.0 / 7, " day": 365, " basis point": 1e4}
)

func readNumbers(t *rapid.T, text string) map[string]float64 {
	numbers := map[string]float64{}
	for _, m := range statedNumber.FindAllStringSubmatch(text, -1) {
		symbol := m[1] + strings.ToLower(m[2])
		if _, twice := numbers[symbol]; twice {
			t.Fatalf("%s is stated twice in %q", symbol, text)
		}
		number, _ := strconv.ParseFloat(strings.Replace(m[3], "−", "-", 1), 64)
		numbers[symbol] = number / perUnit[m[4]]
	}
	return numbers
}

// value computes a panel's measure from what is told. Any parameter that is not takes its value in unsaid.
func (w told) value(title, unit, label string, unsaid map[string]float64) float64 {
	at := maps.Clone(unsaid)
	if maps.Copy(at, w.numbers); strings.Contains(w.prose, "at expiry") {
		at["after"] = at["τ"]
	}
	size := func(side, count string) float64 {
		n, err := strconv.ParseFloat(count, 64)
		if err != nil {
			n = 1
		}
		return map[bool]float64{true: -n, false: n}[side == "short"]
	}
	legs := statedLeg.FindAllStringSubmatch(w.prose, -1)
	if legs == nil || len(legs) == 1 {
		side := statedSize.FindStringSubmatch(w.prose + " ")
		if legs = [][]string{{"", "long", "", "", map[bool]string{true: "put"}[strings.Contains(w.prose, "put")], ""}}; side != nil {
			legs[0][1], legs[0][2] = side[1], side[2]
		}
	}
	option := func(at map[string]float64, leg []string) bsm.Option {
		o := bsm.Option{Spot: at["S"], Strike: at["K"], Time: max(at["τ"]-at["after"], 0), Vol: at["σ"], Rate: at["r"], Yield: at["q"]}
		if own, err := strconv.ParseFloat(leg[5], 64); err == nil {
			o.Strike = own
		}
		if leg[4] == "put" {
			o.Type = bsm.Put
		}
		if strings.Contains(w.prose, "digital") {
			o.Payoff = bsm.Digital
		}
		return o
	}
	total := 0.0
	for _, leg := range legs {
		o, value, alive := option(at, leg), 0.0, at["τ"]-at["after"] > -1e-12
		switch name, _, _ := strings.Cut(title, ","); {
		case name == "Forward price":
			return o.Forward()
		case unit == "spot × vol":
			return o.Spot * o.Vol
		case name == "Value":
			value = o.Value()
		case name == "Payoff":
			value = o.PayoffNow()
		case name == "Theta" && alive:
			value = o.Greeks().Theta / map[string]float64{"per year": 1, "per day": 365}[unit]
		case name == "Vega" && alive:
			value = o.Greeks().Vega / map[string]float64{"per 1.00 of volatility": 1, "per point of volatility": 100}[unit]
		case name == "Profit and loss":
			then := maps.Clone(at)
			maps.Copy(then, w.opened)
			then["after"] = 0
			value = o.Value() - option(then, leg).Value()
		}
		total += size(leg[1], leg[2]) * value
	}
	if side := statedSize.FindStringSubmatch(label); side != nil {
		total *= size(side[1], side[2])
	}
	return total
}

// A reader who has only a figure's words can compute its curves, whatever values they
// suppose for what is not stated; and each number in the subtitle is needed for that.
func TestWordsSufficeToRecomputeTheCurves(t *testing.T) {
	checked := 0
	property.Check(t, 400, func(t *rapid.T) {
		text := randomScenario(t)
		s, err := scenario.Parse("s.yaml", []byte(text), nil)
		if err != nil && strings.Contains(err.Error(), "nothing tells this curve") {
			t.Skip()
		} else if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		result, err := s.Figures[0].Evaluate(t.Context(), figure.Environment{Jobs: 1})
		if err != nil {
			t.Fatal(err)
		}
		subtitle := markup.Plain(result.Chart.Subtitle)
		fixed, opening, _ := strings.Cut(strings.Replace(subtitle, "Opened at", "opened at", 1), "opened at")
		withoutLegs := regexp.MustCompile(`\(.*?\)`).ReplaceAllString(fixed, "")
		idle := readNumbers(t, withoutLegs)
		delete(idle, "K") // these are stated for any option
		delete(idle, "S")
		for _, panel := range result.Chart.Panels {
			axis := regexp.MustCompile(`, (\S)(?: \((.*)s\))?$`).FindStringSubmatch(markup.Plain(panel.X.Label))
			for _, curve := range panel.Plot.(chart.Lines).Curves {
				if chart.Extremes(curve.Y).Half() < 1e-12 {
					clear(idle) // a flat line may be rounding noise, or terms that cancel
				}
				label := markup.Plain(strings.Join(curve.Label, ", "))
				w := told{readNumbers(t, withoutLegs+"; "+label+"; "+axis[1]+" = 0"), readNumbers(t, opening), strings.ToLower(fixed + "; " + label)}
				for i, x := range curve.X {
					if !slices.Contains(s.Figures[0].X.Values, x) || slices.Contains(curve.X[:i], x) || slices.Contains(curve.X[i+1:], x) {
						if slices.Contains(s.Figures[0].X.Values, x) {
							clear(idle) // it may be the one that needs them
						}
						continue // a point beside a jump
					}
					w.numbers[axis[1]] = x * panel.X.Multiplier() / perUnit[strings.TrimRight(panel.X.Suffix+" "+axis[2], " ")]
					agrees := func(unsaid map[string]float64) bool {
						got := w.value(markup.Plain(panel.Title), markup.Plain(panel.Y.Label), strings.ToLower(label), unsaid)
						return got == curve.Y[i] || math.Abs(got-curve.Y[i]) < 1e-9*(1+math.Abs(got)) || math.IsNaN(got) && math.IsNaN(curve.Y[i])
					}
					unsaid := map[string]float64{"S": 77, "K": 123, "τ": 0.7, "σ": 0.83, "r": 0.11}
					if checked++; !agrees(unsaid) {
						t.Fatalf("%s\n%q, %q: %s at %v is %v, which the words do not give", text, subtitle, label, panel.Title, x, curve.Y[i])
					}
					for symbol, stated := range idle {
						for _, other := range []float64{stated/100 + 0.001, 3*stated + 0.9} {
							if w.numbers[symbol] = other; !agrees(unsaid) {
								delete(idle, symbol)
							}
						}
						w.numbers[symbol] = stated
					}
				}
			}
		}
		// "At expiry" leans on the time to expiry without a number of its own.
		if len(idle) > 0 && !strings.Contains(strings.ToLower(result.Chart.Alt), "at expiry") {
			t.Fatalf("%s\n%q states %v, on which no curve depends", text, subtitle, idle)
		}
	})
	if checked < 3000 {
		t.Errorf("only %d points were compared", checked)
	}
}

// The dots are where the curve is 0, and no spot beats the greatest profit or loss.
func TestNotesOnProfitHold(t *testing.T) {
	property.Check(t, 60, func(t *rapid.T) {
		type leg struct {
			put                       bool
			strike, quantity, premium float64
		}
		var legs []leg
		var written []string
		for range rapid.IntRange(1, 4).Draw(t, "legs") {
			l := leg{rapid.Bool().Draw(t, "put"), float64(rapid.IntRange(5, 30).Draw(t, "strike")) * 10, float64(rapid.SampledFrom([]int{-2, -1, 1, 3}).Draw(t, "quantity")), float64(rapid.IntRange(1, 40).Draw(t, "premium")) + 0.37}
			legs, written = append(legs, l), append(written, fmt.Sprintf("{type: %s, strike: %v, quantity: %v, premium: %v}", map[bool]string{true: "put", false: "call"}[l.put], l.strike, l.quantity, l.premium))
		}
		profit := func(spot float64) (sum float64) {
			for _, l := range legs {
				sum += l.quantity * (max(map[bool]float64{true: l.strike - spot, false: spot - l.strike}[l.put], 0) - l.premium)
			}
			return sum
		}
		s, err := scenario.Parse("s.yaml", []byte("base: {time: 1y, vol: 30%, elapsed: 1y}\nfigures:\n- name: f\n  "+spot+"\n  measures: [{name: pnl, extremes: true}]\n  legs: ["+strings.Join(written, ", ")+"]"), nil)
		if err != nil {
			t.Fatal(err)
		}
		result, _ := s.Figures[0].Evaluate(t.Context(), figure.Environment{Jobs: 1})
		panel := result.Chart.Panels[0]
		for _, mark := range panel.Marks {
			if at, _ := strconv.ParseFloat(mark.Label, 64); mark.Kind == chart.Dot && math.Abs(profit(at)) > 0.06 {
				t.Fatalf("%v breaks even at %s, where its profit is %v", written, mark.Label, profit(at))
			}
		}
		var want []string
		for i, what := range []string{"profit", "loss"} {
			sign, most := float64(1-2*i), math.Inf(-1)
			for at := 0.0; at <= 300; at += 10 {
				most = max(most, sign*profit(at))
			}
			switch {
			case sign*(profit(400)-profit(300)) > 1:
				want = append(want, what+" unlimited")
			case most < 1e-9:
				want = append(want, "no "+what)
			default:
				want = append(want, fmt.Sprintf("greatest %s %.2f", what, most))
			}
		}
		if got := strings.ToLower(regexp.MustCompile(`(\d),(\d)|(\.\d\d)0+`).ReplaceAllString(markup.Plain(panel.Remarks[0]), "$1$2$3")); got != strings.Join(want, ", ") {
			t.Fatalf("%v: got %q, want %q", written, got, want)
		}
	})
}
