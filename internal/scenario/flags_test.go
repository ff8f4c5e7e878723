package scenario

import "testing"

func TestAdviceInTermsOfFlags(t *testing.T) {
	for advice, want := range map[string]string{
		"set `date_order: dmy`, or `date_order: mdy`": "write --date-order dmy, or --date-order mdy",
		"set `skip_bad_rows: true`":                   "write --skip-bad-rows",
		"with `columns: {quantity: Net Qty}`":         "with --columns 'quantity=Net Qty'",
		"set `ignore: [A, B]`":                        "write --ignore A,B",
		"set `previous.as_of: 2026-12-17`":            "write --previous-as-of 2026-12-17",
		"set `splits: [{underlying: A, ratio: 2}]`":   "write --set 'book.splits=[{underlying: A, ratio: 2}]'",
		"name a `proxy` in the market file":           "name a `proxy` in the market file",
	} {
		if got := InTermsOfFlags(advice); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestEachFlagIsOneKey(t *testing.T) {
	seen := map[string]bool{}
	for _, f := range BookFlags {
		if !isBookKey(f.Key) || seen[f.Name()] {
			t.Errorf("%s is no key of book, or has two flags", f.Key)
		}
		seen[f.Name()] = true
	}
}
