package holdings

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"unsafe"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/testkit"
)

const header = "underlying,type,strike,expiry,quantity,vol\n"

func TestPlainFiles(t *testing.T) {
	run(t, []scenario{{
		name: "header only", positions: header,
	}, {
		name: "European spreadsheet",
		positions: "Bestand zum 18.12.2026\n\n Ticker ;Call/Put;Strike Price;Expiration;QTY;IV (%)\n" +
			"acme;P;52,5;03.04.2027;−1.200;31,5\n;;;;;\nbrk-b;;;;10;--\nTotal;;;;-1.190;\n",
		want:     []string{"-1200×100 ACME put 52.5 2027-04-03 european vol 0.315", "10×1 BRK.B stock"},
		warnings: []string{"exercise: listed"},
	}, {
		name:      "a later row settles the date order and the decimal mark",
		positions: header + "ACME,call,55,03/04/2027,\"1,200\",30%\nACME,put,55,13/04/2027,1,0.3\n",
		want:      []string{"1200×100 ACME call 55 2027-04-03 european vol 0.3", "1×100 ACME put 55 2027-04-13 european vol 0.3"},
		warnings:  []string{"exercise: listed"},
	}, {
		name:      "nothing settles them",
		positions: header + "ACME,call,55,03/04/2027,\"1,200\",30%\n",
		problems:  []string{"p.csv:2:4: expiry: \"03/04/2027\" is ambiguous", "p.csv:2:5: quantity: \"1,200\" is ambiguous"},
	}, {
		name:      "settings settle them",
		positions: "Basis,type,strike,expiry,Nominal,IV30\nACME,call,55,03/04/2027,\"1,200\",30\n",
		options: datafile.Options{DateOrder: quantity.MonthFirst, Decimal: quantity.Point, Percent: []datafile.Name{{Text: "iv30"}},
			Columns: []datafile.Mapping{mapping("underlying", "Basis"), mapping("quantity", "nominal"), mapping("vol", "IV30")}},
		want: []string{"1200×100 ACME call 55 2027-03-04 european vol 0.3"},
	}, {
		name: "settings that match nothing", positions: header,
		options:  datafile.Options{Columns: []datafile.Mapping{mapping("vol", "voll")}, Percent: []datafile.Name{{Text: "rat"}}},
		problems: []string{`unknown header "voll"; did you mean "vol"?`, `did you mean "rate"?`},
	}, {
		name:      "sides",
		positions: "symbol,Position,qty\nACME,Short,5\nNA,Long,2\nSPX,Sell,-1\n",
		want:      []string{"-5×1 ACME stock", "2×1 NA stock", "-1×1 SPX stock"},
	}, {
		name:      "an option expiring today, and shares that omit trailing cells",
		positions: header + "ACME,put,55,2026-12-18,1,\nACME,stock,,,5\n",
		want:      []string{"1×100 ACME put 55 2026-12-18 european", "5×1 ACME stock"},
	}, {
		name:      "a misspelt optional column",
		positions: "symbol,quantity,multipler\nACME,1,10\n",
		want:      []string{"1×1 ACME stock"},
		warnings:  []string{`p.csv:1:3: the column "multipler" is not read; did you mean "multiplier"?`},
	}, {
		name: "a bad header", positions: "underlying,quantty,vol,Vol\n",
		problems: []string{`p.csv:1:2: unknown column "quantty"; did you mean "quantity"?`, "p.csv:1:4: the column \"Vol\" appears twice"},
	}, {
		name: "every bad row at once",
		positions: header + `ACME,cal,55,2027-01-15,1,
ACME,call,,2027-01-15,1,
ACME,call,55,2026-12-17,1,
ACME,call,55,2027-01-15,1,30
BOLT,call,55,2027-01-15,1,
ACME,call,55,2027-01-15,1,200,
ACME,call,55,2027-01-15,0.3
ACME,"call,55,2027-01-15,1,
ACME,stock,55,,1,
ACME,call,0,2027-01-15,1,
ACME,,,,1,
ACME,call,55,2027-01-15,1,
ACME,call,55,2027-01-15,1`,
		problems: []string{`2:2: unknown type "cal"; did you mean "call"?`, "3:3: the call has no strike", "4:4: the call expired on 2026-12-17",
			"5:6: vol 30 means 3000%", "6:6: the call has no vol or price", "7:7: the row has 7 cells", "8:6: the row has only 5",
			"9:2: this cell's quote", "10:3: a stock has no strike", "11:3: strike 0", `12:2: "ACME" has no type`, "14:5: the file stops"},
	}, {
		name:      "columns that contradict the symbol",
		positions: "symbol,underlying,type,strike,expiry,quantity\nACME270115C55,NA,put,50,2027-01-16,1\n",
		problems:  []string{"2:2: \"NA\" contradicts", "2:3: \"put\" contradicts", "2:4: \"50\" contradicts", "2:5: \"2027-01-16\" contradicts"},
	}, {
		name:      "an option whose terms are under unknown headers",
		positions: "underlying,Art,Basispreis,quantity\nACME,Call,55,1\n",
		problems:  []string{`p.csv:2:2: "Call" suggests an option`},
	}})
}

