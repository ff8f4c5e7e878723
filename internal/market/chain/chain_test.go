package chain

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
	"github.com/greekplot/greekplot/internal/testkit"
)

var today = quantity.DateOf(2026, 12, 18)

// read takes a file from testdata when it is given no text.
func read(t *testing.T, name, text string, options Options) (*Chain, error) {
	path := filepath.Join("testdata", name)
	if text != "" {
		path = testkit.Write(t, filepath.Join(t.TempDir(), name), []byte(text))
	}
	return Read([]datafile.Path{{Name: path}}, options)
}

func TestLayouts(t *testing.T) {
	const call, put = "call 50 28d 1.66 vol 0.3 spot 50", "put 50 28d 1.77 vol 0.32 spot 50"
	given := Options{AsOf: today, Spot: 50}
	for _, c := range []struct {
		name, text  string
		options     Options
		count       int
		first, last string
	}{
		{"quotedata.csv", "", Options{}, 6, "ACME call 45 28d 5.19 vol 0.3 spot 50", "ACME put 55 28d 5.33 vol 0.32 spot 50"},
		{"chain.csv", "", Options{}, 3, "ACME put 9000 28d 650 vol 0.8 spot 9998", "ACME put 10000 28d 650 vol 0.8 spot 9998"},
		{"puts.csv", "", Options{Spot: 50}, 3, "ACME put 45 28d 0.24 vol 0.32 spot 50", "ACME put 55 28d 5.33 vol 0.32 spot 50"},
		{
			"option-chain-ED-ACME-15-Jan-2027.csv", "", Options{AsOf: today, Spot: 20000}, 6,
			"ACME call 19500 28d 584.35 vol NaN spot 20000", "ACME put 20500 28d 606.69 vol 0.13 spot 20000",
		},
		{"older-cboe.csv", `ACME (ACME CORP),50.00,-0.25,
Dec 18 2026 @ 16:15 ET,Bid,49.99,Ask,50.01,Size,1x4,Vol,1234,
Expiration Date,Calls,Last Sale,Net,Bid,Ask,Vol,IV,Open Int,Strike,Puts,Last Sale,Net,Bid,Ask,Vol,IV,Open Int
01/15/2027,ACME270115C00050000,1.6,pc,1.64,1.68,7,0.3,10,50.000,ACME270115P00050000,1.7,0,1.75,1.79,0,0.32,3
`, Options{}, 2, "ACME " + call, "ACME " + put},
		{"lettered.dat", `ACME (ACME CORP),50.00,-0.25,
Dec 18 2026 @ 16:15 ET,
Calls,Last Sale,Net,Bid,Ask,Vol,Open Int,Puts,Last Sale,Net,Bid,Ask,Vol,Open Int,
27 Jan 50.00 (ACME2715A50),1.6,0.0,1.64,1.68,7,10,27 Jan 50.00 (ACME2715M50),1.7,0.0,1.75,1.79,0,3,
27 Dec 52.50 (ACME2717L52.5-E),0.0,0.0,5,6,0,0,27 Dec 52.50 (ACME2717X52.5-E),0.0,0.0,6,7,0,0,
`, Options{}, 4, "ACME call 50 28d 1.66 vol NaN spot 50", "ACME put 52.5 364d 6.5 vol NaN spot 50"},
		{
			"indian.csv", "tradingsymbol,bid,ask\nACME2710550CE,1,2\nACME27JANFUT,50,51\nACME27JAN52.5PE,3,4\n", given, 2,
			"ACME call 50 18d 1.5 vol NaN spot 50", "ACME put 52.5 39d 3.5 vol NaN spot 50",
		},
		{"holiday.csv", "symbol,expiry,ltp\nACME27JAN50CE,2027-01-22,2\n", given, 1, "ACME call 50 35d 2 vol NaN spot 50", "ACME call 50 35d 2 vol NaN spot 50"},
		{"prefixed.csv", `[QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [DTE], [C_IV], [C_BID], [C_ASK], [C_SIZE], [STRIKE], [P_BID], [P_ASK], [P_IV]
2026-12-18, 50, 2027-01-15, 28, 0.3, 1.64, 1.68, 3 x 4, 50, 1.75, 1.79, 0.32
`, Options{}, 2, call, put},
		{"puts-first.csv", "Expiry: 15 Jan 2027\nPuts,,,,Calls\nBid,Ask,IV,Strike,Bid,Ask,IV\n1.75,1.79,32%,50,1.64,1.68,30%\n", given, 2, call, put},
		{"puts-2027-01-15.csv", "Template made 2025-07-14\nstrike,bid,ask,iv\n50,1.75,1.79,32\n", given, 1, put, put},
		{"pandas.csv", "expiry,bid,ask,iv,strike,bid.1,ask.1,iv.1\n2027-01-15,1.64,1.68,30,50,1.75,1.79,32\n", given, 2, call, put},
		{"vendor.csv", `underlying_symbol,quote_date,expiration,strike,option_type,bid_1545,ask_1545,underlying_bid_1545,underlying_ask_1545,implied_volatility_1545
^SPX,2026-12-18,2027-01-15,50,P,1.75,1.79,49.9,50.1,0.32
`, Options{}, 1, "^SPX " + put, "^SPX " + put},
		{"acme-options-exp-2027-01-15-monthly-12-18-2026.csv", `Strike,Bid,Mid,Ask,Last,Volume,IV,Type,Time
50.00,1.64,1.66,1.68,1.60,"1,204",30.00%,Call,15:59 ET
50.00,1.75,1.77,1.79,1.70,3,32.00%,Put,12/17/26
Downloaded from a vendor as of 12-18-2026 04:15pm CST
`, Options{Spot: 50}, 2, call, put},
		{"sections.csv", "Call options\nstrike;last;vol\n50;1,66;0,3\nPut options\nstrike;last;vol\n50;1,77;0,32\n", Options{Spot: 50, Time: 28.0 / 365}, 2, call, put},
		{"bhav.csv", `INSTRUMENT,SYMBOL,EXPIRY_DT,STRIKE_PR,OPTION_TYP,CLOSE,SETTLE_PR,TIMESTAMP
FUTSTK,ACME,15-Jan-2027,0,XX,50,50,18-DEC-2026
OPTSTK,ACME,15-Jan-2027,50,PE,1.7,1.77,18-DEC-2026
OPTSTK,BOLT,15-Jan-2027,70,CE,1,1,18-DEC-2026
`, Options{Spot: 50, Underlying: "acme"}, 1, "ACME put 50 28d 1.77 vol NaN spot 50", "ACME put 50 28d 1.77 vol NaN spot 50"},
		{"summary.csv", "instrument_name,creation_timestamp,underlying_price,mark_price,mark_iv\nBTC-15JAN27-9000-P,1797624000000,10000,0.0425,80\nSOL_USDC-15JAN27-90-P,1797624000000,100,4.25,80\n",
			Options{}, 2, "BTC put 9000 27.5d 425 vol 0.8 spot 10000", "SOL_USDC put 90 27.5d 4.25 vol 0.8 spot 100"},
		{"deep.csv", "contractSymbol,strike,bid,ask,impliedVolatility\nACME270115C00005000,5,46.4,47.4,6.2\nACME270115C00010000,10,0,0,1e-05\n",
			given, 2, "ACME call 5 28d 46.9 vol 6.2 spot 50", "ACME call 10 28d NaN vol NaN spot 50"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := read(t, c.name, c.text, c.options)
			if err != nil {
				t.Fatal(err)
			}
			brief := func(q Quote) string {
				return strings.TrimSpace(fmt.Sprintf("%s %s %g %.6gd %.6g vol %.6g spot %g", q.Underlying, q.Type, q.Strike, 365*q.Time, q.Price(), q.Vol, q.Spot))
			}
			if first, last := brief(got.Quotes[0]), brief(got.Quotes[len(got.Quotes)-1]); len(got.Quotes) != c.count || first != c.first || last != c.last {
				t.Errorf("got %d, from %q to %q", len(got.Quotes), first, last)
			}
		})
	}
}

