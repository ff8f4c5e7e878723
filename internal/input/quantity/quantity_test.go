package quantity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/testkit/property"
)

var spellings = []struct {
	text      string
	dimension Dimension
	mark      Decimal
	want      Value
}{
	{"100", Number, Undecided, Value{100, false}},
	{" +.5\u00a0", Number, Undecided, Value{0.5, false}},
	{"5.", Number, Point, Value{5, false}},
	{"0,3", Number, Undecided, Value{0.3, false}},
	{"0,300", Number, Undecided, Value{0.3, false}},
	{"1.234,5", Number, Undecided, Value{1234.5, false}},
	{"1.200", Number, Undecided, Value{1.2, false}},
	{"1.200", Number, Comma, Value{1200, false}},
	{"1,200", Number, Point, Value{1200, false}},
	{"1,200", Number, Comma, Value{1.2, false}},
	{"1,200,000", Number, Undecided, Value{1200000, false}},
	{"12,34,567.5", Number, Undecided, Value{1234567.5, false}},
	{"1\u202f234,5 €", Number, Undecided, Value{1234.5, false}},
	{"CHF 1'234.5", Number, Undecided, Value{1234.5, false}},
	{"2_000_000", Number, Undecided, Value{2e6, false}},
	{"($1,200.00)", Number, Undecided, Value{-1200, false}},
	{"$-5", Number, Undecided, Value{-5, false}},
	{"-US$5", Number, Undecided, Value{-5, false}},
	{"5-", Number, Undecided, Value{-5, false}},
	{"−1.5E−3", Number, Undecided, Value{-0.0015, false}},
	{"5EUR", Number, Undecided, Value{5, false}},
	{"30%", Ratio, Undecided, Value{0.3, true}},
	{"7 %", Ratio, Undecided, Value{0.07, true}},
	{"(4,5%)", Ratio, Undecided, Value{-0.045, true}},
	{"-50BP", Ratio, Undecided, Value{-0.005, true}},
	{"0.5", Time, Undecided, Value{0.5, false}},
	{"3 Months", Time, Undecided, Value{0.25, true}},
	{"2w", Time, Undecided, Value{14.0 / 365, true}},
	{"30d", Time, Undecided, Value{30.0 / 365, true}},
	{"8", Length, Undecided, Value{576, false}},
	{"2.54cm", Length, Undecided, Value{72, true}},
	{"25.4 mm", Length, Undecided, Value{72, true}},
	{"96px", Length, Undecided, Value{72, true}},
}

func TestParse(t *testing.T) {
	for _, c := range spellings {
		if got, err := Parse(c.text, c.dimension, c.mark); err != nil || got != c.want {
			t.Errorf("Parse(%q, %d, %v) = %v, %v; want %v", c.text, c.dimension, c.mark, got, err, c.want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "-", ".", "NaN", "inf", ".inf", "0x10", "1e", "1..2", "1,2,3", "12 34", "1 2345", "--5", "(-5)", "(5", "5)",
		"$$5", "30%", "5k", "1/2", "1-2", "5,", "1,200.000,5", "2027-01-15", "15.01.2027", "1e999", "1e99999999999999999999"} {
		if got, err := Parse(text, Number, Undecided); err == nil {
			t.Errorf("Parse(%q) = %v; want an error", text, got)
		}
	}
	for _, c := range []struct {
		text      string
		dimension Dimension
		mark      Decimal
		want      string
	}{
		{"1,200", Number, Undecided, "`decimal: point` to read it as 1200, or `decimal: comma` for 1.2"},
		{"0,3", Number, Point, "decimal point"},
		{"0.3", Number, Comma, "decimal comma"},
		{"$5", Ratio, Undecided, "30%"},
		{"5h", Time, Undecided, "30d"},
		{"1e308", Length, Undecided, "too large"},
	} {
		if _, err := Parse(c.text, c.dimension, c.mark); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("Parse(%q) gives %v; want %q", c.text, err, c.want)
		}
	}
}

func TestEvidence(t *testing.T) {
	for want, texts := range map[Decimal][]string{
		Point:     {"0.3", "0.300", "1234.567", "1,200,000", "$1,200.00", "4.5%", "1.5y"},
		Comma:     {"0,3", "1.234,5", "1.200.000", "1 200,000"},
		Undecided: {"12", "1,200", "-1.200", "15.01.2027", "v1.5", "1.5 apples", "a, b"},
	} {
		for _, text := range texts {
			if got := Evidence(text); got != want {
				t.Errorf("Evidence(%q) = %v; want %v", text, got, want)
			}
		}
	}
}

func TestEverySpellingGivesTheSameFloat(t *testing.T) {
	property.Check(t, 5000, func(t *rapid.T) {
		whole, fraction := rapid.IntRange(0, 999_999).Draw(t, "whole"), rapid.IntRange(0, 999_999).Draw(t, "fraction")
		plain := fmt.Sprintf("%d.%06d", whole, fraction)
		want, _ := strconv.ParseFloat(plain, 64)
		percent := fmt.Sprintf("%d,%04d%%", whole*100+fraction/1e4, fraction%1e4)
		for _, text := range []string{plain, " " + plain, percent} {
			if got, err := Parse(text, Ratio, Undecided); err != nil || got.Number != want {
				t.Fatalf("Parse(%q) = %v, %v; want %v", text, got, err, want)
			}
		}
	})
}

func TestPlausibility(t *testing.T) {
	if CheckVol(Value{5, false}) != nil || CheckVol(Value{30, true}) != nil ||
		CheckRate("rate", Value{-0.5, false}) != nil || CheckRate("rate", Value{0.6, true}) != nil ||
		TimeWarning("time", Value{10, false})+TimeWarning("time", Value{23, true}) != "" {
		t.Error("a plausible or marked value is questioned")
	}
	for want, got := range map[string]string{
		"write 30%":        fmt.Sprint(CheckVol(Value{30, false})),
		"write -0.618873%": fmt.Sprint(CheckRate("rate", Value{-0.618873, false})),
		"write 23d":        TimeWarning("time", Value{23, false}),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range spellings {
		f.Add(c.text, uint8(c.dimension))
	}
	f.Fuzz(func(t *testing.T, text string, k uint8) {
		dimension := Dimension(k % 4)
		got, err := Parse(text, dimension, Undecided)
		if err != nil {
			return
		}
		if math.IsNaN(got.Number) || math.IsInf(got.Number, 0) {
			t.Fatalf("got %v", got)
		}
		if decided, err := Parse(text, dimension, Evidence(text)); err != nil || decided != got {
			t.Fatalf("got %v, but %v, %v under its own evidence", got, decided, err)
		}
		if want, err := strconv.ParseFloat(text, 64); err == nil && dimension == Number && got.Number != want {
			t.Fatalf("got %v; want %v", got, want)
		}
	})
}

func TestShortFormsAreReadLikeAnyOther(t *testing.T) {
	random, short := rand.New(rand.NewPCG(1, 2)), 0
	pieces := []string{"0", "1", "25", "007", "250", ",", ".", ",500", ".500", "-", "$", "%"}
	for range 100_000 {
		var text string
		for range 1 + random.IntN(6) {
			text += pieces[random.IntN(len(pieces))]
		}
		dimension, mark := Dimension(random.IntN(4)), Decimal(random.IntN(3))
		if got, ok := parseShort(text, dimension, mark); ok {
			if want, err := parseAny(text, dimension, mark); err != nil || got != want {
				t.Fatalf("%q under %v is %v; want %v, %v", text, mark, got, want, err)
			}
			short++
		}
	}
	if short < 1000 {
		t.Errorf("only %d texts were short", short)
	}
}
