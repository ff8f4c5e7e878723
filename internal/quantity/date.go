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

// String returns d as 2027-01-15.
func (d Date) String() string { return d.Time().Format(time.DateOnly) }

// DateOrder says how to read 03/04/2027.
type DateOrder uint8

const (
	UnknownOrder DateOrder = iota
	DayFirst
	MonthFirst
)
