package holdings

import (
	"fmt"
	"testing"

	"github.com/greekplot/greekplot/internal/input/quantity"
)

var oneOption = []string{"ACME  270115P00055500", "ACME270115P00055500", "O:ACME270115P00055500", "-ACME270115P55.5", ".acme270115p55.5",
	"ACME 01/15/2027 55.50 P", "ACME 15JAN27 55.5 P", "ACME JAN 15 2027 $55.50 PUT", "ACME 15 JAN 27 55.5 PUT", "ACME 2027-01-15 55,5 P"}

func TestOptionSymbols(t *testing.T) {
	want := symbolTerms{"ACME", Put, 55.5, quantity.DateOf(2027, 1, 15)}
	for _, symbol := range oneOption {
		if got, ok := parseOptionSymbol(symbol); !ok || got != want {
			t.Errorf("%q gives %+v, %v", symbol, got, ok)
		}
	}
	for symbol, root := range map[string]string{"BRK B 15JAN27 55 C": "BRK B", "ACME1 270115C00055000": "ACME1", "-C270115C5": "C"} {
		if got, ok := parseOptionSymbol(symbol); !ok || got.root != root {
			t.Errorf("%q gives %+v, %v", symbol, got, ok)
		}
	}
	for _, symbol := range []string{"ACME", "912828YK0", "270115C00055000", "ACME  271315C00055000", "ACME  270115C000550", "ACME270115C550000",
		"ACME270115C0.0", "ACME 02/30/2027 55.00 C", "ACME JAN 27 55 C", "./ESH7 EW4F7 270122C6000"} {
		if got, ok := parseOptionSymbol(symbol); ok {
			t.Errorf("%q gives %+v", symbol, got)
		}
	}
}

func FuzzOptionSymbol(f *testing.F) {
	for _, symbol := range oneOption {
		f.Add(symbol)
	}
	f.Fuzz(func(t *testing.T, symbol string) {
		c, ok := parseOptionSymbol(symbol)
		if !ok {
			return
		}
		spelled := fmt.Sprintf("X %s %s %s", c.expiry, plainNumber(c.strike), c.kind)
		c.root = "X"
		if again, ok := parseOptionSymbol(spelled); !ok || again != c {
			t.Fatalf("%q gives %+v, but %q gives %+v", symbol, c, spelled, again)
		}
	})
}