func mapping(column, header string) datafile.Mapping {
	return datafile.Mapping{Column: datafile.Name{Text: column}, Header: datafile.Name{Text: header}}
}

func TestNoHoldingPassesForSomethingElse(t *testing.T) {
	run(t, []scenario{{
		name:      "tickers called CASH and TOTAL",
		positions: "symbol,quantity\nCASH,5\nACME,5\nTOTAL,10\n",
		market:    usualMarket + "CASH,70,4%,,,,\nTOTAL,60,4%,,,,\n",
		want:      []string{"5×1 CASH stock", "5×1 ACME stock", "10×1 TOTAL stock"},
	}, {
		name:      "the same, unknown to the market file",
		positions: "symbol,quantity\nCASH,5\nTOTAL,10\n",
		market:    "underlying,spot,rate\n",
		problems:  []string{"no row for 2 underlyings", "underlying,spot,rate", "CASH,,", "TOTAL,,"},
	}, {
		name:      "a book called Total Return",
		positions: "book,symbol,quantity\nTotal Return,ACME,5\nTotal Return,NA,5\nTotal Return total,,\nGrand total,,10\nPrepared by the back office.\n",
		want:      []string{"Total Return: 5×1 ACME stock", "Total Return: 5×1 NA stock"},
	}, {
		name: "rows that lack a quantity or their separators",
		positions: header + `ACME,,,,,
ZZZ,,,,,
BRK B,,,,,
ACME call 55 2027-01-15 1
ACME;call;55;2027-01-15;1;0.3
"ACME, call, 55, 2027-01-15, 1, 0.3"
ACME 01/15/2027 55.00 C,,,,,
`,
		market:   usualMarket + "ZZZ,1,4%,,,,\n",
		problems: []string{"p.csv:2:2", "p.csv:2:5", "p.csv:3:2", "p.csv:3:5", "p.csv:4:2", "p.csv:4:5", "p.csv:5:", "p.csv:6:", "p.csv:7:", "p.csv:8:5"},
	}, {
		name:      "a wordy id with a strike and nothing else",
		positions: "id," + header + "Desk one hedge leg,,,55,,,\n",
		problems:  []string{"p.csv:2:2: the row names no underlying", "p.csv:2:6: the row has no quantity"},
	}, {
		name:      "rows between two stray quotes",
		positions: "id,symbol,quantity\n\"a,ACME,1\nb,NA,2\nc\",SPX,3\n",
		problems:  []string{"p.csv:2:1: this cell's quote"},
	}, {
		name:      "a holding sorted above the header",
		positions: "ACME,stock,,,5,\n" + header,
		problems:  []string{"p.csv:1: this holding stands above the header"},
	}, {
		name:      "shares in an account of type cash",
		positions: "symbol,type,quantity,price\nZZZ,cash,5,20\nUSD,cash,900,\n",
		problems:  []string{`p.csv:2:2: "ZZZ" is of type "cash"`},
	}})
}

func TestMarketFiles(t *testing.T) {
	run(t, []scenario{{
		name:      "missing underlyings come as rows to fill in",
		positions: "symbol,quantity,price,currency\nBRKB270115C500,1,3,USD\nBRK.B,1,480.5,USD\nSPXW270115P6000,1,50,USD\nSAP,1,200.5,EUR\n",
		market:    "Ticker;Last;Yield\n",
		options:   datafile.Options{Currency: "USD"},
		problems: []string{"m.csv: no row for 2 underlyings that the book holds, the first at p.csv:4:1", "Ticker;Last;Yield;rate;currency;fx",
			"SPX;;;;USD;1", "SAP;200,5;;;EUR;"},
	}, {
		name:      "bad rows stop the run even when positions may be skipped",
		positions: "symbol,quantity\nA,1\nB,x\n",
		market: `underlying,spot,rate,yield,vol,asset,model,currency
A,0,-0.618873,,,,,
B,1,4%,1%,,future,,
b,1,4%,,,,,
C,1,4%,,,,,EUR
D,-5,4%,,30,future,Bachelier,
`,
		options: datafile.Options{SkipBadRows: true, Currency: "USD"},
		problems: []string{"m.csv:2:2: spot 0", "m.csv:2:3: rate -0.618873 means", "m.csv:3:4: a future has no yield",
			"m.csv:4:1: duplicate row for \"b\", which is also on line 3", "m.csv:5: \"C\" is in EUR and the report in USD", "p.csv:3:2"},
	}, {
		name: "no rate", positions: "symbol,quantity\nA,1\n", market: "underlying,spot\nA,5\n",
		want: []string{"1×1 A stock"}, warnings: []string{"no rate is given on 1 row"},
	}})
}

