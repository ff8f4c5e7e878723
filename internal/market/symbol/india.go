package symbol

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/greekplot/greekplot/internal/input/quantity"
)

var (
	monthlyIndian = regexp.MustCompile(`^(.+?)([23]\d(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC))(?:FUT|([\d.]+)([CP])E)$`)
	weeklyIndian  = regexp.MustCompile(`^(.+?)([23]\d)([1-9OND])([0-3]\d)([\d.]+)([CP])E$`)
)

// Indian is what a trading symbol of the NSE or the BSE says.
type Indian struct {
	Option
	IsFuture bool
	// IsMonthly marks a symbol that names no day, so that Expiry is the usual one.
	IsMonthly bool
}

// ParseIndian reads NIFTY27JAN24000CE, NIFTY2710524000CE and NIFTY27JANFUT.
// Expiry is 0 for a day that does not exist.
func ParseIndian(text string) (c Indian, ok bool) {
	var strike, right string
	if m := monthlyIndian.FindStringSubmatch(text); m != nil {
		month, _ := time.Parse("06Jan", m[2])
		c.Root, c.Expiry, c.IsMonthly, strike, right = m[1], monthlyIndianExpiry(m[1], month), true, m[3], m[4]
	} else if m := weeklyIndian.FindStringSubmatch(text); m != nil {
		c.Expiry, _ = quantity.ParseDate(fmt.Sprintf("20%s-%02d-%s", m[2], 1+strings.Index("123456789OND", m[3]), m[4]), quantity.UnknownOrder)
		c.Root, strike, right = m[1], m[5], m[6]
	} else {
		return c, false
	}
	c.IsFuture = right == ""
	c.Type, _ = TypeOf(right)
	c.Strike, _ = parseStrike(strike)
	return c, true
}

// IsBombayIndex reports whether root is an index of the BSE.
func IsBombayIndex(root string) bool { return strings.HasPrefix(root, "SENSEX") || root == "BANKEX" }

// monthlyIndianExpiry is the month's last Tuesday on the NSE and its last Thursday
// on the BSE. The two exchanged days in September 2025. Holidays are not known.
func monthlyIndianExpiry(root string, month time.Time) quantity.Date {
	weekday := time.Tuesday
	if IsBombayIndex(root) != month.Before(time.Date(2025, time.September, 1, 0, 0, 0, 0, time.UTC)) {
		weekday = time.Thursday
	}
	last := quantity.DateOf(month.Year(), month.Month()+1, 0)
	return last - quantity.Date((last.Time().Weekday()-weekday+7)%7)
}
