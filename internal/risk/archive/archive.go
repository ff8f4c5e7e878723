// Package archive keeps each night's book as plain files in a folder named for
// its date, and reads the earlier nights back for the next report.
package archive

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/greekplot/greekplot/internal/input/datafile"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/risk/book"
	"github.com/greekplot/greekplot/internal/work"
)

// The files of a night.
const (
	indexFile     = "night.json"
	positionsFile = "positions.csv"
	marketFile    = "market.csv"
	summaryFile   = "summary.json"
)

// Hidden folders, which only a run that was killed leaves behind.
const (
	stagingName    = ".greekplot-night"
	replacedPrefix = ".greekplot-replaced-" // and the date
)

// An entry is the folder of one night.
type entry struct {
	date quantity.Date
	path string
}

func (e entry) file(name string) string { return filepath.Join(e.path, name) }

// list finds the nights, oldest first, and warns of whatever else is there.
func list(archive datafile.Path) (nights []entry, strays diag.List, err error) {
	found, err := os.ReadDir(archive.Name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, nil
	} else if errors.Is(err, syscall.ENOTDIR) {
		return nil, nil, notAFolder(archive)
	} else if err != nil {
		return nil, nil, err
	}
	for _, item := range found {
		path := filepath.Join(archive.Name, item.Name())
		name, replaced := strings.CutPrefix(item.Name(), replacedPrefix)
		day, notDate := time.Parse(time.DateOnly, name)
		switch {
		case replaced && exists(filepath.Join(archive.Name, name)):
		case notDate == nil && item.Type()&(fs.ModeDir|fs.ModeSymlink) != 0:
			nights = append(nights, entry{quantity.DateOf(day.Date()), path})
		case !isFurniture(item.Name()):
			strays.Add(diag.Pos{File: path}, "this is not a night of the archive, so it is passed over; move it elsewhere")
		}
	}
	slices.SortFunc(nights, func(a, b entry) int { return int(a.date - b.date) })
	return nights, strays, err
}

func notAFolder(archive datafile.Path) error {
	return diag.Errorf(archive.Pos, "the archive %s is not a folder; name one, which need not exist yet", archive.Name)
}

// isFurniture reports whether a name is one that any folder may come to hold.
func isFurniture(name string) bool {
	name = strings.ToLower(name)
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "readme") || slices.Contains([]string{"thumbs.db", "desktop.ini", "lost+found"}, name)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Recall reads the nights before asOf, and writes nothing. With wantPrevious it
// also reads the latest one's positions, and that night must be sound; any other
// that is damaged is left out with a warning. Bad input comes back as a diag.List.
func Recall(ctx context.Context, archive datafile.Path, asOf quantity.Date, wantPrevious bool, jobs int) (*book.Past, error) {
	entries, strays, err := list(archive)
	if err != nil {
		return nil, err
	}
	past := &book.Past{Warnings: strays}
	if tonight := slices.IndexFunc(entries, func(e entry) bool { return e.date == asOf }); tonight >= 0 {
		if err := entries[tonight].checkReplaceable(); err != nil {
			return nil, err
		}
		if n, err := entries[tonight].read(false); err == nil {
			past.Replaced, _ = n.snapshot() // a damaged night is mended by replacing it
		}
	}
	entries = slices.DeleteFunc(entries, func(e entry) bool { return e.date >= asOf })
	nights, faults := make([]*night, len(entries)), make([]error, len(entries))
	if err := work.Each(ctx, jobs, len(entries), func(_, i int) error {
		nights[i], faults[i] = entries[i].read(i >= len(entries)-book.NightsShown)
		return nil
	}); err != nil {
		return nil, err
	}

	for i, n := range nights {
		isPrevious := wantPrevious && i == len(nights)-1
		if isPrevious && faults[i] == nil {
			past.Previous, faults[i] = n.snapshot()
		}
		switch fault, damaged := errors.AsType[*damage](faults[i]); {
		case damaged && isPrevious:
			return nil, diag.Errorf(fault.pos, "the night of %s is damaged: %s; restore it, run that night again, or move its folder out of the archive", entries[i].date, fault.cause)
		case damaged:
			past.Warnings.Add(fault.pos, "the night of %s is damaged, so it is left out: %s; restore it, or move its folder out of the archive", entries[i].date, fault.cause)
		case faults[i] != nil:
			return nil, faults[i]
		default:
			if i > 0 && faults[i-1] == nil && n.Figures != nil && n.comparedWithOtherThan(nights[i-1]) {
				n.Figures.Since = 0
			}
			past.Nights = append(past.Nights, n.Night)
		}
	}
	return past, nil
}
