package book

import "testing"

func TestStaleMarks(t *testing.T) {
	const sound = "|ACME  270319C00090000,1,14|ACME  270319C00120000,1,1|ACME  280121C00060000,1,45|BOLT  270319C00060000,1,43"
	const market = "ACME,100,4%,|BOLT,100,4%,|COIL,100,4%,"
	for _, c := range []struct {
		row, outcome string
		lender       int // the row whose vol it takes, or 0 for none
	}{
		{"ACME  270319C00060000,1,39", "a vol of 0", 0},
		{"ACME  270319C00060000,1,40", "a vol of 0", 0},
		{"ACME  270319C00060000,1,40.2", `vol of "ACME  270319C00090000"`, 1},
		{"ACME  270416C00115000,1,250", `vol of "ACME  270319C00120000"`, 2},
		{"ACME  290119C00120000,1,250", `vol of "ACME  280121C00060000"`, 3},
		{"COIL  270319C00060000,1,40.2", "a vol of 0", 0},
	} {
		b := open(t, night{held: c.row + sound, market: market}.config(t))
		says(t, b.Warnings(), c.outcome)
		want := 0.0
		if c.lender > 0 {
			want = b.today.vols[c.lender]
		}
		if got := b.today.vols[0]; got != want || b.today.volCounts().Stale != 1 {
			t.Errorf("%s has a vol of %g, want %g", c.row, got, want)
		}
	}
	says(t, refusal(night{held: "COIL  270319C00060000,1,250" + sound, market: market}.config(t)), "upper bound")
}

func TestMarksThatDoubtTheSpot(t *testing.T) {
	const calls = "ACME,call,65,2027-01-15,1,american,,5|ACME,call,60,2027-03-19,1,american,,10.6"
	for held, want := range map[string]bool{
		calls: true,
		"ACME,call,65,2027-01-15,1,american,30%,5":                                               true,
		"ACME,put,130,2027-01-15,1,american,,20":                                                 true,
		"ACME,call,65,2027-01-15,1,american,,28":                                                 false, // one old trade
		"ACME,put,200,2029-12-21,1,european,,85":                                                 false, // under its payoff by the interest
		calls + "|ACME,stock,,,100,,,96":                                                         false,
		calls + "|ACME,call,70,2027-01-15,1,american,,27|ACME,call,80,2027-01-15,1,american,,17": false,
	} {
		r := analyse(t, night{held: contracts + held, market: "ACME,96,4%,"}.with(t, terms{}))
		if r.NeedsAttention() != want {
			t.Errorf("%s gives %v", held, r.Attention)
		}
	}
}
