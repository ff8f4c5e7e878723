package work

import "time"

// A reading is how much was done by some time.
type reading struct {
	at   time.Duration
	done int64
}

// forecaster turns a meter's readings into the few estimates worth telling.
type forecaster struct {
	workers int
	// The pace is taken between two readings at which the meter had just moved,
	// so that neither preparation nor a long task in hand counts against it.
	first, latest reading
	planned       time.Duration // when there first was work
	told, due     time.Duration // when the last estimate was given, and the end that it promised
}

// update returns the time left, and whether to tell it.
func (f *forecaster) update(now time.Duration, done, total int64) (left time.Duration, news bool) {
	const (
		long     = 30 * time.Second
		settling = 2 * time.Second // before the pace means anything
		patience = 5 * time.Second // before the units' nominal time stands in for it
		trifle   = 15 * time.Second
	)
	if total == 0 {
		f.planned = now
	}
	if done > f.latest.done {
		if f.latest = (reading{now, done}); f.first.done == 0 {
			f.first = f.latest
		}
	}
	perUnit := float64(Unit) / float64(f.workers)
	if span := f.latest.at - f.first.at; span >= settling {
		perUnit = float64(span) / float64(f.latest.done-f.first.done)
	} else if now-f.planned < patience {
		return 0, false
	}
	left = time.Duration(min(perUnit*float64(max(total-done, 0)), 1e18))
	if promised := max(f.due-now, 0); f.told == 0 {
		news = now+left > long && left > trifle/3
	} else {
		// Ever longer pauses keep an erratic pace from filling a log.
		news = now > 2*f.told+trifle/3 && (left-promised).Abs() > trifle && (now+left > f.due*3/2 || now+left < f.due/2)
	}
	if news {
		f.told, f.due = now, now+left
	}
	return left, news
}
