package words

import "testing"

func TestSay(t *testing.T) {
	german := Language{DecimalComma: true, Phrases: map[string]string{"Call": "Kaufoption", "Stock price": "Aktienkurs", "Stock": "Aktie", "year": "Jahr", "per": "pro", "S": "X"}}
	for english, want := range map[string]string{
		"Stock price, $S$":               "Aktienkurs, $S$",
		"Long call; Stock, recall calls": "Long Kaufoption; Aktie, recall calls",
		"Per year, 2 years":              "Pro Jahr, 2 years",
		"−1,234.5, 2.5%, 7. $10^{-3}$":   "−1\u202f234,5, 2,5%, 7. $10^{-3}$",
	} {
		if got := german.Say(english); got != want {
			t.Errorf("%q becomes %q; want %q", english, got, want)
		}
	}
	if got := german.LowerFirst("Kaufoption") + german.LowerFirst(" ") + german.LowerFirst("Put"); got != "Kaufoption put" {
		t.Errorf("got %q", got)
	}
}
