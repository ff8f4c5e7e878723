package terms

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/bsm"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

// listOf reads terms written as "spot=100|type=put".
func listOf(t *testing.T, text string) (list List) {
	t.Helper()
	for entry := range strings.SplitSeq(text, "|") {
		name, value, _ := strings.Cut(entry, "=")
		term, err := Named(name).Parse(value, quantity.Point)
		if err != nil {
			t.Fatal(err)
		}
		list = append(list, term)
	}
	return list
}

func TestAListDescribesAnOption(t *testing.T) {
	at := listOf(t, "spot=90|spot=100|strike=95|time=6m|vol=30%|rate=50bp|type=P|payoff=Asset_Digital|asset=currency|dividends=3m:2 9m:1").Point()
	o := at.Option
	if o.Spot != 100 || o.Strike != 95 || o.Time != 0.5 || o.Vol != 0.3 || o.Rate != 0.005 || o.Yield != 0 || !math.IsNaN(at.Price) ||
		o.Type != bsm.Put || o.Payoff != bsm.AssetDigital || o.Asset != bsm.Currency ||
		len(o.Dividends) != 2 || o.Dividends[1] != (bsm.Dividend{Time: 0.75, Amount: 1}) {
		t.Errorf("got %+v", at)
	}
}

func TestMissing(t *testing.T) {
	square, err := Expression("S * S")
	if err != nil {
		t.Fatal(err)
	}
	for want, list := range map[string]List{
		"spot strike time vol": nil,
		"strike time":          listOf(t, "spot=1|price=2"),
		"time vol":             append(listOf(t, "spot=1"), square),
	} {
		if got := strings.Join(Names(list.Missing()), " "); got != want {
			t.Errorf("missing %s, want %s", got, want)
		}
	}
}

func TestValidateNamesTheTermAtFault(t *testing.T) {
	for text, want := range map[string]*Def{
		"price=5": nil, "vol=-1%": Vol, "asset=future|yield=1%": Yield, "payoff=digital|exercise=american": Exercise,
	} {
		if culprit, err := listOf(t, "spot=100|strike=100|time=1|"+text).Validate(); culprit.Def != want || (err == nil) != (want == nil) {
			t.Errorf("%s: %v, blamed on %+v", text, err, culprit.Def)
		}
	}
}

func TestCheckUnit(t *testing.T) {
	for _, c := range []struct {
		text            string
		model           bsm.Model
		warned, refused bool
	}{
		{"vol=30%", bsm.Lognormal, false, false}, {"vol=30", bsm.Lognormal, false, true},
		{"vol=30", bsm.Bachelier, false, false}, {"vol=30%", bsm.Bachelier, true, false},
		{"rate=5", bsm.Lognormal, false, true}, {"spot_shift=-10", bsm.Lognormal, false, true},
		{"time=90", bsm.Lognormal, true, false}, {"elapsed=-1d", bsm.Lognormal, false, true}, {"spot=500", bsm.Lognormal, false, false},
	} {
		if warning, err := listOf(t, c.text)[0].CheckUnit(c.model); (warning != "") != c.warned || (err != nil) != c.refused {
			t.Errorf("%s under %v: %q, %v", c.text, c.model, warning, err)
		}
	}
}

func TestLabels(t *testing.T) {
	for _, c := range []struct {
		text   string
		option bsm.Option
		want   string
	}{
		{"vol=0.3", bsm.Option{}, "$σ$ = 30%"}, {"vol=30", bsm.Option{Model: bsm.Bachelier}, "$σ$ = 30"},
		{"spot=80", bsm.Option{Asset: bsm.Future}, "$F$ = 80"}, {"yield=1%", bsm.Option{Asset: bsm.Currency}, "$r_f$ = 1%"},
		{"time=14d", bsm.Option{}, "$τ$ = 14 days"}, {"elapsed=0", bsm.Option{}, "Today"}, {"vol_shift=5%", bsm.Option{}, "Vol +5 points"},
		{"payoff=asset-digital", bsm.Option{}, "Asset digital"}, {"model=bsm", bsm.Option{}, "Lognormal"},
		{"model=bachelier", bsm.Option{}, "Bachelier"}, {"dividends=3m:2", bsm.Option{}, "Dividend of 2 in 3 months"},
	} {
		if got := strings.ReplaceAll(listOf(t, c.text)[0].Label(c.option), "\u00a0", " "); got != c.want {
			t.Errorf("%s: %q, want %q", c.text, got, c.want)
		}
	}
}

func TestPayoffsComeFromTheModel(t *testing.T) {
	for _, p := range Payoffs {
		if !strings.Contains(Payoff.Help, p.String()) {
			t.Errorf("the help leaves out %v", p)
		}
	}
	if Jumps(bsm.Vanilla) || !Jumps(bsm.Digital) || !Jumps(bsm.AssetDigital) {
		t.Error("the digitals jump, and the vanilla does not")
	}
}

func TestWhatADataFileHoldsReadsBack(t *testing.T) {
	property.Check(t, 500, func(t *rapid.T) {
		term, number := Term{Def: rapid.SampledFrom(All).Draw(t, "definition")}, rapid.Float64Range(0, 1e6)
		switch {
		case term.Def.Whole():
			term.Number = float64(rapid.IntRange(0, 1e6).Draw(t, "count"))
		case term.Def.Numeric:
			term.Number = number.Draw(t, "number")
		case term.Def == Dividends:
			term.Dividends = []bsm.Dividend{{Time: number.Draw(t, "time"), Amount: number.Draw(t, "amount")}, {Time: 1, Amount: 2}}
		default:
			term.Word = rapid.IntRange(0, len(term.Def.Words)-1).Draw(t, "word")
		}
		if read, err := term.Def.Parse(term.Data(), quantity.Point); err != nil || read.Data() != term.Data() || read.Word != term.Word {
			t.Fatalf("%s %q reads as %+v, %v", term.Def.Name, term.Data(), read, err)
		}
	})
}
