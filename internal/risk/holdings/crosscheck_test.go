package holdings

import "testing"

func TestNoHoldingPassesForAHeader(t *testing.T) {
	run(t, []scenario{{
		name:      "words that also name columns",
		positions: "id,underlying,type,strike,expiry,quantity\nbad,ACME,stock,,,lots\nworse,,stock,,,shares\nok,NA,stock,,,1\n",
		problems:  []string{`p.csv:2:6: quantity: "lots" is not a number`, "p.csv:3:2: the row names no underlying", "p.csv:3:6: quantity"},
	}, {
		name:      "the same in a column that is not read",
		positions: "symbol,note,quantity\nacme,security,units\nZZZ,security,units\n",
		problems:  []string{"p.csv:2:3: quantity", "p.csv:3:3: quantity", "m.csv: no row for 1", "underlying,spot", "ZZZ"},
	}, {
		name:      "below a header that lacks a known name for the quantity",
		positions: "underlying,type,Nominal,unit\nACME,stock,100,shares\nNA,stock,5,shares\n",
		problems:  []string{`p.csv:1: no "quantity" column`},
	}, {
		name:      "a second header in another order",
		positions: "symbol,quantity\nACME,1\nQTY,TICKER,SIDE\n5,NA,short\n",
		want:      []string{"1×1 ACME stock", "-5×1 NA stock"},
	}})
}

func TestTextAmongHoldingsIsNamed(t *testing.T) {
	const header = "symbol,quantity,price\n"
	run(t, []scenario{{
		name:      "between holdings and straight after them",
		positions: header + "Apple Inc,,\nACME,1,\n\nTotal Energies,,\nA world index fund with a long name,,\nNA,1,\nRoyal Dutch Shell,,\n",
		want:      []string{"1×1 ACME stock", "1×1 NA stock"},
		warnings:  []string{`p.csv:2: "Apple Inc" is taken for a heading`, "p.csv:5: ", "p.csv:6: ", "p.csv:8: "},
	}, {
		name:      "but not titles, comments, rules and footers",
		positions: "Our book\n" + header + "Stocks\nACME,1,\n# hedges\n=====\nNA,1,\nSource: back office\n\nSecond account\n" + header + "NA,2,\n\nPage one\n",
		want:      []string{"1×1 ACME stock", "1×1 NA stock", "2×1 NA stock"},
	}, {
		name:      "nor a sign-off straight below",
		positions: header + "ACME,1,\nReport prepared by,John,\n",
		want:      []string{"1×1 ACME stock"},
	}, {
		name:      "a name with a mistyped quantity is bad",
		positions: header + "Royal Dutch Shell,1O0,\n",
		problems:  []string{`p.csv:2:1: "Royal Dutch Shell" is neither`, "p.csv:2:2: quantity"},
	}, {
		name:      "a subtotal does not pass for shares",
		positions: "id,underlying,symbol,quantity\na,ACME,ACME270115C55,3\nTotal,ACME,,3\n",
		problems:  []string{`p.csv:3:1: "Total" suggests a sum`},
	}})
}

func TestLikelyMisreadingsAreWarnedOf(t *testing.T) {
	const call = "1×100 ACME call 55 2027-01-15 european"
	run(t, []scenario{{
		name:      "a side and an exercise style under unknown headers",
		positions: "symbol,quantity,Position Type,Am/Eu\nACME270115C55,1,Long,European\nACME270115C55,1,Short,American\nACME270115C55,1,Short,American\n",
		want:      []string{call, call, call},
		warnings:  []string{`p.csv:3:3: "Short" has no effect`, `p.csv:3:4: "American" has no effect`},
	}, {
		name:      "shares that the market file belies",
		positions: "symbol,quantity,price\nACME,1,5000\nACME,1,52\nES,1,\n",
		want:      []string{"1×1 ACME stock @5000", "1×1 ACME stock @52", "1×1 ES stock"},
		warnings:  []string{`p.csv:4: "ES" is valued as shares`},
	}, {
		name:      "a fraction under a header in percent",
		positions: "symbol,quantity,vol %\nACME270115C55,1,0.3\n",
		want:      []string{call + " vol 0.003"},
		warnings:  []string{"p.csv:2:3: a vol of 0.3%"},
	}, {
		name: "dividends and currency signs in the market file", positions: header,
		market:   "underlying,spot,rate,Dividend\nACME,$50,4%,2%\nSAP,200 €,2%,1%\nNA,$5,4%,\n",
		warnings: []string{`m.csv:1:4: the column "Dividend" is not read`, `m.csv:3:2: "200 €" is summed as if it were in $`},
	}, {
		name: "two rates for one currency", positions: header,
		market:   usualMarket + "BMW,80,2%,,EUR,0.91,\nBAS,40,2%,,EUR,1.1,\n",
		warnings: []string{"m.csv:9: fx for EUR is 0.91 here but 1.1 on line 7"},
	}})
}