func TestQuotes(t *testing.T) {
	s, problems := load(t, header, "symbol,price,rate %,dividend yield,ccy,fx\nSAP,200,2,50bp,eur,1.1\nACME,50,4.5,,USD,\nBOLT,5,0,,,\n", datafile.Options{})
	if problems != "" {
		t.Fatal(problems)
	}
	var got []string
	for _, q := range s.Quotes {
		got = append(got, fmt.Sprint(q.Underlying, " ", q.Spot, q.Rate, q.Yield, q.FX, " ", q.Currency))
	}
	testkit.Lines(t, s.Currency+"\n"+strings.Join(got, "\n"), []string{"USD", "SAP 200 0.02 0.005 1.1 EUR", "ACME 50 0.045 0 1 USD", "BOLT 5 0 0 1 USD"})
}

func TestSkippedRowsAreEachNamedOnce(t *testing.T) {
	s, problems := load(t, header+"ACME,call,x,y,1,\nZZZ,stock,,,1,\nACME,stock,,,1,\n", usualMarket, datafile.Options{SkipBadRows: true})
	if problems != "" {
		t.Fatal(problems)
	}
	testkit.Lines(t, s.Skipped.Error(), []string{"p.csv:2:3: strike", `p.csv:3:1: "ZZZ" is not in the market file`})
	if len(s.Positions) != 1 || s.Positions[0].ID != "row 4" || s.Files[0].Bad != 2 {
		t.Errorf("got %+v from %+v", s.Positions, s.Files[0])
	}
}

func TestSeveralFiles(t *testing.T) {
	dir := t.TempDir()
	market := write(t, dir, "m.csv", usualMarket)
	a, b := write(t, dir, "a.csv", "id,symbol,qty\nx,ACME,1\n"), write(t, dir, "b.tsv", "Title\nqty\tsymbol\n2\tNA\n")
	s, err := Load(t.Context(), Source{AsOf: asOf, Positions: []datafile.Path{a, b}, Market: market}, datafile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := s.Pos(&s.Positions[1]); got != (diag.Pos{File: b.Name, Line: 3}) || s.Positions[0].ID != "x" || s.NonPositions() != 1 {
		t.Errorf("got %+v, the last at %v", s.Positions, got)
	}
	if got, want := s.Files[2].SHA256, fmt.Sprintf("%x", sha256.Sum256([]byte(usualMarket))); got != want {
		t.Errorf("the market's SHA-256 is %s; want %s", got, want)
	}

	absent := datafile.Path{Name: a.Name + "x", Pos: diag.Pos{File: "book.yaml", Line: 4, Column: 14}}
	_, err = Load(t.Context(), Source{AsOf: asOf, Positions: []datafile.Path{a, a, absent}, Market: market}, datafile.Options{})
	testkit.Lines(t, messages(t, err, dir), []string{"listed twice", "book.yaml:4:14: there is no file"})

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err = Load(ctx, Source{AsOf: asOf, Positions: []datafile.Path{a}, Market: market}, datafile.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled load gives %v", err)
	}
}

func TestPositionStaysSmall(t *testing.T) {
	if size := unsafe.Sizeof(Position{}); size > 88 {
		t.Errorf("a position takes %d bytes", size)
	}
}

func BenchmarkLoad100000(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	var market, positions strings.Builder
	market.WriteString("underlying,spot,rate,yield,vol\n")
	for i := range 200 {
		fmt.Fprintf(&market, "U%03d,%.2f,0.04,0.01,0.3\n", i, 20+580*random.Float64())
	}
	positions.WriteString("id,book,underlying,type,strike,expiry,quantity,multiplier,vol\n")
	for i := range 100_000 {
		fmt.Fprintf(&positions, "P%d,Desk %d,U%03d,%s,%d,%s,%d,100,%.4f\n", i, i%6+1, random.IntN(200), SecurityType(random.IntN(2)),
			20+random.IntN(600), asOf+Date(7+7*random.IntN(104)), random.IntN(101)-50, 0.15+0.55*random.Float64())
	}
	dir := b.TempDir()
	source := Source{AsOf: asOf, Positions: []datafile.Path{write(b, dir, "p.csv", positions.String())}, Market: write(b, dir, "m.csv", market.String())}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Load(b.Context(), source, datafile.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
