package quantity

import "time"

// Date is a calendar day, counted from 1 January 1970 so that subtracting two
// gives days.
type Date int32

const secondsPerDay = 24 * 60 * 60

// DateOf returns the given day.
func DateOf(year int, month time.Month, day int) Date {
	return Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

// Time returns midnight UTC at the start of d.
func (d Date) Time() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

// IsWeekend reports whether d is a Saturday or a Sunday.
func (d Date) IsWeekend() bool {
	weekday := d.Time().Weekday()
	return weekday == time.Saturday || weekday == time.Sunday
}

// String returns d as 2027-01-15.
func (d Date) String() string { return d.Time().Format(time.DateOnly) }

// DateOrder says how to read 03/04/2027.
type DateOrder uint8

const (
	UnknownOrder DateOrder = iota
	DayFirst
	MonthFirst
)

// String returns the value of the date_order setting that selects o.
func (o DateOrder) String() string { return [...]string{"unknown", "dmy", "mdy"}[o] }

// Spreadsheets count days from 30 December 1899.
const spreadsheetEpoch Date = -25569

// SpreadsheetDate returns the day of a spreadsheet's serial number.
func SpreadsheetDate(serial int) Date { return spreadsheetEpoch + Date(serial) }

// calendarDate is DateOf for days that exist. It keeps to years that a market
// file can mean, so that a stray number is not taken for a date.
func calendarDate(year, month, day int) (Date, bool) {
	if year < 1900 || year > 2299 || month < 1 || month > 12 || day < 1 {
		return 0, false
	}
	date := DateOf(year, time.Month(month), day)
	return date, day <= 28 || date < DateOf(year, time.Month(month+1), 1)
}
