package scenario

import (
	"strings"
	"testing"
)

func TestFaultsInPathsHedgesAndTrees(t *testing.T) {
	for _, c := range [][4]string{
		{"paths", "paths: 1000000", "5:10", "200 million"},
		{"paths", "steps: 20000", "5:10", "1 to 10,000"},
		{"paths", "rebalances: 5", "5:15", "kind: hedge"},
		{"paths", "base: {time: 0}", "5:16", "time above 0"},
		{"paths", "base: {vol: -5%}", "5:15", "negative"},
		{"paths", "base: {dividends: [{time: 1m, amount: 1}]}", "5:21", "a yield"},
		{"paths", "base: {time: 100y}\n  drift: 900%", "5:16", "range of numbers"},
		{"hedge", "panels: [path, leger]", "5:18", `did you mean "ledger"`},
		{"hedge", "panels: [path, path]", "5:18", "twice"},
		{"hedge", "quantity: 100", "5:13", "panels: [ledger]"},
		{"hedge", "quantity: -5\n  panels: ledger", "5:13", "options are written"},
		{"hedge", "rebalances: 2001\n  panels: ledger\n  style: {dpi: 72}", "5:15", "limit is 2,000"},
		{"hedge", "rebalances: 1000000", "5:15", "200 million"},
		{"hedge", "paths: 1", "5:10", "no spread"},
		{"tree", "steps: 13", "5:10", "the limit is 12"},
		{"tree", "base: {steps: 500}", "5:17", "the limit is 12"},
		{"tree", "steps: 9\n  style: {width: 3.3in}", "5:10", "the limit is 5; write fewer, or width: "},
		{"tree", "steps: none", "5:10", "steps: 5"},
		{"tree", "base: {time: 0}", "5:16", "no tree at expiry"},
		{"tree", "base: {model: bachelier, vol: 20}", "4:9", "lognormal"},
		{"tree", "seed: 2", "5:9", "hedge or paths"},
		{"table", "steps: 2", "5:10", "base: {steps: 50}"},
	} {
		_, err := Parse("s.yaml", []byte(oneFigure("kind: "+c[0], c[1])), nil)
		if err == nil || !strings.HasPrefix(err.Error(), "s.yaml:"+c[2]+":") || !strings.Contains(err.Error(), c[3]) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s with %s\ngives %v\nwant %s and %q", c[0], c[1], err, c[2], c[3])
		}
	}
}

func TestPathsNeedNoOption(t *testing.T) {
	if _, err := Parse("s.yaml", []byte("figures: [{name: f, kind: paths, base: {spot: 1, time: 1y, vol: 20%}}]"), nil); err != nil {
		t.Error(err)
	}
}
