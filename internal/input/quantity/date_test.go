package quantity

import (
	"strings"
	"testing"
)

var fifteenthOfJanuary = []string{"2027-01-15", "2027/1/15", "20270115", "15.01.2027", "15.1.27", "15JAN27", "15-Jan-2027", "15 JAN 27",
	"Jan 15, 2027", "January 15th, 2027", "Fri, 15 Jan 2027", "2027-Jan-15", "1/15/2027", "1/15/27", "15/01/2027", "46402", "46402.75",
	"2027-01-15T23:30:00-05:00", "2027-01-15 00:00:00", "1/15/2027 4:00 PM", "20270115;160000", " 2027年1月15日 "}

func TestParseDate(t *testing.T) {
	for _, text := range fifteenthOfJanuary {
		if got, err := ParseDate(text, UnknownOrder); err != nil || got.String() != "2027-01-15" {
			t.Errorf("ParseDate(%q) = %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "2027-02-29", "2027-13-01", "2027-01", "Jan 27", "Jan 2027", "202701", "270115", "100", "-46402", "13/13/2027", "1/15/227", "15 Foo 27", "1 2 3 4", "2027-+1-15"} {
		if got, err := ParseDate(text, UnknownOrder); err == nil {
			t.Errorf("ParseDate(%q) = %v; want an error", text, got)
		}
	}
}

func TestDateOrder(t *testing.T) {
	for _, c := range []struct {
		text  string
		order DateOrder
		want  string
	}{
		{"03/04/2027", DayFirst, "2027-04-03"},
		{"03/04/2027", MonthFirst, "2027-03-04"},
		{"03/04/2027", UnknownOrder, `"03/04/2027" is ambiguous`},
		{"04/04/2027", UnknownOrder, "2027-04-04"},
		{"03.04.2027", UnknownOrder, "2027-04-03"},
		{"03.04.2027", MonthFirst, "2027-03-04"},
		{"2027-03-04", DayFirst, "2027-03-04"},
		{"1/15/2027", DayFirst, `"1/15/2027" does not fit the order dmy`},
	} {
		date, err := ParseDate(c.text, c.order)
		got := date.String()
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("ParseDate(%q, %v) gives %s; want %s", c.text, c.order, got, c.want)
		}
	}
}

func FuzzParseDate(f *testing.F) {
	for _, text := range fifteenthOfJanuary {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		date, err := ParseDate(text, UnknownOrder)
		if err != nil {
			return
		}
		for _, same := range []string{text, date.String()} {
			if again, err := ParseDate(same, OrderEvidence(text)); err != nil || again != date {
				t.Fatalf("%q gives %v, %v; want %v", same, again, err, date)
			}
		}
	})
}