func TestFaultsAreLocated(t *testing.T) {
	const header = "date,expiry,type,strike,bid,ask\n"
	for text, want := range map[string]string{
		header: ":1: there are no options",
		header + "2026-12-18,2027-01-15,call,50,one,2\n":                    ":2:5: bid:",
		header + "2026-12-18,2027-01-15,call,50,-3,2\n":                     ":2:5: bid is negative",
		header + "2026-12-18,2027-01-15,both,50,1,2\n":                      `:2:3: "both" is not a type`,
		header + "2026-12-18,2027-01-15,,50,1,2\n":                          ":2:3: the type is empty",
		header + "2026-12-18,2027-01-15,put,,1,2\n":                         ":2:4: there is no strike",
		header + "2026-12-18,2027-01-15,put,50":                             "looks cut off",
		header + "2026-12-18,2027-01-15,put,5,1,2\n2026-12-18,,put,6,1,2\n": ":3: there is no expiry",
		"expiry,type,strike,last\n2027-01-15,put,50,1\n":                    ":1: nothing says on what day",
		"type,strike,last\nput,50,1\n":                                      ":1: nothing says when",
		"days,strike,last\n3,50,1\n":                                        ":1: nothing says which options are calls",
		"days,type,strike\n3,put,50\n":                                      ":1: there are no prices or vols",
		"symbol,type,days,last\nACME270115C00050000,put,3,1\n":              ":2:1: ACME270115C00050000 is a call",
		"symbol,strike,days,last\nACME270115C00050000,55,3,1\n":             ":2:1: ACME270115C00050000 has the strike 50",
		"days,last,strike,last\n3,1,45,6\n3,2,50,2\n3,6,55,1\n":             ":1: the side taken for calls grows dearer",
		"instrument_name,days,mark_price\nBTC-15JAN27-9000-P,3,0.04\n":      ":2: the prices are in coin",
		"days,type,strike,bid,ask\n3,put,5,1,2\ndays,type,strike,ask,bid\n": ":3: this header differs",
	} {
		if _, err := read(t, "bad.csv", text, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %q", text, err, want)
		}
	}
}

func FuzzChain(f *testing.F) {
	samples, _ := filepath.Glob("testdata/*.csv")
	for _, path := range samples {
		f.Add(string(testkit.Read(f, path)))
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := table.Read("2027-01-15.csv", strings.NewReader(text), table.Options{IsHeader: IsHeader})
		if err != nil {
			return
		}
		if c, err := FromTable(file, Options{AsOf: today, KeepCells: true}); err == nil {
			for _, q := range c.Quotes {
				if !(q.Strike > 0) || math.IsNaN(q.Time) || len(q.Cells) != len(c.Columns) {
					t.Fatalf("got %+v", q)
				}
			}
		}
	})
}
