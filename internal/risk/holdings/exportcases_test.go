package holdings

const (
	acmeShares = "100×1 ACME stock @50"
	acmeCall   = "-1×100 ACME call 55 2027-01-15 american @1.2"
	acmeInUSD  = "ACME 50 USD 1"

	etradeHeader   = "Symbol,Last Price $,Quantity,Price Paid $,Value $\n"
	schwabHeader   = "Symbol,Description,Qty (Quantity),Price,Mkt Val (Market Value)\n"
	vanguardHeader = "Account Number,Investment Name,Symbol,Shares,Share Price,Total Value,\n"
)

var exportCases = []exportCase{{
	name: "etrade.csv", want: []string{acmeShares, acmeCall, "10×1 GLOBEX stock @120"},
	stated: "2026-12-18; ACME 50 USD 1; GLOBEX 120 USD 1", sums: "USD 6080.00 cash 500.00, total 6580.00",
}, {
	name: "E*Trade with filters, a deposit, a money fund and a stale last trade",
	text: "View Summary - All Positions\nFilters applied: \nSymbol,Security type(s),Sort by,Sort order,\n,All,Symbol,Asc,\n\n" + etradeHeader +
		"FIRST BANK CD 4% 08/24/2027,99.9,1000,100,999.00\n  01/05/2026,99.9,1000,100,999.00\nACME Jan 15 '27 $55 Call,1.90,-1,2,-120.00\nINVXX,1.00,70,1,70.00\nCASH,,,,1.00,\nTOTAL,,,5,950.00,\n\nGenerated at Dec 18 2026 04:37 PM ET\n",
	options: ignoring("first bank cd 4% 08/24/2027"), want: []string{acmeCall},
	stated: "2026-12-18; ACME 0 USD 1", sums: "USD -120.00 cash 71.00, ignored FIRST BANK CD 4% 08/24/2027 999.00, total 950.00",
}, {
	name: "E*Trade that lost a row", text: etradeHeader + "ACME,50,100,40,5000.00\nTOTAL,,,,6200.00\n",
	want: []string{acmeShares}, stated: acmeInUSD, sums: "USD 5000.00 cash 0.00, total 6200.00, off by 1200.00",
}, {
	name: "vanguard-transactions.csv", want: []string{acmeShares, "10×1 GLOBEX stock @120"},
	stated: "ACME 50 USD 1; GLOBEX 120 USD 1", sums: "USD 6200.00 cash 0.00",
}, {
	name: "Vanguard with an option, a bond and a plan",
	text: vanguardHeader + "1,CALL ACME CORP $55 EXP 01/15/27,ACME 270115 C 55.00,-1,1.2,-120,\n1,FEDERAL SETTLEMENT,INVXX,30.5,1,30.5,\n\n2,TREASURY NOTE,null,1000,99,990,\n\n" +
		"Plan Number,Plan Name,Fund Name,Shares,Price,Total Value,\n9,PLAN,TARGET 2050,10,40,400,\n",
	want: []string{acmeCall}, stated: "ACME 0 USD 1", sums: "USD -120.00 cash 30.50, bad row TREASURY NOTE 990.00",
	warnings: []string{"p.csv:7: the table that starts here"}, skipped: []string{"TREASURY NOTE"},
}, {
	name: "Vanguard with holdings below trades",
	text: "Account Number,Trade Date,Investment Name,Symbol,Shares,Share Price\n1,2026-03-02,ACME CORP,ACME,7,40\n\n" + vanguardHeader + "1,ACME CORP,ACME,100,50,5000,\n",
	want: []string{acmeShares}, stated: acmeInUSD, sums: "USD 5000.00 cash 0.00",
}, {
	name: "flex.xml", want: []string{acmeShares, acmeCall}, stated: "2026-12-18; ACME 50 USD 0.8", sums: "CHF 3904.00 cash 0.00",
}, {
	name: "flex-declared.xml", want: []string{acmeShares, acmeCall}, stated: "2026-12-18; ACME 50 USD 0.8", sums: "USD 4880.00 cash 0.00",
}, {
	name: "Flex XML on one line, with two days, lots and a summary",
	text: `<FlexQueryResponse><FlexStatement accountId="U1" toDate="20261217"><OpenPositions><OpenPosition symbol="ACME" position="7"/></OpenPositions></FlexStatement>` +
		`<FlexStatement accountId="U1" toDate="20261218"><EquitySummaryByReportDateInBase cash="9" stock="5000" options="0"/><OpenPositions>` +
		`<OpenPosition symbol="ACME" assetCategory="STK" position="100" markPrice="50" currency="USD" fxRateToBase="1" levelOfDetail="SUMMARY"/>` +
		`<OpenPosition symbol="ACME" assetCategory="STK" position="100" markPrice="50" currency="USD" fxRateToBase="1" levelOfDetail="LOT"/></OpenPositions></FlexStatement></FlexQueryResponse>`,
	want: []string{acmeShares}, stated: "2026-12-18; " + acmeInUSD, sums: "USD 5000.00 cash 9.00, total 5000.00", warnings: []string{"several days"},
}, {
	name: "ibkr-multi-currency.csv", want: []string{"10×1 INITECH stock @30", "10×1 GLOBEX stock @120", acmeShares, acmeCall},
	stated: "INITECH 30 CAD 0.7; GLOBEX 120 EUR 1.1; " + acmeInUSD, sums: "USD 6410.00 cash 0.00",
}, {
	name: "statement in two currencies",
	text: `Statement,Header,Field Name,Field Value
Statement,Data,Period,"December 1, 2026 - December 18, 2026"
Cash Report,Data,Ending Cash,Base Currency Summary,75.5
Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Close Price,Value
Open Positions,Data,Summary,Stocks,EUR,GLOBEX,10,1,120,1200
Open Positions,Total,,Stocks,EUR,,,,,1200
Open Positions,Total,,Stocks,USD,,,,,1320
Open Positions,Data,Summary,Stocks,USD,ACME,100,1,50,5000
Open Positions,Total,,Stocks,USD,,,,,5000
Open Positions,Total,,Stocks,USD,,,,,6320
`,
	want: []string{"10×1 GLOBEX stock @120", acmeShares}, stated: "2026-12-18; GLOBEX 120 EUR 1.1; " + acmeInUSD, sums: "USD 6320.00 cash 75.50, total 6320.00",
}, {
	name: "ibkr-tws.csv", want: []string{"-30×1 GLOBEX stock @120", "2×100 ACME put 45 2027-01-15 american @0.4", acmeCall},
	stated: "GLOBEX 120 USD 1; ACME 0 USD 1", sums: "USD -3640.00 cash 10000.00",
}, {
	name: "workstation's portfolio page",
	text: "Financial Instrument,Position,Last,Avg Price,Market Value\nACME Jan15'27 55 CALL @AMEX,-1,1.2,2,-120\nSPX (SPXW) Jan05'27 6000 PUT,1,50,40,\"5,000.00\"\n",
	want: []string{acmeCall, "1×100 SPX put 6000 2027-01-05 european @50"}, stated: "ACME 0 0; SPX 0 0", sums: "4880.00 cash 0.00",
}, {
	name: "workstation with a future",
	text: "Portfolio\nFinancial Instrument Description,Position,Currency,Market Price,Security Type\nMES    MAR2027,2,USD,6000,FUT\n",
	want: []string{"2×5 /MESH7 future @6000"}, stated: "/MESH7 6000 USD 0", sums: "USD 0.00 cash 0.00",
}, {
	name: "degiro.csv", want: []string{"100×1 US0000000001 stock @50", "10×1 CH0000000002 stock @120"},
	stated: "US0000000001 50 USD 0.8; CH0000000002 120 CHF 1", sums: "CHF 5200.00 cash 100.50",
}, {
	name: "Degiro in Dutch, with the currency in the value's cell",
	text: "Product,Symbool/ISIN,Aantal,Slotkoers,Lokale waarde,Waarde in EUR\nCASH & CASH FUND (EUR),,,,EUR 12.50,\"12,50\"\nACME CORP,US0000000001,100,\"50,00\",USD 5000.00,\"4500,00\"\n",
	want: []string{"100×1 US0000000001 stock @50"}, stated: "US0000000001 50 USD 0.9", sums: "EUR 4500.00 cash 12.50",
}, {
	name: "Degiro in German, with an option and a bond",
	text: "Produkt,Symbol/ISIN,Anzahl,Schlusskurs,Wert,,Wert in EUR\nGLX P110.00 15JAN27,NLEN00000001,-2,\"1,50\",EUR,\"-300,00\",\"-300,00\"\nBUND 2% 2030,DE0000000003,1000,\"98,00\",EUR,\"980,00\",\"980,00\"\n",
	want: []string{"-2×100 GLX put 110 2027-01-15 american @1.5"}, stated: "GLX 0 EUR 1", sums: "EUR -300.00 cash 0.00, bad row BUND 2% 2030 980.00", skipped: []string{"a bond"},
}, {
	name: "zerodha.csv", want: []string{"-500×1 INITECH put 19500 2027-01-05 european @0.2", "500×1 ACME call 55 2027-01-05 european @0.8"},
	stated: "INITECH 0 INR 1; ACME 0 INR 1", sums: "INR 300.00 cash 0.00",
}, {
	name: "zerodha-holdings.csv", want: []string{acmeShares}, stated: "ACME 50 INR 1", sums: "INR 5000.00 cash 0.00",
}, {
	name:   "Zerodha with monthly contracts",
	text:   "Product,Instrument,Qty.,Avg.,LTP\nNRML,NIFTYNXT5027JAN70000CE,25,9,10\nNRML,M&M27FEBFUT,-200,3000,3100\nNRML,SENSEX26D2485000PE,20,4,5\nMIS,ACME27JAN52.5PE,0,0,1\nNRML,CRUDEOIL27JAN6000CE,1,9,9\n",
	want:   []string{"25×1 NIFTYNXT50 call 70000 2027-01-26 european @10", "-200×1 M&M future @3100", "20×1 SENSEX put 85000 2026-12-24 european @5"},
	stated: "NIFTYNXT50 0 INR 1; M&M 3100 INR 1; SENSEX 0 INR 1", sums: "INR 350.00 cash 0.00, bad row CRUDEOIL27JAN6000CE 0.00", skipped: []string{"commodity"},
}, {
	name: "Zerodha's statement with pledged shares",
	text: "Equity Holdings Statement as on 2026-12-18\n\nSymbol,ISIN,Quantity Available,Quantity Long Term,Quantity Pledged (Margin),Previous Closing Price\nACME,INE000000001,60,30,40,50\n",
	want: []string{acmeShares}, stated: "2026-12-18; ACME 50 INR 1", sums: "INR 5000.00 cash 0.00",
}, {
	name: "tastytrade-futures-options.csv", want: []string{"-2×5 /MESH7 put 5000 2027-01-15 european @15", "-1×50 /ZCH7 call 470 2027-01-22 american @7", acmeCall},
	stated: "/MESH7 5500 USD 1; /ZCH7 450 USD 1; " + acmeInUSD, sums: "USD -620.00 cash 0.00",
}, {
	name:   "tastytrade with notes in ticks, euros and a future",
	text:   "Symbol,Type,Quantity,Underlying Last Price,Mark\n./ZNH7 OZNG7 270122P110.5,FUTURES_OPTION,-1,110'160,-0'32\n./6EH7 EUUG7 270205C1.125,FUTURES_OPTION,1,1.1,0.004\n/M2KH7,FUTURE,-1,2400,-2400\n",
	want:   []string{"-1×1000 /ZNH7 put 110.5 2027-01-22 american @0.5", "1×125000 /6EH7 call 1.125 2027-02-05 european @0.004", "-1×5 /M2KH7 future @2400"},
	stated: "/ZNH7 110.5 USD 1; /6EH7 1.1 USD 1; /M2KH7 2400 USD 1", sums: "USD 0.00 cash 0.00",
}, {
	name: "thinkorswim-zero-row.csv", want: []string{acmeCall}, stated: "2026-12-18; " + acmeInUSD, sums: "USD -120.00 cash 0.00",
}, {
	name: "thinkorswim with futures and their options",
	text: `Position Statement for 1 (margin) on 12/18/26 16:10:00

Instrument,Qty,Days,Trade Price,Mark
/MES,+1,,,
"Micro E-mini S&P 500, Mar-27 (prev. /MESH7)",+1,91,5900,6000
/MESH27:XCME 1/5 29 JAN 27 (EOM) /EXF27:XCME 6100 CALL,-2,42,50,40
/CL,,,,
"Light Sweet Crude Oil, Feb-27",0,33,.00,70
1/1000 FEB 27 /LOG27 65 PUT,+1,27,1,1.5

Cash & Sweep Vehicle,"$2,000.50"
`,
	want:   []string{"1×5 /MESH7 future @6000", "-2×5 /MESH7 call 6100 2027-01-29 european @40", "1×1000 /CLG7 put 65 2027-01-14 american @1.5"},
	stated: "2026-12-18; /MESH7 6000 USD 1; /CLG7 70 USD 1", sums: "USD 1100.00 cash 2000.50",
}, {
	name: "fidelity-mmkt.csv", want: []string{acmeShares}, stated: acmeInUSD, sums: "USD 5000.00 cash 45000.00",
}, {
	name: "a share at 1.00 beside a fund",
	text: "symbol,description,quantity,price\nPENY,PENNY MINING,100,1.00\nLQD1,Euro Liquidity Fund,50,1\nGROWX,Growth Fund,2,1.01\n",
	want: []string{"100×1 PENY stock @1", "2×1 GROWX stock @1.01"}, stated: "PENY 1 0; GROWX 1.01 0", sums: "102.02 cash 50.00",
}, {
	name: "fidelity-account-only-rows.csv", options: ignoring("000ESC000"), want: []string{acmeShares},
	stated: acmeInUSD, sums: "USD 5000.00 cash 250.00, ignored 000ESC000 0.00",
}, {
	name: "Schwab's accounts, with rounding, an expired option and a futures account",
	text: "Positions for All-Accounts as of 09:13 PM ET 12/18/2026\n\nJoint\n" + schwabHeader + "ACME,ACME,100,50,$5000.00\nACME 12/11/2026 60.00 C,CALL,1,N/A,N/A\nAccount Total,--,--,--,$5000.01\n\nRoth\n" +
		schwabHeader + "ACME 01/15/2027 55.00 C,CALL,-1,1.2,-$120.00\nCash & Cash Investments,--,--,--,$200.00\nFutures Cash,--,--,--,$9.00\nAccount Total,--,--,--,$80.00\n",
	want: []string{acmeShares, acmeCall}, stated: "2026-12-18; " + acmeInUSD,
	sums: "USD 4880.00 cash 209.00, expired ACME 12/11/2026 60.00 C 0.00, total 5080.01", warnings: []string{"expired on 2026-12-11"},
}, {
	name: "a plain file with an ISIN is not Degiro's",
	text: "Symbol,ISIN,Quantity,Price,Currency,Value USD\nACME,US0000000001,100,50,USD,5000\n",
	want: []string{acmeShares}, stated: "ACME 50 USD 0", sums: "USD 5000.00 cash 0.00",
}, {
	name: "subtotals and a grand total",
	text: "symbol,quantity,market value\nACME,100,5000\nSubtotal,,5000\nGLOBEX,10,1200\nSubtotal,,1200\nGrand Total,,6200\n",
	want: []string{"100×1 ACME stock", "10×1 GLOBEX stock"}, stated: "ACME 0 0; GLOBEX 0 0", sums: "6200.00 cash 0.00, total 6200.00",
}, {
	name: "a grand total that misses a group",
	text: "symbol,quantity,market value\nACME,100,5000\nSubtotal,,5000\nGrand Total,,6200\n",
	want: []string{"100×1 ACME stock"}, stated: "ACME 0 0", sums: "5000.00 cash 0.00, total 6200.00, off by 1200.00",
}, {
	name: "lots and balances below a plain table",
	text: "symbol,quantity,price\nACME,100,50\n\nLots\nsymbol,acquired,quantity\nACME,2026-01-05,100\n\nsymbol,quantity,price\nGLOBEX,10,120\n\nCurrency,Balance\nUSD,500\n",
	want: []string{acmeShares, "10×1 GLOBEX stock @120"}, stated: "ACME 50 0; GLOBEX 120 0", sums: "6200.00 cash 0.00",
	warnings: []string{"p.csv:5: the table that starts here", "p.csv:11: the table that starts here"},
}}
