package market

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/testkit/property"
)

func TestSpellingsOfOneTickerShareAKey(t *testing.T) {
	property.Check(t, 300, func(t *rapid.T) {
		root, class := rapid.StringMatching(`[A-Z]{1,4}`).Draw(t, "root"), rapid.StringMatching(`[A-C]`).Draw(t, "class")
		spelled := rapid.SampledFrom([]string{"", "^", "$"}).Draw(t, "prefix") + root + rapid.StringMatching(`[./ _-]`).Draw(t, "separator") + class
		if rapid.Bool().Draw(t, "lower") {
			spelled = strings.ToLower(spelled)
		}
		if got := TickerKey(spelled); got != root+"."+class {
			t.Errorf("%q has the key %q", spelled, got)
		}
		if RootKey(spelled) != RootKey(root+class) {
			t.Errorf("%q does not serve options on %s", spelled, root+class)
		}
		if TickerKey("/"+root) == TickerKey(root) {
			t.Errorf("the future /%s passes for the stock", root)
		}
	})
}
