package greekplot

import (
	"errors"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// Problem is a fault in an input, or a warning about one, with its place. Line and Column
// count from 1, and 0 means unknown; in a table, Column is the field's number.
type Problem struct {
	File         string
	Line, Column int
	Message      string // what is wrong, and what to write
}

// Place is file:line:column, as far as they are known.
func (p Problem) Place() string {
	return diag.Pos{File: p.File, Line: p.Line, Column: p.Column}.String()
}

func (p Problem) String() string {
	if p.File == "" {
		return p.Message
	}
	return p.Place() + ": " + p.Message
}

// Problems is the error for bad input, as opposed to a failure of the
// environment. It lists every fault that was found.
type Problems []Problem

func (all Problems) Error() string {
	lines := make([]string, len(all))
	for i, p := range all {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}

func problems(list diag.List) (all []Problem) {
	for _, p := range list {
		all = append(all, Problem{p.Pos.File, p.Pos.Line, p.Pos.Column, p.Message})
	}
	return all
}

// exported turns an error of bad input into Problems.
func exported(err error) error {
	if list, ok := errors.AsType[diag.List](err); ok {
		return Problems(problems(list))
	}
	return err
}
