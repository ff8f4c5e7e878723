package formula

import (
	"math"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/testkit"
)

func TestArithmetic(t *testing.T) {
	values := map[string]float64{"a": 2, "b": 3, "c": 5, "nan": math.NaN()}
	for source, want := range map[string]float64{
		"1/2": 0.5, "-a^2": -4, "a^b^a": 512, "a ** -1": 0.5, "A × b − c": 1, "c - b - a": 0, "max(a, c, b) + min(a, b)": 7,
		"(a < b) + (a >= b)": 1, "a < b < c": 1, "a > b or not (c > b)": 0, "a > b ? a : c": 5, "N(0) + n(0) * sqrt(2 * pi)": 1.5,
		"ln(exp(a)) + abs(-b) + sign(-c)": 4, "pow(a, b)": 8, "floor(2.5) + ceil(2.5) + round(2.4)": 7, "1e-3": 0.001, "1 / 0": math.Inf(1),
		"nan > 0": math.NaN(), "nan > 0 ? 1 : 2": math.NaN(), "max(nan, 0)": math.NaN(),
	} {
		f, err := Compile(source)
		if err != nil {
			t.Errorf("%s: %v", source, err)
			continue
		}
		var inputs []float64
		var rows [][]float64
		for _, name := range f.Variables {
			inputs, rows = append(inputs, values[name]), append(rows, []float64{7, values[name]})
		}
		row := make([]float64, 2)
		f.EvaluateRow(rows, row, new(Scratch))
		for _, got := range []float64{f.Evaluate(inputs), row[1]} {
			if !math.IsNaN(want) || !math.IsNaN(got) {
				testkit.Near(t, source, got, want, 1e-14)
			}
		}
	}
}

func TestOnlyArithmeticCompiles(t *testing.T) {
	for source, want := range map[string]string{
		"gamma *": "does not compile", "5%": "does not compile", "a % 2": "operator %", "1..1000000000": "operator ..", "": "empty",
		"map([1], #)": `unknown function "map"`, "now()": `unknown function "now"`, `"text"`: "not arithmetic", "a.b": "not arithmetic",
		"let x = 1; x": "not arithmetic", "sqr(2)": `did you mean "sqrt"`, "max(1)": "two arguments", "exp(1, 2)": "one argument",
		"a // 2": "cannot hold //", "0,5 * a": "does not compile", strings.Repeat("1+", 1000) + "1": "limit is 2,000",
	} {
		if _, err := Compile(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v; want %q", source, err, want)
		}
	}
}

func TestPayoff(t *testing.T) {
	payoff, err := CompilePayoff("max(strike - S^2, 0)")
	if err != nil || !payoff.UsesStrike || payoff.Pay(3, 10) != 1 {
		t.Fatalf("%+v, %v", payoff, err)
	}
	if allocations := testing.AllocsPerRun(10, func() { payoff.Pay(3, 10) }); allocations != 0 {
		t.Errorf("a call allocates %v times", allocations)
	}
	if _, err := CompilePayoff("max(spot - strike, 0)"); err == nil {
		t.Error("a payoff may use today's spot")
	}
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{"gamma * spot^2 / 100", "a > b ? max(a, 0) : -N(b)", "if a { b } else { c }", "a | abs()"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		compiled, err := Compile(source)
		if err != nil {
			return
		}
		inputs := make([]float64, len(compiled.Variables))
		if first, second := compiled.Evaluate(inputs), compiled.Evaluate(inputs); math.Float64bits(first) != math.Float64bits(second) {
			t.Errorf("%q gives %v and then %v", source, first, second)
		}
	})
}
