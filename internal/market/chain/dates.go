package chain

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/table"
)

const (
	daysInYear     = 365
	secondsInDay   = 86400
	coinExpiryHour = 8 // UTC, on every crypto exchange
)

// moment is a date, and a time of day where its zone is certain.
type moment struct {
	date  quantity.Date
	day   float64 // the share of it that has passed, in UTC
	timed bool
}

func momentAt(unixSeconds float64) moment {
	days, share := math.Modf(unixSeconds / secondsInDay)
	return moment{quantity.Date(days), share, share != 0}
}

// moment reads a date, or Unix time in any unit from seconds to nanoseconds.
func (r *reader) moment(row *table.Row, s *sideReader, c column, problems *diag.List) moment {
	text := row.Value(s.at[c])
	if text == "" {
		return moment{}
	}
	const earliest, latest = 5e8, 5e9 // 1985 to 2128
	if count, err := strconv.ParseFloat(text, 64); err == nil {
		for _, perSecond := range [...]float64{1, 1e3, 1e6, 1e9} {
			if seconds := count / perSecond; seconds > earliest && seconds < latest {
				return momentAt(seconds)
			}
		}
	}
	date, ok := s.dates[c].Read(row, problems)
	if ok && r.coin && len(text) >= len(time.DateTime) {
		if at, err := time.Parse(time.DateTime, text[:10]+" "+text[11:19]); err == nil && !hasOffset(text[19:]) {
			return momentAt(float64(at.Unix()))
		}
	}
	return moment{date: date}
}

func hasOffset(afterSeconds string) bool {
	sign := slices.IndexFunc([]byte(afterSeconds), func(b byte) bool { return b == '+' || b == '-' })
	return sign >= 0 && afterSeconds[sign+1:] != "00:00"
}

// settleDates gives each quote its expiry, its date and the time between. What
// the file states comes first, then the caller's word, then what can be guessed.
func (r *reader) settleDates() {
	var expiries []quantity.Date
	var lastTrade quantity.Date
	for i := range r.drafts {
		d := &r.drafts[i]
		if lastTrade = max(lastTrade, d.Traded); d.expires.date != 0 && !slices.Contains(expiries, d.expires.date) {
			expiries = append(expiries, d.expires.date)
		}
	}
	namedExpiry, namedDate := r.title.namedDates(expiries, cmp.Or(r.title.date, r.drafts[0].quoted.date, r.Options.AsOf))
	useGivenTime := r.Options.Time > 0 && len(expiries) <= 1
	var stated quantity.Date
	for i := range r.drafts {
		d := &r.drafts[i]
		if !r.sides[0].has(expiryColumn) && !r.sides[0].has(symbolColumn) {
			d.expires.date = cmp.Or(d.expires.date, r.title.expiry, namedExpiry)
		}
		d.Expiry, d.Date = d.expires.date, cmp.Or(d.quoted.date, r.title.date)
		stated = max(stated, d.Date)
		if d.Date = cmp.Or(d.Date, r.Options.AsOf); d.Date == 0 && math.IsNaN(d.Time) && !useGivenTime {
			d.Date = max(namedDate, lastTrade)
		}
		switch {
		case !math.IsNaN(d.Time) && (r.sides[0].has(timeColumn) || d.Expiry == 0 || d.Date == 0):
		case d.Expiry != 0 && d.Date != 0:
			days := float64(d.Expiry - d.Date)
			if d.expires.timed && d.quoted.timed {
				days += d.expires.day - d.quoted.day
			}
			d.Time = days / daysInYear
		case useGivenTime:
			d.Time = r.Options.Time
		case d.Expiry != 0:
			r.problems.Add(r.header.Pos(-1), "nothing says on what day these quotes were taken; set `as_of: YYYY-MM-DD`")
			return
		case len(expiries) > 0 || r.sides[0].has(timeColumn) || r.sides[0].has(daysColumn):
			r.problems.Add(d.Pos, "there is no expiry; write one such as 2027-01-15")
		default:
			r.problems.Add(r.header.Pos(-1), "nothing says when these options expire; add an expiry column, or put the date in the file's name")
			return
		}
	}
	switch given := r.Options.AsOf; {
	case given != 0 && stated != 0 && given != stated:
		r.Warnings.Add(r.header.Pos(-1), "the chain says that it is of %s, which is used and not %s", stated, given)
	case given == 0 && stated == 0 && namedDate < lastTrade && r.drafts[0].Date == lastTrade:
		r.Warnings.Add(r.header.Pos(r.sides[0].at[tradedColumn]), "the chain is taken to be of %s, the day of its latest trade; set `as_of` if it is not", lastTrade)
	}
}
