package evaluate

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/option/terms"
	"github.com/greekplot/greekplot/internal/testkit"
)

// request takes flags such as "spot=100 vol=30%".
func request(t *testing.T, flags string, measures ...string) Request {
	t.Helper()
	r := Request{Measures: measures}
	for flag := range strings.FieldsSeq(flags) {
		name, text, _ := strings.Cut(flag, "=")
		term, err := ParseTerm(terms.Named(name), text, quantity.Undecided)
		if err != nil {
			t.Fatal(err)
		}
		r.Terms = append(r.Terms, term)
	}
	return r
}

func piped(text string) Source { return Source{Path: "-", Stdin: strings.NewReader(text)} }

func evaluated(t *testing.T, r Request, source Source) *Result {
	t.Helper()
	result, err := r.Rows(t.Context(), source)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// says checks that messages has one line for each phrase, holding it.
func says(t *testing.T, messages error, phrases ...string) {
	t.Helper()
	testkit.Lines(t, fmt.Sprint(messages), phrases)
}

func near(t *testing.T, got, want [][]float64, margin float64) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, margin), cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("values (-want +got):\n%s", diff)
	}
}

func TestHullsIndexCall(t *testing.T) {
	r := request(t, "spot=1200 strike=1250 time=6m vol=20% rate=5% yield=2%", "value", " Delta", "theta", "vega", "rho")
	r.Market = true
	result, err := r.One(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	near(t, result.values, [][]float64{{53.44}, {0.45}, {-0.22}, {3.33}, {2.44}}, 0.005)
	if table := written(t, result.WriteTable); !strings.Contains(table, "53.4") || !strings.Contains(table, "per point") {
		t.Errorf("the table lacks a value or a unit:\n%s", table)
	}
}

func TestBadRequestsAreRefusedWhole(t *testing.T) {
	_, err := request(t, "spot=100 vol=30%", "gama", "vega", "vega").One(t.Context())
	says(t, err, `did you mean "gamma"?`, "vega is asked for twice", "no value for strike and time")
}

// At the money with no rates, a call or put over a year is worth S·erf(σ/√8).
func atTheMoney(spot, vol float64) float64 { return spot * math.Erf(vol/math.Sqrt(8)) }

func TestCellsWinOverFlagsAndPricesGiveVols(t *testing.T) {
	text := fmt.Sprintf("Spot,Strike,Vol (%%),price\n,,20,\n50,50,40,\n,,,%.15f\n", atTheMoney(100, 0.3))
	result := evaluated(t, request(t, "spot=100 strike=100 time=1", "value"), piped(text))
	want := [][]float64{{atTheMoney(100, 0.2), atTheMoney(50, 0.4), atTheMoney(100, 0.3)}}
	near(t, result.values, want, 1e-10)
}

func TestTitleThatNamesATermIsNotTheHeader(t *testing.T) {
	result := evaluated(t, request(t, "time=1", "value"), piped("Model,Black-Scholes\nspot,strike,vol\n100,100,0.2\n"))
	near(t, result.values, [][]float64{{atTheMoney(100, 0.2)}}, 1e-10)
}

func TestBadRows(t *testing.T) {
	const text = "spot,strike,time,vol,rate,price\n100,100,1,30,0,\n100,100,1,0.3,-0.618873,\n100,50,1,,0,12\n100,100,1,0.3,,\n100,100,1,0.3,0,\n"
	phrases := []string{"2:4: vol 30 means", "3:5: rate -0.618873 means", "4:6: price 12 is below", "5:5: rate is empty"}
	_, err := request(t, "", "value").Rows(t.Context(), piped(text))
	says(t, err, phrases...)

	source, nan := piped(text), math.NaN()
	source.SkipBadRows = true
	result := evaluated(t, request(t, "", "value"), source)
	says(t, result.Skipped, phrases...)
	near(t, result.values, [][]float64{{nan, nan, nan, nan, atTheMoney(100, 0.3)}}, 1e-10)
}

func TestChangedHeaderIsNeverSkipped(t *testing.T) {
	source := piped("spot,strike\n100,90\nSpot,Strike\n100,90\nstrike,spot\n90,100\n")
	source.SkipBadRows = true
	_, err := request(t, "time=1 vol=0.3", "value").Rows(t.Context(), source)
	says(t, err, ":5: this header differs from the one on line 1")
}

func TestWhatIsPassedOverIsNamed(t *testing.T) {
	result := evaluated(t, request(t, "strike=100 vol=0.3", "value"), piped(
		"name,spot,time,side,Div Yld\na,100,23,long,\nApple Inc call,,,,\n# a comment\nb,100,1,long,\nTotal,60,1,,\n"))
	says(t, result.Warnings, `1:5: the column "Div Yld"`,
		"2:3: time 23 is read as 23 years", `:3: "Apple Inc call" is taken for a note`, `:6: "Total"`)
}

func TestAnUnreadTypeSideOrSizeStops(t *testing.T) {
	const flags = "strike=100 time=1 vol=0.3"
	for _, c := range []struct{ header, harmless, decisive, says string }{
		{"contractSymbol", "ACME270115C00045000", "ACME270115P00045000", "calls from puts"},
		{"instrument", "BTC-15JAN27-90000-C", "BTC-15JAN27-90000-P", "calls from puts"},
		{"name", "Computer 2 Plus", "ACME Jan 45 Put", "calls from puts"},
		{"Art", "C", "P", "calls from puts"},
		{"cp_flag", "call", "-1", "calls from puts"},
		{"Put Bid", "", "1.5", "calls from puts"},
		{"trade", "Buy", "Sell", "seems to be short"},
		{"B/S", "B", "S", "seems to be short"},
		{"Qty", "1", "-20", "seems to be a size"},
	} {
		text := "spot," + c.header + "\n100," + c.harmless + "\n"
		evaluated(t, request(t, flags, "value"), piped(text))
		text += "100," + c.decisive + "\n"
		source := piped(text)
		source.SkipBadRows = true
		_, err := request(t, flags, "value").Rows(t.Context(), source)
		says(t, err, c.says)

		if source = piped(text); c.says == "calls from puts" {
			evaluated(t, request(t, flags+" type=put", "value"), source)
		} else {
			source.Copied = []string{c.header}
			evaluated(t, request(t, flags, "value"), source)
		}
	}
}

func TestOutputsKeepTextAsText(t *testing.T) {
	result := evaluated(t, request(t, "strike=100 time=0 vol=0.3", "value", "gamma"), piped("spot;Value\n100;=1+1\n100,5;<b>中😀\n"))
	if got, want := written(t, result.WriteCSV), "spot,input_Value,value,gamma\n100,'=1+1,0,inf\n\"100,5\",<b>中😀,0.5,0\n"; got != want {
		t.Errorf("got %q; want %q", got, want)
	}
	var got []map[string]any
	if err := json.Unmarshal([]byte(written(t, result.WriteJSON)), &got); err != nil {
		t.Fatal(err)
	}
	want := []map[string]any{
		{"spot": 100.0, "input_Value": "=1+1", "value": 0.0, "gamma": nil},
		{"spot": 100.5, "input_Value": "<b>中😀", "value": 0.5, "gamma": 0.0},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("JSON (-want +got):\n%s", diff)
	}
}

func TestResultsStayWithTheirRowsAcrossBatches(t *testing.T) {
	var text strings.Builder
	text.WriteString("spot,strike\n")
	var want []float64
	for spot := 1.0; spot <= 20_000; spot++ {
		fmt.Fprintf(&text, "%g,%[1]g\n", spot)
		want = append(want, atTheMoney(spot, 0.3))
	}
	r := request(t, "time=1 vol=0.3", "value")
	r.Jobs = 3
	near(t, evaluated(t, r, piped(text.String())).values, [][]float64{want}, 1e-9)
}
