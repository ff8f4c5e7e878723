package quantity

// Decimal is the mark between a number's whole part and its fraction.
type Decimal uint8

const (
	Undecided Decimal = iota
	Point
	Comma
)
