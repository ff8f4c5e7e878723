package evaluate

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/testkit"
)

const downloads = "../../../../internal/market/chain/testdata/"

func TestDownloadedChains(t *testing.T) {
	type priced struct {
		Type                 string
		Strike, Value, Delta float64
	}
	puts := []priced{{"put", 45, 0.2412, -0.1088}, {"put", 50, 1.7673, -0.4823}, {"put", 55, 5.3346, -0.8487}}
	nse := []priced{
		{"call", 19500, 584.35, 0.7818}, {"put", 19500, 101.05, -0.2354}, {"call", 20000, 265.18, 0.5066},
		{"put", 20000, 287.27, -0.4928}, {"call", 20500, 89.35, 0.2338}, {"put", 20500, 606.69, -0.7479},
	}
	today := quantity.DateOf(2026, 12, 18)
	for _, c := range []struct {
		file, flags string
		asOf        quantity.Date
		tolerance   float64
		want        []priced
	}{
		{"quotedata.csv", "", 0, 5e-5, []priced{{"call", 45, 5.1919, 0.9048}, puts[0], {"call", 50, 1.6569, 0.5166}, puts[1], {"call", 55, 0.2721, 0.1345}, puts[2]}},
		{"puts.csv", "spot=50", 0, 5e-5, puts},
		{"puts.csv", "spot=50 time=28d vol=10%", 0, 5e-5, puts},
		{"chain.csv", "", 0, 5e-3, []priced{{"put", 9000, 430.56, -0.27884}, {"call", 11000, 510.23, 0.37473}, {"put", 10000, 882.16, -0.45589}}},
		{"option-chain-ED-ACME-15-Jan-2027.csv", "spot=20000", today, 5e-3, nse},
		{"option-chain-ED-ACME-15-Jan-2027.csv", "spot=20000 time=28d", 0, 5e-3, nse},
	} {
		var out strings.Builder
		var got []struct {
			Type   string  `json:"type"`
			Strike float64 `json:"strike"`
			Value  float64 `json:"value"`
			Delta  float64 `json:"delta"`
		}
		if err := evaluated(t, request(t, c.flags, "value", "delta"), Source{Path: downloads + c.file, AsOf: c.asOf}).WriteJSON(&out); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal([]byte(out.String()), &got); err != nil || len(got) != len(c.want) {
			t.Fatalf("%s gives %s, %v", c.file, &out, err)
		}
		for i, want := range c.want {
			if got[i].Type != want.Type || got[i].Strike != want.Strike {
				t.Errorf("%s has %+v for %+v", c.file, got[i], want)
			}
			testkit.Near(t, c.file+" value", got[i].Value, want.Value, c.tolerance)
			testkit.Near(t, c.file+" delta", got[i].Delta, want.Delta, 5e-5)
		}
	}
}

func TestWhatAChainLacksIsSaid(t *testing.T) {
	const header = "symbol,date,bid,ask\nACME270115P00050000,2026-12-18,1.75,1.79\n"
	result := evaluated(t, request(t, "spot=50 time=1", "value"), piped(header+"ACME270115C00010000,2026-12-18,39,40\n"))
	if said := result.Warnings.Error(); !strings.Contains(said, ":3: the measures are left empty for 1 option") || !strings.Contains(said, "its own time") {
		t.Errorf("got %s", said)
	}
	for _, c := range [][3]string{
		{header, "", "write --spot"},
		{"symbol,date,price,quantity\nACME270115P00050000,2026-12-18,1.75,-3\n", "spot=50", "seems to be a size"},
		{"symbol,date,price\nACME270115P00050000,2027-12-18,1.75\n", "spot=50", "every option is expired"},
	} {
		if _, err := request(t, c[1], "value").Rows(t.Context(), piped(c[0])); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q gives %v", c[0], err)
		}
	}
}
