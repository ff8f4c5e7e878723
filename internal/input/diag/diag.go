// Package diag holds the located messages that bad input produces.
package diag

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Pos is a place in an input. Line and Column count from 1; 0 means unknown.
// In a table, Column is the field's number.
type Pos struct {
	File         string
	Line, Column int
}

func (p Pos) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Problem is one message, worded as "what is wrong; what to write".
type Problem struct {
	Pos     Pos
	Message string
}

func (p Problem) String() string {
	if p.Pos.File == "" {
		return p.Message
	}
	return p.Pos.String() + ": " + p.Message
}

// List gathers problems. As an error it means bad input, as opposed to a
// failure of the environment.
type List []Problem

// Errorf returns a List of one problem.
func Errorf(pos Pos, format string, args ...any) error {
	return List{{pos, fmt.Sprintf(format, args...)}}
}

// Add appends a problem.
func (l *List) Add(pos Pos, format string, args ...any) {
	*l = append(*l, Problem{pos, fmt.Sprintf(format, args...)})
}

// Sorted returns the problems without repeats: files in the order first met,
// each from top to bottom.
func (l List) Sorted() List {
	fileRank := map[string]int{}
	seen := map[Problem]bool{}
	var sorted List
	for _, p := range l {
		if _, ok := fileRank[p.Pos.File]; !ok {
			fileRank[p.Pos.File] = len(fileRank)
		}
		if !seen[p] {
			seen[p] = true
			sorted = append(sorted, p)
		}
	}
	slices.SortStableFunc(sorted, func(a, b Problem) int {
		return cmp.Or(fileRank[a.Pos.File]-fileRank[b.Pos.File], a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column)
	})
	return sorted
}

// AsSkipped rewords bad rows as warnings that they were passed over.
func (l List) AsSkipped() (warnings List) {
	for _, p := range l {
		warnings.Add(p.Pos, "skipped: %s", p.Message)
	}
	return warnings
}

// Err returns the sorted list as an error, or nil when it is empty.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	return l.Sorted()
}

func (l List) Error() string {
	lines := make([]string, len(l))
	for i, p := range l {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}
